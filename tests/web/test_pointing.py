"""Pointing out a sheet's readings. All the sheets are made up."""

import re
from statistics import mean

import pytest

from tests.spreadsheets import xlsx_bytes
from tests.web.support import BUCKET, LONGER_MATRIX, MATRIX, answer, form_of, upload, words


class Pointer:
    def __init__(self, client, *files, kind=None, number=0, tab=0):
        self.client, self.review = client, upload(client, *files)
        self.address = f"{self.review}/sheet/{number}?tab={tab}"
        if kind:
            self.do("kind", kind=kind)

    @property
    def page(self):
        return self.client.get(self.address)

    def do(self, action, **inputs):
        version = form_of(self.page)["version"][0]
        sent = {"action": action, "version": version} | inputs
        return self.client.post(self.address, data=sent, follow_redirects=True)

    def point(self, cells, meaning, unit="", **inputs):
        return self.do("point", cells=cells, meaning=meaning, unit=unit, **inputs)

    def catches(self, cells, **inputs):
        self.point(cells, "readings.volume", "mL", **inputs)
        return self.do("value", meaning="readings.time", value="3", unit="min")

    def save(self):
        return answer(self.client, self.review, "save")


def results(store, name="mean_flow"):
    return [each.evaluation.results[name].value for each in store.overview()]


def column(trial, name):
    return [reading.entries[name].typed for reading in trial.tables["readings"]]


def roles(page):
    return {text: role for role, text in re.findall(r'<td class="role-(\w+)" title="[^"]*">([^<]*)</td>', page.text)}


def test_every_cell_is_shown_in_its_role(client):
    page = client.get(upload(client, ("a.csv", BUCKET.replace("10,2.5", "10,5") + "Mean,5.0\n\n\n\nChecked by Ana\n")))
    shown = roles(page)
    assert [shown[each] for each in ("10", "volume (L)", "North", "5.0")] == ["reading", "heading", "field", "result"]
    assert shown["Checked by Ana"] == "unused"


def test_a_long_sheet_is_cut_to_its_head_and_foot(client):
    page = client.get(upload(client, ("a.csv", BUCKET + "".join(f"10,5.{n:03}\n" for n in range(500)))))
    assert {"5.000", "5.499"} <= roles(page).keys()
    assert "5.250" not in roles(page)
    assert f"{508 - page.text.count('<tr data-row')} rows are not shown" in words(page)


def test_a_matrix_is_pointed_out_remembered_and_forgotten(client, store):
    sheet = Pointer(client, ("a.csv", MATRIX), kind="emitter-survey")
    sheet.catches("B4:D5")
    sheet.do("value", meaning=".trial", value="First")
    assert "The layout is remembered" in words(sheet.save())
    assert results(store) == [pytest.approx(2.4)]
    assert column(store.trials()[0], "emitter") == ["Pa", "Pb", "Pc"] * 2

    address = upload(client, ("b.csv", LONGER_MATRIX))
    assert "come with the recipe. Check that they still hold: Time (min): 3." in words(client.get(address))
    answer(client, address, "save")
    assert sorted(results(store)) == pytest.approx([67.5 * 20 / 1000, 2.4])
    assert sorted(each.name for each in store.index()) == ["First", "b"]

    client.post(re.search(r'action="([^"]*/forget)"', client.get("/recipes").text)[1])
    assert "1 file has problems" in words(client.get(upload(client, ("b.csv", LONGER_MATRIX))))


@pytest.mark.parametrize("cells", ["B:D", "A3:D5", "b4:d", "$B$4:$D$5"])
def test_a_rough_selection_finds_the_readings(client, store, cells):
    sheet = Pointer(client, ("a.csv", MATRIX), kind="emitter-survey")
    sheet.catches(cells)
    sheet.save()
    assert column(store.trials()[0], "volume") == ["110", "100", "120", "130", "120", "140"]


@pytest.mark.parametrize(
    "other",
    [
        MATRIX.replace("Pc", "Prom."),  # one emitter fewer, and a column of means
        MATRIX.replace("Finca", "Agua (L)"),
    ],
)
def test_a_sheet_that_only_looks_alike_is_not_read_with_the_recipe(client, other):
    sheet = Pointer(client, ("a.csv", MATRIX.replace("Finca", "Agua (mL)")), kind="emitter-survey")
    sheet.catches("B4:D5")
    sheet.save()
    page = words(client.get(upload(client, ("b.csv", other.replace("Finca", "Agua (mL)")))))
    assert "0 trials are ready" in page


