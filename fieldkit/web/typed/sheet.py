"""The form as a sheet, for the same reader as any file. Its problems are brought back to the form's inputs."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from fieldkit.core.entries import Notation, is_missing, parse_entry
from fieldkit.core.fields import GRID, KIND, Field
from fieldkit.core.language import _
from fieldkit.core.numerals import own_decimal
from fieldkit.core.problems import InputError, Problem
from fieldkit.core.quantities import TEXT
from fieldkit.core.trial import Reading, Trial
from fieldkit.readers import read_rows
from fieldkit.readers.apostrophes import needs_guard
from fieldkit.readers.cells import is_value
from fieldkit.readers.result import ReadOptions
from fieldkit.web.controls import given, label_in_sheet
from fieldkit.web.typed.form import TypedTable, TypedTrial
from fieldkit.web.typed.naming import free_name
from fieldkit.web.typed.numbering import renumbered
from fieldkit.web.typed.survey_grid import TIME, Box, SurveyGrid
from fieldkit.web.wording import fields_of, for_page

FILE_NAME = "typed.csv"
_MARKS = {"point": ".", "comma": ","}
_MISSING = "NA"
_PLACE_FIELDS = ("lateral", "side", "emitter")

Place = tuple[str, int]  # a table's name, and a row of it in the form, from 1


class Spot(NamedTuple):
    """Where a reading stands in the form: its row, from 1, and the inputs of its measured cells."""

    place: int
    inputs: list[str]


@dataclass
class Checked:
    trial: Trial | None = None
    general: list[str] = field(default_factory=list)
    of_fields: dict[str, str] = field(default_factory=dict)
    of_rows: dict[Place, list[str]] = field(default_factory=dict)
    cells: set[tuple[str, int]] = field(default_factory=set)  # the faulty ones, by input and row
    places: dict[int, Place] = field(default_factory=dict)  # by row of the sheet
    inputs: dict[int, list[str]] = field(default_factory=dict)  # by row of the sheet, those of its measured cells
    spots: list[Spot] = field(default_factory=list)  # of the trial's readings, in their order
    asks_decimal: bool = False

    def located(self) -> list[tuple[str, Reading, Spot]]:
        """Each reading of the trial, with its table and its spot in the form."""
        readings = self.trial.readings() if self.trial else ()
        return [(table, each, spot) for (table, each), spot in zip(readings, self.spots, strict=True)]

    def cells_of(self, row: int, column: int | None = None) -> list[tuple[str, int]]:
        """The form's cells, by input and row, that hold the trial's readings there. `column` is a bare grid's."""
        spots = (spot for _table, each, spot in self.located() if each.row == row and column in (None, each.column))
        return [(name, spot.place) for spot in spots for name in spot.inputs]

    @property
    def faults(self) -> int:
        return len(self.general) + len(self.of_fields) + sum(map(len, self.of_rows.values()))


def check(typed: TypedTrial) -> Checked:
    return _Checker(typed).checked()


