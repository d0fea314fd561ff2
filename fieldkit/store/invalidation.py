"""Keeping results up to date, at a cost that follows the change and not the size of the store."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import nullcontext
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeAlias

from sqlalchemy import Connection, select

from fieldkit.campaign import Cache, Campaign, method_version
from fieldkit.core.grouping import group_by
from fieldkit.core.language import use_locale
from fieldkit.core.progress import Progress
from fieldkit.core.trial import Trial
from fieldkit.core.workers import Workers
from fieldkit.store.context import dependency_keys, fetch_campaign
from fieldkit.store.copies import copy_keys
from fieldkit.store.database import Database
from fieldkit.store.keys import farm_key, runs_key
from fieldkit.store.results import result_rows
from fieldkit.store.revisions import ACTIVE, read_trials, remarks_json
from fieldkit.store.rows import batches, insert_plain, key_of, select_in
from fieldkit.store.tables import (
    comparisons,
    dependencies,
    evaluations,
    exclusions,
    findings,
    results,
    revisions,
    trials,
)

Share: TypeAlias = tuple[list[str], Campaign]  # the ids of its trials
RowsByTable: TypeAlias = dict[str, list[tuple[Any, ...]]]
Evaluators: TypeAlias = Workers[Share, RowsByTable]

WORTH_A_PROCESS = 200  # trials; starting one costs about as much as evaluating these
MOST_PROCESSES = 4  # beyond these, they would wait for the one that writes
SHARE = 15  # trials that a process is given at once
_KEYED = select(trials.c.name_key, trials.c.site_key, revisions.c.site, revisions.c.kind).join_from(
    trials, revisions, trials.c.revision_id == revisions.c.id
)


@cache
def results_version() -> str:
    """A fingerprint of the methods, and of the code that fetches what they are given and records what they give."""
    names = ("store/context.py", "store/results.py", "store/copies.py", "summaries/copies.py")
    sources = ((Path(__file__).parents[1] / name).read_text(encoding="utf-8") for name in names)
    return key_of(method_version(), *sources)


def invalidate(connection: Connection, trial_ids: Collection[str] = (), keys: Iterable[str] = ()) -> None:
    """Take back the results of these trials, and of all that rest on them or on the keys.

    Whatever changes a trial or a design calls this in the same transaction.
    """
    touched = set(keys)
    for row in select_in(connection, _KEYED, trials.c.id, trial_ids):
        touched |= {row.name_key, row.site_key, runs_key(row.site, row.kind), farm_key(row.site, row.kind)}
    dependants = select_in(connection, select(dependencies.c.trial_id), dependencies.c.key, touched)
    for batch in batches({*trial_ids, *(trial_id for (trial_id,) in dependants)}):
        _clear(connection, batch, "")


def _clear(connection: Connection, trial_ids: list[str], version: str) -> None:
    for table in (evaluations, results, findings, comparisons, dependencies):
        connection.execute(table.delete().where(table.c.trial_id.in_(trial_ids)))
    connection.execute(trials.update().where(trials.c.id.in_(trial_ids)).values(method_version=version))


def outdated(connection: Connection, among: list[str] | None = None) -> list[str]:
    """Without `among`, they come site by site."""
    version, column = results_version(), trials.c.method_version
    counting = ACTIVE.with_only_columns(trials.c.id, revisions.c.site)
    if among:
        return list(connection.scalars(counting.where(trials.c.id.in_(among), column != version)))
    # Two ranges, since an index does not serve "not equal".
    rows = connection.execute(counting.where(column < version).union_all(counting.where(column > version)))
    return [row.id for row in sorted(rows, key=lambda row: row.site or "")]


def start_evaluators(count: int, cache: Cache | None) -> Evaluators:
    """For so many trials. Another process could not fill a cache."""
    return Workers(_evaluated, 1 if cache else min(count // WORTH_A_PROCESS, MOST_PROCESSES))


def refresh(
    database: Database,
    in_memory: Mapping[int, Trial] | None = None,
    progress: Progress | None = None,
    cache: Cache | None = None,
    started: Evaluators | None = None,
) -> None:
    """Evaluate every trial that lacks today's results. `in_memory`, by revision id, need not be read back."""
    with database.reading() as connection:
        pending = outdated(connection)
    fetch, done = partial(_fetch, dict(in_memory or {})), 0
    with nullcontext(started) if started else start_evaluators(len(pending), cache) as workers:
        for batch in batches(pending):
            with database.writing() as connection, use_locale("en", "si"):
                due = outdated(connection, batch)
                shares = []
                for rows in _shares(select_in(connection, ACTIVE, trials.c.id, due)):
                    members = dict(zip((row.trial_id for row in rows), fetch(connection, rows), strict=True))
                    shares.append(([*members], fetch_campaign(connection, members, fetch=fetch, cache=cache)))
                _clear(connection, due, results_version())
                for _share, tables in workers.each(shares):
                    for name, rows in tables.items():
                        insert_plain(connection, trials.metadata.tables[name], rows)
            done += len(batch)
            if progress:
                progress(done, len(pending))


def _shares(rows: Iterable[Any]) -> list[list[Any]]:
    """A site stays whole, since its trials draw on one another."""
    shares: list[list[Any]] = []
    for together in group_by(rows, lambda row: row.site or row.trial_id).values():
        if not shares or len(shares[-1]) >= SHARE:
            shares.append([])
        shares[-1] += together
    return shares


def _evaluated(share: Share) -> RowsByTable:
    ids, campaign = share
    members = dict(zip(ids, campaign.trials, strict=True))
    rows = result_rows({key: campaign.evaluate(trial) for key, trial in members.items()})
    rows[dependencies] = [
        (key, on) for key, trial in members.items() for on in dependency_keys(campaign, trial) | copy_keys(trial)
    ]
    return {table.name: own for table, own in rows.items()}


def _fetch(in_memory: dict[int, Trial], connection: Connection, rows: Sequence[Any]) -> list[Trial]:
    """A revision never changes, but for its exclusions and its remarks."""
    column = exclusions.c.revision_id
    touched = {each for (each,) in select_in(connection, select(column), column, (row.id for row in rows))}
    missing = [
        row
        for row in rows
        if row.id in touched or row.id not in in_memory or row.remarks != remarks_json(in_memory[row.id].remarks)
    ]
    in_memory.update(zip((row.id for row in missing), read_trials(connection, missing), strict=True))
    return [in_memory[row.id] for row in rows]