def test_a_value_under_the_readings_is_not_sought_there_in_a_longer_sheet(client):
    sheet = Pointer(client, ("a.csv", MATRIX.replace("Media,120,110,130", "Rato,3")), kind="emitter-survey")
    sheet.point("B4:D5", "readings.volume", "mL")
    assert "2.4 L/h" in words(sheet.point("B6", "readings.time", "min"))
    sheet.save()
    assert "0 trials are ready" in words(client.get(upload(client, ("b.csv", LONGER_MATRIX))))


def test_headings_are_exchanged_and_each_step_undone(client, store):
    sheet = Pointer(client, ("a.csv", MATRIX), kind="emitter-survey")
    sheet.catches("B4:D6")
    sheet.point("6", "leave.rows")
    sheet.do("rename", choice="block.0.1", meaning="readings.emitter")
    assert "2.4 L/h" not in words(sheet.do("clear"))
    sheet.do("undo")
    sheet.save()
    assert column(store.trials()[0], "lateral") == ["Pa", "Pb", "Pc"] * 2
    assert column(store.trials()[0], "emitter") == ["1"] * 3 + ["2"] * 3


def test_a_reading_of_a_matrix_can_be_ticked_on_its_trials_page(client, store):
    sheet = Pointer(client, ("a.csv", MATRIX), kind="emitter-survey")
    sheet.catches("B4:D5")
    assert 'name="reading" value="5:3"' in sheet.save().text


def test_a_column_of_a_matrix_may_turn_out_to_be_something_else(client, store):
    sheet = Pointer(client, ("a.csv", MATRIX), kind="emitter-survey")
    sheet.point("B4:D5", "readings.volume", "mL")
    sheet.point("D4:D5", "readings.time", "s")
    sheet.save()
    assert results(store) == [pytest.approx(3.6 * mean([110 / 120, 100 / 120, 130 / 140, 120 / 140]))]


def test_headings_may_name_trials(client, store):
    sheet = Pointer(client, ("a.csv", MATRIX), kind="emitter-survey")
    sheet.catches("B4:D5")
    sheet.do("rename", choice="block.0.1", meaning=".split")
    sheet.save()
    assert sorted(results(store)) == pytest.approx([2.2, 2.6])


@pytest.mark.parametrize(("how", "flows"), [("same", [3]), ("other", [2, 4]), ("instead", [4])])
def test_a_second_block_is_asked_about(client, store, how, flows):
    sheet = Pointer(client, ("a.csv", "Aa,Bb,,Aa,Bb\n10,5,,20,5\n10,5,,20,5\n"), kind="volumetric")
    sheet.point("A", "readings.volume", "L")
    sheet.point("B", "readings.time", "s")
    assert "already pointed that out in A2:A3" in words(sheet.point("D", "readings.volume", "L"))
    sheet.point("D", "readings.volume", "L", how=how)
    sheet.save()
    assert sorted(results(store, "flow")) == pytest.approx(flows)


def test_a_transposed_table_is_remembered_for_a_wider_one(client, store):
    sheet = Pointer(client, ("a.csv", "Aa (L);10;10\nBb (s);5;5\n"), kind="volumetric")
    sheet.point("1", "readings.volume")
    sheet.point("2", "readings.time")
    sheet.save()
    answer(client, upload(client, ("b.csv", "Aa (L);10;10;40\nBb (s);5;5;5\n")), "save")
    assert sorted(results(store, "flow")) == pytest.approx([2, 4])


def test_the_sheets_own_result_is_checked(client):
    sheet = Pointer(client, ("a.csv", MATRIX + "Nota,50\n"), kind="emitter-survey")
    sheet.catches("B4:D5")
    cu = 100 * (1 - mean(abs(each - 120) for each in (100, 110, 120, 120, 130, 140)) / 120)
    assert f'for "Nota" in B7, but its readings give {cu:.2f} %' in words(sheet.point("B7", "result.cu"))


def test_one_recipe_reads_all_the_tabs_and_files_that_it_fits(client, store):
    tabs = {
        name: [line.split(",") for line in text.splitlines()] for name, text in (("A", MATRIX), ("B", LONGER_MATRIX))
    }
    files = ("a.xlsx", xlsx_bytes(tabs)), ("b.csv", LONGER_MATRIX.replace("90", "20")), ("c.csv", BUCKET)
    sheet = Pointer(client, *files, kind="emitter-survey")
    sheet.catches("B4:D5")
    page = client.get(f"{sheet.review}?file=0&tab=1")
    assert words(page).count("Read as you pointed out in a.xlsx [A].") == 2
    assert "140" not in roles(page)
    sheet.save()
    assert sorted(each.name for each in store.index()) == ["Bucket", "a A", "a B", "b"]
    assert len(store.recipes()) == 1


