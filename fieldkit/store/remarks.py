"""Keeping a stored trial's remarks true to its latest reading. They are no part of its content, or of its digest."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection

from fieldkit.core.findings import Finding
from fieldkit.core.trial import Trial
from fieldkit.store import keys
from fieldkit.store.invalidation import invalidate
from fieldkit.store.revisions import remarks_json
from fieldkit.store.tables import revisions


def update_remarks(connection: Connection, revision: Any, sheet: Trial, stored_rows: Sequence[int] = ()) -> None:
    """`sheet` has the content of `revision`. `stored_rows` are those of its readings, if the sheet moved them."""
    text = remarks_json(_on_stored_rows(sheet, stored_rows) if stored_rows else sheet.remarks)
    if text != revision.remarks and not _is_export_of(revision, sheet):
        connection.execute(revisions.update().where(revisions.c.id == revision.id).values(remarks=text))
        invalidate(connection, [revision.trial_id])


def has_export_name(sheet: Trial, trial_id: str = "") -> bool:
    return sheet.source.name.endswith(f"-{(trial_id or keys.trial_id(sheet))[: keys.SHORT_ID]}.csv")


def _is_export_of(revision: Any, sheet: Trial) -> bool:
    """A sheet that fieldkit wrote holds the content alone, so it says nothing of the original's other cells."""
    from fieldkit.report.sheets import sheet_csv

    if sheet.source.digest == revision.file_digest:
        return False
    renamed = sheet.source.name != revision.file_name
    return (renamed and has_export_name(sheet, revision.trial_id)) or sheet.source.content == sheet_csv(sheet)


def _on_stored_rows(sheet: Trial, stored_rows: Sequence[int]) -> list[Finding]:
    """The stored rows stand, and `exclude` goes by them. A row that holds no reading has no counterpart."""
    moved = list(zip((reading.row for _table, reading in sheet.readings()), stored_rows, strict=True))
    return [
        replace(remark, rows=tuple(sorted({old for new, old in moved if new in remark.rows})))
        for remark in sheet.remarks
    ]
