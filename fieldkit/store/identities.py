"""Which stored trial a sheet or a submission is.

A trial's id is the key of its first identity. Where a correction has since parted the two, `submission_keys` leads from
the identity to the id, and from each content that the correction replaced.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import Any

from sqlalchemy import Connection, select

from fieldkit.core.trial import Trial
from fieldkit.store import keys
from fieldkit.store.revisions import CURRENT, bare_trial
from fieldkit.store.rows import batches, insert, key_of, select_in
from fieldkit.store.tables import submission_keys, trials


def sheet_ids(connection: Connection, sheets: Sequence[Trial]) -> list[str]:
    """The id of the trial that has each sheet's identity now, or else the one that a new trial would get."""
    own = [keys.trial_id(sheet) for sheet in sheets]
    moved, left = (_known(connection, {key_of(how, key): key for key in own}) for how in ("identity", "former"))
    return [moved.get(key) or (_free_id(connection, key) if key in left else key) for key in own]


def submission_id(connection: Connection, trial: Trial) -> str:
    names = {key_of(name): name for name in (trial.submission, trial.instance, trial.replaces) if name}
    return next(iter(_known(connection, names).values()), keys.trial_id(trial))


def former_holders(connection: Connection, sheets: Mapping[str, Trial]) -> dict[str, Any]:
    """For each of these ids, the trial that had the sheet's identity until it was corrected."""
    return _current(connection, _known(connection, {key_of("former", keys.trial_id(s)): k for k, s in sheets.items()}))


def replaced_in(connection: Connection, given: Iterable[Trial]) -> dict[str, Any]:
    """By digest, the trial in which a correction has replaced that very content."""
    return _current(connection, _known(connection, {key_of("replaced", each.digest): each.digest for each in given}))


def note_identities(connection: Connection, sheets: Mapping[str, Trial]) -> None:
    """Let each sheet's identity lead to this id, where it would not by itself."""
    own = {keys.trial_id(sheet): key for key, sheet in sheets.items()}
    _lead(connection, {key_of("identity", identity): key for identity, key in own.items() if identity != key})


def note_correction(connection: Connection, before: Any, corrected: Trial, replaced: Iterable[Trial]) -> None:
    key, old, new = before.trial_id, keys.trial_id(bare_trial(before)), keys.trial_id(corrected)
    _lead(connection, {key_of("replaced", each.digest): key for each in replaced})
    if old != new:
        connection.execute(submission_keys.delete().where(submission_keys.c.key == key_of("identity", old)))
        _lead(connection, {key_of("former", old): key, key_of("identity", new): key})


def _free_id(connection: Connection, key: str) -> str:
    ids = (key_of(key, str(number)) if number else key for number in count())
    return next(each for each in ids if not connection.scalar(select(trials.c.id).where(trials.c.id == each)))


def _known(connection: Connection, wanted: Mapping[str, str]) -> dict[str, str]:
    """`wanted` gives each key the name under which its trial's id is returned."""
    rows = select_in(connection, select(submission_keys), submission_keys.c.key, wanted)
    return {wanted[row.key]: row.trial_id for row in rows}


def _current(connection: Connection, ids: Mapping[str, str]) -> dict[str, Any]:
    rows = {row.trial_id: row for row in select_in(connection, CURRENT, trials.c.id, ids.values())}
    return {name: rows[key] for name, key in ids.items()}


def _lead(connection: Connection, ids: Mapping[str, str]) -> None:
    for batch in batches(ids):
        connection.execute(submission_keys.delete().where(submission_keys.c.key.in_(batch)))
    insert(connection, submission_keys, [{"key": key, "trial_id": trial_id} for key, trial_id in ids.items()])
