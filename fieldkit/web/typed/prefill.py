"""A stored trial back in the form, to be corrected."""

import re
from collections.abc import Sequence

from werkzeug.datastructures import MultiDict

from fieldkit.core.fields import GENERAL_FIELDS, NOTE, Field, Table
from fieldkit.core.quantities import CLOCK
from fieldkit.core.recorded import recorded
from fieldkit.core.trial import Entry, Reading, Trial
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Kind
from fieldkit.web.controls import is_closed, label_in_sheet, usual_unit
from fieldkit.web.typed.form import grid_contents
from fieldkit.web.typed.survey_grid import as_grid

_MOST_READINGS = 1000
_STAMP = re.compile(r"(\d{4}-\d\d-\d\d)T(\d\d:\d\d(?::[\d.]+)?)(Z|[-+][\d:]+|)")


def can_be_retyped(trial: Trial) -> bool:
    """Whether the form has a box for each of its values."""
    beyond = sum(map(len, trial.tables.values())) > _MOST_READINGS
    kind = find_kind(trial.kind)
    beyond |= any(field.sheet_only and field.name in trial.header for field in kind.header)
    beyond |= any(
        kind.tables_by_name[table].by_name[name].sheet_only for table, each in trial.readings() for name in each.entries
    )
    return not beyond


def refilled(trial: Trial) -> MultiDict[str, str]:
    kind = find_kind(trial.kind)
    values: MultiDict[str, str] = MultiDict()
    for field in GENERAL_FIELDS:
        value = trial.name if field.name == "trial" else getattr(trial, field.name)
        values[f"field.{field.name}"] = "" if value is None else str(value)
    for field in kind.header:
        if entry := trial.header.get(field.name):
            is_name = is_closed(field)
            values[f"field.{field.name}"] = str(entry.value) if is_name else _text(field, entry, entry.unit)
            values[f"unit.{field.name}"] = entry.unit
    for table in kind.tables:
        if readings := trial.tables.get(table.name):
            (_fill_grid if _is_grid(table, readings) else _fill_list)(values, table, readings)
            values = as_grid(table, values)
    _shorten_stamps(kind, values)
    return numbered_as(trial, values)


def _shorten_stamps(kind: Kind, values: MultiDict[str, str]) -> None:
    """A phone stamps each time with its date, which would fill the cell. Within one day the time alone will do."""
    names = [f"field.{each.name}" for each in kind.header if each.quantity is CLOCK]
    names += [f"cell.{t.name}.{each.name}" for t in kind.tables for each in t.fields if each.quantity is CLOCK]
    stamps = {text: _STAMP.fullmatch(text) for name in names for text in values.getlist(name) if text.strip("-")}
    if not all(stamps.values()) or len({each.group(1, 3) for each in stamps.values() if each}) != 1:
        return
    times = {text: each[2].removesuffix(".000") for text, each in stamps.items() if each}
    for name in filter(values.__contains__, names):
        values.setlist(name, [times.get(text, text) for text in values.getlist(name)])


def numbered_as(trial: Trial, values: MultiDict[str, str]) -> MultiDict[str, str]:
    """The form's values, with the numbers that its rows have in this stored trial."""
    numbered = values.copy()
    for name, readings in trial.tables.items():
        rows = [str(each.row) for each in readings]
        is_grid = _is_grid(find_kind(trial.kind).tables_by_name[name], readings)
        numbered.setlist(f"row.{name}", list(dict.fromkeys(rows)) if is_grid else rows)
    return numbered


def _is_grid(table: Table, readings: Sequence[Reading]) -> bool:
    """A survey's matrix has columns too."""
    return bool(table.grid) and all(each.column and not each.note for each in readings)


def _fill_list(values: MultiDict[str, str], table: Table, readings: Sequence[Reading]) -> None:
    for field in table.fields:
        values[f"unit.{table.name}.{field.name}"] = unit = _unit(field, readings)
        cells = [_text(field, each.entries.get(field.name), unit) for each in readings]
        if field.continues and any(cells):
            cells = [text or "-" for text in cells]  # a blank would take the value above
        values.setlist(f"cell.{table.name}.{field.name}", cells)
    values.setlist(f"cell.{table.name}.{NOTE.name}", [each.note for each in readings])


def _fill_grid(values: MultiDict[str, str], table: Table, readings: Sequence[Reading]) -> None:
    contents = grid_contents(table)
    fields = [field for field, _unit in contents.values()]
    field = next((field for field in fields if any(field.name in each.entries for each in readings)), fields[0])
    unit = _unit(field, readings)
    unit = unit if label_in_sheet(field, unit) in contents else usual_unit(field)
    values["grid"] = label_in_sheet(field, unit)
    for each in readings:
        values.add(f"cell.{table.name}.{each.column}", _text(field, each.entries.get(field.name), unit) or "-")


def _unit(field: Field, readings: Sequence[Reading]) -> str:
    entries = (each.entries[field.name] for each in readings if field.name in each.entries)
    return next((entry.unit for entry in entries if not isinstance(entry.value, str)), usual_unit(field))


def _text(field: Field, entry: Entry | None, unit: str) -> str:
    if entry is None:
        return ""
    if field.quantity is CLOCK:
        return entry.typed
    text = recorded(field, entry, unit_too=False)
    if isinstance(entry.value, str):
        return text
    digits = text if float(text) == entry.value else repr(entry.value)
    return digits if entry.unit == unit else f"{digits} {entry.unit}".rstrip()
