"""One made-up file, read in two ways."""

import shlex
from dataclasses import replace
from pathlib import Path

import fieldkit
from fieldkit.core.findings import Check
from fieldkit.report.sheets import sheet_csv
from tests.store.support import bucket, dump, flows, sql, states, targets, written
from tests.support import run

POOLED, SPLIT = ("--map", "batch=note"), ("--map", "batch=trial")


def farm(count, name="farm.csv"):
    rows = [f"P{number},20,{number + extra}" for number in range(1, count + 1) for extra in (10, 10.5)]
    return written(name, "\n".join(["kind,volumetric", "batch,volume (L),time (s)", *rows]))


def follow(notice):
    return run(*shlex.split(notice.partition(": fieldkit ")[2]))


def test_other_readings_of_the_same_trial_are_a_revision_that_is_explained(store):
    path = written("cup.csv", "kind,volumetric\nvolume (L),time (s),doubt\n20,10,\n20,11,\n20,12,\n")
    (trial,) = fieldkit.read(path)
    store.add([trial])
    loaded = store.add([replace(trial, tables={"readings": trial.tables["readings"][:2]})])
    assert states(loaded) == ["revised"]
    assert list(map(str, loaded.notices)) == [
        'cup.csv was read differently when it was loaded before. Then: "cup" (3 readings). Now: "cup" (2 readings).',
        f"The new reading is now used. `fieldkit history {loaded.trials[0].id[:8]}` shows what changed.",
    ]


def test_a_pooled_trial_that_is_now_several_can_be_withdrawn_as_the_notice_says():
    run("load", farm(2), *POOLED)
    change, command = run("load", "farm.csv", *SPLIT).stderr.splitlines()
    assert change.endswith('Then: "farm" (4 readings). Now: "P1" (2 readings), "P2" (2 readings).')
    assert run("load", "farm.csv", *SPLIT).stderr.splitlines() == [change, command]  # as long as it counts
    assert follow(command).exit_code == 0
    assert set(flows("fieldkit.sqlite")) == {"P1", "P2"}
    assert run("load", "farm.csv", *SPLIT).stderr == ""


def test_two_dozen_old_trials_take_two_lines_and_one_command():
    run("load", farm(24), *SPLIT)
    change, command = run("run", "farm.csv", *POOLED, "--out", "out", "--json").stderr.splitlines()[-2:]
    assert change.endswith('"P4" (2 readings), and 20 more (40 readings). Now: "farm" (48 readings).')
    assert follow(command).exit_code == 0
    assert set(flows("fieldkit.sqlite")) == {"farm"}


def test_many_files_share_one_command():
    paths = [farm(count, f"farm{count}.csv") for count in range(2, 10)]
    for path in paths:
        run("load", path, *POOLED, "--campaign", "Old")
    *changes, more, command = run("load", *paths, *POOLED, "--campaign", "New").stderr.splitlines()
    assert (len(changes), more) == (5, "3 more files were read differently before.")
    assert 'Then: "farm2" (Old, 4 readings). Now: "farm2" (New, 4 readings).' in changes[0]
    assert run("load", *paths, *POOLED, "--campaign", "New").stderr == ""  # the user may want both
    follow(command)
    assert sql("fieldkit.sqlite", "SELECT DISTINCT campaign FROM volumetric_results") == [("New",)]


def test_a_trial_that_the_file_no_longer_gives_is_noticed_though_nothing_is_new(sqlite_store):
    trials = fieldkit.read(farm(3), columns={"batch": "trial"})
    sqlite_store.add(trials)
    assert 'Then: "P3" (2 readings).' in str(sqlite_store.add(trials[:2]).notices[0])


def test_an_edited_file_or_a_new_design_is_no_other_reading(sqlite_store):
    sqlite_store.load(bucket(10, 11))
    assert sqlite_store.load(bucket(10, 12)).notices == []
    loaded = sqlite_store.load("Bucket.csv", design=targets(2))
    assert (states(loaded), loaded.notices) == (["revised"], [])


def test_several_trials_are_withdrawn_all_or_none():
    run("load", farm(3), *SPLIT)
    assert run("exclude", "P1", "P9", "--whole", "--reason", "Why").exit_code == 1
    assert run("exclude", "P1", "P2", "--row", "3", "--reason", "Why").exit_code == 2
    assert len(flows("fieldkit.sqlite")) == 3
    run("exclude", "P1", "P2", "--whole", "--reason", "Why")
    assert set(flows("fieldkit.sqlite")) == {"P3"}
    run("restore", "P1", "P2", "--whole")
    assert len(flows("fieldkit.sqlite")) == 3


def marks(second, name="cup.csv", above=""):
    """With "10,5" the file mixes its decimal marks, and with "10.5" it does not; the content is the same."""
    return written(name, f"{above}kind;volumetric\ntrial;Cup\nvolume (L);time (s)\n20;10.25\n20;{second}\n")


def is_warned(store):
    return "decimal-mixed" in set(store.findings()["code"])


def test_a_remark_comes_and_goes_with_its_cell(store, db):
    store.load(marks("10.5"))
    assert states(store.load(marks("10,5"))) == ["unchanged"]
    assert is_warned(store)
    before = dump(db)
    store.load("cup.csv")
    assert dump(db) == before
    assert states(store.load(marks("10.5", "corrected.csv"))) == ["unchanged"]
    assert not is_warned(store)
    assert len(store.history("Cup")) == 1


def test_an_export_keeps_the_remarks_of_the_original(sqlite_store):
    sqlite_store.load(marks("10,5"))
    sqlite_store.export("out")
    (exported,) = Path("out/sheets").glob("*.csv")
    Path("cup.csv").write_bytes(sheet_csv(sqlite_store.trials()[0]))  # as the trial's page gives it
    assert states(sqlite_store.load("out/sheets")) == states(sqlite_store.load("cup.csv")) == ["unchanged"]
    exported.write_bytes(exported.read_bytes() + b"\n")  # saved again by a spreadsheet
    sqlite_store.load(exported)
    assert is_warned(sqlite_store)
    sqlite_store.load(exported, marks("10.5"))
    assert not is_warned(sqlite_store)


def test_a_new_remark_names_the_stored_row(sqlite_store):
    sqlite_store.load(marks("10.5"))
    (moved,) = fieldkit.read(marks("10.5", above="\n\n"))
    sqlite_store.add([replace(moved, remarks=(Check("made-up", "warning", "Odd.", "").found([7, 9]),))])
    assert [each.rows for each in sqlite_store.trials()[0].remarks] == [(5,)]
