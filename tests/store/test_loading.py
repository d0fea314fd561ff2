from dataclasses import replace

import pytest

import fieldkit
from fieldkit.campaign import Campaign
from fieldkit.core.language import use_locale
from fieldkit.core.trial import Entry, Source
from fieldkit.readers import read_paths
from fieldkit.readers.result import ReadOptions
from fieldkit.report.json_data import evaluation_data
from tests.store.support import bucket, dump, flows, sql, states, written
from tests.support import SAMPLES


@pytest.fixture(scope="session")
def from_files():
    """The samples' evaluations by identity, made with no store, and with the exclusion that `samples` has."""
    read_result = read_paths([SAMPLES], ReadOptions())
    trials = [_spilt(trial) if trial.name == "Viesca" else trial for trial in read_result.trials]
    campaign = Campaign(trials, read_result.designs)
    return {trial.identity: campaign.evaluate(trial) for trial in trials}


def _spilt(trial):
    readings = (replace(each, excluded="Spilt") if each.row == 20 else each for each in trial.tables["readings"])
    return replace(trial, tables={"readings": tuple(readings)})


def test_the_samples_come_back_as_recorded_and_with_the_results_that_their_files_give(samples, from_files):
    assert {t.identity: t for t in samples.trials()} == {key: _as_stored(e.trial) for key, e in from_files.items()}
    for stored in samples.overview():
        direct = from_files[stored.trial.identity]
        assert evaluation_data(stored.evaluation) == evaluation_data(direct)
        with use_locale("es", "us"):
            assert _worded(stored.evaluation) == _worded(direct)


def _as_stored(trial):
    return replace(trial, remarks=tuple(type(each).from_record(each.to_record()) for each in trial.remarks))


def _worded(evaluation):
    results = [f"{result.label} {result} {result.rating}" for result in evaluation.results.values()]
    return results, [finding.message for finding in evaluation.findings]


def test_loading_again_changes_nothing(store, db):
    assert states(store.load(bucket(10, 10))) == ["new"]
    before = dump(db)
    assert states(store.load("Bucket.csv", bucket(10.0, "10.00", file="copy.csv"))) == ["unchanged"]
    assert states(store.load("copy.csv")) == ["unchanged"]
    assert dump(db) == before


def test_every_change_is_a_revision_even_back_to_earlier_content(store, db):
    for times, flow in (((10, 10), 2.0), ((10, 30), 1.0), ((10, 10), 2.0)):
        store.load(bucket(*times))
        assert flows(db) == {"Bucket": flow}
    history = store.history("Bucket")
    assert [(each.number, each.in_force) for each in history] == [(1, False), (2, False), (3, True)]
    assert [list(map(str, each.changes)) for each in history] == [
        [],
        ["row 5: Time changed from 10 s to 30 s"],
        ["row 5: Time changed from 30 s to 10 s"],
    ]


def test_history_names_added_and_removed_readings_and_header_changes(sqlite_store):
    sqlite_store.load(bucket(10, 11, 12, 13))
    sqlite_store.load(bucket(10, 12, 13, 14, 15, notes="windy"))
    assert list(map(str, sqlite_store.history("Bucket")[1].changes)) == [
        "Notes set to windy",
        "row 5 removed: Volume 20 L, Time 11 s",
        "row 8 added: Volume 20 L, Time 14 s",
        "row 9 added: Volume 20 L, Time 15 s",
    ]


def test_the_same_readings_on_other_rows_are_mentioned(sqlite_store):
    sheet = bucket(10, 11)
    sqlite_store.load(sheet)
    loaded = sqlite_store.load(written("moved.csv", "\n" + sheet.read_text(encoding="utf-8")))
    assert states(loaded) == ["unchanged"]
    assert "other rows" in str(loaded.notices[0])


def test_two_sheets_with_one_identity_are_both_refused_and_the_rest_is_stored(store, db):
    with pytest.raises(fieldkit.InputError, match=r"one.sheet\.csv, two.sheet\.csv"):
        store.load(bucket(10, file="one/sheet.csv"), bucket(11, file="two/sheet.csv"), bucket(20, name="Other"))
    assert flows(db) == {"Other": 1.0}


def test_a_refused_sheet_leaves_nothing_behind(store, db):
    with pytest.raises(fieldkit.InputError, match="row 5"):
        store.load(bucket(10, "ten"))
    assert sql(db, "SELECT count(*) FROM files") == sql(db, "SELECT count(*) FROM trials") == [(0,)]


def test_odd_text_survives(store):
    text = "a\0b '); -- 100% ?:x \\ \" ñ\U0001f4a7\udcf1 \ufdd00041 " + " ".join(map(str, range(3000)))
    (plain,) = fieldkit.read(bucket(10, 11))
    first, second = plain.tables["readings"]
    entries = {**first.entries, "volume": Entry(20.0, "L", text)}
    odd = replace(
        plain,
        **dict.fromkeys(("name", "campaign", "site", "notes", "design", "tab"), text),
        extras={text: text},
        source=Source(text, b"\0\xff"),
        attachments=(Source(text, b""),),
        tables={"readings": (replace(first, entries=entries, note=text, excluded=text, extras={text: text}), second)},
    )
    store.add([odd])
    assert store.trials(text) == [odd]
    assert store.get(text).trial == odd
    assert any(text in finding.message for finding in store.overview()[0].evaluation.findings)


def test_a_trial_is_found_by_name_or_id_and_an_ambiguous_name_lists_the_ids(store):
    store.load(bucket(10, site="North", file="n.csv"), bucket(20, site="South", campaign="Año 1", file="s.csv"))
    north, south = store.overview()
    assert store.get(south.short_id).trial.site == store.get("bucket", "ano 1").trial.site == "South"
    with pytest.raises(fieldkit.InputError, match=rf"{north.short_id} \(volumetric, North\), {south.short_id}"):
        store.get("Bucket")
    with pytest.raises(fieldkit.InputError, match='Did you mean "Bucket"'):
        store.get("Buckett")
    with pytest.raises(fieldkit.InputError, match="Año 1"):
        store.overview("Other")


def test_frames_are_alike_with_and_without_a_store(sqlite_store):
    sheet = written("gallons.csv", "kind,volumetric\ndate,2026-03-09\nvolume (gal),time (min)\n5,0.5\n")
    sqlite_store.load(sheet)
    trials = fieldkit.read(sheet)
    assert sqlite_store.results().equals(fieldkit.results_frame(fieldkit.evaluate(trials)))
    assert sqlite_store.findings().equals(fieldkit.findings_frame(fieldkit.evaluate(trials)))
    assert sqlite_store.readings().equals(fieldkit.readings_frame(trials))
    flow = sqlite_store.results().set_index("result").loc["flow"]
    assert (flow.value, flow.unit, flow.date.month) == (pytest.approx(5 * 3.785411784 / 30), "L/s", 3)
    time = sqlite_store.readings().set_index("field").loc["time"]
    assert (time.value, time.unit, time.si, time.row) == (0.5, "min", 30, 4)
    assert sqlite_store.results(kind="catch-can").empty
