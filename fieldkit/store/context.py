"""Fetching all that some trials' evaluation draws on, and no more of the store than that."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sqlalchemy import Connection

from fieldkit.campaign import Cache, Campaign, earlier_kind
from fieldkit.core.grouping import group_by
from fieldkit.core.trial import Trial
from fieldkit.designs.declaration import SITE, Design
from fieldkit.store.designs import stored_designs
from fieldkit.store.keys import design_key, farm_key, name_key, runs_key, site_key
from fieldkit.store.lookup import all_sites
from fieldkit.store.revisions import ACTIVE, read_trials
from fieldkit.store.rows import select_in
from fieldkit.store.tables import revisions, trials


def fetch_campaign(
    connection: Connection,
    members: Mapping[str, Trial],
    design_keys: Sequence[str] = (),
    *,
    fresh: Sequence[Design] = (),
    fetch: Callable[[Connection, Sequence[Any]], list[Trial]] = read_trials,
    cache: Cache | None = None,
) -> Campaign:
    """Of `members`, which are trials by id. The designs with `design_keys` are fetched though none names them."""
    keys = [*design_keys, *(design_key(each.name, each.kind) for each in fresh)]
    keys += [key for trial in members.values() for key in _design_keys(trial)]
    campaign = Campaign(members.values(), fresh, stored=stored_designs(connection, keys), cache=cache)
    sites = {site_key(trial, kind) for trial in campaign.trials for kind in campaign.neighbour_kinds(trial)}
    rows = [
        *select_in(connection, ACTIVE, trials.c.site_key, sites),
        *select_in(connection, ACTIVE, trials.c.name_key, map(name_key, campaign.named_trials)),
    ]
    for kind, runs in group_by(campaign.trials, earlier_kind).items():
        if kind:
            rows += select_in(
                connection, ACTIVE.where(revisions.c.kind == kind), revisions.c.site, {t.site for t in runs}
            )
    if farms := {farm_key(trial.site, kind) for trial in campaign.trials for kind in campaign.farm_kinds(trial)}:
        kinds = {kind for trial in campaign.trials for kind in campaign.farm_kinds(trial)}
        tests = ACTIVE.where(revisions.c.kind.in_(kinds))
        places = connection.execute(tests.with_only_columns(revisions.c.site, revisions.c.kind).distinct())
        spellings = {site for site, kind in places if farm_key(site, kind) in farms}
        rows += select_in(connection, tests, revisions.c.site, spellings)
    if fresh or design_keys:  # a record among them may be of a site that no member is at
        campaign.sites |= all_sites(connection)
    campaign.draw_on(fetch(connection, list({row.id: row for row in rows if row.trial_id not in members}.values())))
    return campaign


def dependency_keys(campaign: Campaign, trial: Trial) -> set[str]:
    """Of the designs and trials whose coming or changing would change this trial's results."""
    design = campaign.design_of(trial)
    keys = {site_key(trial, kind) for kind in campaign.neighbour_kinds(trial)}
    keys |= {runs_key(trial.site, kind)} if (kind := earlier_kind(trial)) else set()
    keys |= {name_key(name) for name in (design.trial_names if design else ())}
    keys |= {farm_key(trial.site, kind) for kind in campaign.farm_kinds(trial)}
    return keys | {*_design_keys(trial)}


def _design_keys(trial: Trial) -> list[str]:
    """Of the design that it names, and of its site's record."""
    return [design_key(name, kind) for name, kind in ((trial.design, ""), (trial.site, SITE)) if name]
