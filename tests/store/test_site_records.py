from pathlib import Path

from pytest import approx

from tests.designs.test_site import DRIP, KWH, SURVEY, pump, record
from tests.store.support import written


def stored(store, name):
    return [each.evaluation.results[name].value for each in store.overview(kind="emitter-survey")]


def test_a_record_and_its_pump_test_reach_trials_in_every_campaign(sqlite_store):
    store, survey = sqlite_store, written("survey.csv", "design,El Álamo\n" + SURVEY)
    store.load(
        survey, written("plan.toml", 'kind = "targets"\nname = "El Álamo"\n[targets]\ndu = "80 %"'), campaign="A"
    )
    store.load(written("site.toml", record(DRIP)))
    store.load(survey, campaign="B")
    assert stored(store, "water_saving") == approx([2500, 2500])
    assert all(each.evaluation.comparisons for each in store.overview())
    store.load(survey, written("site.toml", record(DRIP.replace("2 ha", "4 ha"))), campaign="B")
    assert stored(store, "water_saving") == approx([5000, 5000])
    store.load(written("pump.csv", pump(campaign="C")))
    assert stored(store, "energy_saving") == approx([5000 * KWH / 0.5] * 2)
    store.withdraw("Well", reason="Wrong meter")
    assert not any("energy_saving" in each.evaluation.results for each in store.overview())


def test_a_scope_holds_the_records_of_its_own_sites_alone(sqlite_store):
    other = sqlite_store.load(written("other.toml", record('client = "Other"', "Los Pinos")))
    assert "Los Pinos" in str(other.notices[0])
    loaded = sqlite_store.load(written("survey.csv", SURVEY), written("site.toml", record(DRIP)))
    assert [each.design.name for each in sqlite_store.assess(loaded).predictions] == ["el alamo"]
    assert len(sqlite_store.assess().predictions) == 2
    sqlite_store.load("survey.csv", campaign="A")
    sqlite_store.export("out", "A")
    assert [path.name for path in Path("out").rglob("*.toml")] == ["site.toml"]
