"""A trial's revisions, and what changed in each."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from sqlalchemy import Connection, select

from fieldkit.core.fields import EXCLUDE, GENERAL_FIELDS, NOTE, Field
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.recorded import recorded
from fieldkit.core.trial import Entry, Reading, Trial
from fieldkit.kinds import find_kind
from fieldkit.store.corrections import Mark, marked
from fieldkit.store.exclusions import content_of
from fieldkit.store.revisions import read_trials
from fieldkit.store.tables import exclusions, revisions, withdrawals

Shown = dict[object, str]  # values as text, by label
_ORIGINS: dict[Mark, str] = {
    "correction": N_("Corrected in fieldkit"),
    "replaces-correction": N_("This later version replaced the correction made in fieldkit"),
}


@dataclass(frozen=True)
class Decision:
    """A reading or the whole trial set aside, or, with no reason, restored."""

    made_at: datetime.datetime
    reading: Reading | None  # None for the whole trial
    reason: str
    carried: bool  # from the revision before

    def __str__(self) -> str:
        if self.reading is None:
            text = N_("Whole trial withdrawn: {reason}") if self.reason else N_("Whole trial restored")
            return str(Message(text, reason=self.reason))
        text = N_("{place} set aside: {reason}") if self.reason else N_("{place} restored")
        done = Message(text, place=reading_place(self.reading), reason=self.reason)
        return str(Message(N_("{decision} (carried over)"), decision=done) if self.carried else done)


@dataclass(frozen=True)
class Revision:
    number: int
    loaded_at: datetime.datetime
    trial: Trial  # as its file had it
    in_force: bool
    changes: list[Message]  # from the revision before
    decisions: list[Decision]


def history(connection: Connection, in_force: Any) -> list[Revision]:
    query = select(revisions).where(revisions.c.trial_id == in_force.trial_id).order_by(revisions.c.number)
    rows = connection.execute(query).all()
    trials = read_trials(connection, rows, as_recorded=True)
    ids = [row.id for row in rows]
    origins = {each: [Message(text)] for mark, text in _ORIGINS.items() for each in marked(connection, ids, mark)}
    return [
        Revision(
            row.number,
            row.loaded_at.replace(tzinfo=datetime.UTC),
            trial,
            row.id == in_force.id,
            [*origins.get(row.id, ()), *changes(before, trial)] if before else [],
            _decisions(connection, row.id, trial),
        )
        for row, trial, before in zip(rows, trials, [None, *trials], strict=False)
    ]


def _decisions(connection: Connection, revision_id: int, trial: Trial) -> list[Decision]:
    readings = [reading for _table, reading in trial.readings()]
    rows = connection.execute(select(exclusions).where(exclusions.c.revision_id == revision_id).order_by("id"))
    made = [
        Decision(row.made_at.replace(tzinfo=datetime.UTC), readings[row.place - 1], row.reason or "", row.carried)
        for row in rows
    ]
    rows = connection.execute(select(withdrawals).where(withdrawals.c.revision_id == revision_id).order_by("id"))
    made += [Decision(row.made_at.replace(tzinfo=datetime.UTC), None, row.reason or "", False) for row in rows]
    return sorted(made, key=lambda decision: decision.made_at)


def reading_place(reading: Reading) -> Message:
    text = N_("row {row}, column {column}") if reading.column else N_("row {row}")
    return Message(text, row=reading.row, column=reading.column)


def reading_text(trial: Trial, table: str, reading: Reading) -> Message:
    """`Volume 10 L, Time 20 s`."""
    shown = _reading_shown(trial, table, reading)
    return Message("{values}", values=[Message("{name} {value}", name=name, value=shown[name]) for name in shown])


def changes(before: Trial, after: Trial) -> Iterator[Message]:
    yield from _differences(header_shown(before), header_shown(after))
    for table in dict.fromkeys([*before.tables, *after.tables]):
        old, new = before.tables.get(table, ()), after.tables.get(table, ())
        for was, now in _paired(table, old, new):
            if was and now:
                for change in _differences(_reading_shown(before, table, was), _reading_shown(after, table, now)):
                    yield Message("{place}: {change}", place=reading_place(now), change=change)
            elif now:
                text = N_("{place} added: {values}")
                yield Message(text, place=reading_place(now), values=reading_text(after, table, now))
            elif was:
                text = N_("{place} removed: {values}")
                yield Message(text, place=reading_place(was), values=reading_text(before, table, was))


def _paired(
    table: str, old: tuple[Reading, ...], new: tuple[Reading, ...]
) -> Iterator[tuple[Reading | None, Reading | None]]:
    matcher = SequenceMatcher(
        None, [content_of(table, each) for each in old], [content_of(table, each) for each in new]
    )
    blocks = [("", 0, len(old), 0, len(new))] if len(old) == len(new) and _few_differ(matcher) else None
    for _tag, old_start, old_end, new_start, new_end in blocks or matcher.get_opcodes():
        yield from zip_longest(old[old_start:old_end], new[new_start:new_end])


def _few_differ(matcher: Any) -> bool:
    """Whether row against row shows the change as briefly as any shifting would; repeated values mislead it."""
    in_place = sum(one == other for one, other in zip(matcher.a, matcher.b, strict=True))
    return bool(in_place >= sum(block.size for block in matcher.get_matching_blocks()))


def _differences(old: Shown, new: Shown) -> Iterator[Message]:
    for name in dict.fromkeys([*old, *new]):
        if name not in old:
            yield Message(N_("{field} set to {new}"), field=name, new=new[name])
        elif name not in new:
            yield Message(N_("{field} cleared (it was {old})"), field=name, old=old[name])
        elif old[name] != new[name]:
            yield Message(N_("{field} changed from {old} to {new}"), field=name, old=old[name], new=new[name])


def header_shown(trial: Trial) -> Shown:
    general = {each.label: getattr(trial, "name" if each.name == "trial" else each.name) for each in GENERAL_FIELDS}
    given: Shown = {label: str(value) for label, value in general.items() if value is not None}
    return given | _entries_shown(find_kind(trial.kind).header, trial.header) | _unknown(trial.extras)


def _reading_shown(trial: Trial, table: str, reading: Reading) -> Shown:
    remarks: Shown = {NOTE.label: reading.note, EXCLUDE.label: reading.excluded}
    shown = _entries_shown(find_kind(trial.kind).tables_by_name[table].fields, reading.entries)
    return shown | _unknown(reading.extras) | {label: text for label, text in remarks.items() if text}


def _unknown(extras: Mapping[str, str]) -> Shown:
    return {name: text for name, text in extras.items() if text}


def _entries_shown(fields: tuple[Field, ...], entries: Mapping[str, Entry]) -> Shown:
    return {field.label: recorded(field, entries[field.name]) for field in fields if field.name in entries}
