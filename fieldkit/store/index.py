"""Every trial and design in a few words, which stays quick with thousands."""

import datetime
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from fieldkit.designs.declaration import SITE
from fieldkit.store.designs import CURRENT_DESIGNS
from fieldkit.store.lookup import in_order
from fieldkit.store.revisions import ACTIVE
from fieldkit.store.tables import designs, findings, revisions


class IndexedTrial(NamedTuple):
    id: str
    campaign: str | None
    site: str | None
    date: datetime.date | None
    name: str
    kind: str
    worst_severity: str | None  # "error" or "warning"


class IndexedDesign(NamedTuple):
    id: int
    campaign: str | None
    name: str
    kind: str


def trial_index(connection: Connection) -> list[IndexedTrial]:
    query = select(findings.c.trial_id, func.min(findings.c.severity)).where(findings.c.severity != "note")
    worst_severity = {key: severity for key, severity in connection.execute(query.group_by(findings.c.trial_id))}  # noqa: C416
    columns = (revisions.c[name] for name in ("trial_id", "campaign", "site", "date", "name", "kind"))
    rows = in_order(list(connection.execute(ACTIVE.with_only_columns(*columns))))
    return [IndexedTrial._make((*row, worst_severity.get(row[0]))) for row in rows]


def design_index(connection: Connection) -> list[IndexedDesign]:
    """Those that a trial may name, so not sites' records."""
    rows = connection.execute(CURRENT_DESIGNS.where(designs.c.kind != SITE))
    return [IndexedDesign(row.id, row.campaign, row.name, row.kind) for row in rows]
