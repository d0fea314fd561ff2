"""A trial's readings as SI arrays, without those that were set aside."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fieldkit.core.fields import Field, Table
from fieldkit.core.findings import SharedRow
from fieldkit.core.language import Label
from fieldkit.core.trial import Reading, Trial
from fieldkit.core.values import Values, si_value
from fieldkit.kinds.given_once import with_shared_values
from fieldkit.methods import Floats, Mask


class Rows:
    """One table. `rows["head"]` is a column in SI, with NaN where a cell is blank or holds a word."""

    def __init__(self, table: Table, readings: Sequence[Reading]) -> None:
        self.table = table
        self.readings = readings
        self._columns: dict[str, Floats] = {}
        self._filled: dict[str, Mask] = {}

    @cached_property
    def _given(self) -> set[str]:
        """Most of a table's fields are in no reading, and need no pass over them."""
        return set().union(*(reading.entries for reading in self.readings))

    def __len__(self) -> int:
        return len(self.readings)

    def __getitem__(self, name: str) -> Floats:
        if name not in self._columns:
            column = np.array([np.nan if isinstance(value, str) else value for value in self._values(name)], float)
            column.flags.writeable = False
            self._columns[name] = column
        return self._columns[name]

    def _values(self, name: str) -> list[float | str]:
        field = self.table.by_name[name]
        if name not in self._given:
            return [""] * len(self)
        return [si_value(field, each.entries[name]) if name in each.entries else "" for each in self.readings]

    def words(self, name: str) -> list[str]:
        """A column's choices, flags or text; empty where a cell is blank or holds a number."""
        return [value if isinstance(value, str) else "" for value in self._values(name)]

    @property
    def row_numbers(self) -> NDArray[np.int64]:
        """Each reading's row in its file, for a finding to name. In a grid, each number remembers its column."""
        if any(reading.column for reading in self.readings):
            return np.array([SharedRow.of(r.row, r.column) if r.column else r.row for r in self.readings], dtype=object)
        return np.array([reading.row for reading in self.readings], dtype=np.int64)

    def filled(self, *names: str) -> Mask:
        """Which readings have all of these."""
        filled = np.ones(len(self), dtype=bool)
        for name in (self.table.by_name[each].name for each in names):
            if name not in self._filled:
                self._filled[name] = np.array([name in reading.entries for reading in self.readings], dtype=bool)
            filled &= self._filled[name]
        return filled

    def has(self, *names: str) -> bool:
        are_given = all(self.table.by_name[name].name in self._given for name in names)
        return are_given and (len(names) == 1 or bool(self.filled(*names).any()))

    def where(self, keep: Mask) -> "Rows":
        return Rows(self.table, [reading for reading, kept in zip(self.readings, keep, strict=True) if kept])

    def sorted_by(self, name: str) -> "Rows":
        return Rows(self.table, [self.readings[place] for place in np.argsort(self[name], kind="stable")])

    def label(self, name: str) -> Label:
        return self.table.by_name[name].label

    def unit(self, name: str) -> str:
        """The unit in which most of a column was recorded."""
        entries = (reading.entries[name] for reading in self.readings if name in reading.entries)
        units = Counter(entry.unit for entry in entries if not isinstance(entry.value, str))
        return units.most_common(1)[0][0] if units else self.table.by_name[name].unit


class Inputs(Values):
    """A trial's header values, and its tables through `rows`."""

    def __init__(self, header: Iterable[Field], tables: Mapping[str, Table], trial: Trial) -> None:
        super().__init__(header, trial.header)
        self.trial = trial
        self._rows: dict[str, Rows] = {}
        self.given_once: list[tuple[Field, int]] = []  # each with the number of blanks that it filled
        for name, table in tables.items():
            # First, because the reading that holds the time may be the one that is set aside.
            readings, counts = with_shared_values(table, trial.tables.get(name, ()))
            self._rows[name] = Rows(table, [reading for reading in readings if not reading.excluded])
            self.given_once += [(table.by_name[field], count) for field, count in counts.items() if count]

    def rows(self, table: str = "readings") -> Rows:
        return self._rows[table]

    def missing_labels(self, *names: str) -> list[Label]:
        """The labels of those header fields that were not given."""
        return [self.fields[name].label for name in names if not self.given(name)]