def test_tabs_that_are_in_the_way_can_be_left_out(client, store):
    texts = {"A": MATRIX, "B": "flow,lateral\n2,1\n3,2\n", "C": "flow (L/h),lateral\n2,1\nx3,2\n"}
    tabs = {name: [line.split(",") for line in text.splitlines()] for name, text in texts.items()}
    sheet = Pointer(client, ("a.xlsx", xlsx_bytes(tabs)), kind="emitter-survey")
    assert "2.4 L/h" in words(sheet.catches("B4:D5"))
    assert "Other tabs have problems" in words(client.get(sheet.review))
    answer(client, sheet.review, "", only="0")
    sheet.save()
    assert results(store) == [pytest.approx(2.4)]


def test_a_sheet_with_no_labels_is_not_remembered_but_its_recipe_can_be_sent_again(client, store):
    sheet = Pointer(client, ("a.csv", "10;5\n10;5\n"), ("b.csv", "7,2,3\n5,4,6\n"), kind="volumetric")
    sheet.point("A", "readings.volume", "L")
    assert "no labels by which to recognise" in words(sheet.point("B", "readings.time", "s"))
    recipe = client.get(sheet.address.replace("?", "/recipe?")).data
    assert "its layout is not remembered" in words(sheet.save())
    assert (store.recipes(), len(store.index())) == ([], 1)

    address = upload(client, ("c.csv", "10;5\n10;5\n40;5\n"), ("d.csv", BUCKET), ("mine.toml", recipe))
    page = words(client.get(address))
    assert "Read with the recipe mine.toml" in page
    assert "passed over" not in page
    answer(client, address, "save")
    assert sorted(results(store, "flow")) == pytest.approx([2, 30 / 12.5, 4])


def test_a_recipe_that_is_wrong_or_fits_nothing_is_reported(client):
    unfit = 'recipe = "weir"\n[[readings]]\n"head (m)" = "A2:A"\n[headings]\nA1 = "Stage"\n'
    page = words(client.get(upload(client, ("a.csv", BUCKET), ("b.toml", unfit), ("c.toml", 'recipe = "weir"\nx = 1'))))
    assert "The recipe b.toml was not used" in page
    assert 'The recipe cannot have "x" there' in page
    assert "1 trial is ready" in page


def test_matching_the_columns_of_a_matrix_leads_to_pointing(client):
    address = upload(client, ("a.csv", "kind,emitter-survey\ntime (min),3\nPa,Pb,Pc\n110,100,120\n130,120,140\n"))
    page = answer(client, address, "read", **{f"0.column.{each}": "volume (mL)" for each in ("Pa", "Pb", "Pc")})
    assert "Select their numbers together" in words(page)


@pytest.mark.parametrize(
    ("cells", "meaning", "said"),
    [
        ("", "readings.flow", "No cells are selected"),
        ("ZZ900", "readings.flow", "names no cells of this sheet"),
        ("B2:D2", "readings.flow", "There is nothing in B2:D2"),
        ("B6:D6", "readings.flow", "does not give the unit of Flow"),
        ("B4:D5", "readings.nothing", "Choose from the list"),
        ("B4", "leave.cells", "only a part of a range"),
    ],
)
def test_a_choice_that_cannot_be_made_changes_nothing(client, cells, meaning, said):
    sheet = Pointer(client, ("a.csv", MATRIX), kind="emitter-survey")
    sheet.catches("B4:D5")
    assert said in words(sheet.point(cells, meaning))
    assert "2.4 L/h" in words(sheet.page)


def test_a_stale_page_changes_nothing(client):
    sheet = Pointer(client, ("a.csv", MATRIX), kind="emitter-survey")
    sheet.catches("B4:D5")
    assert "had changed since" in words(sheet.do("clear", version="old"))
    assert "2.4 L/h" in words(sheet.page)


def test_the_users_text_stays_text(client):
    sheet = Pointer(client, ("a.csv", MATRIX.replace("Pa", '<b x="1">Pa').replace("T1", "{0}")), kind="emitter-survey")
    sheet.point("B4:D5", "readings.flow", "L/h")
    pages = [sheet.do("value", meaning=".site", value='<b x="1">\n[x]'), client.get(sheet.review)]
    pages += [sheet.save(), client.get("/recipes")]
    assert all("&lt;b x=" in each.text and "<b x=" not in each.text for each in pages)


@pytest.mark.parametrize(("encoding", "site"), [("cp1250", "Łąka"), ("cp1251", "Поле"), ("cp932", "水田")])
def test_other_code_pages_can_be_chosen(client, store, encoding, site):
    address = upload(client, ("a.csv", BUCKET.replace("North", site).encode(encoding)))
    answer(client, address, "read", **{"0.encoding": encoding})
    answer(client, address, "save")
    assert store.index()[0].site == site
