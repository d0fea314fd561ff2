"""What the form holds. Its inputs are `field.NAME`, `unit.NAME`, and for a table `cell.TABLE.COLUMN`, once a row."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest

from werkzeug.datastructures import MultiDict

from fieldkit.core.fields import GENERAL_FIELDS, NOTE, Field, Table
from fieldkit.kinds.declaration import Kind
from fieldkit.readers import limits
from fieldkit.web.controls import label_in_sheet, units_of, usual_unit
from fieldkit.web.typed import survey_grid
from fieldkit.web.typed.survey_grid import SurveyGrid

ROWS_ADDED = 6
_GRID_COLUMNS = 6


@dataclass(frozen=True)
class Column:
    input: str
    field: Field
    unit: str
    usual: bool = True  # or else it stands in for another, and is shown when it is asked for


@dataclass(frozen=True)
class TypedTable:
    table: Table
    columns: list[Column]
    rows: list[list[str]]  # down to the last that holds anything
    shown: int  # rows, with the empty ones
    is_grid: bool

    def padded(self) -> list[list[str]]:
        return self.rows + [[""] * len(self.columns)] * (self.shown - len(self.rows))


@dataclass(frozen=True)
class TypedTrial:
    kind: Kind
    values: MultiDict[str, str]
    tables: list[TypedTable]
    survey: SurveyGrid | None = None  # in place of the tables

    @property
    def fields(self) -> tuple[Field, ...]:
        return (*GENERAL_FIELDS, *self.kind.header)


def opening_values(kind: Kind, query: Mapping[str, str]) -> MultiDict[str, str]:
    """What a new form holds: today's date, and a survey's grid unless the list is asked for."""
    values: MultiDict[str, str] = MultiDict({"field.date": datetime.date.today().isoformat()})
    if kind.name == survey_grid.KIND_NAME and "list" not in query:
        values[survey_grid.UNIT] = ""
    return values


def typed_trial(kind: Kind, values: MultiDict[str, str], as_grid: bool) -> TypedTrial:
    if kind.name == survey_grid.KIND_NAME and survey_grid.UNIT in values:
        return TypedTrial(kind, values, [], SurveyGrid(kind.tables[0], values))
    return TypedTrial(kind, values, [_table(table, values, as_grid and bool(table.grid)) for table in kind.tables])


def grid_contents(table: Table) -> dict[str, tuple[Field, str]]:
    """What a grid may hold, by its label in a sheet."""
    fields = [table.by_name[name] for name in table.grid.values] if table.grid else []
    return {label_in_sheet(field, unit): (field, unit) for field in fields for unit in units_of(field)}


def _table(table: Table, values: MultiDict[str, str], is_grid: bool) -> TypedTable:
    columns = _grid_columns(table, values) if is_grid else _list_columns(table, values)
    cells = zip_longest(*(values.getlist(column.input) for column in columns), fillvalue="")
    rows = [[text.strip() for text in row] for row in cells]
    shown = max(len(rows), ROWS_ADDED) + ROWS_ADDED * (values.get("action") == f"rows.{table.name}")
    while rows and not any(rows[-1]):
        rows.pop()
    return TypedTable(table, columns, rows, shown, is_grid)


def _list_columns(table: Table, values: MultiDict[str, str]) -> list[Column]:
    firsts = {name for need in table.needs for name in need.options[0]}
    others = {name for need in table.needs for option in need.options[1:] for name in option} - firsts
    others |= {NOTE.name, *((table.grid.column, table.grid.row) if table.grid else ())}
    return [
        Column(
            f"cell.{table.name}.{field.name}",
            field,
            values.get(f"unit.{table.name}.{field.name}", usual_unit(field)),
            field.name not in others,
        )
        for field in (*table.fields, NOTE)
    ]


def _grid_columns(table: Table, values: MultiDict[str, str]) -> list[Column]:
    contents = grid_contents(table)
    field, unit = contents.get(values.get("grid", ""), next(iter(contents.values())))
    inputs = [f"cell.{table.name}.{number}" for number in range(1, limits.COLUMNS + 1)]
    count = max(sum(name in values for name in inputs), _GRID_COLUMNS) + (values.get("action") == "column")
    return [Column(name, field, unit) for name in inputs[:count]]
