"""What a load would do, found without writing anything."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import Connection

from fieldkit.core.problems import Problem
from fieldkit.core.trial import Trial
from fieldkit.designs.declaration import Design, Prediction
from fieldkit.kinds.declaration import Evaluation
from fieldkit.store.context import fetch_campaign
from fieldkit.store.corrections import as_revision_of
from fieldkit.store.identities import replaced_in, sheet_ids, submission_id
from fieldkit.store.loading import LoadedTrial, Loader, State
from fieldkit.store.revisions import CURRENT
from fieldkit.store.rows import select_in
from fieldkit.store.tables import trials


@dataclass(frozen=True)
class Preview:
    """Trials as they would be stored. `evaluate` gives any of them its results, with all that the store holds."""

    trials: list[LoadedTrial]
    predictions: list[Prediction]
    problems: list[Problem]
    evaluate: Callable[[Trial], Evaluation]


def preview(connection: Connection, given: Sequence[Trial], fresh: Sequence[Design], campaign: str | None) -> Preview:
    loader = Loader()
    sheets = loader.without_conflicts(loader.without_outdated(connection, [e for e in given if not e.submission]))
    outdated = {each.id: each.trial for each in loader.loaded.trials}
    members = outdated | dict(zip(sheet_ids(connection, sheets), sheets, strict=True))
    sent = {submission_id(connection, each): each for each in given if each.submission}
    replaced = replaced_in(connection, sent.values())
    outdated |= {key: each for key, each in sent.items() if each.digest in replaced}
    members |= sent
    stored = {row.trial_id: row.digest for row in select_in(connection, CURRENT, trials.c.id, members)}
    designs = [replace(d, campaigns=own) for d in fresh if (own := loader.owners_of(connection, d, given, campaign))]
    whole = fetch_campaign(connection, members, fresh=designs)

    def state(key: str) -> State:
        if outdated.get(key) is members[key]:
            return "unchanged"
        return "new" if key not in stored else "unchanged" if stored[key] == members[key].digest else "revised"

    return Preview(
        [LoadedTrial(key, trial, state(key)) for key, trial in members.items()],
        whole.predictions((owner, design) for design in designs for owner in design.campaigns),
        loader.loaded.problems,
        whole.evaluate,
    )


def preview_revision(connection: Connection, before: Any, corrected: Trial) -> Preview:
    trial = as_revision_of(connection, before, corrected)
    would_be = LoadedTrial(before.trial_id, trial, "unchanged" if trial.digest == before.digest else "revised")
    return Preview([would_be], [], [], fetch_campaign(connection, {would_be.id: trial}).evaluate)
