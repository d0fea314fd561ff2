"""Trials set beside a block's prediction: emitter surveys, catch cans, and gaugings of its inflow."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.spelling import folded
from fieldkit.designs.block.diagnosis import diagnose
from fieldkit.designs.block.operation import Operation, Plan, operate, with_law_uncertainty
from fieldkit.designs.block.residuals import DesignResiduals
from fieldkit.designs.block.sampling import Sample, locate
from fieldkit.designs.declaration import Prediction, Trials, add_comparisons
from fieldkit.diagnosis.causes import CHECKS, Cause
from fieldkit.kinds import inputs_of
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.emitters.emitter_survey import Survey
from fieldkit.methods import uniformity
from fieldkit.methods.intervals import Estimate, from_half_width, seeded_rng, with_relative_uncertainty

GAUGINGS = ("volumetric", "venturi", "orifice", "pitot", "trajectory", "weir", "flume")
METER_ERROR = 0.05  # of an inflow read from a water meter, at 95 %
DRAWS = 400
UNKNOWN_CV = Estimate(0.0, 0.0, 0.07)  # from identical emitters to the end of the "average" class
_MOST_VALUES = 400_000  # bounds the draws of a very large survey

HEAD_ASSUMED = check(
    "survey-inlet-head-assumed",
    "note",
    N_("The survey gives no inlet head, so it is compared at the design's {head}."),
    N_("Record the inlet head: without it, low pressure cannot be told from clogging."),
)
HEAD_DIFFERS = check(
    "survey-inlet-head-differs",
    "note",
    N_("The inlet head was {measured}, but the design calls for {designed}. The comparison uses the measured head."),
    N_(
        "At the design's head these emitters should give {flow}. If the block usually runs like this, check its water "
        "supply."
    ),
)
OUTSIDE = check(
    "survey-outside-design",
    "warning",
    N_(
        "{count} {count:reading lies|readings lie} outside the design, which goes up to lateral {laterals} and emitter "
        "{emitters}."
    ),
    N_("Check the numbers, the side and the design. These readings were compared with the block as a whole."),
)
UNPLACED = check(
    "survey-unplaced",
    "note",
    N_("{count} of {total} {total:reading|readings} cannot be matched to a single emitter of the design."),
    N_(
        "Each was compared with every emitter that it could be. Record the lateral and the emitter as numbers, and the "
        "side."
    ),
)
FROM_ZERO = check(
    "survey-numbered-from-zero",
    "note",
    N_("{field} is numbered from 0, so its 0 was taken as the first of the design, its 1 as the second, and so on."),
    N_("Findings and figures keep the sheet's numbers. If the 0 is a mistake, correct it."),
)
NO_MANUFACTURE = check(
    "survey-cv-unknown",
    "note",
    N_(
        "The design does not give the emitters' manufacturing variation (CV). It therefore assumes identical emitters, "
        "which real ones never are, and that variation cannot be separated from clogging or wear."
    ),
    N_(
        "Add the emitters' manufacturing CV to the design, from the catalogue or from a calibration of several "
        "emitters."
    ),
)
SURVEY_DRY = check(
    "survey-predicted-dry",
    "warning",
    N_("At an inlet head of {head} the design leaves all these emitters dry."),
    N_("Check the inlet head and its unit, and the design's slopes."),
)
COMPARISON_CHECKS = (HEAD_ASSUMED, HEAD_DIFFERS, OUTSIDE, UNPLACED, FROM_ZERO, NO_MANUFACTURE, SURVEY_DRY)


@dataclass(frozen=True)
class SurveyPrediction:
    """A survey's `predicted`: the block at the survey's own inlet head, and where its readings lie."""

    operation: Operation
    sample: Sample
    residuals: DesignResiduals | None = None  # where there was a diagnosis


def compare_survey(prediction: Prediction, evaluation: Evaluation, trials: Trials) -> None:
    plan: Plan | None = prediction.detail
    survey: Survey | None = evaluation.detail
    if plan is None or survey is None:
        return
    block, head = plan.block, survey.inlet_head
    if (operation := plan.operation if head is None else operate(block, head)) is None:
        return
    sample = locate(block, survey)
    evaluation.predicted = SurveyPrediction(operation, sample)

    run = plan.run if head is None else partial(operate, inlet_head=head)
    with_cv = replace(operation, block=replace(block, cv=block.cv or UNKNOWN_CV))
    estimates = with_law_uncertainty(with_cv, run, lambda each: _expected(each, sample, survey))
    add_comparisons(evaluation, prediction.design, estimates.items())
    evaluation.add_method(
        N_(
            "The design is solved at an inlet head of {head} and read at the emitters that were measured. Where the "
            "manufacturing CV is known, the predicted uniformity is the mean of seeded samples that include it."
        ),
        head=Amount(operation.inlet_head, "m", "psi"),
    )
    designed = plan.operation
    if designed and abs(operation.inlet_head / designed.inlet_head - 1) <= prediction.design.tolerance:
        designed = None
    residuals = DesignResiduals(operation, sample, survey, _inflow(evaluation, trials))
    if diagnose(residuals, designed, evaluation):
        evaluation.predicted = SurveyPrediction(operation, sample, residuals)
    if any(each.check in (CHECKS[Cause.LOW_HEAD], CHECKS[Cause.HIGH_HEAD]) for each in evaluation.findings):
        designed = None
    _flag_inlet_head(operation, designed, sample, head is None, evaluation)
    _flag_places(operation, sample, survey, evaluation)
    if block.cv is None and "cv" in evaluation.comparisons:
        evaluation.add_finding(NO_MANUFACTURE)


def _inflow(evaluation: Evaluation, trials: Trials) -> Estimate | None:
    """The survey's own reading, or else the one gauging of that site, day and design."""
    if inflow := evaluation.detail.inflow:
        return with_relative_uncertainty(inflow, from_half_width(METER_ERROR))
    trial = evaluation.trial
    flows = [
        each.results["flow"].si
        for kind in GAUGINGS
        for each in trials.at_same_site(evaluation, kind)
        if "flow" in each.results
        and each.trial.date == trial.date
        and folded(each.trial.design or "") == folded(trial.design or "")
    ]
    return flows[0] if len(flows) == 1 and flows[0].value > 0 else None


