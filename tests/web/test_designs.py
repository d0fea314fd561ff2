import io

import pytest
from pytest import approx

from fieldkit.core.trial import Source
from fieldkit.designs import all_design_kinds
from fieldkit.readers import design_from, read_design
from tests.designs.test_site import SURVEY
from tests.support import SAMPLES
from tests.web.support import form_of, stored, words

NEW, EDIT = "/designs/new?kind=block", "/designs/edit?name=North"
RATED = {"emitter.field.flow": "2", "emitter.field.head": "1"}
# One emitter, so near the inlet that it works at the inlet's pressure.
ALONE = {
    "field.name": "North",
    "field.inlet_head": "4",
    "emitter.field.exponent": "0,5",
    "lateral.field.diameter": "50",
    "lateral.field.emitters": "1",
    "lateral.field.spacing": "0,1",
}
WRITTEN = """# Made up.
kind = "block"
name = "North"
inlet_head = "12 m"  # at the valve
tolerance = "7 %"

[emitter]
flow = "0.6 L/h"
head = "1 m"
exponent = 0.5
cv = "5 %"

# As laid in spring.
[lateral]
diameter = "13.6 mm"
material = "pe"
emitters = [10, 12]
spacing = "30 cm"
fittings = ["tee", "elbow-90", "elbow-90"]

[manifold]
material = "pvc"
size = "2 in"
sdr = 26
laterals = 2
spacing = "2 m"

[targets]
du = { min = "85 %", tolerance = "2 %" }  # the district's # 1
"""


def save(client, address, typed):
    return client.post(address, data=form_of(client.get(address)) | typed)


def only_design(store):
    [indexed] = store.design_index()
    return store.design(indexed)


def content(design):
    tables = design.settings.walk()
    keys = [
        ({key: s.get(key) or s.word(key) for key in s.entries}, {key: s.many(key) for key in s.lists}) for s in tables
    ]
    return keys, design.targets, design.tolerance


@pytest.mark.parametrize(
    ("law", "flow"),
    [
        (RATED, 4),  # 2 × √4
        ({"emitter.field.k": "0,2", "emitter.unit.k": "L/h kPa"}, 4),  # 0.2 × √400
        ({"emitter.field.k": "0,5", "emitter.unit.k": "L/h m"}, 3.1933),  # 4 bar is 40.789 m
        ({"emitter.field.k": "0,5", "emitter.unit.k": "L/h psi"}, 3.8084),  # and 58.015 psi
    ],
)
def test_an_emitter_is_taken_as_its_catalogue_prints_it(client, store, law, flow):
    assert save(client, NEW, ALONE | law).status_code == 303
    assert store.prediction(store.design_index()[0]).results["mean_flow"].value == approx(flow, rel=1e-4)


def test_editing_keeps_all_that_was_not_touched(client, store):
    before = design_from(Source("north.toml", WRITTEN.encode()), Source)
    store.add([], [before])
    shown = form_of(client.get(EDIT))
    assert (shown["emitter.field.k"], shown["manifold.pipe"]) == (["0.6"], ["pvc 2 26"])
    client.post(EDIT, data=shown)
    assert only_design(store).source == before.source
    client.post(EDIT, data=shown | {"field.inlet_head": "14"})
    after = only_design(store)
    assert content(after) == content(design_from(Source("", WRITTEN.replace('"12 m"', '"14 m"').encode()), Source))
    text = after.source.content.decode()
    assert text.startswith("# Made up.\n") and '"14 m"  # at the valve' in text
    assert "# As laid in spring.\n[lateral]" in text and "}  # the district's # 1" in text
    assert client.post(EDIT, data=shown | {"field.inlet_head": "9"}).status_code == 409


@pytest.mark.parametrize("file", ["orchard", "demo-main-canal", "maize-demand", "station-pump", "intermittent-tank"])
def test_a_design_of_any_kind_is_copied_whole_through_its_form(client, store, file):
    design = read_design(SAMPLES / "designs" / f"{file}.toml")
    store.add([], [design])
    assert save(client, f"/designs/new?name={design.name}", {"field.name": "Copy"}).status_code == 303
    copy = store.design(store.design_index()[-1])
    assert (copy.name, content(copy), copy.files) == ("Copy", content(design), design.files)


