"""A survey typed lateral by position. The catches are made up."""

import datetime

import pytest
from pytest import approx

from tests.designs.block.support import design
from tests.web.support import form_of, stored, words

ADDRESS = "/type/emitter-survey"
CATCHES = [["100", "102", "98", "100"], ["101", "99", "100", "100"], ["97", "103", "100", "100"], ["100"] * 4]


def filled(client, catches=CATCHES, **more):
    """In 3 minutes, 100 mL are 2 L/h."""
    columns = {f"cell.survey.{n}": list(own) for n, own in enumerate(zip(*catches, strict=True), 1)}
    return form_of(client.get(ADDRESS)) | columns | {"field.time": "3", "action": "save"} | more


def cells(trial, *names):
    return [tuple(each.entries[n].value if n in each.entries else None for n in names) for _, each in trial.readings()]


def test_a_grid_is_placed_on_a_design_that_comes_later(client, store):
    client.post(ADDRESS, data=filled(client, **{"field.design": "plot"}))
    slopes = {"lateral": {"slope": "5 %"}, "manifold": {"slope": "10 %"}, "friction": {"law": "constant", "f": 0}}
    stored(client, store, ("plot.toml", design(**slopes)))
    evaluation = store.get(store.index()[0].id).evaluation
    # Of 6 laterals, a third of the way is 2.67 and two thirds 4.33; of 40 emitters, 14 and 27.
    heads = [10 - 0.3 * lateral - 0.05 * emitter for lateral in (1, 3, 4, 6) for emitter in (1, 14, 27, 40)]
    assert evaluation.comparisons["mean_flow"].predicted == approx(sum(4 * (h / 10) ** 0.5 for h in heads) / 16)
    assert evaluation.results["mean_flow"].value == approx(2)
    assert "survey-unplaced" not in {each.code for each in evaluation.findings}


def test_unnamed_surveys_of_one_day_stay_apart_and_one_sent_twice_is_one(client, store):
    for time in ("3", "3", "2"):
        assert client.post(ADDRESS, data=filled(client, **{"field.time": time})).status_code == 303
    found = {(each.name, each.date) for each in store.trials()}
    assert found == {(name, datetime.date.today()) for name in ("Emitter survey", "Emitter survey (2)")}


def test_a_grid_with_gaps_and_pressures_reopens_as_it_was_typed(client, store):
    more = {
        "cell.survey.start_head": ["10,5", "", "", "9"],
        "cell.survey.end_head": ["", "", "", "8"],
        "cell.survey.side": ["left", "", "", ""],
        "place.2": ["12"],
    }
    typed = filled(client, [["113,5", "", "98", "0"], *CATCHES[1:]], **more)
    client.post(ADDRESS, data=typed)
    (trial,) = store.trials()
    found = cells(trial, "lateral", "emitter", "volume", "head")
    assert found[:3] == [("first", "start", 113.5, 10.5), ("first", "2/3", 98, None), ("first", "end", 0, None)]
    assert (len(found), found[-1]) == (15, ("last", "end", 100, 8))

    address = f"{ADDRESS}?correct={store.index()[0].id}"
    page = client.get(address + "&lang=es")
    assert page.text.count('value="left" selected') == 1
    again = form_of(page) | {"cell.survey.side": more["cell.survey.side"]}  # it keeps one list of each name
    assert [again[f"place.{n}"][0] for n in (1, 2, 3, 4)] == ["primero", "12", "2/3", "último"]
    assert again["cell.survey.2"] == ["", "99", "103", "100"]
    client.post(address, data=again | {"action": "save"})
    assert [each.digest for each in store.trials()] == [trial.digest]


