"""Correcting a stored trial in place. Every bucket holds 20 L, so its flow is 20 over its time."""

import datetime
from dataclasses import replace

import pytest

import fieldkit
from fieldkit.core.trial import Source
from tests.store.support import bucket, dump, flows, sql, states, targets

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
