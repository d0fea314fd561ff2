"""Trials and blank templates as sheets, as CSV or, for a template, XLSX."""

import csv
import datetime
import io
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from fieldkit.core.dates import split_date
from fieldkit.core.display import shown_unit
from fieldkit.core.fields import EXCLUDE, GENERAL_FIELDS, GRID, KIND, NOTE, Either, Field, Named, Table, When, by_name
from fieldkit.core.language import _
from fieldkit.core.numerals import own_decimal
from fieldkit.core.quantities import CLOCK, DATE, FLAG
from fieldkit.core.times import clock_text, clock_text_with_days, parse_clock, parse_clocks, unwrapped
from fieldkit.core.trial import Entry, Reading, Trial
from fieldkit.core.units import DAY
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Kind
from fieldkit.readers.apostrophes import needs_guard
from fieldkit.readers.labels import Vocabulary
from fieldkit.report.live_formulas import guarded

SheetRow: TypeAlias = list[str | float]

_MISSING = "NA"
_FORMULA_STARTS = ("=", "+", "-", "@")
_COMMENT_WIDTH = 110
_LONGEST_TAB_NAME = 31  # that Excel takes


class _Names(list[str | float]):
    """A row of column names, which a workbook shows in bold."""


def sheet_rows(trial: Trial) -> list[SheetRow]:
    """A trial as a sheet that reads back to the same content, in any language and unit system."""
    kind = find_kind(trial.kind)
    clocks = _clocks_as_typed(kind, trial)
    rows: list[SheetRow] = [[KIND.name, kind.name]]
    for field in GENERAL_FIELDS:
        value = trial.name if field.name == "trial" else getattr(trial, field.name)
        if value not in (None, ""):
            rows.append([field.name, value if field.quantity.is_numeric else _text(str(value))])
    for field in kind.header:
        if entry := trial.header.get(field.name):
            cell = _cell(field, entry, entry.unit)
            if field.quantity is CLOCK:
                cell = clocks.get(entry.typed) or clock_text_with_days(float(entry.value))
            rows.append([_titled(field.name, entry.unit), cell])
    rows += [[_own_label(label, kind), _text(text)] for label, text in trial.extras.items()]
    for table in kind.tables:
        if readings := trial.tables.get(table.name):
            rows += _grid_rows(table, readings) or [[], *_table_rows(kind, table, readings, clocks)]
    return rows


def _clocks_as_typed(kind: Kind, trial: Trial) -> dict[str, str]:
    """What to write for each clock's text, where a kind has several clock fields; their dates become year first.

    They are set against each other by their dates and their a.m. or p.m., which their values do not hold.
    """
    fields = (*kind.header, *(field for table in kind.tables for field in table.fields))
    names = [field.name for field in fields if field.quantity is CLOCK]
    if len(names) < 2:
        return {}
    recorded = (trial.header, *(reading.entries for _table, reading in trial.readings()))
    texts = [entries[name].typed for entries in recorded for name in names if name in entries]
    if not all(texts):
        return {}
    return {
        text: f"{datetime.date.fromordinal(clock.day)} {split_date(text)[1]}" if clock.day else text
        for text, clock in zip(texts, parse_clocks(texts), strict=True)
    }


def _titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _text(text: str) -> str:
    """An apostrophe keeps text from being read as a comment or a missing value. Formulas are the writers' care."""
    return "'" + text if needs_guard(text) and not _is_formula(text) else text


def _own_label(label: str, kind: Kind) -> str:
    """An unknown field's label, behind an apostrophe where it could be read as anything else."""
    known = Vocabulary(kind.name, {}).anywhere(label.partition(":")[0]) or GRID.answers_to(label)
    return label if label[:1].isalpha() and not known and not needs_guard(label) else "'" + label


def _is_formula(text: str) -> bool:
    return text.startswith(_FORMULA_STARTS) and bool(text.strip("-_.?"))


def _digits(value: float) -> str:
    """Every digit, and a last zero where the mark could otherwise be one of thousands."""
    text = repr(float(value)).removesuffix(".0")
    return text + "0" * (own_decimal(text) == "?")


def _cell(field: Field, entry: Entry, unit: str) -> str | float:
    if isinstance(entry.value, str):
        return _text(entry.value)
    if field.quantity is CLOCK:
        return clock_text(entry.value)
    return entry.value if entry.unit == unit else f"{_digits(entry.value)} {entry.unit}".rstrip()


