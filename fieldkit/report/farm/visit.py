"""A site's trials, sorted into how things stand now and how they stood before."""

import datetime
from collections.abc import Iterator
from itertools import pairwise

from fieldkit.campaign import Assessment
from fieldkit.core.outcome import Outcome
from fieldkit.core.spelling import folded
from fieldkit.designs.declaration import Prediction
from fieldkit.designs.site import Farm
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.parts.priorities import Concern, concerns, shortfall
from fieldkit.summaries.headlines import natural_sort_key
from fieldkit.summaries.over_time import repeats

WATERING = ("emitter-survey", "pivot", "catch-can", "traveller", "furrow")
ONE_VISIT = datetime.timedelta(days=14)  # trials with different names within it are of different parts of the farm


class Visit:
    """`present` comes in the order of telling: what waters the crop first, and of that the worst."""

    def __init__(self, assessment: Assessment) -> None:
        self.evaluations = sorted(assessment.evaluations, key=_order)
        self.site = self.evaluations[0].trial.site or ""
        self.farm: Farm | None = next((each.farm for each in self.evaluations if each.farm), None)
        repeated = list(self._repeated())
        self._before = {id(later): earlier for earlier, later in repeated}
        past = {id(earlier) for earlier, _later in repeated}
        self.present = [each for each in self.evaluations if id(each) not in past]
        in_use = {each.design for each in self.present}
        self.designs = [each for each in assessment.predictions if each.design.name in in_use]

    @property
    def lead(self) -> Evaluation | Prediction:
        """What the first page is about. The gaugings of a canal say most when they are taken together."""
        first, names = self.present[0], {folded(each.trial.name) for each in self.present}
        canals = (each for each in self.designs if each.design.kind == "canal" and each.results)
        whole = (each for each in canals if names.issuperset(map(folded, each.design.trial_names)))
        return first if _importance(first) < 2 else next(whole, first)

    def before(self, evaluation: Evaluation) -> Evaluation | None:
        return self._before.get(id(evaluation))

    def concerns(self) -> list[Concern]:
        """A design's findings count where they are faults, and where all that it draws on is this site's."""
        names = {folded(each.trial.name) for each in self.evaluations}
        own = [
            each for each in self.designs if each.design.kind != "canal" or names & _gaugings(each) == _gaugings(each)
        ]
        of_designs = [each for each in concerns(own) if each.is_fault]
        return [*concerns(self.present), *of_designs]

    def name(self, outcome: Outcome) -> str:
        """Empty where there is only one thing that could be meant."""
        return outcome.trial.name if isinstance(outcome, Evaluation) and len(self.present) > 1 else ""

    def _repeated(self) -> Iterator[tuple[Evaluation, Evaluation]]:
        """Each trial that was done again, with its next repeat."""
        for series in repeats([each for each in self.evaluations if each.trial.date]):
            for earlier, later in pairwise(series):
                assert earlier.trial.date and later.trial.date
                gap = later.trial.date - earlier.trial.date
                if gap > (
                    datetime.timedelta() if folded(earlier.trial.name) == folded(later.trial.name) else ONE_VISIT
                ):
                    yield earlier, later


def _gaugings(canal: Prediction) -> set[str]:
    return set(map(folded, canal.design.trial_names))


def _importance(evaluation: Evaluation) -> int:
    kind = evaluation.trial.kind
    return 0 if kind in WATERING else 1 if kind == "pump" else 2 if find_kind(kind).family == "gauging" else 3


def _order(each: Evaluation) -> tuple[object, ...]:
    has_fault = any(finding.check.fault for finding in each.flags)
    worst = (not each.results, not has_fault, -shortfall(each))
    return (_importance(each), *worst, natural_sort_key(each.trial.name), str(each.trial.date), each.trial.digest)
