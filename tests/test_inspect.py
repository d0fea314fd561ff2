"""`fieldkit inspect`, on made-up sheets."""

import json
import re
from pathlib import Path

import pytest
import xlsxwriter

import fieldkit
from tests.support import run

SHEET = "kind,emitter-survey\nsite,North\n\nemitter,flow (L/h)\n1,2\n2,3\n3,7\nMean,4\n\n,,,99\n"
LOG = '"TOA5","Weir","CR300","1","os","p.CR3","1","T"\n"TIMESTAMP","RECORD","Lvl"\n"TS","RN","m"\n"","","Avg"\n'
LOG += "".join(f'"2026-03-01 10:0{minute}:00",{minute},0.1{minute}\n' for minute in range(4))


@pytest.fixture(autouse=True)
def workspace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")


def inspected(text, *options):
    Path("a.csv").write_text(text, encoding="utf-8")
    return run("inspect", "a.csv", *options)


def test_roles_show_without_colour_and_in_json():
    outcome = inspected(SHEET)
    lines = [line.split() for line in outcome.stdout.splitlines()]
    assert outcome.exit_code == 0
    for line in (["A", "B", "D"], ["2", "#site", ":North"], ["6", "2", "3"], ["8", "#Mean", "=4"], ["10", "?99"]):
        assert line in lines
    assert "flow (L/h) = B5:B7" in outcome.stdout
    assert outcome.stdout.isascii()
    cells = {each["cell"]: each for each in json.loads(inspected(SHEET, "--json").stdout)["tabs"][0]["cells"]}
    assert len(cells) == 15
    assert [cells[at]["role"] for at in ("B2", "B4", "B5", "B8", "D10")] == [
        "field",
        "heading",
        "reading",
        "result",
        "unused",
    ]
    assert cells["B7"] == {"cell": "B7", "text": "7", "role": "reading", "name": "flow (L/h)"}
    assert not Path("fieldkit.sqlite").exists()


def test_a_users_text_stays_text():
    outcome = inspected(SHEET.replace("North", "[red]N\x1b[2J\x9b"), "--out", "r.toml")
    assert "[red]N [2J" in outcome.stdout
    assert not re.search("[\x1b\x9b]", outcome.stdout + outcome.stderr)


def test_a_long_and_wide_sheet_is_cut_but_keeps_its_foot():
    names = "".join(f",other {column}" for column in range(60))
    rows = "".join(f"{row},{2 + row % 7}{',x' * 60}\n" for row in range(1, 501))
    sheet = f"kind,emitter-survey\nemitter,flow (L/h){names}\n{rows}Mean,5\n"
    grid = inspected(sheet).stdout.split("Add --all")[0].splitlines()
    assert len(grid) < 60
    assert max(map(len, grid)) < 80
    assert ["503", "#Mean", "=5"] in [line.split() for line in grid]
    assert re.search(r"^ 250 .*\?x$", inspected(sheet, "--all").stdout, re.MULTILINE)


def test_one_tab_is_shown_and_the_others_are_listed():
    with xlsxwriter.Workbook("b.xlsx") as workbook:
        workbook.add_worksheet("Cover").write(0, 0, "Report")
        for number in range(1, 41):
            tab = workbook.add_worksheet(f"Plot {number}")
            for row, cells in enumerate([["kind", "emitter-survey"], ["flow (L/h)"], [number + 0.25], [2]]):
                tab.write_row(row, 0, cells)
    first = run("inspect", "b.xlsx").stdout
    assert first.startswith("b.xlsx [Plot 1]")
    assert len(first.splitlines()) < 50
    assert "37.25" in run("inspect", "b.xlsx", "--tab", "plot 37").stdout
    assert "2.25" in run("inspect", "b.xlsx", "--tab", "3").stdout
    assert "Cover, Plot 1" in run("inspect", "b.xlsx", "--tab", "North").stderr


def test_the_recipe_is_written_open_and_never_over_another():
    assert inspected(SHEET, "--out", "r.toml").exit_code == 0
    assert '"flow (L/h)" = "B5:B"' in Path("r.toml").read_text(encoding="utf-8")
    assert "already exists" in inspected(SHEET, "--out", "r.toml").stderr


def test_a_refused_sheet_is_shown_and_its_skeleton_can_be_filled_in():
    outcome = inspected("编号,流量\n1,\n2,3\n3,7\n", "--kind", "emitter-survey", "--out", "r.toml")
    assert outcome.exit_code == 1
    assert "流量" in outcome.stdout
    skeleton = Path("r.toml").read_text(encoding="utf-8")
    assert '"B2:B"  流量' in skeleton
    Path("r.toml").write_text(skeleton.replace('# "flow (L/h)" = ""', '"flow (L/h)" = "B2:B"'), encoding="utf-8")
    assert fieldkit.evaluate(fieldkit.read("a.csv", recipe="r.toml"))[0].results["mean_flow"].value == pytest.approx(5)


def test_a_loggers_file_is_shown_whether_or_not_it_is_read():
    refused = inspected(LOG)
    assert (refused.exit_code, "0.13" in refused.stdout, "--kind" in refused.stderr) == (1, True, True)
    options = ("--kind", "weir", "--set", "shape=v-notch", "--map", "Lvl=head (m)")
    assert "head (m) = B5:B8" in inspected(LOG, *options).stdout
    assert "takes no recipe" in inspected(LOG, *options, "--out", "r.toml").stderr


@pytest.mark.parametrize("content", [b"", b"\0\1\2" * 50, b"PK\3\4 broken"])
def test_a_file_that_is_no_sheet_is_refused(content):
    Path("a.csv").write_bytes(content)
    outcome = run("inspect", "a.csv", "--out", "r.toml")
    assert (outcome.exit_code, outcome.stderr.startswith("a.csv: "), Path("r.toml").exists()) == (1, True, False)
