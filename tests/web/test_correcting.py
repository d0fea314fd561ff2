"""From a finding to its cell, and from a correction to the same trial. The readings are made up."""

import html
import re
from dataclasses import replace
from pathlib import Path

import pytest

import fieldkit
from fieldkit.core.trial import Source
from fieldkit.readers import read_source
from fieldkit.readers.result import ReadOptions
from fieldkit.web.typed.correction import reopened
from fieldkit.web.typed.prefill import refilled
from tests.web.support import form_of, words

FROZEN = Path(__file__).parents[1] / "mobile" / "frozen"
TIMES = ["5", "5.1", "4.9", "5", "5.1", "4.9", "50", "5"]  # the seventh has a slip
FILLS = "kind,volumetric\ntrial,Bucket\nsite,North\ndate,2026-03-05\n\nvolume (L),time (s)\n"
FILLS += "".join(f"10,{time}\n" for time in TIMES)  # rows 7 to 14
CANS = "kind,catch-can\ntrial,Cans\nduration (min),60\ncan_spacing (m),3\ngrid,depth (mm)\n"
CANS += "10,11,10,9\n10,9,110,10\n11,10,9,10\n10,10,11,9\n"  # rows 6 to 9
CATCHES = [[100, 102, 98, 100], [101, 99, 1000, 100], [97, 103, 100, 100], [100, 101, 99, 100]]


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    monkeypatch.setattr("fieldkit.report.illustrations.pictures", lambda *given: [])


def add(store, text, **more):
    (trial,) = read_source(Source("sheet.csv", text.encode()), ReadOptions()).trials
    return store.add([replace(trial, **more)]).trials[0].id


def finding_links(page):
    found = re.findall(r'<span class="about"><a href="([^"]*)">([^<]*)', page.text)
    return {" ".join(html.unescape(text).split()): html.unescape(link) for link, text in found}


def cell_at(page, link):
    name, place = link.partition("#")[2].split(":")
    return form_of(page)[name][int(place) - 1]


def numbers(page):
    return [int(each) for each in re.findall(r'<tr class="row"><th scope="row">(\d+)', page.text)]


def save(client, address, **changes):
    typed = form_of(client.get(address)) | changes | {"action": "save"}
    return client.post(address, data=typed, follow_redirects=True)


def test_a_sheets_reading_has_one_number_before_and_after_a_correction(client, store):
    key = add(store, FILLS)
    store.exclude(key, 8, reason="Spilt")
    link = finding_links(client.get(f"/trials/{key}"))["Row 13"]
    editor = client.get(link)
    assert (cell_at(editor, link), numbers(editor)) == ("50", list(range(7, 15)))

    more = {"cell.readings.time": [*TIMES, "5.2"], "cell.readings.volume": ["10"] * 9}
    page = save(client, link, **{"field.date": "2026-03-06", "field.site": "South"}, **more)
    (trial,) = store.trials()
    assert (store.index()[0].id, trial.site, finding_links(page)["Row 13"]) == (key, "South", link)
    assert {each.row: each.excluded for _, each in trial.readings()} == dict.fromkeys(range(7, 16), "") | {8: "Spilt"}


def test_another_trials_name_is_refused_and_the_typing_stays(client, store):
    key = add(store, FILLS)
    add(store, FILLS, name="Pail")
    page = save(client, f"/type/volumetric?correct={key}", **{"field.trial": "Pail", "field.operator": "Ana"})
    assert (page.status_code, form_of(page)["field.operator"], len(store.history(key))) == (409, ["Ana"], 1)
    assert 'Another trial, "Pail"' in words(page)


def test_a_finding_leads_to_its_can_in_a_grid(client, store):
    links = finding_links(client.get(f"/trials/{add(store, CANS)}"))
    link = next(link for text, link in links.items() if "(row 7)" in text)
    editor = client.get(link)
    assert (cell_at(editor, link), numbers(editor)[:4]) == ("110", [6, 7, 8, 9])


def test_a_surveys_grid_names_a_catch_without_a_row_and_keeps_the_numbers_of_the_others(client, store):
    address = "/type/emitter-survey"
    columns = {f"cell.survey.{n}": list(map(str, own)) for n, own in enumerate(zip(*CATCHES, strict=True), 1)}
    typed = form_of(client.get(address)) | columns | {"field.time": "3"}
    page = client.post(address, data=typed | {"action": "check"})
    assert cell_at(page, finding_links(page)["Lateral 1/3, emitter 2/3"]) == "1000"

    page = client.post(address, data=typed | {"action": "save"}, follow_redirects=True)
    link = finding_links(page)["Lateral 1/3, emitter 2/3 (row 7)"]
    page = save(client, link, **{"cell.survey.1": ["", "101", "97", "100"]})
    assert finding_links(page)["Lateral 1/3, emitter 2/3 (row 7)"] == link