def _table_rows(kind: Kind, table: Table, readings: Sequence[Reading], clocks: Mapping[str, str]) -> list[SheetRow]:
    # Required columns stand even when empty: they tell the reader which table this is.
    fields = [each for each in table.fields if any(each.name in reading.entries for reading in readings)]
    fields += [each for each in table.fields if each.required and not each.when and each not in fields]
    columns = [_column(field, readings, clocks) for field in fields or table.fields[:1]]
    for need in table.needs:
        if not need.when and not need.met_by([field.name for field in fields]):
            columns += [
                _column(table.by_name[name], readings, clocks)
                for name in need.options[0]
                if table.by_name[name] not in fields
            ]
    extras = dict.fromkeys(label for reading in readings for label in reading.extras)
    texts = {_own_label(label, kind): [each.extras.get(label, "") for each in readings] for label in extras}
    texts[NOTE.name] = [reading.note for reading in readings]
    texts[EXCLUDE.name] = [reading.excluded for reading in readings]
    columns += [[label, *map(_text, cells)] for label, cells in texts.items() if any(cells)]
    names, *rows = (list(row) for row in zip(*columns, strict=True))
    for row in rows:
        if row[0] == "":
            row[0] = _MISSING  # or the row could be taken for an empty one, a caption or a summary
    return [_Names(names), *rows]


def _column(field: Field, readings: Sequence[Reading], clocks: Mapping[str, str]) -> SheetRow:
    entries = [reading.entries.get(field.name) for reading in readings]
    units = {entry.unit for entry in entries if entry and not isinstance(entry.value, str)} or {field.unit}
    unit = units.pop() if len(units) == 1 else ""
    blank = _MISSING if field.continues or field.required else ""
    cells = [_cell(field, entry, unit) if entry else blank for entry in entries]
    if field.quantity is CLOCK and clocks:
        cells = [clocks[entry.typed] if entry else blank for entry in entries]
    elif field.quantity is CLOCK:
        values = [float(entry.value) for entry in entries if entry]
        plainly = unwrapped([parse_clock(clock_text(value)) for value in values])[0] == values
        if (
            not plainly
            or (any(reading.excluded for reading in readings) and values != sorted(values))
            or max(values, default=0) >= DAY
        ):
            cells = [
                f"{cell} +{float(entry.value) // DAY:.0f}d" if entry else cell
                for cell, entry in zip(cells, entries, strict=True)
            ]
    return [_titled(field.name, unit), *cells]


