"""Made-up surveys that repeat stored ones."""

import json
import shlex
from pathlib import Path

from fieldkit.store import copies
from tests.store.support import targets, written
from tests.summaries.test_copies import CATCHES, ONE_CHANGED, sheet
from tests.support import run


def survey(name, catches, *header):
    return written(f"{name}.csv", sheet(name, catches, *header))


def test_a_stored_original_is_found_until_it_is_withdrawn(store):
    store.load(survey("North", CATCHES))
    loaded = store.load(survey("South", ONE_CHANGED))
    (notice,) = map(str, loaded.notices)
    assert '(readings-copied): "South" (South.csv) repeats the readings of "North" (North.csv): 15 of 16' in notice
    assert store.load("South.csv").notices == []
    assert [each.name for each in store.assess().summaries] == ["copies"]
    store.withdraw("North", reason="Lost")
    assert store.assess().summaries == []
    assert store.load(survey("South", CATCHES)).notices == []


def test_an_original_is_found_while_the_same_load_recomputes_it(sqlite_store):
    sqlite_store.load(survey("North", CATCHES, "design,plan"))
    (found,) = sqlite_store.load(survey("South", ONE_CHANGED), targets(2)).findings
    assert "North" in found.text


def test_an_exact_copy_gets_one_notice_whose_command_withdraws_the_earlier():
    run("load", survey("North", CATCHES))
    (notice,) = run("load", survey("South", CATCHES)).stderr.splitlines()
    assert "16 of 16" in notice
    assert "North" in run(*shlex.split(notice.partition(": fieldkit ")[2])).stdout


def test_two_surveys_of_one_load_are_in_its_json():
    done = run("load", survey("North", CATCHES), survey("South", ONE_CHANGED), "--json")
    assert [each["code"] for each in json.loads(done.stdout)["findings"]] == ["readings-copied"]
    assert (done.exit_code, done.stderr.count("15 of 16")) == (0, 1)


def test_a_campaigns_report_names_an_original_in_another():
    run("load", survey("North", CATCHES, "campaign,2025"))
    done = run("run", survey("South", ONE_CHANGED, "campaign,2026"), "--out", "out")
    text = '"South" (2026, South.csv) repeats the readings of "North" (2025, North.csv)'
    assert text in " ".join(done.stdout.split())
    assert "repeats the readings of" in Path("out/report.html").read_text(encoding="utf-8")


def test_other_warnings_do_not_crowd_a_copy_out_of_the_overview(monkeypatch):
    monkeypatch.setattr("fieldkit.cli.brief.MOST_LINES", 1)
    done = run("run", survey("North", CATCHES), survey("South", ONE_CHANGED), survey("Few", [3, 9]), "--out", "out")
    assert " ".join((done.stdout + done.stderr).split()).count("15 of 16") == 1


def test_a_load_reads_only_the_surveys_that_share_a_key(sqlite_store, monkeypatch):
    sqlite_store.load(*(survey(f"S{step}", [each + step for each in CATCHES]) for step in range(0, 100, 20)))
    read, original = [], copies.trials_by_id
    monkeypatch.setattr(copies, "trials_by_id", lambda on, rows: read.extend(rows) or original(on, rows))
    sqlite_store.load(survey("South", ONE_CHANGED))
    assert [row.name for row in read] == ["S0"]
