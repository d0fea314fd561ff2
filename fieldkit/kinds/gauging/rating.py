"""A stage-discharge rating from gaugings at several stages."""

import math
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, readings_table
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import DATE, FLOW, LENGTH
from fieldkit.core.results import Column, ResultSpec
from fieldkit.kinds.checks import OUTLIER, TOO_FEW, complete_rows, flag_outliers
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.error_budget import (
    Budget,
    ErrorSource,
    accuracy_field,
    flag_largest_error,
    instrument_error,
)
from fieldkit.kinds.form import Form, caution, too_few
from fieldkit.kinds.gauging.shared import FLOW_RESULT
from fieldkit.kinds.head_gauges import STAFF
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.methods import Floats
from fieldkit.methods.customary import FOOT
from fieldkit.methods.intervals import NORMAL_95, Estimate, from_half_width
from fieldkit.methods.outliers import find_outliers
from fieldkit.methods.series import round_steps
from fieldkit.methods.stage_discharge import Rating, fit_rating, lack_of_fit

GAUGING_BIAS = 0.05  # at 95 %: one meter, one section and one way of reading serve for all
ENOUGH_GAUGINGS = 8
USUAL_EXPONENTS = (1.0, 3.5)
LEAST_SPAN = 3.0  # the greatest flow over the least
GREATEST_SCATTER, LEAST_OUTLYING_GAP, LEAST_MISFIT = 0.10, 0.10, 0.03  # in ln Q
MISFIT_CHANCE = 0.01

STAGE = Label("Stage", "Nivel")

FIT = ErrorSource(
    N_("the scatter of the gaugings"), N_("Add gaugings at the lowest and highest stages, and level the zero of flow.")
)
BIAS = ErrorSource(
    N_("the bias that all the gaugings share"),
    N_("More of the same do not narrow it. Check some by a second method, and record their accuracy."),
)
LEVELLED_ZERO = ErrorSource(
    N_("the levelling of the zero of flow"), N_("Level it again against the staff, and record its accuracy.")
)

MISFIT = check(
    "rating-poor-fit",
    "warning",
    N_("One power law does not fit: the gaugings run off the curve by {gap} near a stage of {stage}."),
    N_("The control probably changes with the stage. Rate the low and the high stages as separate trials."),
    N_("An F test of the residuals' pattern, at the 1 % level"),
)
SCATTERED = check(
    "rating-scatter-wide",
    "warning",
    N_("One power law fits badly: the gaugings scatter about it by {scatter}."),
    N_("Look for weeds, silt, backwater from a gate, or a gauge that has been moved."),
    OWN_RULE,
)
FEW = check(
    "rating-gaugings-few",
    "note",
    N_(
        "Only {count} {count:gauging has|gaugings have} flow; at least {least} are needed to check that one power law "
        "fits."
    ),
    N_("Add gaugings, spread from the lowest stage to the highest."),
    OWN_RULE,
)
NARROW = check(
    "rating-range-narrow",
    "warning",
    N_("The gaugings span only {low} to {high}."),
    N_("Use the rating only within that range, and add gaugings at lower and higher stages."),
    OWN_RULE,
)
OFFSET_LOOSE = check(
    "rating-offset-unknown",
    "warning",
    N_("The gaugings do not fix the stage of zero flow, so the three parameters mean little one by one."),
    N_("Level the lowest point of the control and record it as the stage of zero flow, or gauge at lower stages."),
)
EXPONENT_UNUSUAL = check(
    "rating-exponent-unusual",
    "warning",
    N_("The exponent is {exponent}; weirs and open channels give from {low} to {high}."),
    N_("Check for backwater, a gate acting as an orifice, or flow over the banks."),
    OWN_RULE,
)
DRY_ABOVE_OFFSET = check(
    "rating-zero-conflict",
    "warning",
    N_("There was no flow at a stage of {stage}, where the curve gives {flow}."),
    N_("Check that reading; if it stands, the water was ponded or the curve does not hold at low stages."),
)
NOT_RISING = check(
    "rating-not-rising",
    "error",
    N_("The flow does not rise with the stage."),
    N_("Check that stage is a height above the gauge's zero, and not a distance down to the water."),
)
OFFSET_HIGH = check(
    "rating-offset-high",
    "error",
    N_("Water was flowing at or below the stage given for zero flow, {offset}."),
    N_("Correct the offset, or leave it blank to have it fitted."),
)


