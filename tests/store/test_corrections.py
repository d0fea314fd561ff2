"""Correcting a stored trial in place. Every bucket holds 20 L, so its flow is 20 over its time."""

import datetime
from contextlib import closing
from dataclasses import replace
from itertools import count

import pytest

import fieldkit
from fieldkit.core.trial import Source
from fieldkit.readers import read_source
from fieldkit.readers.result import ReadOptions
from fieldkit.store.address import address_of
from fieldkit.store.maintenance import check, open_database
from tests.store.support import bucket, dump, flows, sql, states, targets, written
from tests.store.test_invalidation import BLOCK, SURVEY, dripper, predictions

PHOTO = Source("bucket.jpg", b"made-up photo")
MAY = datetime.date(2026, 5, 4)


def correct(store, name, /, **changes):
    stored = store.get(name)
    return store.revise(stored.id, replace(stored.trial, **changes))


def test_a_correction_keeps_the_id_the_history_the_photos_and_the_exclusions(store, db):
    (first,) = store.add([replace(fieldkit.read(bucket(10, 10, 40))[0], attachments=(PHOTO,))]).trials
    store.load(targets(4))
    store.exclude("Bucket", 6, reason="Spilt")
    loaded = correct(store, "Bucket", name="Pail", site="North", campaign="2026", date=MAY, design="plan")
    stored = store.get("Pail")
    assert (states(loaded), loaded.notices, flows(db)) == (["revised"], [], {"Pail": 2})
    assert (stored.id, stored.revision, stored.trial.attachments) == (first.id, 2, (PHOTO,))
    assert sql(db, "SELECT predicted FROM comparisons") == [(4,)]
    assert [str(each) for each in store.history("Pail")[1].decisions] == ["row 6 set aside: Spilt (carried over)"]

    before = dump(db)
    assert states(correct(store, "Pail")) == states(store.load("Bucket.csv")) == ["unchanged"]
    assert dump(db) == before


def test_the_identity_of_another_trial_is_refused_and_nothing_changes(sqlite_store):
    sqlite_store.load(bucket(10), bucket(20, name="Pail"))
    before = dump(sqlite_store.name)
    with pytest.raises(fieldkit.InputError, match=r'Another trial, "Pail" .* already has this name'):
        correct(sqlite_store, "Bucket", name="Pail")
    assert dump(sqlite_store.name) == before


def test_what_rested_on_the_old_name_and_on_the_new_is_evaluated_again(sqlite_store):
    store = sqlite_store
    store.load(dripper(1), written("block.toml", BLOCK), written("survey.csv", SURVEY))
    correct(store, "Dripper", name="Other")
    assert not predictions(store.name, "mean_flow")
    correct(store, "Other", name="Dripper")
    assert predictions(store.name, "mean_flow") == {"survey": pytest.approx(2, rel=1e-3)}  # the root of 4 m


@pytest.mark.parametrize("changes", [{"date": MAY}, {"operator": "Ana"}])
def test_the_old_sheet_and_an_old_export_undo_nothing(sqlite_store, changes):
    store = sqlite_store
    store.load(bucket(10, 10, 40))
    store.exclude("Bucket", 6, reason="Spilt")
    store.export("before")
    correct(store, "Bucket", **changes)
    before = dump(store.name)
    for path in ("Bucket.csv", "before/sheets"):
        assert states(store.preview(fieldkit.read(path))) == ["unchanged"]
        loaded = store.load(path)
        assert (states(loaded), ["correction stays" in str(each) for each in loaded.notices]) == (["unchanged"], [True])
    assert dump(store.name) == before


def test_each_identity_leads_to_the_trial_that_has_it_now(store, db):
    (first,) = store.load(bucket(10)).trials
    correct(store, "Bucket", name="Pail")
    revised = store.load(bucket(20, name="Pail"))
    assert ([each.id for each in revised.trials], flows(db)) == ([first.id], {"Pail": 1})
    assert "replaces the correction" in str(revised.notices[0])

    other = store.load("Bucket.csv", bucket(40, file="other.csv"))
    assert (states(other), flows(db)) == (["unchanged", "new"], {"Pail": 1, "Bucket": 0.5})
    assert "before it was corrected" in str(other.notices[-1])
    assert states(store.load(bucket(5, file="other.csv"))) == ["revised"]
    assert (flows(db), store.load("other.csv").notices) == ({"Pail": 1, "Bucket": 4}, [])

    correct(store, "Bucket", name="Tub")
    correct(store, "Pail", name="Bucket")
    assert [each.id for each in store.load(bucket(2)).trials] == [first.id]
    assert flows(db) == {"Bucket": 10, "Tub": 4}

    with closing(open_database(address_of(db))) as database:
        assert check(database) == (2, [])
    store.export("out")
    assert states(store.load("out/sheets")) == ["unchanged"] * 2
    assert {each.name: each.digest for each in fieldkit.read("out/sheets")} == {
        t.name: t.digest for t in store.trials()
    }


def test_a_corrected_submission_stands_until_the_phone_edits_it(sqlite_store):
    store = sqlite_store
    original = replace(fieldkit.read(bucket(10, campaign="2025"))[0], submission="a", instance="a")
    sent = replace(original, instance="b", replaces="a", operator="Ana")
    store.add([sent])
    store.revise("Bucket", replace(fieldkit.read(bucket(20, campaign="2026"))[0], name="Pail"))
    exported = replace(sent, extras={"device": "7"}, source=Source("export.csv", b"x"), attachments=(PHOTO,))
    assert states(store.preview([sent])) == ["unchanged"]
    assert states(store.add([sent, exported, original])) == ["unchanged", "unchanged", "older"]
    assert (flows(store.name), store.get("Pail").trial.attachments) == ({"Pail": 1}, (PHOTO,))

    loaded = store.add([replace(fieldkit.read(bucket(40))[0], submission="a", instance="c", replaces="b")])
    assert (flows(store.name), "replaces the correction" in str(loaded.notices[0])) == ({"Bucket": 0.5}, True)
    told = [str(each.changes[0]) for each in store.history("Bucket")[1:]]
    assert told[::2] == ["Corrected in fieldkit", "This later version replaced the correction made in fieldkit"]


def test_only_a_file_of_the_users_own_is_known_by_its_name(sqlite_store):
    def notices(file, start):
        said = []
        for time in (next(times), next(times)):
            text = f"{start}kind,volumetric\r\ntrial,Fill {time}\r\nvolume (L),time (s)\r\n20,{time}\r\n"
            said += sqlite_store.add(read_source(Source(file, text.encode()), ReadOptions()).trials).notices
        return ["same file name" in str(each) for each in said]

    times = count(10)
    assert notices("typed.csv", "") == [True]
    assert notices("typed.csv", "\ufeff") == notices("pasted.txt", "") == notices("DataFrame", "\ufeff") == []
