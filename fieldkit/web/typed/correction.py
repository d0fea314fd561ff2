"""A correction keeps what its form does not show: unknown columns, the file's exclusions and its remarks."""

from dataclasses import replace
from itertools import count

from fieldkit.core.findings import Finding
from fieldkit.core.messages import Message
from fieldkit.core.trial import Reading, Source, Trial
from fieldkit.kinds import find_kind
from fieldkit.report.sheets import sheet_csv
from fieldkit.store.exclusions import content_of, not_carried
from fieldkit.web.typed.form import TypedTrial, typed_trial
from fieldkit.web.typed.prefill import can_be_retyped, refilled
from fieldkit.web.typed.sheet import FILE_NAME, Checked, check


def reopened(recorded: Trial) -> Checked | None:
    """The trial in its form, provided that saving it untouched would change nothing."""
    if not can_be_retyped(recorded):
        return None
    typed = _opened(recorded)
    if (checked := check(typed)).trial:
        checked.trial, _lost = completed(typed, checked, recorded)
    return checked if checked.trial and checked.trial.digest == recorded.digest else None


def _opened(recorded: Trial) -> TypedTrial:
    values = refilled(recorded)
    return typed_trial(find_kind(recorded.kind).as_asked, values, "grid" in values)


def completed(typed: TypedTrial, checked: Checked, recorded: Trial) -> tuple[Trial, list[Message]]:
    """The retyped trial with the rest of the recorded one, and a notice for each exclusion that it could not keep."""
    assert checked.trial
    tables: dict[str, list[Reading]] = {}
    same: set[int] = set()
    lost = []
    added = count(max((each.row for _table, each in recorded.readings()), default=0) + 1)
    earlier = _earlier_in_survey(checked, recorded) if typed.survey else _earlier(typed, checked, recorded)
    for (table, retyped), was in zip(checked.trial.readings(), earlier, strict=True):
        now = replace(retyped, row=was.row if was else next(added)) if typed.survey else retyped
        if was:
            now = replace(now, column=was.column, extras=was.extras)
            if content_of(table, was) == content_of(table, now):
                now = replace(now, excluded=was.excluded)
                same.add(id(was))
            elif was.excluded:
                lost.append(not_carried(checked.trial, was, was.excluded))
        tables.setdefault(table, []).append(now)
    trial = replace(checked.trial, tables={name: tuple(own) for name, own in tables.items()}, extras=recorded.extras)
    if trial.digest != checked.trial.digest:  # the form's own sheet lacks what was kept
        trial = replace(trial, source=Source(FILE_NAME, sheet_csv(trial)))
    changed = {each.row for _table, each in recorded.readings() if id(each) not in same}
    return replace(trial, remarks=(*trial.remarks, *_standing_remarks(recorded, trial, changed))), lost


def _earlier(typed: TypedTrial, checked: Checked, recorded: Trial) -> list[Reading | None]:
    """For each retyped reading, the one that the form opened with in its place."""
    grids = {each.table.name for each in typed.tables if each.is_grid}
    opened = {
        (table, (each.row, each.column) if table in grids else place): each
        for table, own in recorded.tables.items()
        for place, each in enumerate(own, 1)
    }
    return [
        opened.get((table, (each.row, each.column) if table in grids else spot.place))
        for table, each, spot in checked.located()
    ]


def _earlier_in_survey(checked: Checked, recorded: Trial) -> list[Reading | None]:
    """The same for a survey's grid: the catch of that emitter or, where a heading was corrected, of that cell."""

    def emitter(reading: Reading) -> tuple[object, ...]:
        return tuple(entry and entry.value for entry in map(reading.entries.get, ("lateral", "side", "emitter")))

    spots = check(_opened(recorded)).spots
    old = [each for _table, each in recorded.readings()]
    retyped = {emitter(each) for _table, each, _spot in checked.located()}
    by_emitter = {emitter(each): each for each in old}
    by_cell = {
        (spot.place, *spot.inputs): each for each, spot in zip(old, spots, strict=False) if emitter(each) not in retyped
    }
    return [
        by_emitter.get(emitter(each)) or by_cell.get((spot.place, *spot.inputs))
        for _table, each, spot in checked.located()
    ]


def _standing_remarks(recorded: Trial, trial: Trial, changed: set[int]) -> list[Finding]:
    """A remark on some readings stands until one of them changes; any other, until the set-up or their number does."""
    rows = [each.row for _table, each in recorded.readings()]
    headers = [{name: entry[:2] for name, entry in each.header.items()} for each in (recorded, trial)]
    alike = headers[0] == headers[1] and len(rows) == len(list(trial.readings()))
    again = {each.code for each in trial.remarks}
    return [
        each
        for each in recorded.remarks
        if each.code not in again and changed.isdisjoint(each.rows) and (alike or not set(each.rows).isdisjoint(rows))
    ]
