"""Where the trials were made."""

from collections.abc import Sequence
from typing import NamedTuple

from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.kinds.declaration import Evaluation
from fieldkit.summaries import Summary


class Place(NamedTuple):
    name: str  # of the site, or of a trial that has none
    latitude: float
    longitude: float
    flagged: bool


def plan(evaluations: Sequence[Evaluation]) -> Summary | None:
    """A summary that is all figure, so only the report makes it. At a single site the trials are named."""
    located = [each for each in evaluations if each.trial.latitude is not None and each.trial.longitude is not None]
    one_site = len({each.trial.site for each in located}) == 1
    places = [_place(each, one_site) for each in located]
    title = Message(N_("Where the trials were done"))
    return Summary(name="plan", title=title, detail=places, fingerprint=repr(places)) if places else None


def _place(evaluation: Evaluation, one_site: bool) -> Place:
    trial = evaluation.trial
    assert trial.latitude is not None and trial.longitude is not None
    flagged = any(finding.severity != "note" for finding in evaluation.findings)
    return Place(trial.name if one_site else trial.site or trial.name, trial.latitude, trial.longitude, flagged)
