"""A trial as text under declared names. Every reader makes drafts, and `build_trial` checks them all alike."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from fieldkit.core.display import Amount
from fieldkit.core.entries import PLAIN, Notation, UnitError, parse_entry
from fieldkit.core.fields import GENERAL_FIELDS, Either, Field, Table, by_name, either
from fieldkit.core.findings import Finding
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import Hint, InputError, Problem, refusal
from fieldkit.core.quantities import CLOCK
from fieldkit.core.times import parse_clock, unwrapped
from fieldkit.core.trial import Entry, Reading, Source, Trial, place
from fieldkit.core.values import Values
from fieldkit.kinds.declaration import Kind
from fieldkit.readers.labels import called
from fieldkit.readers.mojibake import encoded_twice
from fieldkit.readers.remarks import CLOCK_TURNED, UNKNOWN_FIELDS

_LISTED_ALIKE = 4
_MOST_PROBLEMS = 5000
_PLAIN_TURN = 3 * 3600  # [s] a shorter step past noon or midnight needs no remark


class Cell(NamedTuple):
    text: str
    unit: str = ""  # as spelt
    row: int | None = None  # of a header row; in a table, of the column's name
    notation: Notation | None = None  # where it is not the file's


@dataclass
class DraftReading:
    row: int  # in the file; for a form, the reading's place, counted on through all its tables
    cells: dict[str, Cell]
    column: int | None = None
    note: str = ""
    excluded: str = ""
    extras: dict[str, str] = field(default_factory=dict)


@dataclass
class Draft:
    kind: Kind
    name: str  # used where the header has no `trial`
    source: Source
    header: dict[str, Cell] = field(default_factory=dict)  # the general fields and the kind's own
    tables: dict[str, list[DraftReading]] = field(default_factory=dict)
    extras: dict[str, str] = field(default_factory=dict)
    remarks: list[Finding] = field(default_factory=list)
    notation: Notation = PLAIN
    tab: str | None = None
    suggestions: dict[str, str] = field(default_factory=dict)  # by field, the unknown label that nearly spells it


def keep_extra(extras: dict[str, str], label: str, text: str) -> None:
    """Keep an unknown field, under a name of its own if the label is taken."""
    name, count = label, 1
    while name in extras:
        count += 1
        name = f"{label} ({count})"
    extras[name] = text


def build_trial(draft: Draft) -> Trial:
    """The trial, or an InputError with all that is wrong."""
    builder = _Builder(draft)
    entries = builder.entries(by_name((*GENERAL_FIELDS, *draft.kind.header)), draft.header)
    general: dict[str, Any] = {
        each.name: entries.pop(each.name).value for each in GENERAL_FIELDS if each.name in entries
    }
    tables = {name: builder.readings(draft.kind.tables_by_name[name]) for name, rows in draft.tables.items() if rows}
    builder.check_given(Values(draft.kind.header, entries))
    if builder.problems:
        raise InputError(*condensed(builder.problems))
    if "date" in general:
        general["date"] = datetime.date.fromisoformat(general["date"])
    unknown = dict.fromkeys([*draft.extras, *(name for rows in tables.values() for row in rows for name in row.extras)])
    builder.remarks += encoded_twice(draft, unknown)
    return Trial(
        kind=draft.kind.name,
        name=general.pop("trial", draft.name),
        header=entries,
        tables=tables,
        **general,
        extras=draft.extras,
        remarks=(*draft.remarks, *builder.remarks, *([UNKNOWN_FIELDS.found(names=list(unknown))] if unknown else [])),
        source=draft.source,
        tab=draft.tab,
    )


class _Builder:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.place = place(draft.source.name, draft.tab)
        self.problems: list[Problem] = []
        self.remarks: list[Finding] = []

    def entries(self, fields: dict[str, Field], cells: dict[str, Cell], row: int | None = None) -> dict[str, Entry]:
        entries = {}
        for name, cell in cells.items():
            try:
                if entry := parse_entry(fields[name], cell.text, cell.unit, cell.notation or self.draft.notation):
                    entries[name] = entry
            except InputError as error:
                at = (cell.row or row) if isinstance(error, UnitError) else (row or cell.row)
                self.problems += [each.at(self.place, at) for each in error.problems]
                if len(self.problems) > _MOST_PROBLEMS:
                    raise InputError(*condensed(self.problems)) from None
        return entries

    def readings(self, table: Table) -> tuple[Reading, ...]:
        drafts = self.draft.tables[table.name]
        entries = [self.entries(table.by_name, each.cells, each.row) for each in drafts]
        for clock in (each.name for each in table.fields if each.quantity is CLOCK):
            timed = [(each, found) for each, found in zip(drafts, entries, strict=True) if clock in found]
            # A time that was set aside as mistyped must not turn the clock for the others.
            self._unwrap(clock, timed, remark=False)
            self._unwrap(clock, [pair for pair in timed if not pair[0].excluded], remark=True)
        return tuple(
            Reading(each.row, found, each.column, each.note, each.excluded, each.extras)
            for each, found in zip(drafts, entries, strict=True)
        )

    def _unwrap(self, name: str, timed: list[tuple[DraftReading, dict[str, Entry]]], remark: bool) -> None:
        typed = [entries[name].typed for _reading, entries in timed]
        values, turns = unwrapped([parse_clock(text, self.draft.notation.date_order) for text in typed])
        for (_reading, entries), value, text in zip(timed, values, typed, strict=True):
            entries[name] = Entry(value, "", text)
        for turn in turns if remark else ():
            if (gap := values[turn] - values[turn - 1]) > _PLAIN_TURN:
                row, before, after = timed[turn][0].row, typed[turn - 1], typed[turn]
                self.remarks.append(CLOCK_TURNED.found([row], before=before, after=after, gap=Amount(gap, "h")))

    def check_given(self, header: Values) -> None:
        draft = self.draft
        given = {name for name, cell in draft.header.items() if cell.text.strip()}
        self._require(header, draft.kind.header, draft.kind.needs, given | {n for n, r in draft.tables.items() if r})
        for table in draft.kind.tables:
            rows = draft.tables.get(table.name, [])
            if rows:
                columns = {name for row in rows for name, cell in row.cells.items() if cell.text.strip()}
                self._require(header, table.fields, table.needs, columns, list(rows[0].extras))
            elif table.required and header.applies(table.when):
                names = _needs(header, table.fields, table.needs)
                self._lacks(
                    N_("There are no readings of {fields}."),
                    Hint(
                        N_("Put them under a row of column names; `fieldkit template {kind}` shows a blank sheet."),
                        "readings",
                    ),
                    fields=[called(name, draft.kind) for name in names or [either(table.name)]],
                )

    def _lacks(self, cause: str, hint: Hint, /, **values: object) -> None:
        self.problems.append(refusal(cause, hint, kind=self.draft.kind.name, **values).problems[0].at(self.place))

    def _require(
        self,
        header: Values,
        fields: Iterable[Field],
        needs: Iterable[Either],
        given: set[str],
        unknown: Sequence[str] = (),
    ) -> None:
        for need in (each for each in _needs(header, fields, needs) if not each.met_by(given)):
            near = next((name for option in need.options for name in option if name in self.draft.suggestions), None)
            if near:
                hint = N_('If "{label}" means {suggestion}, rename it or use --map.')
            elif unknown:
                hint = N_(
                    'If one of these columns holds it, say so with --map "COLUMN=NAME (UNIT)": {unknown}. '
                    "Otherwise add it, or use --set."
                )
            else:
                hint = N_("Add it, or use --set or --map; `fieldkit template {kind}` shows a blank sheet.")
            self._lacks(
                N_("{field} is missing."),
                Hint(hint, "columns" if near else "value"),
                field=called(need, self.draft.kind),
                unknown=[f'"{each}"' for each in unknown[:8]],
                label=self.draft.suggestions.get(near or ""),
                suggestion=near and called(near, self.draft.kind),
            )


def _needs(header: Values, fields: Iterable[Field], needs: Iterable[Either]) -> list[Either]:
    required = (either(each.name, when=each.when) for each in fields if each.required)
    return [need for need in (*required, *needs) if header.applies(need.when)]


def condensed(problems: Iterable[Problem]) -> list[Problem]:
    """Each problem once; where one cause repeats down a column or from tab to tab, one message for them all."""
    alike: dict[tuple[str, str, str], dict[tuple[str, int | None, str], Problem]] = {}
    for problem in problems:
        cause = problem.cause
        group = alike.setdefault((problem.file.partition(" [")[0], cause.template, str(cause.values.get("field"))), {})
        group.setdefault((problem.file, problem.row, repr(cause.values)), problem)
    kept: list[Problem] = []
    for group in alike.values():
        first, *rest = group.values()
        if len(rest) < _LISTED_ALIKE:
            kept += [first, *rest]
            continue
        in_tabs = any(each.file != first.file for each in rest)
        places = list(dict.fromkeys(each.file.partition(" [")[2][:-1] if in_tabs else each.row for each in rest))
        cause = Message(
            N_("{cause} The same happens {count} more {count:time, in the tab|times, in the tabs} {places}.")
            if in_tabs
            else N_("{cause} The same happens {count} more {count:time, in row|times, in rows} {places}."),
            cause=first.cause,
            count=len(rest),
            places=[*places[:_LISTED_ALIKE], *["…"] * (len(places) > _LISTED_ALIKE)],
            **{name: value for name, value in first.cause.values.items() if name not in ("cause", "count", "places")},
        )
        kept.append(replace(first, cause=cause))
    return kept