def test_a_trial_that_the_form_cannot_hold_leads_to_its_own_table(client, store, monkeypatch):
    monkeypatch.setattr("fieldkit.web.typed.prefill._MOST_READINGS", 4)
    monkeypatch.setattr("fieldkit.web.pages.trial._READINGS_SHOWN", 4)
    link = finding_links(client.get(f"/trials/{add(store, FILLS)}"))["Row 13"]
    page = client.get(link)
    assert link.endswith("?page=2#reading-13") and 'id="reading-13"' in page.text
    assert finding_links(page)["Row 13"] == "#reading-13"


def test_every_phone_form_can_be_corrected():
    trials = [trial for path in FROZEN.glob("*.xml") for trial in fieldkit.read(path)]
    assert trials and all(map(reopened, trials))


def test_a_phones_times_are_shown_without_their_date_unless_it_changes(tmp_path):
    (ring,) = fieldkit.read(FROZEN / "double-ring.xml")
    assert refilled(ring).getlist("cell.readings.clock")[-2:] == ["10:47:00", "11:07:00"]
    (tmp_path / "ring.xml").write_bytes(ring.source.content.replace(b"03-10T11:07", b"03-11T11:07"))
    (overnight,) = fieldkit.read(tmp_path / "ring.xml")
    assert refilled(overnight).getlist("cell.readings.clock")[-1].startswith("2026-03-11T11:07")


def test_a_corrected_submission_keeps_what_the_form_does_not_show(client, store):
    (sent,) = fieldkit.read(FROZEN / "volumetric.xml")
    first, second, third = sent.tables["readings"][:3]
    readings = (replace(first, excluded="Spilt", extras={"cup": "A"}), replace(second, excluded="Late"), third)
    sent = replace(sent, tables={"readings": readings}, extras={"weather": "Windy"})
    key = store.add([sent]).trials[0].id
    page = save(client, f"/type/volumetric?correct={key}", **{"cell.readings.time": ["37.4", "38", "37.2"]})
    assert "its exclusion (Late) was not carried over" in words(page)
    assert store.add([sent]).trials[0].state == "unchanged"
    (trial,) = store.trials()
    found = [(each.row, each.entries["time"].value, each.excluded, each.extras) for _, each in trial.readings()]
    assert found == [(1, 37.4, "Spilt", {"cup": "A"}), (2, 38, "", {}), (3, 37.2, "", {})]
    assert (trial.submission, trial.extras) == (sent.submission, sent.extras)
    assert read_source(trial.source, ReadOptions()).trials[0].digest == trial.digest


def test_a_slip_and_a_date_are_corrected_in_the_browser(page, store):
    def focused():
        page.locator("[name='cell.readings.time']:focus").wait_for()
        cell = page.locator(":focus")
        assert 0 < cell.bounding_box()["y"] < page.viewport_size["height"]
        return cell.input_value(), cell.locator("xpath=../../th").inner_text()

    page.goto("/type/volumetric")
    page.fill("[name='field.trial']", "Cubeta")
    page.click("[data-add=rows]")
    for place, time in enumerate(TIMES):
        page.locator("[name='cell.readings.volume']").nth(place).fill("10")
        page.locator("[name='cell.readings.time']").nth(place).fill(time)
    page.click(".closing [value=check]")
    page.get_by_role("link", name="Fila 7").first.click()
    assert focused() == ("50", "7")

    page.click(".closing [value=save]")
    page.wait_for_url("**/trials/**")
    page.locator(".remarks > li", has_text="Fila 7").first.locator(".badge").click()
    page.wait_for_url("**correct=**")
    assert focused() == ("50", "7")
    page.keyboard.type("5")
    page.fill("[name='field.date']", "2026-03-06")
    page.click(".closing [value=save]")
    page.wait_for_url("**/trials/**")
    (only,) = store.overview()
    assert (only.revision, str(only.trial.date)) == (2, "2026-03-06")
    assert only.evaluation.results["flow"].value == pytest.approx(2, rel=1e-3)