@dataclass(frozen=True)
class Gaugings:
    stages: Floats
    flows: Floats
    rows: list[int]
    rating: Rating


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    rows = complete_rows(inputs.rows(), out, "stage", "flow")
    wet, offset = rows.where(rows["flow"] > 0), inputs.get("offset")
    _require_stages(wet, offset)
    rating = fit_rating(wet["stage"], wet["flow"], offset)
    if not rating.exponent.value > 1e-6:
        raise FindingError(NOT_RISING)
    rating, budget = _with_shared_errors(inputs, wet, rating, out)
    in_us = FOOT ** (rating.exponent.value - 3), "cfs/ft^b"
    out.add_result("coefficient", rating.coefficient, in_us=in_us)
    out.add_result("exponent", rating.exponent)
    out.add_result("offset", rating.offset)
    if rating.exponent.half_width:
        out.add_result("scatter", rating.scatter)
    out.add_result("gaugings", len(wet))
    out.detail = Gaugings(rows["stage"], rows["flow"], rows.row_numbers.tolist(), rating)
    out.add_method(
        N_(
            "Q = C (h - h0)^b, by least squares on ln Q; the intervals come from the profile of the sum of squares. "
            "Zero flows are not fitted, but are checked against the curve."
        )
    )
    flag_largest_error(out, "coefficient", budget)
    _tabulate(wet["stage"], rating, out)
    _check_fit(wet, rating, out)
    _check_parameters(rows, wet, rating, out)


def _with_shared_errors(inputs: Inputs, wet: Rows, fit: Rating, out: Evaluation) -> tuple[Rating, Budget]:
    """And the relative errors of C. The staff's own zero is none: the rating is for that staff."""
    c = fit.coefficient
    if c.low is None or c.high is None:
        return fit, {}
    budget = {
        FIT: from_half_width(math.log(min(c.high / max(c.low, 1e-300), 1e300)) / 2),
        BIAS: instrument_error(inputs, out, "flow_accuracy", GAUGING_BIAS),
    }
    shifted = None
    if inputs.given("offset"):
        error = NORMAL_95 * instrument_error(inputs, out, "offset_accuracy", STAFF.zero).sigma
        shifted = fit_rating(wet["stage"], wet["flow"], inputs["offset"] - error)
        budget[LEVELLED_ZERO] = from_half_width(math.log(shifted.coefficient.value / c.value))
    return fit.with_shared_errors(NORMAL_95 * budget[BIAS].sigma, shifted), budget


def _require_stages(wet: Rows, offset: float | None) -> None:
    count, least = len(set(np.round(wet["stage"], 9))), 3 if offset is None else 2
    if count < least:
        raise FindingError(TOO_FEW, count=count, least=least)
    if offset is not None and (below := wet["stage"] <= offset + 1e-9).any():
        raise FindingError(OFFSET_HIGH, wet.row_numbers[below], offset=Amount(offset, "m"))


def _tabulate(stages: Floats, rating: Rating, out: Evaluation) -> None:
    """At round stages within those gauged."""
    levels = round_steps(float(stages.min()), float(stages.max()), 25)
    flows = [Estimate(*map(float, each)) for each in zip(rating.curve(levels), *rating.band(levels), strict=True)]
    listed = flows if rating.exponent.half_width else [each.value for each in flows]
    columns = Column(STAGE, "m", digits=4), Column(FLOW_RESULT.label, flow_unit(rating.curve(stages)), "cfs")
    out.add_table("rating", N_("Rating table, with 95 % intervals"), columns, zip(levels, listed, strict=True))


def flow_unit(flows: Floats) -> str:
    return "m3/s" if flows.max() > 2 else "L/s"


def _check_fit(wet: Rows, rating: Rating, out: Evaluation) -> None:
    stages, flows, unit = wet["stage"], wet["flow"], flow_unit(wet["flow"])
    fitted = rating.curve(stages)
    slips = find_outliers(np.log(flows / fitted), LEAST_OUTLYING_GAP) & (len(wet) >= ENOUGH_GAUGINGS)
    flag_outliers(wet.row_numbers, slips, flows, fitted, unit, out, "cfs")
    if len(wet) < ENOUGH_GAUGINGS:
        out.add_finding(FEW, count=len(wet), least=ENOUGH_GAUGINGS)
    else:
        chance, pattern = lack_of_fit(stages, flows, rating)
        worst = int(np.abs(pattern).argmax())
        if chance < MISFIT_CHANCE and abs(pattern[worst]) > LEAST_MISFIT:
            out.add_finding(MISFIT, gap=Amount(abs(math.expm1(pattern[worst])), "%"), stage=Amount(stages[worst], "m"))
            return
    if rating.scatter > GREATEST_SCATTER:
        out.add_finding(SCATTERED, scatter=Amount(rating.scatter, "%"))


