import csv
import json
import shlex
from dataclasses import replace
from pathlib import Path

import fieldkit
from fieldkit.core.trial import Rejection
from tests.pull.servers import central_row
from tests.store.support import bucket, flows, sql, states, written
from tests.store.test_invalidation import BLOCK, SURVEY, dripper, predictions
from tests.support import run


def said(loaded):
    return [str(each) for each in loaded.notices]


def submission(time, instance, replaces=None):
    (trial,) = fieldkit.read(bucket(time))
    return replace(trial, submission="first", instance=instance, replaces=replaces)


def test_a_withdrawn_trial_is_kept_but_counts_nowhere_until_it_is_restored(store, db):
    store.load(bucket(10, name="A"), bucket(20, name="B"))
    assert store.withdraw("A", reason="Wrong site")
    assert store.withdraw("A", reason="Wrong site") is None

    assert flows(db) == {"B": 1}
    assert sql(db, "SELECT trial FROM current_trials") == sql(db, "SELECT trial FROM volumetric_readings") == [("B",)]
    assert sql(db, "SELECT count(DISTINCT trial_id) FROM results") == [(1,)]
    assert sql(db, "SELECT trial, reason FROM withdrawn_trials") == [("A", "Wrong site")]
    assert {*store.results().trial, *store.readings().trial, *(each.name for each in store.trials())} == {"B"}
    assessment = store.assess()
    assert [each.trial.name for each in assessment.evaluations] == ["B"]
    assert [(each.trial.name, each.reason) for each in assessment.withdrawn] == [("A", "Wrong site")]
    assert store.get("A").withdrawn == "Wrong site"
    assert run("db", "check", "--db", db).exit_code == 0

    for time, state in ((10, "unchanged"), (5, "revised")):
        loaded = store.load(bucket(time, name="A"))
        assert (states(loaded), flows(db)) == ([state], {"B": 1})
        assert "stays withdrawn (Wrong site)" in said(loaded)[0]

    assert store.reinstate("A")
    assert flows(db) == {"A": 4, "B": 1}
    assert [list(map(str, each.decisions)) for each in store.history("A")] == [
        ["Whole trial withdrawn: Wrong site"],
        ["Whole trial restored"],
    ]


def test_a_trial_is_withdrawn_only_with_a_reason_and_on_purpose():
    run("load", bucket(10))
    for extent in ([], ["--whole", "--row", "4"], ["--whole", "--column", "1"]):
        assert run("exclude", "Bucket", "--reason", "Why", *extent).exit_code == 2
        assert run("restore", "Bucket", *extent).exit_code == 2
    assert run("exclude", "Bucket", "--whole", "--reason", " ").exit_code == 1
    assert flows("fieldkit.sqlite") == {"Bucket": 2}


def test_a_corrected_date_is_noticed_and_the_command_that_it_names_mends_it():
    run("load", bucket(10, 11, date="2025-03-09"))
    notice = run("load", bucket(10, 11, date="2026-03-09", file="other.csv")).stderr
    assert "same readings as a stored one (Bucket, volumetric, 2025-03-09)" in notice
    assert run(*shlex.split(notice.partition(": fieldkit ")[2])).exit_code == 0

    def dates(*arguments):
        return [
            (each["date"], each.get("withdrawn")) for each in json.loads(run(*arguments, "--json").stdout)["trials"]
        ]

    assert dates("list") == dates("show", "Bucket") == [("2026-03-09", None)]
    assert dates("list", "--withdrawn") == [("2025-03-09", "Replaced")]
    assert "Replaced" in run("list", "--withdrawn").stdout
    assert "1 withdrawn trial is not shown" in run("list").stderr
    assert "2025-03-09" in run("restore", "Bucket", "--whole").stdout
    assert len(dates("list")) == 2


def test_a_file_name_is_a_likeness_only_if_the_file_no_longer_holds_the_stored_trial(sqlite_store):
    def load(*rows):
        return said(
            sqlite_store.load(written("log.csv", "\n".join(["kind,volumetric\ntrial,volume (L),time (s)", *rows])))
        )

    assert load("A,20,10") == load("A,20,10", "B,20,11") == []
    (notice,) = load("A,20,10", "C,20,12")
    assert "same file name as a stored one (B, volumetric)" in notice
    assert said(sqlite_store.load(bucket(13))) == []


def test_no_design_draws_on_a_withdrawn_trial(store, db):
    store.load(written("block.toml", BLOCK), written("survey.csv", SURVEY), dripper(1))
    store.withdraw("Dripper", reason="Wrong emitter")
    assert predictions(db, "mean_flow") == {}
    assert [each.code for each in store.assess().predictions[0].findings] == ["design-trial-missing"]
    store.reinstate("Dripper")
    assert round(predictions(db, "mean_flow")["survey"], 2) == 2


def test_a_rejection_withdraws_the_edit_that_it_speaks_of_once(store, db):
    first, second = Rejection("first", "first"), Rejection("first", "second", "first")
    assert said(store.add([], rejected=[first])) == []
    store.add([submission(10, "first"), submission(20, "second", "first")])
    assert said(store.add([], rejected=[first])) == []
    assert flows(db) == {"Bucket": 1}

    assert "rejected on the server" in said(store.add([], rejected=[second]))[0]
    assert flows(db) == {}
    store.reinstate("Bucket")
    assert said(store.add([], rejected=[second])) == []
    assert flows(db) == {"Bucket": 1}

    store.add([], rejected=[Rejection("first", "third")])  # edited again and rejected, between two pulls
    assert [each.reason for each in store.withdrawn()] == ["Rejected on the server"]


def test_the_export_lists_a_withdrawn_trial_and_keeps_its_file(sqlite_store):
    sheet = bucket(10, name="A")
    sqlite_store.load(sheet, bucket(20, name="B"))
    sqlite_store.export("before")
    sqlite_store.withdraw("A", reason="Wrong site")
    assert sqlite_store.export("out") == []
    with Path("out/withdrawn.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [(row["trial"], row["reason"]) for row in csv.DictReader(file)] == [("A", "Wrong site")]
    assert Path("out/originals/A.csv").read_bytes() == sheet.read_bytes()
    assert [trial.name for trial in fieldkit.read("out/sheets")] == ["B"]
    assert "now withdrawn" in str(*sqlite_store.export("before"))


def test_a_withdrawn_trial_is_reported_with_its_reason_and_gets_no_certificate():
    run("load", bucket(10, 11))
    run("exclude", "Bucket", "--whole", "--reason", "Bucket <leaked>")
    assert run("run", "Bucket.csv").exit_code == run("report").exit_code == 0
    page = Path("fieldkit-report/report.html").read_text(encoding="utf-8")
    assert "Bucket &lt;leaked&gt;" in page
    assert "L/s" not in page
    refused = run("certificate", "Bucket")
    assert (refused.exit_code, "gets no certificate" in refused.stderr) == (1, True)


def test_an_export_that_marks_a_stored_submission_as_rejected_withdraws_it():
    def export(review):
        return written("export.json", json.dumps({"value": [central_row(1, review=review)]}))

    assert run("load", export("rejected")).exit_code == 0
    assert not Path("fieldkit.sqlite").exists()
    run("load", export(None))
    assert flows("fieldkit.sqlite") == {"Bucket 1": 2}
    result = run("run", export("rejected"))
    assert (result.exit_code, flows("fieldkit.sqlite")) == (0, {})
    assert "now withdrawn" in result.stderr
    assert "Rejected on the server" in Path("fieldkit-report/report.html").read_text(encoding="utf-8")
