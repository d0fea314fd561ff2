"""A submission of one of our forms, of any version. Only its raw readings are read, never its closing screen."""

import datetime
import re
from collections.abc import Iterable

from fieldkit.core.fields import EXCLUDE, GENERAL_FIELDS, NOTE, Field, Table
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.quantities import CLOCK
from fieldkit.kinds import all_kinds, find_kind
from fieldkit.kinds.declaration import Kind
from fieldkit.mobile import names
from fieldkit.readers.draft import Cell, Draft, DraftReading
from fieldkit.readers.importers.submissions.answers import is_bookkeeping, keep_unknown, locate, new_draft
from fieldkit.readers.importers.submissions.columns import column_of
from fieldkit.readers.importers.submissions.submission import Record, Submission, count_in, short_name

READINGS_LOST = check(
    "submission-readings-lost",
    "warning",
    N_("The form counted {counted} {counted:reading|readings}, but this file has only {count}."),
    N_("If they were not removed on purpose, export the submissions again and load the whole export."),
)

_FARTHEST_BACK = datetime.timedelta(hours=3)  # a corrected time lies no further before the reading above it
_DAY = datetime.timedelta(days=1)


def own_kind(submission: Submission) -> Kind | None:
    if name := submission.record.get(names.KIND):
        return find_kind(name)
    return next((kind for kind in all_kinds().values() if names.form_id(kind) == submission.form), None)


def own_draft(submission: Submission, kind: Kind) -> Draft:
    draft = new_draft(submission, kind)
    header = _answers(submission.record, kind, "", draft.extras)
    draft.header = _cells((*GENERAL_FIELDS, *kind.header), None, header, header)
    if (text := header.get(names.LOCATION)) and not locate(draft, text):
        keep_unknown(draft.extras, [(names.LOCATION, text)])
    row = 0
    for table in kind.tables:
        records = submission.record.repeats.get(table.name, [])
        counted = count_in(header.get(names.row_count(table))) or 0
        if not records and (counted or (submission.flat and table.required)):
            raise submission.lacks_readings()
        if len(records) < counted:
            draft.remarks.append(READINGS_LOST.found(count=len(records), counted=counted))
        draft.tables[table.name] = _readings(records, kind, table, header, row)
        row += len(records)
    added = {name: turns for name, turns in submission.record.repeats.items() if name not in kind.tables_by_name}
    keep_unknown(draft.extras, Record([], added).everything())
    return draft


def _answers(record: Record, kind: Kind, table: str, extras: dict[str, str]) -> dict[str, str]:
    """By question name. Those that the form does not have go to `extras`."""
    answers: dict[str, str] = {}
    for heading, text in record.answers:
        if not table and is_bookkeeping(heading, text):
            continue
        column = column_of(heading, kind.name, table)
        if column and column.question not in answers:
            answers[column.question] = column.choices.get(text, text)
        elif not column or column.question != names.WORKING:
            keep_unknown(extras, [(short_name(heading), text)])
    if table:
        keep_unknown(extras, Record([], record.repeats).everything())
    return answers


def _cells(
    fields: Iterable[Field], table: Table | None, answers: dict[str, str], units: dict[str, str]
) -> dict[str, Cell]:
    cells = {}
    for field in fields:
        name = names.question(field, table)
        if text := answers.get(name) or answers.get(names.word(name)):
            cells[field.name] = Cell(text, units.get(names.unit(name), ""))
    return cells


def _readings(
    records: list[Record], kind: Kind, table: Table, header: dict[str, str], rows_before: int
) -> list[DraftReading]:
    readings: list[DraftReading] = []
    clocks = {field.name: _Clock() for field in table.fields if field.quantity is CLOCK}
    for row, record in enumerate(records, rows_before + 1):
        extras: dict[str, str] = {}
        answers = _answers(record, kind, table.name, extras)
        for field, clock in clocks.items():
            name = names.question(table.by_name[field], table)
            answers[name] = clock.time(answers.get(name, ""), answers.get(names.corrected(name), ""))
        cells = _cells(table.fields, table, answers, header)
        note, excluded = (answers.get(names.question(field, table), "") for field in (NOTE, EXCLUDE))
        if cells and readings:
            cells |= {k: v for k, v in readings[-1].cells.items() if table.by_name[k].continues and k not in cells}
        if cells or note or excluded or extras:  # else it was opened by mistake
            readings.append(DraftReading(row, cells, None, note, excluded, extras))
    return readings


class _Clock:
    """The times of one column, in turn."""

    def __init__(self) -> None:
        self.before: datetime.datetime | None = None

    def time(self, stamp: str, corrected: str) -> str:
        """A corrected time has no date and, by some routes, no offset: it takes them from the stamps."""
        try:
            moment = datetime.datetime.fromisoformat(stamp) if stamp else None
            if corrected:
                moment = self._placed(datetime.time.fromisoformat(re.sub(r"^(?=\d:)", "0", corrected)), moment)
        except (ValueError, OverflowError):
            moment = None
        if moment is None:
            return corrected or stamp
        self.before = moment
        return moment.isoformat(timespec="milliseconds")

    def _placed(self, time: datetime.time, stamp: datetime.datetime | None) -> datetime.datetime | None:
        if not (near := self.before or stamp):
            return None
        earliest = near.replace(tzinfo=None) - (_FARTHEST_BACK if self.before else _DAY / 2)
        moment = earliest + (datetime.datetime.combine(earliest, time.replace(tzinfo=None)) - earliest) % _DAY
        return moment.replace(tzinfo=(stamp or near).tzinfo)