def _check_parameters(rows: Rows, wet: Rows, rating: Rating, out: Evaluation) -> None:
    flows, unit, (low, high) = wet["flow"], flow_unit(wet["flow"]), USUAL_EXPONENTS
    if flows.max() < LEAST_SPAN * flows.min() * (1 - 1e-9):
        out.add_finding(NARROW, low=Amount(flows.min(), unit, "cfs"), high=Amount(flows.max(), unit, "cfs"))
    if not rating.offset_found:
        out.add_finding(OFFSET_LOOSE)
    elif not low <= round(rating.exponent.value, 3) <= high:
        out.add_finding(EXPONENT_UNUSUAL, exponent=rating.exponent.value, low=low, high=high)
    ceiling = rating.offset.value if rating.offset.high is None else rating.offset.high
    curve = rating.curve(rows["stage"])
    if (dry := (rows["flow"] == 0) & (rows["stage"] > ceiling) & (curve > 0.05 * flows.min())).any():
        stage, flow = Amount(rows["stage"][dry].max(), "m"), Amount(curve[dry].max(), unit, "cfs")
        out.add_finding(DRY_ABOVE_OFFSET, rows.row_numbers[dry], stage=stage, flow=flow)


OFFSET = Label("Stage of zero flow, h0", "Nivel de caudal nulo, h0")

FORM = Form(
    results={"gaugings": "count(stage if flow > 0 else blank)"},
    cautions=(
        too_few("stage + flow", ENOUGH_GAUGINGS),
        caution(f"max(flow) < {LEAST_SPAN} * min(flow)", N_("The flows are much alike. Gauge lower and higher ones.")),
    ),
)

KIND = Kind(
    name="rating",
    label=Label("Stage-discharge rating", "Curva de gastos"),
    purpose=N_("The curve that turns a staff gauge's reading into a flow."),
    procedure=N_(
        "Gauge the flow at 8 or more steady stages, from the lowest to the highest of interest, and read the same "
        "staff each time."
    ),
    header=(
        Field("offset", OFFSET, LENGTH, "m", hint=N_("Only if it was levelled; if blank, it is fitted.")),
        accuracy_field(
            "flow_accuracy",
            Label("Flow accuracy", "Exactitud del caudal"),
            N_("How far all the gaugings may be off alike. If blank, ±5 %."),
        ),
        accuracy_field(
            "offset_accuracy",
            Label("Accuracy of h0", "Exactitud de h0"),
            N_("Only if it was levelled. If blank, ±5 mm."),
            LENGTH,
            "mm",
        ),
    ),
    tables=(
        readings_table(
            Field("stage", STAGE, LENGTH, "m", required=True),
            Field("flow", FLOW_RESULT.label, FLOW, "L/s", required=True, minimum=0),
            Field("date", Label("Date", "Fecha"), DATE, hint=N_("Of each gauging, for the record.")),
        ),
    ),
    result_specs=(
        ResultSpec(
            "coefficient", Label("Coefficient, C", "Coeficiente, C"), "m3/s/m^b", headline=True, unconverted=True
        ),
        ResultSpec("exponent", Label("Exponent, b", "Exponente, b"), headline=True),
        ResultSpec("offset", OFFSET, "m", headline=True),
        ResultSpec("scatter", Label("Scatter about the curve", "Dispersión respecto a la curva"), "%"),
        ResultSpec("gaugings", Label("Gaugings fitted", "Aforos ajustados")),
    ),
    checks=(
        MISFIT,
        SCATTERED,
        OUTLIER,
        FEW,
        NARROW,
        OFFSET_LOOSE,
        EXPONENT_UNUSUAL,
        DRY_ABOVE_OFFSET,
        NOT_RISING,
        OFFSET_HIGH,
    ),
    evaluate=evaluate,
    form=FORM,
)
