"""A trial as it was recorded. Readings are evidence: nothing here is converted or derived."""

import datetime
import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from fieldkit.core.findings import Finding

_OWN_FILES = {
    "typed.csv": re.compile(rb"\xef\xbb\xbfkind,[-a-z0-9]+\r\n"),
    "DataFrame": re.compile(rb"\xef\xbb\xbf"),
    "pasted.txt": re.compile(b""),
}


class Entry(NamedTuple):
    """One recorded value: a number in `unit`, a choice's name, `yes` or `no`, or text; and how it was typed."""

    value: float | str
    unit: str = ""
    typed: str = ""


@dataclass(frozen=True)
class Reading:
    """One row of a table, or one cell of a grid. A blank cell has no entry."""

    row: int
    entries: Mapping[str, Entry]
    column: int | None = None  # in a grid or among repeats on one row, counted from 1
    note: str = ""
    excluded: str = ""  # the reason, if it is set aside
    extras: Mapping[str, str] = field(default_factory=dict)  # cells of unknown columns


@dataclass(frozen=True)
class Source:
    """A file as it came."""

    name: str
    content: bytes = field(default=b"", repr=False)
    path: str = field(default="", compare=False, repr=False)  # as the user gave it, for messages; never stored

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def is_own(self) -> bool:
        """Whether fieldkit wrote it, for what was typed, pasted or given as a frame. Its name then says nothing.

        Stores do not record who wrote a file, so it is told by the name and the start that fieldkit has always given.
        """
        start = _OWN_FILES.get(self.name)
        return bool(start and start.match(self.content))


@dataclass(frozen=True)
class Trial:
    kind: str
    name: str
    header: Mapping[str, Entry] = field(default_factory=dict)
    tables: Mapping[str, tuple[Reading, ...]] = field(default_factory=dict, repr=False)
    campaign: str | None = None
    site: str | None = None
    date: datetime.date | None = None
    operator: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    design: str | None = None
    notes: str | None = None
    extras: Mapping[str, str] = field(default_factory=dict)  # unknown header fields
    remarks: tuple[Finding, ...] = ()  # what the reader noticed
    source: Source = Source("")
    tab: str | None = None
    attachments: tuple[Source, ...] = ()  # photos, and the other files of a many-file export
    submission: str | None = None  # a form submission's edit-proof id
    instance: str | None = None  # the id of this edit of it
    replaces: str | None = None  # the id of the edit before, where the submission says
    edits: int | None = None  # how often the server says that it was edited
    read_with: object = field(default=None, compare=False, repr=False)  # its folder's designs, for `fieldkit.evaluate`

    @property
    def identity(self) -> tuple[str, ...]:
        """What makes two loads the same trial."""
        if self.submission:
            return (self.submission,)
        return (self.campaign or "", self.site or "", self.kind, self.name, str(self.date or ""))

    @property
    def place(self) -> str:
        return place(self.source.name, self.tab)

    @property
    def path_place(self) -> str:
        """The same with its folder, where that is known, to tell apart files of one name."""
        return place(self.source.path or self.source.name, self.tab)

    def readings(self) -> Iterator[tuple[str, Reading]]:
        """Every reading, with its table's name."""
        return ((table, reading) for table, readings in self.tables.items() for reading in readings)

    @cached_property
    def digest(self) -> str:
        """A fingerprint of the content, blind to layout, language and file format. Stores hold it: never change it."""
        general = (self.kind, self.name, self.campaign, self.site, self.date, self.operator, self.design)
        tables = {
            table: [(_values(each.entries), each.note, each.excluded, dict(each.extras)) for each in readings]
            for table, readings in self.tables.items()
        }
        content = (general, self.latitude, self.longitude, self.notes, dict(self.extras), _values(self.header), tables)
        return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()


class Rejection(NamedTuple):
    """A submission that its server marks as rejected. The ids are those that its Trial would have."""

    submission: str | None
    instance: str | None
    replaces: str | None = None


class Withdrawn(NamedTuple):
    """A stored trial that was set aside whole."""

    id: str  # as `list` shows it
    trial: Trial
    reason: str


def place(file: str, tab: str | None) -> str:
    return f"{file} [{tab}]" if tab else file


def _values(entries: Mapping[str, Entry]) -> dict[str, tuple[float | str, str]]:
    """Adding zero makes -0.0 plain, as a database would return it."""
    return {
        name: (value if isinstance(value, str) else float(value) + 0.0, unit)
        for name, (value, unit, _typed) in entries.items()
    }