def test_mistakes_are_shown_at_their_boxes_and_nothing_is_lost(client, store):
    page = save(client, NEW, ALONE | {"emitter.way": "k", "lateral.field.spacing": "x", "manifold.field.laterals": "3"})
    assert page.status_code == 422 and form_of(page)["emitter.field.exponent"] == ["0,5"]
    for said in ('Fill in "Coefficient k"', "not a number, in Between emitters", 'Fill in "Between laterals"'):
        assert said in words(page)
    assert form_of(client.post(NEW, data=ALONE))["emitter.unit.head"] == ["bar"]
    both = ALONE | RATED | {"lateral.field.slope": "1", "lateral.field.levelling": "L"}
    assert "[Lateral] gives both Lateral's slope and Levelling" in words(save(client, NEW, both))
    assert "but not both" in words(save(client, NEW, ALONE | RATED | {"lateral.pipe": "pe 1"}))
    assert not store.design_index()
    save(client, NEW, ALONE | RATED)
    assert "Another design has this name" in words(save(client, NEW, ALONE | RATED | {"field.name": "north"}))


def test_rows_are_added_and_removed(client, store):
    address = "/designs/new?kind=canal"
    form = form_of(client.get(address))
    for row in (2, 3):
        form = form_of(client.post(address, data=form | {"add": f"reach.{row}."}))
    assert "reach.3.field.name" in form
    form |= {f"reach.{row}.field.{key}": f"{key} {row}" for row in (1, 2, 3) for key in ("upstream", "downstream")}
    client.post(address, data=form_of(client.post(address, data=form | {"remove": "reach.2."})))
    assert [each.word("upstream") for each in only_design(store).settings.sections("reach")] == [
        "upstream 1",
        "upstream 3",
    ]


def test_an_uploaded_file_outlasts_a_mistake(client, store):
    network = b"[JUNCTIONS]\nA 0 1\n[RESERVOIRS]\nR 30\n[PIPES]\n1 R A 100 100 140\n[OPTIONS]\nUnits LPS\n"
    address = "/designs/new?kind=mains"
    page = save(client, address, {"upload.network": (io.BytesIO(network), "red.inp"), "field.required_head": "x"})
    assert page.status_code == 422 and "Use red.inp" in words(page)
    client.post(address, data=form_of(page) | {"field.network": "red.inp", "field.required_head": ""})
    assert only_design(store).files["red.inp"].content == network


def test_a_stored_design_is_linked_and_stays_so(client, store):
    trial = stored(client, store, ("survey.csv", SURVEY))
    trial_id = store.index()[0].id
    store.exclude(trial_id, 4, reason="Spilt")
    save(client, NEW, ALONE | RATED)
    assert form_of(client.get(f"/designs/of/{trial_id}", follow_redirects=True))["design"] == ["North"]
    assert client.post(f"/designs/of/{trial_id}", data={"design": "North"}).location.startswith(trial)
    stored(client, store, ("survey.csv", SURVEY))
    after = store.get(trial_id)
    assert "mean_flow" in after.evaluation.comparisons
    assert [each.row for _table, each in after.trial.readings() if each.excluded] == [4]
    assert "/designs/edit" in client.get(f"/designs/of/{trial_id}").location
    client.post(f"/designs/of/{trial_id}", data={"design": ""})
    assert store.get(trial_id).trial.design is None


def test_the_calibrations_of_the_store_are_offered(client, store):
    stored(client, store, ("Dripper.csv", "kind,calibration\ndevice,emitter\nhead (bar),flow (L/h)\n1,2\n4,4\n9,6\n"))
    assert '<option value="Dripper"' in client.get(NEW).text
    typed = ALONE | {"emitter.field.exponent": "", "emitter.field.calibration": "Dripper", "predict": "alone"}
    assert "4.00 L/h Mean flow" in words(save(client, NEW, typed))
    assert not store.design_index()


def test_every_kind_has_a_form_that_asks_for_what_it_lacks(client):
    listed = client.get("/designs").text
    for name in all_design_kinds().keys() - {"site", "targets"}:
        assert f"kind={name}" in listed
        assert "Fill in" in words(save(client, f"/designs/new?kind={name}", {}))


def test_targets_are_typed_and_a_wrong_one_is_marked(client, store):
    address, target = "/designs/new?kind=targets", {"targets.1.field.result": "flow", "field.tolerance": "5"}
    page = save(client, address, target | {"targets.1.field.min": "40"})
    assert 'href="#targets.1.field.result">The target' in page.text
    save(client, address, target | {"targets.1.field.min": "40,5 L/s"})
    design = only_design(store)
    assert (design.targets["flow"].minimum.value, design.tolerance) == (40.5, approx(0.05))
