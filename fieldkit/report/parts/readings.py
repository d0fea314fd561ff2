"""A trial's header and readings as they were recorded: in their own units, whatever the report's."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, starmap

from fieldkit.core import fields
from fieldkit.core.fields import Field, Grid
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.recorded import recorded
from fieldkit.core.trial import Reading, Trial
from fieldkit.core.units import printed
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Block, Mark, Table, Text, joined, paragraph
from fieldkit.report.parts.tables import dense_table

MOST_ROWS = 1200  # of a logger's long table; flagged and excluded ones are always shown
LONG, LONG_SURVEY = 12, 40  # rows
LINE_LETTERS = 90  # for the readings of a lateral
GRID_COLUMNS = 16  # that fit across a page

Cell = tuple[str, Reading | None]


def header_facts(trial: Trial) -> list[tuple[str, Text]]:
    declared = [field for field in find_kind(trial.kind).header if field.name in trial.header]
    pairs = [(str(field.label), recorded(field, trial.header[field.name])) for field in declared]
    return [(label, Text(value)) for label, value in (*pairs, *trial.extras.items())]


def excluded_values(trial: Trial) -> Iterator[tuple[Reading, str]]:
    """Each excluded reading, with its values in a line."""
    for table, reading in trial.readings():
        if reading.excluded:
            given = [
                each for each in find_kind(trial.kind).tables_by_name[table].fields if each.name in reading.entries
            ]
            yield reading, "; ".join(f"{each.label} {recorded(each, reading.entries[each.name])}" for each in given)


@dataclass(frozen=True)
class ReadingsTable:
    """Rows by their number in the file, and each cell with its reading: in a list a row's cells share one."""

    title: str
    heading: list[str]
    rows: list[tuple[int, list[Cell]]]
    is_grid: bool


def readings_tables(trial: Trial, shown: Sequence[tuple[str, Reading]]) -> Iterator[ReadingsTable]:
    """These of a trial's readings, laid out for a terminal, a page or paper."""
    for table in find_kind(trial.kind).tables:
        if not (readings := [reading for name, reading in shown if name == table.name]):
            continue
        if table.grid and all(reading.column and not (reading.note or reading.extras) for reading in readings):
            yield _grid(table, table.grid, readings)
        else:
            is_titled = table.name != "readings" and sum(map(bool, trial.tables.values())) > 1
            yield _list(table, readings, str(table.label) if is_titled else "")


def flagged_cells(evaluation: Evaluation) -> set[tuple[int, int | None]]:
    return {(each.row, each.column) for finding in evaluation.flags for each in finding.readings}


def reading_blocks(evaluation: Evaluation, by_lateral: bool = False) -> Iterator[Block]:
    """`by_lateral` sets a long survey in a line for each lateral, which takes a fraction of the paper."""
    trial, flagged = evaluation.trial, evaluation.flagged_rows
    for table in readings_tables(trial, list(trial.readings())):
        if table.is_grid:
            yield from _grid_blocks(table, flagged, flagged_cells(evaluation))
        elif by_lateral and (lines := _by_lateral(table, trial, flagged)):
            yield lines
        else:
            yield from _list_blocks(table, flagged)
    readings = tuple(reading for _table, reading in trial.readings())
    keys = (
        _("* This row has a warning or an error.") if any(reading.row in flagged for reading in readings) else "",
        _("Crossed-out readings were excluded from the results.")
        if any(reading.excluded for reading in readings)
        else "",
    )
    if any(keys):
        yield paragraph(joined(*keys, separator=" "), small=True)


def _without_constants(table: ReadingsTable) -> ReadingsTable:
    """A long table's column of one value, such as the time of every catch, is said once in its title."""
    columns = [{cells[place][0] for _row, cells in table.rows} for place in range(len(table.heading))]
    kept = [place for place, texts in enumerate(columns) if len(texts) > 1]
    if len(table.rows) < LONG or not kept:
        return table
    said = (f"{name}: {min(texts)}" for name, texts in zip(table.heading, columns, strict=True) if len(texts) == 1)
    rows = [(row, [cells[place] for place in kept]) for row, cells in table.rows]
    return ReadingsTable(joined(table.title, *said), [table.heading[place] for place in kept], rows, is_grid=False)


