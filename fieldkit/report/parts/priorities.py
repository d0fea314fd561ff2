"""Which findings matter most, and which trials miss their design."""

from collections.abc import Iterable
from enum import IntEnum, auto
from typing import NamedTuple

from fieldkit.campaign import OFF_DESIGN
from fieldkit.core.comparisons import Comparison
from fieldkit.core.findings import Finding, with_notes
from fieldkit.core.grouping import group_by
from fieldkit.core.outcome import Outcome
from fieldkit.core.verdicts import TrialVerdict
from fieldkit.kinds.declaration import Evaluation


class _Rank(IntEnum):
    QUESTION = auto()
    ERROR = auto()
    FAULT = auto()
    MISS = auto()  # it says that something is wrong, but not what
    DOUBT = auto()


class Concern(NamedTuple):
    outcome: Outcome
    finding: Finding
    notes: list[Finding]  # those that stand under it

    @property
    def is_fault(self) -> bool:
        """Of the system, and so to be fixed in the field."""
        return _Rank.ERROR < _rank(self.finding) < _Rank.DOUBT


def concerns(outcomes: Iterable[Outcome]) -> list[Concern]:
    """Questions and errors; then faults, missed designs and doubts, each by how far its trial falls short.

    A trial's diagnosed causes, which have a probability, come before its other faults and keep their order.
    """
    told = (Concern(each, *pair) for each in outcomes for pair in with_notes(each.findings))
    found = [each for each in told if each.finding.severity != "note"]
    return sorted(found, key=lambda c: (_rank(c.finding), -shortfall(c.outcome), c.finding.probability is None))


def by_outcome(found: Iterable[Concern]) -> list[list[Concern]]:
    return list(group_by(found, lambda concern: id(concern.outcome)).values())


def _rank(finding: Finding) -> _Rank:
    if finding.check.is_question:
        return _Rank.QUESTION
    if finding.severity == "error":
        return _Rank.ERROR
    if finding.code == OFF_DESIGN.code:
        return _Rank.MISS
    return _Rank.FAULT if finding.check.fault else _Rank.DOUBT


def with_verdict(evaluations: Iterable[Evaluation], verdict: TrialVerdict) -> list[Evaluation]:
    return [each for each in evaluations if each.verdict is verdict]


def first_miss(evaluation: Evaluation) -> Comparison | None:
    """The comparison that tells why a trial misses its design: a headline result's, where one does."""
    missed = [each for each in evaluation.comparisons.values() if each.falls_short and not each.in_doubt]
    return min(missed, key=lambda comparison: not comparison.result.spec.headline, default=None)


def shortfall(outcome: Outcome) -> float:
    """From 0 to 1: the larger of the share by which the design is missed and the share of water that is lost."""
    miss = first_miss(outcome) if isinstance(outcome, Evaluation) else None
    results = outcome.results
    if isinstance(outcome, Evaluation) and outcome.if_corrected and outcome.verdict is TrialVerdict.IN_DOUBT:
        results = {each.spec.name: each for each in outcome.if_corrected.results}  # a slip loses no water
    kept = results.get("du") or results.get("conveyance_efficiency")
    return min(max(_gap(miss) if miss else 0.0, 1 - kept.si.value if kept else 0.0), 1.0)


def _gap(miss: Comparison) -> float:
    """A result that is itself a share, such as a CV, misses by its points and not by a share of a small aim."""
    if miss.unit in ("", "%"):
        return abs(miss.measured - miss.predicted) / (100 if miss.unit else 1)
    return 1.0 if miss.deviation is None else abs(miss.deviation) / 100
