"""What a careful engineer would point out."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from fieldkit.core.display import capitalised, rows_text
from fieldkit.core.language import N_, Label, _
from fieldkit.core.messages import Message, from_records, to_records

Severity: TypeAlias = Literal["note", "warning", "error"]
SEVERITIES: dict[Severity, str] = {"error": N_("error"), "warning": N_("warning"), "note": N_("note")}

CHECKS: dict[str, "Check"] = {}


class SharedRow(int):
    """The number of a row that holds several readings, as a grid's does, with the column of the one that is meant."""

    column: int

    @classmethod
    def of(cls, row: int, column: int) -> "SharedRow":
        shared = cls(row)
        shared.column = column
        return shared


@dataclass(frozen=True)
class NamedReading:
    row: int
    column: int | None = None
    name: Label | None = None  # lateral 3, emitter 12


@dataclass(frozen=True)
class Check:
    """One sort of finding: a stable code, what was seen, what to do, and where its threshold comes from.

    A warning leaves the results in place; an error withholds those that it spoils.
    """

    code: str
    severity: Severity
    text: str
    advice: str
    source: str = ""
    fault: bool = False  # of the irrigation system or its design; any other finding is about the measurement
    brief: str = ""  # what was seen, without its evidence, for a list
    is_question: bool = False  # the results hang on its answer, so it comes before all else

    def found(self, rows: Iterable[int] = (), /, **values: object) -> "Finding":
        given = list(rows)
        cells = sorted({(int(row), row.column) for row in given if isinstance(row, SharedRow)})
        readings = tuple(NamedReading(*cell) for cell in cells)
        return Finding(self, values, tuple(sorted({int(row) for row in given})), readings=readings)


def check(
    code: str, severity: Severity, text: str, advice: str, source: str = "", *, fault: bool = False, brief: str = ""
) -> Check:
    """Declare a check, so that a stored finding with its code takes today's wording."""
    declared = Check(code, severity, text, advice, source, fault, brief)
    if CHECKS.setdefault(code, declared) != declared:
        raise ValueError(f"two checks have the code {code}")
    return declared


def declared_check(code: str, values: Collection[str]) -> Check | None:
    """Today's check of a stored finding, unless it is retired or now words values that were not stored."""
    found = CHECKS.get(code)
    return (
        found
        if found and all(name in values for name in re.findall(r"{(\w+)[:}]", found.text + found.advice))
        else None
    )


@dataclass(frozen=True)
class Finding:
    check: Check
    values: Mapping[str, object] = field(default_factory=dict)
    rows: tuple[int, ...] = ()
    probability: float | None = None  # of a diagnosed cause
    under: str = ""  # the code of the finding that explains it, which makes it a note
    readings: tuple[NamedReading, ...] = ()  # those that it means, of the readings on its rows
    named: Message | None = None  # their names, in short

    def __eq__(self, other: object) -> bool:
        """As with messages, a list among the values equals a tuple."""
        return isinstance(other, Finding) and self._compared() == other._compared()

    def _compared(self) -> object:
        return self.to_record(), self.probability, self.under

    @property
    def code(self) -> str:
        return self.check.code

    @property
    def severity(self) -> Severity:
        return "note" if self.under else self.check.severity

    @property
    def text(self) -> str:
        return str(Message(self.check.text, **self.values)).rstrip()

    @property
    def brief(self) -> str:
        return str(Message(self.check.brief, **self.values)) if self.check.brief else self.text

    @property
    def where(self) -> str:
        """`lateral 3, emitter 12 (row 14)`, or the rows alone where the readings have no names."""
        if self.named:
            return f"{self.named} ({rows_text(self.rows)})" if self.rows else str(self.named)
        if len(self.readings) == len(self.rows) == 1 and (column := self.readings[0].column):
            return _("row {row}, column {column}").format(row=self.rows[0], column=column)
        return rows_text(self.rows)

    @property
    def as_note(self) -> str:
        """Its line under the finding that explains it."""
        return f"{capitalised(self.where)}: {self.brief}" if self.where else self.brief

    @property
    def before_notes(self) -> str:
        return _("If it is right as written, then:") if self.check.is_question else ""

    @property
    def badge(self) -> str:
        return _("question") if self.check.is_question else _(SEVERITIES[self.severity])

    @property
    def advice(self) -> str:
        return str(Message(self.check.advice, **self.values))

    @property
    def message(self) -> str:
        return f"{self.text} {self.advice}".rstrip()

    def line(self, text: str) -> str:
        """`warning (row 7): …`, where there is only plain text."""
        if self.named:
            return f"{self.badge}, {self.where}: {text}"
        return f"{self.badge} ({self.where}): {text}" if self.rows else f"{self.badge}: {text}"

    def to_record(self) -> dict[str, Any]:
        """JSON data for the store. The wording goes along for a later version that has retired the code."""
        return {
            "code": self.code,
            "severity": self.severity,
            "values": to_records(self.values),
            "rows": list(self.rows),
            "wording": [self.check.text, self.check.advice],
        }

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "Finding":
        known = declared_check(record["code"], record["values"]) or Check(
            record["code"], record["severity"], *record["wording"]
        )
        return cls(known, from_records(record["values"]), tuple(record["rows"]))


class FindingError(Exception):
    """Ends an evaluation or a prediction with this finding. The results and findings made so far are kept."""

    def __init__(self, what: Check, rows: Iterable[int] = (), /, **values: object) -> None:
        super().__init__(what.code)
        self.finding = what.found(rows, **values)


def by_severity(findings: Iterable[Finding]) -> list[Finding]:
    """Questions, errors, warnings and notes, each in the order in which they came."""
    return sorted(findings, key=lambda each: (not each.check.is_question, list(SEVERITIES).index(each.severity)))


def with_notes(findings: Sequence[Finding]) -> list[tuple[Finding, list[Finding]]]:
    """Each finding that stands on its own, with those that stand under it.

    What hangs on several questions follows the last. A note whose parent is not among them stands on its own.
    """
    parents: dict[str, int] = {}
    for place, each in enumerate(findings):
        if not each.under and (each.code not in parents or each.check.is_question):
            parents[each.code] = place
    notes: dict[int, list[Finding]] = {place: [] for place, each in enumerate(findings) if each.under not in parents}
    for each in sorted(findings, key=lambda each: (each.probability is None, each.check.severity == "note")):
        if each.under in parents:
            notes[parents[each.under]].append(each)
    return [(findings[place], own) for place, own in notes.items()]
