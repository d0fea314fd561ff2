"""Setting readings aside and bringing them back. The revision keeps what its file said."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import takewhile
from typing import Any

from sqlalchemy import Connection, select

from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError, refusal
from fieldkit.core.trial import Reading, Trial
from fieldkit.store.invalidation import invalidate
from fieldkit.store.revisions import read_trials
from fieldkit.store.rows import insert, next_id
from fieldkit.store.tables import exclusions, now, readings


def set_excluded(
    connection: Connection, revision: Any, rows: Collection[int], column: int | None, reason: str
) -> list[tuple[str, Reading]]:
    """Give the readings at these rows a reason, or with an empty one restore them. Returns those that changed."""
    (trial,) = read_trials(connection, [revision])
    chosen = {place: each for row in rows for place, each in _at(trial, row, column).items()}
    changed = {place: (table, each) for place, (table, each) in chosen.items() if each.excluded != reason}
    if changed:
        _record(connection, revision.id, dict.fromkeys(changed, reason), carried=False)
        invalidate(connection, [revision.trial_id])
    return list(changed.values())


def _at(trial: Trial, row: int, column: int | None) -> dict[int, tuple[str, Reading]]:
    in_row = {place: pair for place, pair in enumerate(trial.readings(), 1) if pair[1].row == row}
    if found := {place: pair for place, pair in in_row.items() if pair[1].column == column}:
        return found
    raise InputError(_no_reading(trial, [each for _table, each in in_row.values()]).problems[0].at(trial.place, row))


def _no_reading(trial: Trial, in_row: list[Reading]) -> InputError:
    if columns := [each.column for each in in_row if each.column]:
        hint = N_("Name one with --column, from {first} to {last}.")
        return refusal(N_("This row holds several readings."), hint, first=min(columns), last=max(columns))
    if in_row:
        return refusal(N_("This row is not part of a grid."), N_("Leave out --column."))
    return refusal(
        N_('The trial "{trial}" has no reading in this row.'),
        N_("`fieldkit show` lists the readings with their rows."),
        trial=trial.name,
    )


def _record(connection: Connection, revision_id: int, reasons: Mapping[int, str], carried: bool) -> None:
    common = {"revision_id": revision_id, "carried": carried, "made_at": now()}
    rows = [
        common | {"id": number, "place": place, "reason": reason or None}
        for number, (place, reason) in enumerate(reasons.items(), next_id(connection, exclusions))
    ]
    insert(connection, exclusions, rows)
    for place, reason in reasons.items():
        at = (readings.c.revision_id == revision_id, readings.c.place == place)
        connection.execute(readings.update().where(*at).values(excluded=reason or None))


def carry_over(connection: Connection, before: Any, after: Any) -> list[Message]:
    """Repeat one revision's exclusions and restorations in the next, and say which could not be."""
    differs = readings.c.excluded.is_distinct_from(readings.c.excluded_in_file)
    query = select(readings.c.place, readings.c.excluded).where(readings.c.revision_id == before.id, differs)
    if not (decided := connection.execute(query.order_by(readings.c.place)).all()):
        return []
    earlier, later = read_trials(connection, [before, after], as_recorded=True)
    old, new = list(earlier.readings()), list(later.readings())
    carried, lost = {}, []
    twins = _matching_readings(old, new)
    for place, reason in decided:
        was, twin = old[place - 1][1], twins.get(place - 1)
        if twin is not None and new[twin][1].excluded == was.excluded:
            carried[twin + 1] = reason or ""
        elif twin is None:  # else the new file has its own word on that reading
            lost.append(not_carried(later, was, reason))
    _record(connection, after.id, carried, carried=True)
    return lost


def not_carried(trial: Trial, was: Reading, reason: str | None) -> Message:
    text = (
        N_(
            '{file}: the reading that was at row {row} of "{trial}" has changed or gone, so its exclusion '
            "({reason}) was not carried over. Exclude it again if it still applies."
        )
        if reason
        else N_(
            '{file}: the reading that was restored at row {row} of "{trial}" has changed or gone, so the file '
            "now decides whether it counts."
        )
    )
    return Message(text, file=trial.place, row=was.row, trial=trial.name, reason=reason)


def content_of(table: str, reading: Reading) -> tuple[object, ...]:
    """What makes two readings alike, wherever they stand."""
    return (table, *sorted((name, entry.value, entry.unit) for name, entry in reading.entries.items()))


def _matching_readings(old: list[tuple[str, Reading]], new: list[tuple[str, Reading]]) -> dict[int, int]:
    """For each old reading's index, that of the same reading in the new list, where that is beyond doubt."""
    before, after = ([content_of(*pair) for pair in listed] for listed in (old, new))
    places: dict[object, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, contents in enumerate((before, after)):
        for index, content in enumerate(contents):
            places[content][side].append(index)
    twins: dict[int, int] = {}
    for olds, news in places.values():
        if len(olds) == len(news) and (len(olds) == 1 or len(old) != len(new)):
            twins.update(zip(olds, news, strict=True))
    # Among equal readings only the place tells which is which, counted from whichever end did not move.
    top, bottom = _common_prefix_length(before, after), len(old) - _common_prefix_length(before[::-1], after[::-1])
    for index, content in enumerate(before):
        if index in twins:
            continue
        if len(old) == len(new) and content == after[index]:
            twins[index] = index
        elif (index < top) != (index >= bottom):
            twins[index] = index if index < top else index + len(new) - len(old)
    claims = Counter(twins.values())
    return {index: twin for index, twin in twins.items() if claims[twin] == 1}


def _common_prefix_length(one: Sequence[object], other: Sequence[object]) -> int:
    return sum(1 for _pair in takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False)))