def _by_lateral(table: ReadingsTable, trial: Trial, flagged: Collection[int]) -> Table | None:
    if trial.kind != "emitter-survey" or not LONG_SURVEY < len(table.rows) <= MOST_ROWS:
        return None
    table, declared = _without_constants(table), find_kind(trial.kind).tables[0].by_name
    naming = [
        table.heading.index(n) for each in ("lateral", "side") if (n := str(declared[each].label)) in table.heading
    ]
    others = [place for place in range(len(table.heading)) if place not in naming]

    def shown(row: int, cells: list[Cell]) -> Text:
        text = " / ".join(cells[place][0] or "–" for place in others).removesuffix(" / –") + "*" * (row in flagged)
        return _text((text, cells[0][1]), "warning" if row in flagged else "")

    runs = groupby(table.rows, lambda row: joined(*(row[1][place][0] for place in naming), separator=" "))
    laterals = [(name, list(starmap(shown, own))) for name, own in runs]
    widest = max(len(cell.text) for _name, own in laterals for cell in own)
    across = min(LINE_LETTERS // (widest + 2), max(len(own) for _name, own in laterals))
    if not (naming and others and across > 2):
        return None
    rows = [
        [Text(name if start == 0 else ""), *(own + [Text("")] * across)[start : start + across]]
        for name, own in laterals
        for start in range(0, len(own), across)
    ]
    title = joined(table.title, " / ".join(table.heading[place] for place in others))
    return replace(dense_table([table.heading[naming[0]], *[""] * across], rows, title), parts=1)


def _list_blocks(table: ReadingsTable, flagged: Collection[int]) -> Iterator[Block]:
    table = _without_constants(table)
    rows = [
        [_row_number(row, flagged), *(_text(cell, "warning" if row in flagged else "") for cell in cells)]
        for place, (row, cells) in enumerate(table.rows)
        if place < MOST_ROWS or row in flagged or any(reading and reading.excluded for _shown, reading in cells)
    ]
    yield dense_table([_("Row"), *table.heading], rows, table.title)
    if omitted := len(table.rows) - len(rows):
        rest = Message(N_("{count} more {count:reading is|readings are} in the exported data."), count=omitted)
        yield paragraph(str(rest), small=True)


def _grid_blocks(
    table: ReadingsTable, flagged: Collection[int], marked: Collection[tuple[int, int | None]]
) -> Iterator[Block]:
    def text(cell: Cell) -> Text:
        return _text(cell, "warning" if cell[1] and (cell[1].row, cell[1].column) in marked else "")

    for start in range(0, len(table.heading), GRID_COLUMNS):
        part = slice(start, start + GRID_COLUMNS)
        rows = [[_row_number(row, flagged), *map(text, cells[part])] for row, cells in table.rows]
        yield Table([_("Row"), *table.heading[part]], rows, table.title, range(len(rows[0])), dense=True)


def _text(cell: Cell, mark: Mark = "") -> Text:
    text, reading = cell
    return Text(text, "excluded" if reading and reading.excluded else mark)


def _row_number(row: int, flagged: Collection[int]) -> Text:
    return Text(f"{row}*", "warning") if row in flagged else Text(str(row), "note")


def _list(table: fields.Table, readings: Sequence[Reading], title: str) -> ReadingsTable:
    columns = [_column(field, readings) for field in table.fields if any(field.name in r.entries for r in readings)]
    for name in dict.fromkeys(name for reading in readings for name in reading.extras):
        columns.append((name, [reading.extras.get(name, "") for reading in readings]))
    if any(reading.note for reading in readings):
        columns.append((str(fields.NOTE.label), [reading.note for reading in readings]))
    rows: list[tuple[int, list[Cell]]] = [
        (reading.row, [(texts[place], reading) for _name, texts in columns]) for place, reading in enumerate(readings)
    ]
    return ReadingsTable(title, [name for name, _texts in columns], rows, is_grid=False)


def _column(field: Field, readings: Sequence[Reading]) -> tuple[str, list[str]]:
    """Its title and its cells. The unit goes in the title, unless the cells differ in it."""
    entries = [reading.entries.get(field.name) for reading in readings]
    units = {entry.unit for entry in entries if entry and not isinstance(entry.value, str)}
    title = f"{field.label} ({printed(min(units))})" if len(units) == 1 and any(units) else str(field.label)
    return title, [recorded(field, entry, unit_too=len(units) > 1) if entry else "" for entry in entries]


def _grid(table: fields.Table, grid: Grid, readings: Sequence[Reading]) -> ReadingsTable:
    name = next((name for name in grid.values if any(name in each.entries for each in readings)), grid.values[0])
    title, texts = _column(table.by_name[name], readings)
    lines: dict[int, dict[int | None, Cell]] = defaultdict(dict)
    for reading, text in zip(readings, texts, strict=True):
        lines[reading.row][reading.column] = text or "–", reading
    columns = sorted({each.column or 0 for each in readings})
    rows = [(row, [line.get(column, ("", None)) for column in columns]) for row, line in lines.items()]
    return ReadingsTable(title, list(map(str, columns)), rows, is_grid=True)
