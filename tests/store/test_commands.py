import io
import json
import sys
from pathlib import Path

import pytest

from fieldkit.cli.progress import progress_bar
from tests.store.support import GRID, bucket, targets, written
from tests.support import run


def trials(*arguments):
    return json.loads(run(*arguments, "--json").stdout)["trials"]


def test_run_opens_with_what_needs_attention_and_writes_the_report():
    result = run("run", bucket(10, 10, 10, design="plan", site="Canal"), targets(4))
    assert result.exit_code == 0
    parts = ["Needs attention", "calls for 4 L/s", "Flow 2.00 L/s", "against design", "-50 %", "report.html"]
    assert sorted(parts, key=" ".join(result.stdout.split()).index) == parts
    assert "Bucket" in Path("fieldkit-report/report.html").read_text(encoding="utf-8")
    assert Path("fieldkit.sqlite").is_file()


def test_run_covers_the_campaigns_it_loaded_and_the_report_shows_an_exclusion(monkeypatch):
    monkeypatch.setenv("FIELDKIT_DB", "other/my.sqlite")
    run("load", bucket(10, name="Elsewhere", campaign="B"), bucket(10, 12, name="Earlier", campaign="A"))
    run("exclude", "Earlier", "--row", 5, "--reason", "Hose kinked")
    assert [each["trial"] for each in trials("run", bucket(10), "--campaign", "A", "--out", "a")] == [
        "Bucket",
        "Earlier",
    ]
    assert "Hose kinked" in Path("a/report.html").read_text(encoding="utf-8")
    assert not Path("fieldkit.sqlite").exists()


def test_evaluate_run_list_and_show_give_the_same_json(db):
    files = (bucket(10, 11, 10, date="2026-03-09"), "--design", targets(4))
    (expected,) = trials("evaluate", *files)
    assert expected["comparisons"]["flow"]["verdict"] == "below"
    for command in (["run", *files], ["list"], ["show", "Bucket"]):
        (given,) = trials(*command, "--db", db)
        assert {name: given[name] for name in expected} == expected


@pytest.mark.parametrize("command", ["load", "run"])
def test_a_bad_file_gives_status_1_and_the_good_ones_are_stored(command):
    result = run(command, bucket("ten", name="Bad"), bucket(10))
    assert (result.exit_code, "Bad.csv, row 4" in result.stderr) == (1, True)
    assert [each["trial"] for each in trials("list")] == ["Bucket"]


def test_an_error_finding_gives_status_1_each_time_and_keeps_the_trial():
    for state in ("new", "unchanged"):
        result = run("load", bucket("10,spilt"), "--json")
        assert (result.exit_code, "Bucket.csv" in result.stderr) == (1, True)
        assert json.loads(result.stdout)["trials"][0]["state"] == state


def test_exclude_show_restore_and_history_tell_one_story():
    run("load", written("cans.csv", GRID))
    key = run("list").stdout.split("Cans")[0].split()[-1]
    assert "row 8, column 2" in run("exclude", key, "--row", 8, "--column", 2, "--reason", "Branch").stdout
    assert "[2]" in run("show", "cans").stdout
    assert run("restore", "Cans", "--row", 8, "--column", 2).exit_code == 0
    assert "Nothing changed" in run("restore", "Cans", "--row", 8, "--column", 2).stdout
    run("load", written("cans.csv", GRID.replace("10,2,10", "10,9,10")))
    history = run("history", "Cans").stdout
    parts = ["Revision 1", "set aside: Branch", "restored", "Revision 2", "from 2 mm to 9 mm"]
    assert sorted(parts, key=history.index) == parts
    first, second = json.loads(run("history", "Cans", "--json").stdout)["revisions"]
    assert ([each["reason"] for each in first["exclusions"]], second["in_force"]) == (["Branch", None], True)


@pytest.mark.parametrize("terminal", [True, False])
def test_the_progress_bar_is_drawn_only_on_a_terminal(monkeypatch, terminal):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("fieldkit.cli.progress.DELAY", 0)
    with progress_bar("Evaluating") as advance:
        advance(1, 2)
    assert ("50%" in stream.getvalue()) == terminal


@pytest.mark.parametrize("command", ["evaluate", "load"])
def test_reading_and_evaluating_each_show_their_progress(monkeypatch, command):
    shown = []
    monkeypatch.setattr("fieldkit.cli.progress.DELAY", 0)
    monkeypatch.setattr("fieldkit.cli.progress._on_terminal", lambda: True)
    monkeypatch.setattr(
        "fieldkit.cli.progress._start", lambda title, _stack: lambda *step: shown.append((title, *step))
    )
    assert run(command, bucket(10, name="A"), bucket(20, name="B")).exit_code == 0
    assert shown[:2] == [("Reading files", 1, 2), ("Reading files", 2, 2)]
    title, done, total = shown[-1]
    assert (title, done) == ("Evaluating", total)