def _grid_rows(table: Table, readings: Sequence[Reading]) -> list[SheetRow]:
    """The readings as the matrix that they came in; nothing where a matrix cannot hold all that is known of them."""
    grid = table.grid
    if not grid or any(not each.column or each.note or each.excluded or each.extras for each in readings):
        return []
    width = max(reading.column or 0 for reading in readings)
    places = [{grid.column: place % width + 1, grid.row: place // width + 1} for place in range(len(readings))]
    held = {(name, e.unit) for each in readings for name, e in each.entries.items() if name not in places[0]}
    in_place = all(
        name in reading.entries and reading.entries[name].value == number
        for reading, place in zip(readings, places, strict=True)
        for name, number in place.items()
    )
    if len(held) != 1 or len(readings) % width or not in_place:
        return []
    name, unit = held.pop()
    cells = [reading.entries[name].value if name in reading.entries else _MISSING for reading in readings]
    if cells[0] == 1:
        cells[0] = f"1 {unit}"  # a bare 1, 2, 3, 4 is refused as the numbering of the cans
    return [
        [GRID.name, _titled(name, unit)],
        [],
        *(cells[start : start + width] for start in range(0, len(cells), width)),
    ]


def blank_sheet(kind: Kind, file_format: str) -> bytes:
    """As `csv`, `xlsx` or, to print, `pdf`."""
    if file_format == "pdf":
        from fieldkit.report.documents import field_sheet

        return field_sheet(kind)
    rows = blank_rows(kind)
    return workbook_bytes(rows, kind.name) if file_format == "xlsx" else csv_bytes(rows)


def blank_rows(kind: Kind) -> list[SheetRow]:
    """A sheet to fill in, in the present language and unit system, with the procedure and hints as comments."""
    kind = kind.as_asked
    header = by_name(kind.header)
    rows: list[SheetRow] = [[_name(KIND), _name(kind)]]
    rows += comment_rows(f"{kind.label}. {_(kind.purpose)}", _(kind.procedure))
    rows += comment_rows(_("Leave blank what was not measured. You may change the unit after any name."))
    rows.append([])
    rows += [[_name(field), ""] for field in GENERAL_FIELDS]
    if kind.header:
        rows.append([])
        rows += comment_rows(*_needs(kind.needs, {**header, **kind.tables_by_name}, header))
    for field in kind.header:
        rows += [*comment_rows(*_advice(field, header)), [_blank_label(field), ""]]
    for table in kind.tables:
        grid = (table.grid.column, table.grid.row) if table.grid else ()
        fields = [field for field in table.fields if field.name not in grid]
        title = _("{table} (if needed)").format(table=table.label) if not table.required else str(table.label)
        rows += [[], *comment_rows(" ".join((f"{title}.", *_condition(table.when, header))))]
        rows += comment_rows(*_needs(table.needs, table.by_name, header))
        rows += comment_rows(*(line for field in fields for line in _advice(field, header)))
        if table.grid:
            rows += comment_rows(
                _(
                    'For a grid, replace the next row with the two cells "{grid}" and "{field}", '
                    "and type the grid below."
                ).format(grid=_name(GRID), field=_blank_label(table.by_name[table.grid.values[0]]))
            )
        rows.append(_Names([*map(_blank_label, fields), _name(NOTE)]))
        if table is not kind.tables[-1]:
            rows += [[] for _row in range(20)]
    return rows


def started_rows(
    kind: Kind,
    comments: Sequence[SheetRow],
    general: Mapping[str, str | None],
    header: Mapping[str, Entry | None],
    places: Sequence[Mapping[str, Entry]],
    columns: Mapping[str, str],
) -> list[SheetRow]:
    """A blank sheet with only these header fields, and a row begun for each place. `columns` are left to fill in."""
    fields, table = by_name(kind.header), kind.tables[0]
    rows: list[SheetRow] = [[_name(KIND), _name(kind)], *comments, []]
    rows += [[_name(field), _text(general.get(field.name) or "")] for field in GENERAL_FIELDS]
    for name, entry in header.items():
        rows.append(
            [_titled(_name(fields[name]), entry.unit), entry.value] if entry else [_blank_label(fields[name]), ""]
        )
    begun = [table.by_name[name] for name in places[0]]
    names = [_titled(_name(field), places[0][field.name].unit) for field in begun]
    names += [_blank_label(replace(table.by_name[name], unit=unit)) for name, unit in columns.items()]
    rows += [[], _Names([*names, _name(NOTE)])]
    blanks = [""] * (len(columns) + 1)
    return rows + [[*(_as_called(field, place[field.name]) for field in begun), *blanks] for place in places]


def _as_called(field: Field, entry: Entry) -> str | float:
    choice = field.choice(entry.value) if isinstance(entry.value, str) else None
    return _name(choice) if choice else entry.value


def _name(named: Named) -> str:
    return str(named.called)


def _blank_label(field: Field) -> str:
    return _titled(_name(field), shown_unit(field.unit, field.us) if field.unit else "")


def comment_rows(*texts: str) -> list[SheetRow]:
    return [[f"# {line}"] for text in texts for line in textwrap.wrap(text, _COMMENT_WIDTH)]


def _condition(when: When | None, header: Mapping[str, Field]) -> list[str]:
    if not when:
        return []
    field = header[when.field]
    choices = ", ".join(_name(choice) for choice in field.choices if choice.name in when.choices)
    return [_("Only where {field} is: {choices}.").format(field=_name(field), choices=choices)]


def _needs(needs: Iterable[Either], named: Mapping[str, Named], header: Mapping[str, Field]) -> Iterator[str]:
    for need in needs:
        options = " | ".join(" + ".join(_name(named[name]) for name in option) for option in need.options)
        yield " ".join((_("Give one of: {options}.").format(options=options), *_condition(need.when, header)))


def _advice(field: Field, header: Mapping[str, Field]) -> list[str]:
    sentences = [_("Required.")] if field.required else []
    sentences += _condition(field.when, header)
    if field.choices:
        choices = ", ".join(map(_name, field.choices))
        sentence = _("A number, or one of: {choices}.") if field.quantity.is_numeric else _("One of: {choices}.")
        sentences.append(sentence.format(choices=choices))
    elif field.quantity in (FLAG, CLOCK, DATE):
        forms = {FLAG: _("Write yes or no."), CLOCK: _("Write it as in 14:05."), DATE: _("Write it as in 2026-03-31.")}
        sentences.append(forms[field.quantity])
    if field.default is not None:
        choice = field.choice(field.default) if isinstance(field.default, str) else None
        default = field.default if isinstance(field.default, str) else f"{field.default:g} {field.unit}".strip()
        sentences.append(_("If blank: {value}.").format(value=_name(choice) if choice else default))
    sentences += [_(field.hint)] if field.hint else []
    return [f"{_name(field)}: {' '.join(sentences)}"] if sentences else []


def sheet_csv(trial: Trial) -> bytes:
    return csv_bytes(sheet_rows(trial))


def csv_bytes(rows: Iterable[SheetRow]) -> bytes:
    """UTF-8 with the mark that Excel needs."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_csv_cell, row) for row in rows)
    return guarded(text.getvalue()).encode("utf-8-sig")


def _csv_cell(cell: str | float) -> str:
    if isinstance(cell, str):
        return "'" + cell if cell.startswith(_FORMULA_STARTS) else cell
    return repr(float(cell)).removesuffix(".0")


def workbook_bytes(rows: Sequence[SheetRow], name: str) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True, "bottom": 1})
        grey = workbook.add_format({"italic": True, "font_color": "#595959"})
        tab = workbook.add_worksheet(name[:_LONGEST_TAB_NAME])
        for column in range(max(map(len, rows))):
            texts = [str(row[column]) for row in rows if len(row) > max(column, 1)]
            tab.set_column(column, column, min(max([10, *map(len, texts)]), 40) + 2)
        for number, row in enumerate(rows):
            style = bold if isinstance(row, _Names) else grey if row and str(row[0]).startswith("# ") else None
            for column, cell in enumerate(row):
                if not isinstance(cell, str):
                    tab.write_number(number, column, cell)
                elif cell:
                    tab.write_string(number, column, cell, style)
    return content.getvalue()