@pytest.mark.parametrize(
    "rows", ["1,1,100,3,\n1,2,100,2,", "1,1,100,3,\n1,2,90,3,9\n1,3,95,3,", "1,1,100,3,\n1,1,90,3,"]
)
def test_a_survey_that_the_grid_cannot_hold_reopens_as_a_list(client, store, rows):
    stored(client, store, ("a.csv", f"kind,emitter-survey\nlateral,emitter,volume (mL),time (min),head (m)\n{rows}"))
    assert "cell.readings.volume" in form_of(client.get(f"{ADDRESS}?correct={store.index()[0].id}"))


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"field.time": ""}, "Give the catch time"),
        ({"field.time": "0"}, "must be above"),
        ({"cell.survey.2": ["1o2", "99", "103", "100"]}, "1o2"),
        ({"place.lateral": ["1", "", "3", "4"]}, "Say which lateral"),
        ({"place.lateral": ["first", "start", "3", "4"]}, "same lateral"),
        ({"place.2": ""}, "Head each column"),
        ({"place.2": "2/3"}, "same emitter"),
    ],
)
def test_what_is_wrong_is_marked_at_its_box(client, store, change, said):
    page = client.post(ADDRESS, data=filled(client, **change))
    assert (page.status_code, page.text.count('aria-invalid="true"')) == (422, 1)
    assert said in words(page) and store.index() == []


def test_the_grid_grows_without_a_script_and_the_list_is_still_there(client):
    typed = form_of(client.post(ADDRESS, data=filled(client, action="rows.survey")))
    typed = form_of(client.post(ADDRESS, data=typed | {"action": "column"}))
    assert (typed["cell.survey.1"], typed["cell.survey.5"]) == (["100", "101", "97", "100", ""], [""] * 5)
    assert "cell.readings.volume" in form_of(client.get(ADDRESS + "?list=1"))


@pytest.mark.parametrize(
    ("address", "typed", "cell"),
    [
        ("catch-can", {"grid": "depth (mm)", "cell.readings.1": [10, 11, 10, 9], "cell.readings.2": [10, 9, "x"]}, "2"),
        ("volumetric", {"cell.readings.volume": [10, 10, 100, 10.1, 9.9], "cell.readings.time": [5] * 5}, "volume"),
    ],
)
def test_other_forms_have_their_doubts_at_cells_too(client, store, address, typed, cell):
    units = {"unit.readings.volume": "L", "unit.readings.time": "s"}
    doubts = client.post(f"/type/{address}/provisional", data=typed | units).json["doubts"]
    assert [f"cell.readings.{cell}", 3] in doubts[0]["cells"] and store.index() == []


def test_sixteen_catches_are_typed_checked_and_saved(page, store):
    from playwright.sync_api import expect

    page.locator("main a[href='/type']").click()
    page.get_by_role("link", name="Aforo de emisores").click()
    catches, panel = page.locator("#catches td input"), page.locator("#provisional")
    expect(catches.last).to_be_in_viewport(ratio=1)
    page.get_by_label("Tiempo de aforo").focus()
    for text in ["3", *["113,5", "114", "112,5", "114"] * 3, "113,5", "114", "112,5"]:
        page.keyboard.type(text)
        page.keyboard.press("Enter")
    page.keyboard.type("14")
    place = catches.last.bounding_box()
    expect(panel).to_contain_text("2.1")  # 1,716 mL in 16 catches of 3 minutes are 2.145 L/h
    assert page.locator("input.doubtful").count() == 0 and catches.last.bounding_box() == place
    page.keyboard.press("Enter")
    expect(page.locator("input.doubtful")).to_have_value("14")
    assert catches.evaluate_all("all => all.every(e => e.scrollWidth <= e.clientWidth && e.inputMode == 'decimal')")
    assert page.locator("#catches th input").evaluate_all("all => all.every(e => e.scrollWidth <= e.clientWidth)")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    catches.last.fill("114")
    page.get_by_role("button", name="Guardar la prueba").click()
    page.wait_for_url("**/trials/*")
    (saved,) = store.overview()
    assert saved.evaluation.results["mean_flow"].value == approx(2.27)  # 113.5 mL in 3 minutes
