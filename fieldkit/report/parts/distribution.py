"""How DU is spread over the sites, for each type of system."""

from collections.abc import Sequence
from typing import NamedTuple

from fieldkit.core.grouping import group_by
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.results import RatingScale
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.emitters.emitter_survey import DU_CLASSES
from fieldkit.kinds.sprinklers.uniformity import DU_SCALE
from fieldkit.summaries import Summary

FEWEST = 3  # values that are worth a figure

# By the family of the kind. Each type has its own classes, so their DUs are not set on one line.
_SYSTEMS = {
    "emitters": (Label("Drip and micro", "Goteo y micro"), DU_CLASSES),
    "sprinklers": (Label("Sprinklers", "Aspersión"), DU_SCALE),
    "surface": (Label("Surface", "Gravedad"), None),
}


class System(NamedTuple):
    label: Label
    classes: RatingScale | None
    dus: list[float]  # fractions, rising


def du_distribution(present: Sequence[Evaluation]) -> Summary | None:
    """A summary that is all figure. A site counts once for each type, with its lowest DU; a DU in doubt does not."""
    rated = (each for each in present if "du" in each.results and not each.results["du"].in_doubt)
    families = group_by(rated, lambda each: find_kind(each.trial.kind).family)
    systems = []
    for family, (label, classes) in _SYSTEMS.items():
        sites = group_by(families.get(family, []), lambda each: each.trial.site or id(each))
        if dus := sorted(min(each.results["du"].si.value for each in trials) for trials in sites.values()):
            systems.append(System(label, classes, dus))
    if sum(len(each.dus) for each in systems) < FEWEST:
        return None
    title = Message(N_("Uniformity across sites"))
    return Summary(name="du-distribution", title=title, detail=systems, fingerprint=repr(systems))
