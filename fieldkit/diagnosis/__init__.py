"""Why a survey's emitters give what they do, with or without a design. docs/diagnosis.md has the method."""

import numpy as np

from fieldkit.core.language import N_
from fieldkit.diagnosis import causes, inconclusive, ranking
from fieldkit.diagnosis.faults import Catalogue
from fieldkit.diagnosis.search import Search
from fieldkit.diagnosis.symptoms import group_symptoms
from fieldkit.diagnosis.usual_block import UsualResiduals
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.emitters.emitter_survey import DU_CLASSES
from fieldkit.kinds.emitters.sample_limits import CLOGGING_UNSEEN, flag_sample_limits
from fieldkit.kinds.emitters.variation_parts import LEAST_READINGS
from fieldkit.kinds.evaluation import crash_as_finding
from fieldkit.methods.intervals import Estimate
from fieldkit.methods.outliers import find_outliers
from fieldkit.methods.patterns import chance_of_differences

STANDS_OUT = 0.05  # the chance of a pattern in mere scatter
LEAST_DROP = 0.1  # of the median flow, for one emitter to stand out
DIAGNOSIS_CHECKS = (*causes.CHECKS.values(), inconclusive.CANNOT_TELL, inconclusive.ALL_CLEAR, inconclusive.UNEXPLAINED)
METHOD = N_(
    "Diagnosis: each set of faults is fitted to the flows and heads, allowing for uneven ground, and weighed by "
    "Bayes' rule against the others and a sound block. The probabilities rest on fieldkit's own assumptions."
)


def finish_survey(out: Evaluation) -> None:
    """Once any design has had its say: diagnose a survey that none did, and put the symptoms under their causes."""
    if out.predicted is None:
        with crash_as_finding(out):
            _diagnose_without_design(out)
    group_symptoms(out)
    _retract_no_clogging(out)


def _retract_no_clogging(out: Evaluation) -> None:
    """Clogging too mild to single out any one emitter may still show as a pattern."""
    clogging = (causes.CHECKS[causes.Cause.CLOGGING], causes.CHECKS[causes.Cause.CLOGGED_ENDS])
    others = [each for each in out.findings if each.check is not CLOGGING_UNSEEN]
    if len(others) < len(out.findings) and any(each.check in clogging and not each.under for each in others):
        out.findings[:] = others
        du = out.results["du"]
        shares = Estimate(du.value, du.low, du.high).map(lambda percent: percent / 100)
        flag_sample_limits(len(out.detail.flows), shares, DU_CLASSES, False, out)


def _diagnose_without_design(out: Evaluation) -> None:
    """Only differences within the block can show, since nothing says what it should give."""
    if (out.detail.flows > 0).sum() < LEAST_READINGS:
        return
    residuals = UsualResiduals(out.detail)
    if not any(each.check.fault for each in out.findings) and _is_only_scatter(residuals):
        return
    search = Search(Catalogue(residuals))
    found = ranking.rank_causes(search)
    if any(each.is_named for each in found):
        ranking.add_causes(found, out)
        inconclusive.flag_rivals(search, found, out)
        out.add_method(METHOD)
        out.add_method(
            N_("There is no design, so the block is compared with a typical one of the same flow and pressure.")
        )


def _is_only_scatter(residuals: UsualResiduals) -> bool:
    """Most surveys are, and the search would take several times as long as the rest of their evaluation."""
    flows, is_flow = residuals.survey.flows / np.median(residuals.survey.flows), residuals.is_flow
    laterals, quarters = (
        residuals.lateral[is_flow],
        np.nan_to_num(3 * residuals.along[is_flow], nan=-1).round().astype(int),
    )
    chance = min(chance_of_differences(flows, laterals, quarters), chance_of_differences(flows, quarters, laterals))
    return chance > STANDS_OUT and not (find_outliers(flows, LEAST_DROP) & (flows < 1)).any()
