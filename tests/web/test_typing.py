import pytest
from werkzeug.datastructures import MultiDict

from fieldkit.kinds import all_kinds, find_kind
from fieldkit.readers import read_paths, read_source
from fieldkit.readers.result import ReadOptions
from fieldkit.web.typed.form import typed_trial
from fieldkit.web.typed.prefill import can_be_retyped, refilled
from fieldkit.web.typed.sheet import check
from tests.support import SAMPLES
from tests.web.support import form_of, words

TYPED = {
    "action": "save",
    "field.trial": "Bucket",
    "unit.readings.volume": "L",
    "unit.readings.time": "s",
    "cell.readings.volume": ["10", "10", ""],
    "cell.readings.time": ["5", "5", ""],
}


def flow(store):
    (only,) = store.overview()
    return only.evaluation.results["flow"].value


def bucket(client, volumes, **more):
    return client.post("/type/volumetric", data=TYPED | {"cell.readings.volume": volumes} | more)


def test_a_typed_trial_is_stored_with_a_sheet_that_reads_back(client, store):
    page = client.post(
        "/type/volumetric", data=TYPED | {"field.site": "=1+1", "field.notes": "a\r\nb"}, follow_redirects=True
    )
    assert "The trial is saved" in words(page)
    assert flow(store) == pytest.approx(2)
    (trial,) = store.trials()
    assert (trial.site, trial.notes) == ("=1+1", "a\nb")
    assert read_source(trial.source, ReadOptions()).trials[0].digest == trial.digest


def test_a_label_typed_as_a_formula_is_downloaded_as_text(client, store):
    cells = {"lateral": ["=2+2", "-2+3"], "emitter": ["1", "1"], "flow": ["4.1", "3.9"]}
    typed = {"action": "save", "field.trial": "Block", "unit.readings.flow": "L/h"}
    page = client.post("/type/emitter-survey", data=typed | {f"cell.readings.{name}": cells[name] for name in cells})
    (trial,) = store.trials()
    assert [reading.entries["lateral"].value for _table, reading in trial.readings()] == cells["lateral"]
    sheet = client.get(f"{page.location.partition('?')[0]}/files/{trial.source.digest}").data.decode()
    assert sheet.splitlines()[-2:] == ["'=2+2,1,4.1", "\u200b-2+3,1,3.9"]


def test_every_sample_comes_through_the_form_unchanged():
    trials = [each for each in read_paths([SAMPLES], ReadOptions()).trials if can_be_retyped(each)]
    assert {each.kind for each in trials} == set(all_kinds())
    for trial in trials:
        values = refilled(trial)
        checked = check(typed_trial(find_kind(trial.kind), values, "grid" in values))
        assert checked.trial and checked.trial.digest == trial.digest, (trial.name, checked)


@pytest.mark.parametrize("language", ["en", "es"])
def test_every_kind_has_a_form_and_an_empty_one_is_refused(client, store, language):
    for name in all_kinds():
        blank = form_of(client.get(f"/type/{name}?lang={language}"))
        assert client.post(f"/type/{name}", data=blank | {"action": "save", "field.trial": "A"}).status_code == 422
    assert store.index() == []


@pytest.mark.parametrize("slip", ["1o", "Total", "see the notebook", "-4", "time"])
def test_a_slip_is_shown_at_its_cell_and_all_that_was_typed_stays(client, store, slip):
    page = bucket(client, ["10", slip, ""])
    assert page.status_code == 422
    assert page.text.count('aria-invalid="true"') == 1
    assert 'aria-describedby="fault.readings.2"' in page.text
    assert form_of(page)["cell.readings.volume"][:2] == ["10", slip]
    assert store.index() == []


@pytest.mark.parametrize(
    ("volumes", "litres"), [(["2,5", "1,250"], 1.875), (["2.5", "1.250"], 1.875), (["2,5", "1.5"], 2)]
)
def test_either_decimal_mark_is_taken(client, store, volumes, litres):
    bucket(client, volumes)
    assert flow(store) == pytest.approx(litres / 5)


@pytest.mark.parametrize("volumes", [["1,250", "1,250"], ["2,5", "1.250"]])
def test_a_mark_that_may_be_of_thousands_is_asked_about(client, store, volumes):
    assert "decimal" in form_of(bucket(client, volumes))
    assert store.index() == []
    bucket(client, ["1,250", "1,250"], decimal="comma")
    assert flow(store) == pytest.approx(0.25)


def test_a_missing_field_is_named_by_its_label_with_no_word_of_the_command_line(client):
    typed = {"action": "save", "field.trial": "W", "field.shape": "rectangular", "unit.readings.head": "cm"}
    page = words(client.post("/type/weir", data=typed | {"cell.readings.head": "12"}))
    assert "Crest length is missing" in page
    assert "--set" not in page


def test_results_can_be_seen_without_saving(client, store):
    assert "2.00 L/s" in words(bucket(client, ["10", "10"], action="check"))
    assert store.index() == []


def test_a_namesake_is_revised_only_when_that_is_confirmed(client, store):
    bucket(client, ["10", "10"])
    assert "already stored, with other values" in words(bucket(client, ["20", "20"]))
    assert flow(store) == pytest.approx(2)
    bucket(client, ["20", "20"], action="replace")
    assert flow(store) == pytest.approx(4)


def test_a_stored_trial_is_corrected_in_its_form(client, store):
    bucket(client, ["10", "100"])
    address = f"/type/volumetric?correct={store.index()[0].id}"
    typed = form_of(client.get(address))
    assert typed["cell.readings.volume"][:2] == ["10", "100"]
    page = client.post(address, data=typed | TYPED, follow_redirects=True)
    assert flow(store) == pytest.approx(2)
    assert "changed from 100 L to 10 L" in words(page)


def test_rows_and_columns_are_added_without_a_script(client):
    typed = form_of(client.get("/type/catch-can?grid=1"))
    typed["cell.readings.1"][0] = "7"
    typed = form_of(client.post("/type/catch-can", data=typed | {"action": "rows.readings"}))
    typed = form_of(client.post("/type/catch-can", data=typed | {"action": "column"}))
    assert typed["cell.readings.1"] == ["7"] + [""] * 11
    assert "cell.readings.7" in typed


def test_in_a_grid_a_blank_is_a_lost_can_and_a_zero_counts():
    cells = {"cell.readings.1": ["4", "", ""], "cell.readings.2": ["0", "8", ""], "cell.readings.3": ["", "", ""]}
    values = MultiDict({"field.trial": "G", "grid": "depth (mm)", **cells})
    readings = check(typed_trial(find_kind("catch-can"), values, as_grid=True)).trial.tables["readings"]
    assert [each.entries["depth"].value if "depth" in each.entries else None for each in readings] == [4, 0, None, 8]