def _expected(operation: Operation, sample: Sample, survey: Survey) -> dict[str, float]:
    flows, count = operation.solution.flows, len(survey.flows)
    cv = operation.block.cv.value if operation.block.cv else 0.0
    values = {"mean_flow": float(sample.read(flows).mean())}
    if (gauged := survey.rows.filled("head")).any():
        values["mean_head"] = float(sample.read(np.maximum(operation.solution.heads, 0))[gauged].mean())
    if count < 2 or not values["mean_flow"]:
        return values
    draws = 1 if sample.exact.all() and not cv else max(min(DRAWS, _MOST_VALUES // count), 1)
    random, rank = seeded_rng(), np.argsort(np.argsort(sample.read(flows), kind="stable"))  # whatever the rows' order
    drawn = sample.draw(flows, random.random((draws, count))[:, rank])
    drawn *= np.maximum(1 + cv * random.standard_normal((draws, count))[:, rank], 0)
    drawn = drawn[drawn.any(axis=1)]
    if len(drawn):
        values["cv"] = round(1 - float(uniformity.statistical_uniformity(drawn).mean()), 12)
        values["cu"] = float(uniformity.christiansen_cu(drawn).mean())
        values["du"] = float(uniformity.low_quarter_du(drawn).mean())
    return values


def _flag_inlet_head(
    operation: Operation, designed: Operation | None, sample: Sample, assumed: bool, out: Evaluation
) -> None:
    head = Amount(operation.inlet_head, "m", "psi")
    if assumed:
        out.add_finding(HEAD_ASSUMED, head=head)
    elif designed:
        flow = Amount(float(sample.read(designed.solution.flows).mean()), "L/h")
        out.add_finding(HEAD_DIFFERS, measured=head, designed=Amount(designed.inlet_head, "m", "psi"), flow=flow)
    if not sample.read(operation.solution.flows).any():
        out.add_finding(SURVEY_DRY, head=head)


def _flag_places(operation: Operation, sample: Sample, survey: Survey, out: Evaluation) -> None:
    block, rows = operation.block, survey.rows.row_numbers
    for name, first in (("lateral", survey.first_lateral), ("emitter", survey.first_emitter)):
        if first == 0:
            out.add_finding(FROM_ZERO, rows[survey.rows[name] == 0], field=survey.rows.label(name))
    if sample.outside.any():
        size = {
            "laterals": block.laterals - 1 + survey.first_lateral,
            "emitters": block.counts.max() - 1 + survey.first_emitter,
        }
        out.add_finding(OUTSIDE, rows[sample.outside], count=sample.outside.sum(), **size)
    if (vague := ~sample.exact & ~sample.outside).any():
        out.add_finding(UNPLACED, () if vague.all() else rows[vague], count=vague.sum(), total=len(rows))


def compare_cans(prediction: Prediction, evaluation: Evaluation, _trials: Trials) -> None:
    """A sprinkler's flow, at the trial's own pressure if it has one, over the ground that it serves."""
    plan: Plan | None = prediction.detail
    if plan is None:
        return
    block, inputs = plan.block, inputs_of(evaluation.trial)
    if (head := inputs.get("head")) is not None:
        flow = block.law.propagate(lambda law: {"flow": law.coefficient * head**law.exponent})["flow"]
    elif mean := prediction.results.get("mean_flow"):
        flow = mean.si
    else:
        return
    along = inputs.get("sprinkler_spacing") or block.lateral.spacing
    across = inputs.get("lateral_spacing") or (block.manifold.tube.spacing if block.manifold else None)
    add_comparisons(evaluation, prediction.design, [("sprinkler_flow", flow)])
    if across:
        add_comparisons(evaluation, prediction.design, [("rate", flow.scaled(1 / (along * across)))])
    elif "rate" in evaluation.results:
        evaluation.add_skipped_check(N_("the rate against the design"), inputs.fields["lateral_spacing"].label)
    evaluation.add_method(
        N_(
            "The design's sprinkler gives {flow}, and its rate is that flow over the two spacings. "
            "Cans catch less, by what evaporates and drifts."
        ),
        flow=Amount(flow, "L/h", "gpm"),
    )


def compare_gauging(prediction: Prediction, evaluation: Evaluation, _trials: Trials) -> None:
    if inflow := prediction.results.get("inflow"):
        add_comparisons(evaluation, prediction.design, [("flow", inflow.si)])
        evaluation.add_method(
            N_("The gauging is taken to be the block's whole inflow, at the design's inlet head of {head}."),
            head=prediction.results["inlet_head"].amount(),
        )
