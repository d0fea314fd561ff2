"""Finding stored trials and campaigns."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection, or_, select

from fieldkit.core.language import N_
from fieldkit.core.problems import refusal
from fieldkit.core.selection import Selection
from fieldkit.core.spelling import folded, nearest
from fieldkit.kinds import find_kind
from fieldkit.store.keys import SHORT_ID, design_key, name_key
from fieldkit.store.revisions import ACTIVE, CURRENT
from fieldkit.store.rows import select_in
from fieldkit.store.tables import dependencies, designs, revisions, trials

_MOST_SHOWN = 12


def find_trial(connection: Connection, typed: str, campaign: str | None = None, *, withdrawn: bool = False) -> Any:
    """The revision in force of the one trial with this name, or whose id starts so.

    Among namesakes it is the one that counts, or, with `withdrawn`, the one that does not.
    """
    rows = list(connection.execute(CURRENT.where(trials.c.name_key == name_key(typed))))
    if re.fullmatch(r"[0-9a-f]{6,16}", typed):
        by_id = connection.execute(CURRENT.where(trials.c.id.between(typed.ljust(16, "0"), typed.ljust(16, "f"))))
        rows = list({row.id: row for row in (*rows, *by_id)}.values())
        rows = [row for row in rows if row.trial_id == typed] or rows
    if campaign:
        wanted = campaign_called(connection, campaign)
        rows = [row for row in rows if row.campaign == wanted]
    rows = [row for row in rows if row.name == typed] or rows
    rows = [row for row in rows if bool(row.withdrawn) == withdrawn] or rows
    if len(rows) == 1:
        return rows[0]
    if rows:
        raise refusal(
            N_('"{trial}" matches {count} {count:trial|trials}: {choices}.'),
            N_("Give the id in place of the name; `fieldkit list` shows them all."),
            trial=typed,
            count=len(rows),
            choices=[_described(row) for row in in_order(rows)[:_MOST_SHOWN]],
        )
    suggestion = nearest(typed, connection.scalars(CURRENT.with_only_columns(revisions.c.name).distinct()))
    suggestion = None if suggestion == typed else suggestion
    raise refusal(
        N_('No trial "{trial}" was found.'),
        N_('Did you mean "{suggestion}"?') if suggestion else N_("`fieldkit list` shows the trials."),
        trial=typed,
        suggestion=suggestion,
    )


def _described(row: Any) -> str:
    about = ", ".join(str(each) for each in (row.kind, row.campaign, row.site, row.date) if each)
    return f"{row.trial_id[:SHORT_ID]} ({about})"


def all_campaigns(connection: Connection, held: Any = ACTIVE) -> list[str]:
    of_trials = connection.scalars(held.with_only_columns(revisions.c.campaign).distinct()).all()
    return sorted(filter(None, {*of_trials, *connection.scalars(select(designs.c.campaign))}), key=_natural)


def all_sites(connection: Connection) -> set[str]:
    return set(filter(None, connection.scalars(ACTIVE.with_only_columns(revisions.c.site).distinct())))


def campaigns_of(connection: Connection, trial_ids: list[str]) -> set[str | None]:
    query = CURRENT.with_only_columns(revisions.c.campaign).distinct()
    return {campaign for (campaign,) in select_in(connection, query, trials.c.id, trial_ids)}


def campaigns_naming(connection: Connection, design: str, kind: str) -> set[str | None]:
    query = CURRENT.with_only_columns(revisions.c.campaign).join(dependencies, dependencies.c.trial_id == trials.c.id)
    return set(connection.scalars(query.where(dependencies.c.key == design_key(design, kind)).distinct()))


def campaign_called(connection: Connection, typed: str) -> str:
    known = all_campaigns(connection, CURRENT)
    matches = [name for name in known if name == typed] or [name for name in known if folded(name) == folded(typed)]
    if len(matches) == 1:
        return matches[0]
    raise refusal(
        N_('The store has no campaign "{campaign}".'),
        N_("Write one of: {choices}.") if known else N_("Leave out --campaign."),
        campaign=typed,
        choices=known,
    )


def site_called(connection: Connection, typed: str) -> str:
    known = all_sites(connection)
    if matches := [name for name in known if folded(name) == folded(typed)]:
        return typed if typed in matches else min(matches)
    suggestion = nearest(typed, known)
    raise refusal(
        N_('The store has no trial at a site called "{site}".'),
        N_('Did you mean "{suggestion}"?') if suggestion else N_("`fieldkit list` shows the trials."),
        site=typed,
        suggestion=suggestion,
    )


def as_stored(connection: Connection, typed: Selection) -> Selection:
    """With its names spelt as the store has them."""
    return replace(
        typed,
        campaign=typed.campaign and campaign_called(connection, typed.campaign),
        site=typed.site and site_called(connection, typed.site),
        kind=typed.kind and find_kind(typed.kind).name,
    )


def selected(connection: Connection, selection: Selection, *, withdrawn: bool) -> list[Any]:
    return [row for row in select_trials(connection, withdrawn=withdrawn) if selection.holds(row)]


def select_trials(
    connection: Connection,
    campaigns: Collection[str | None] | None = None,
    site: str | None = None,
    kind: str | None = None,
    *,
    withdrawn: bool = False,
) -> list[Any]:
    """Revisions in force of the trials that count, or else of the withdrawn, in the order in which they are shown."""
    query = CURRENT.where(trials.c.withdrawn.is_not(None)) if withdrawn else ACTIVE
    if campaigns is not None:
        named = revisions.c.campaign.in_([name for name in campaigns if name])
        query = query.where(or_(named, revisions.c.campaign.is_(None)) if None in campaigns else named)
    if kind:
        query = query.where(revisions.c.kind == find_kind(kind).name)
    return in_order([row for row in connection.execute(query) if not site or folded(row.site or "") == folded(site)])


def in_order(rows: list[Any]) -> list[Any]:
    def order(row: Any) -> tuple[object, ...]:
        return _natural(row.campaign), _natural(row.site), str(row.date or ""), _natural(row.name), row.trial_id

    return sorted(rows, key=order)


def _natural(text: str | None) -> tuple[str, str]:
    """So that "Lateral 2" comes before "Lateral 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), (text or "").casefold()), text or ""
