"""What every logger's file is brought to: channels, and rows with a time and a value for each."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from fieldkit.core.findings import Finding, check
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError
from fieldkit.readers import limits
from fieldkit.readers.refusals import refusal_at

EXPORT_AGAIN = N_("Export it from the logger's program again.")

LAST_ROW_CUT = check(
    "logger-row-cut",
    "warning",
    N_("The file ends in the middle of a row, which was left out."),
    N_("If the record should go on, copy the file again."),
)

# A sealed sensor feels the air as well as the water, and its file need not say whether the air was taken off.
Measure = Literal["level", "sealed level", "absolute", "air", ""]


class Channel(NamedTuple):
    written: str  # its heading in the file
    name: str
    unit: str
    measure: Measure = ""  # where the format says


class Record(NamedTuple):
    row: int
    time: str  # with its date, as written
    values: list[str]  # one for each channel


@dataclass
class Log:
    row: int  # of the headings
    channels: list[Channel]
    records: list[Record] = field(default_factory=list)
    site: str = ""
    separator: str = ","  # a hint of the decimal mark, where the numbers do not show it
    time_headings: tuple[str, ...] = ()
    remarks: list[Finding] = field(default_factory=list)


def split(lines: list[str], top: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    """The number and the cells of each filled line from `top` on. No logger writes a cell of several lines."""
    limits.check_extent(len(lines), 0, sum(line.count(separator) for line in lines))
    for row, line in enumerate(lines[top:], top + 1):
        try:
            cells = next(csv.reader([line], delimiter=separator)) if '"' in line else line.split(separator)
        except csv.Error:
            raise damaged(N_("part of this row"), row) from None
        limits.check_extent(0, len(cells), 0)
        if any(cells := [cell.strip() for cell in cells]):
            yield row, cells


def whole_rows(rows: list[tuple[int, list[str]]], width: int, log: Log) -> Iterator[tuple[int, list[str]]]:
    """The rows, which must have `width` cells. A download that was broken off may have cut the last."""
    for row, cells in rows:
        if len(cells) >= width and not any(cells[width:]):
            yield row, cells[:width]
        elif len(cells) < width and row == rows[-1][0]:
            log.remarks.append(LAST_ROW_CUT.found([row]))
        else:
            cause = N_("The row has {count} {count:cell|cells}, but the logger has {width} {width:heading|headings}.")
            raise refusal_at(row, cause, EXPORT_AGAIN, count=len(cells), width=width)


def name_and_unit(heading: str) -> tuple[str, str]:
    """Of `Pressure[cm]` or `Temp, (*F)`."""
    parts = re.fullmatch(r"(.*)[(\[]([^()\[\]]*)[)\]]", heading[:200])
    return (parts[1].strip(", "), parts[2].strip()) if parts else (heading, "")


def damaged(lacking: str, row: int | None = None) -> InputError:
    cause = N_("The logger's file is cut short or damaged: it lacks {what}.")
    return refusal_at(row, cause, EXPORT_AGAIN, what=Message(lacking))
