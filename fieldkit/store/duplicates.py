"""New trials that may be stored ones under another identity, as when a sheet is given another name or date."""

from collections.abc import Collection, Mapping, Sequence
from itertools import islice
from typing import Any

from sqlalchemy import Column, Connection, select

from fieldkit.core.language import N_
from fieldkit.core.messages import CommandNotice, Message
from fieldkit.core.trial import Trial
from fieldkit.store.identities import former_holders
from fieldkit.store.keys import SHORT_ID, file_key, readings_key
from fieldkit.store.revisions import ACTIVE
from fieldkit.store.rows import select_in
from fieldkit.store.tables import revisions
from fieldkit.summaries.copies import Copy

_MAX_NOTICES = 10
_MOST_COMPARED = 20  # so that the work does not grow with the store
_IDENTITY = ("name", "kind", "campaign", "site", "date")
_SAME_READINGS = N_('{file}: the new trial "{trial}" has the same readings as a stored one ({stored}).')
_SAME_FILE = N_('{file}: the new trial "{trial}" has the same file name as a stored one ({stored}).')
_SAME_IDENTITY = N_(
    '{file}: the new trial "{trial}" has the name, site and date that a stored one had before it was corrected '
    "({stored})."
)
_BOTH_COUNT = N_("{likeness} Both count.")
_HINT = N_('If it replaces that one: fieldkit exclude {id} --whole --reason "Replaced"')
COPY_NOTICE = N_("Warning ({code}): {text} {advice}")


def copy_notices(copies: Sequence[tuple[Copy, str]], loaded: Collection[str]) -> list[Message]:
    """Each copy comes with its original's id. It may be meant to replace one that was not loaded with it."""
    notices = []
    for copy, original in copies[:_MAX_NOTICES]:
        found = copy.finding
        text, advice = (Message(each, **found.values) for each in (found.check.text, found.check.advice))
        notice = Message(COPY_NOTICE, code=found.code, text=text, advice=advice)
        notices.append(
            notice if original in loaded else CommandNotice(_BOTH_COUNT, _HINT, likeness=notice, id=original[:SHORT_ID])
        )
    if rest := copies[_MAX_NOTICES:]:
        notices.append(
            Message(
                N_("{count} more {count:survey repeats another|surveys repeat others}. The report lists them all."),
                count=len(rest),
            )
        )
    return notices


def duplicate_notices(
    connection: Connection, wanted: Mapping[str, Trial], new: Collection[str], loaded: Collection[str]
) -> list[Message]:
    """Of the `wanted`, by id, among the `new`. A file that still holds a trial, in `loaded`, has not replaced it."""
    by_readings = _stored_by_key(connection, revisions.c.readings_key, wanted, new)
    by_file = _stored_by_key(connection, revisions.c.file_key, wanted, loaded)
    corrected = former_holders(connection, {key: each for key, each in wanted.items() if not each.submission})
    if not (by_readings or by_file or corrected):
        return []
    found = []
    for key, trial in wanted.items():
        if rows := by_readings.get(readings_key(trial)):
            found.append((_SAME_READINGS, trial, rows))
        elif key in corrected and not corrected[key].withdrawn:
            found.append((_SAME_IDENTITY, trial, [corrected[key]]))
        elif not (trial.submission or trial.source.is_own) and (rows := by_file.get(file_key(trial))):
            found.append((_SAME_FILE, trial, rows))
    notices = [_notice(*each) for each in found[:_MAX_NOTICES]]
    if rest := found[_MAX_NOTICES:]:
        text = N_(
            "{count} more new {count:trial looks like a stored one|trials look like stored ones}. `fieldkit list` "
            "shows them all."
        )
        notices.append(Message(text, count=len(rest)))
    return notices


def _stored_by_key(
    connection: Connection, key: Column[str], new: Collection[str], excluding: Collection[str]
) -> dict[str, list[Any]]:
    """For each key that a new trial shares with an earlier revision, the latest few trials that have it."""
    earlier = revisions.alias()
    shared = select(earlier.c.id).where(earlier.c[key.name] == key, earlier.c.id < revisions.c.id).exists()
    stored = {}
    for (value,) in set(select_in(connection, select(key).where(shared), revisions.c.trial_id, new)):
        with connection.execute(ACTIVE.where(key == value).order_by(revisions.c.id.desc())) as rows:
            stored[value] = list(islice((row for row in rows if row.trial_id not in excluding), _MOST_COMPARED))
    return stored


def _notice(text: str, trial: Trial, rows: list[Any]) -> Message:
    row = max(rows, key=lambda each: (sum(getattr(each, part) == getattr(trial, part) for part in _IDENTITY), each.id))
    stored = [str(value) for part in _IDENTITY if (value := getattr(row, part))]
    likeness = Message(text, file=trial.path_place, trial=trial.name, stored=stored)
    return CommandNotice(_BOTH_COUNT, _HINT, likeness=likeness, id=row.trial_id[:SHORT_ID])