class _Checker:
    def __init__(self, typed: TypedTrial) -> None:
        self.typed = typed
        self.header = list(given(typed.fields, typed.values))
        self.mark = _MARKS.get(typed.values.get("decimal", "")) or self._shown_mark()
        self.rows: list[list[str]] = [[KIND.name, typed.kind.name]]
        self.out = Checked()

    def _shown_mark(self) -> str:
        """Empty where the numbers leave a doubt: each must then show its own."""
        texts = [text for each, text, _unit in self.header if each.quantity.is_numeric]
        for table in self.typed.tables:
            cells = (pair for row in table.rows for pair in zip(table.columns, row, strict=True))
            texts += [text for column, text in cells if column.field.quantity.is_numeric and is_value(text)]
        for boxes in self.typed.survey.readings() if self.typed.survey else ():
            texts += [box.text for name, box in boxes.items() if name not in _PLACE_FIELDS and is_value(box.text)]
        if not any("," in text for text in texts):
            return "."
        return "," if not any("." in text for text in texts) and "," in map(own_decimal, texts) else ""

    def checked(self) -> Checked:
        out = self.out
        is_unnamed = not self.typed.values.get("field.trial", "").strip()
        if is_unnamed:
            self.rows.append(["trial", str(self.typed.kind.label)])
        for each, text, unit in self.header:
            if fault := self._fault(each, text, unit):
                out.of_fields[each.name] = fault
            self.rows.append([label_in_sheet(each, unit), _escaped(each, text)])
        for table in (each for each in self.typed.tables if each.rows):
            self._check_cells(table)
            (self._add_grid if table.is_grid else self._add_list)(table)
        if self.typed.survey:
            self._add_survey(self.typed.survey)
        # In a file a word among numbers may be a caption; here it can only be a slip, so the reader is not asked.
        if not out.cells and not out.of_fields:
            self._read()
        if out.trial and is_unnamed and (name := free_name(out.trial)) != out.trial.name:
            self.rows[1][1] = name
            self._read()
        return out

    def _fault(self, declared: Field, text: str, unit: str) -> str:
        try:
            parse_entry(declared, text, unit, Notation(self.mark))
        except InputError as error:
            return self._worded(error.problems[0])
        return ""

    def _worded(self, problem: Problem) -> str:
        self.out.asks_decimal |= problem.remedy == "decimal"
        return str(replace(for_page(problem, self.typed.kind, "typing"), file="", row=None))

    def _check_cells(self, typed: TypedTable) -> None:
        for number, row in enumerate(typed.rows, 1):
            for column, text in zip(typed.columns, row, strict=True):
                if fault := self._fault(column.field, text, column.unit):
                    self.out.of_rows.setdefault((typed.table.name, number), []).append(fault)
                    self.out.cells.add((column.input, number))

    def _add_list(self, typed: TypedTable) -> None:
        used = {at: column for at, column in enumerate(typed.columns) if any(row[at] for row in typed.rows)}
        self.rows += [[], [label_in_sheet(column.field, column.unit) for column in used.values()]]
        for number, row in enumerate(typed.rows, 1):
            if any(row):
                cells = [_escaped(column.field, row[at]) for at, column in used.items()]
                # A row of words alone could pass for a caption.
                cells = cells if any(map(is_value, cells)) else [cells[0] or _MISSING, *cells[1:]]
                filled = [column for at, column in used.items() if row[at]]
                measured = [each for each in filled if each.field.name not in typed.table.axes] or filled
                self._add((typed.table.name, number), cells, [column.input for column in measured])

    def _add_grid(self, typed: TypedTable) -> None:
        width = max(at for row in typed.rows for at, text in enumerate(row, 1) if text)
        self.rows += [[GRID.name, label_in_sheet(typed.columns[0].field, typed.columns[0].unit)], []]
        for number, row in enumerate(typed.rows, 1):
            cells = [text or _MISSING for text in row[:width]]
            self._add((typed.table.name, number), cells, [column.input for column in typed.columns[:width]])

    def _add_survey(self, grid: SurveyGrid) -> None:
        """As a list, with a row for each emitter."""
        readings, units, faults = list(grid.readings()), grid.units, grid.gaps()
        used = [each for each in grid.table.fields if any(each.name in own and own[each.name].text for own in readings)]
        if readings:
            self.rows += [[], [label_in_sheet(each, units.get(each.name, "")) for each in used]]
        for boxes in readings:
            for name, box in boxes.items():
                if fault := self._fault(grid.table.by_name[name], box.text, units.get(name, "")):
                    faults[box] = fault
            caught = boxes[grid.caught.name]
            cells = [_escaped(each, boxes[each.name].text) if each.name in boxes else "" for each in used]
            self._add(("survey", caught.row), cells, [caught.input])
        for box, fault in faults.items():
            self._refuse(box, fault)

    def _refuse(self, box: Box, fault: str) -> None:
        if box.input == TIME:
            self.out.of_fields["time"] = fault
            return
        self.out.cells.add((box.input, box.row))
        self.out.of_rows.setdefault(("survey", box.row), []).append(fault)

    def _add(self, place: Place, cells: list[str], inputs: list[str]) -> None:
        self.rows.append(cells)
        self.out.places[len(self.rows)], self.out.inputs[len(self.rows)] = place, inputs

    def _read(self) -> None:
        out = self.out
        if not out.places and not any(each in self.typed.kind.header for each, _text, _unit in self.header):
            out.general.append(_("There are no readings yet."))
            return
        decimal = next((name for name, mark in _MARKS.items() if mark == self.mark), None)
        read_result = read_rows(self.rows, FILE_NAME, ReadOptions(decimal=decimal))
        for problem in read_result.problems:
            name, text = str(fields_of(problem)), self._worded(problem)
            if problem.row in out.places:
                out.of_rows.setdefault(out.places[problem.row], []).append(text)
            elif any(each.name == name for each in self.typed.fields):
                out.of_fields[name] = text
            else:
                out.general.append(text)
        read = {reading.row for trial in read_result.trials for _table, reading in trial.readings()}
        for row in out.places.keys() - read if read_result.trials else ():
            out.of_rows.setdefault(out.places[row], []).append(_("This row holds no reading. Complete it or clear it."))
        if not out.faults:
            (as_read,) = read_result.trials
            out.trial = renumbered(as_read, self.typed, out.places)
            out.spots = [self._spot(reading) for _table, reading in as_read.readings()]

    def _spot(self, reading: Reading) -> Spot:
        inputs, column = self.out.inputs[reading.row], reading.column
        return Spot(self.out.places[reading.row][1], inputs[column - 1 : column] if column else inputs)


def _escaped(declared: Field, text: str) -> str:
    """An apostrophe keeps a name such as `Total` or `#3` from being read as anything else."""
    is_text = declared.quantity is TEXT or (declared.or_text and not is_value(text) and not is_missing(text))
    return "'" + text if is_text and needs_guard(text) else text
