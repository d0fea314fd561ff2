"""A pump test's heads and efficiencies, its best point, and what is doubtful in them."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.results import Column
from fieldkit.kinds import labels
from fieldkit.kinds.checks import INCOMPLETE, usable_rows
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.error_budget import LARGEST_ERROR, SCATTER, ErrorSource, flag_largest_error, stated_error
from fieldkit.kinds.head_gauges import HeadGauge
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.kinds.supply.gauge import GAUGE, error_at, gauge_for
from fieldkit.kinds.supply.pump.drive import MOTOR, Drive, drive_of
from fieldkit.methods import Floats, Mask, pumps
from fieldkit.methods.intervals import (
    NORMAL_95,
    Estimate,
    Uncertainty,
    combined,
    from_half_width,
    with_relative_uncertainty,
    with_uncertainty,
)
from fieldkit.methods.series import group_means

# At 95 %.
FLOW_METER_ERROR = 0.05  # relative, in all readings alike: a meter in a farm's pipework, seldom on a straight run
SUCTION_ERROR = 0.3  # [m], in all readings alike: of a vacuum gauge or a sounded water level
READING_ERROR = 0.02  # relative, and each reading's own

SUMMIT_ERROR = 0.025  # of the flow: a real efficiency curve is lopsided, and a parabola is not

NEAR_BEST = 0.85  # of the highest efficiency: the readings that shape the summit
HIGHEST_LIKELY = 0.92
LEAST_RATING = 0.8
DEEPEST_SUCTION = -7.0  # [m]
MOST_RISE = 0.10  # of the highest head; some sound curves droop a little towards shut-off

NO_HEAD = check(
    "pump-head-negative",
    "error",
    N_("The total head is {head}: the pump would be taking energy from the water."),
    N_("Check that suction and discharge are not swapped, and that a vacuum is written as negative."),
)
IMPOSSIBLE = check(
    "pump-efficiency-impossible",
    "error",
    N_("The efficiency comes to {efficiency}, which no pump can reach."),
    N_("Check the units of flow, pressure and power, and the number of phases."),
)
TOO_GOOD = check(
    "pump-efficiency-high",
    "warning",
    N_("The efficiency comes to {efficiency}; hardly any irrigation pump passes {limit}."),
    N_("Check the flow meter, the power factor and the motor efficiency."),
    OWN_RULE,
)
WASTEFUL = check(
    "pump-efficiency-low",
    "warning",
    N_(
        "The pumping plant reaches {rating} of the standard performance (Nebraska criteria); one in good condition "
        "would use {saving} less energy."
    ),
    N_(
        "Have the pump checked for a worn or badly adjusted impeller and for air in the suction, and confirm that it "
        "is the right pump for this flow and head."
    ),
    N_("Nebraska Pumping Plant Performance Criteria; the limit of 80 % is fieldkit's own"),
    fault=True,
)
UNBRACKETED = check(
    "pump-best-not-found",
    "note",
    N_(
        "The readings show no peak of efficiency, so the best reading is given; the pump may do better at another flow."
    ),
    N_("Take readings at flows both above and below {flow}."),
)
EXTRAPOLATED = check(
    "pump-shutoff-extrapolated",
    "note",
    N_("The shut-off head is extrapolated; the lowest flow tested was {flow}."),
    N_("If the pump allows it, read the gauges with the valve shut for a few seconds."),
)
RISING = check(
    "pump-curve-rising",
    "warning",
    N_("The head is as much as {rise} higher than at a lower flow; it should fall as the flow grows."),
    N_("Check these readings and those before them, and that the speed was steady."),
    OWN_RULE,
)
CAVITATING = check(
    "pump-suction-deep",
    "warning",
    N_("The pressure at the pump's suction drops to {head}; below {limit}, most pumps cavitate and wear quickly."),
    N_(
        "Clean the strainer, use a larger suction pipe or set the pump lower. If the reading is a well's water level, "
        "it should be recorded as the pumping lift."
    ),
    OWN_RULE,
    fault=True,
)
SUCTION_SIGN = check(
    "pump-suction-sign",
    "warning",
    N_("The suction pressure is positive and grows with the flow, as a vacuum written without its sign would."),
    N_("If the gauge read a vacuum, write these values as negative."),
    OWN_RULE,
)
DOUBTS = (IMPOSSIBLE, RISING, CAVITATING, SUCTION_SIGN)  # about single readings
CHECKS = (NO_HEAD, *DOUBTS, TOO_GOOD, WASTEFUL, UNBRACKETED, EXTRAPOLATED, LARGEST_ERROR)

FLOW_METER = ErrorSource(
    N_("the flow meter"), N_("Repeats do not narrow it. Check the meter against a tank, and record its accuracy.")
)

FLOW = Column(labels.FLOW, "L/s")
TOTAL_HEAD = Column(Label("Total head", "Carga total"), "m")
SHAFT_POWER = Column(Label("Shaft power", "Potencia al eje"), "kW")
EFFICIENCY = Column(labels.EFFICIENCY, "%")


@dataclass(frozen=True)
class Points:
    """The readings by rising flow; an unknown power or efficiency is NaN."""

    rows: Rows
    flows: Floats
    heads: Floats
    powers: Floats
    efficiencies: Floats
    speed: float | None
    gauge: HeadGauge

    def gauge_error(self, head: float) -> Uncertainty:
        """[m], of both gauges."""
        return combined(from_half_width(error_at(self.gauge, head)), from_half_width(SUCTION_ERROR))

    def heads_at(self, flows: Floats) -> Floats:
        """Between the two nearest flows tested, with repeats averaged."""
        tested, groups = np.unique(self.flows, return_inverse=True)
        return np.interp(flows, tested, group_means(groups, self.heads))

    def head_at(self, flow: float) -> Estimate:
        head = float(self.heads_at(np.array([flow]))[0])
        return with_uncertainty(head, self.gauge_error(head), from_half_width(READING_ERROR * head)).clipped(0)


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    rows = inputs.rows()
    gauged = rows.filled("flow", "discharge") & (rows.filled("suction") | rows.filled("lift"))
    kept = usable_rows(rows, out, gauged, "flow", "suction", "discharge")
    rows = kept.sorted_by("flow")
    flows, heads = rows["flow"], _heads(inputs, rows)
    if (heads < 0).any():
        raise FindingError(NO_HEAD, rows.row_numbers[heads < 0], head=Amount(heads.min(), "m"))
    out.add_method(
        N_(
            "Total head is discharge less suction, plus the height between the gauges, plus the gain in V²/2g where "
            "the diameters are given. Efficiency is ρ g Q H over shaft power (Aguilar 1998, chapter 5)."
        )
    )
    drive = drive_of(inputs, rows, out)
    efficiencies = pumps.water_power(flows, heads) / drive.power
    if (impossible := efficiencies > 1).any():
        out.add_finding(
            IMPOSSIBLE, rows.row_numbers[impossible], efficiency=Amount(efficiencies[impossible].max(), "%")
        )
        efficiencies = np.full(len(rows), np.nan)
    elif (unpowered := np.isnan(drive.power) & ~rows.filled("current") & (flows > 0)).any():
        out.add_finding(INCOMPLETE, rows.row_numbers[unpowered], fields=[SHAFT_POWER.label], count=int(unpowered.sum()))
    gauge = gauge_for(rows["discharge"], inputs.get("discharge_accuracy"))
    out.detail = points = Points(rows, flows, heads, drive.power, efficiencies, inputs.get("speed"), gauge)
    if (efficiencies > 0).any():
        _add_best_efficiency_point(points, drive, stated_error(inputs, "flow_accuracy", FLOW_METER_ERROR), out)
    elif not out.has_error:
        out.add_skipped_check(N_("the efficiency"), FLOW.label, SHAFT_POWER.label)
    _add_shutoff(points, out)
    _check_gauges(points, out)
    columns = (FLOW, TOTAL_HEAD, SHAFT_POWER, EFFICIENCY)
    out.add_table("points", N_("Test points"), columns, zip(flows, heads, drive.power, efficiencies, strict=True))


def _heads(inputs: Inputs, rows: Rows) -> Floats:
    inlet, outlet = inputs.get("suction_diameter"), inputs.get("discharge_diameter")
    head = partial(pumps.pump_total_head, rows["flow"], rows["discharge"])
    between_gauges = head(rows["suction"], inputs["gauge_rise"], inlet and outlet, outlet and inlet)
    return np.where(rows.filled("suction"), between_gauges, head(-rows["lift"], discharge_diameter=outlet))


def _near_best(points: Points) -> Mask:
    """The readings near the highest efficiency, and at least the next flow on each side of it."""
    known = points.efficiencies > 0
    flows, best = points.flows[known], int(np.nanargmax(points.efficiencies))
    lower, higher = flows[flows < points.flows[best]], flows[flows > points.flows[best]]
    beside = np.isin(points.flows, [*lower[-1:], *higher[:1]])
    near: Mask = known & (beside | (points.efficiencies >= NEAR_BEST * points.efficiencies[best]))
    return near


def _best_point(points: Points, out: Evaluation) -> tuple[float, Uncertainty, float, Uncertainty]:
    """Flow and efficiency at the summit, each with the relative error that the scatter gives it."""
    near, best = _near_best(points), int(np.nanargmax(points.efficiencies))
    flows, highest = points.flows[near], float(points.efficiencies[best])
    fit = pumps.parabola(flows, points.efficiencies[near], from_half_width(READING_ERROR * highest))
    if fit and (summit := fit.peak()) and flows[0] < summit[0] < flows[-1] and fit.at(summit[0]) <= 1:
        flow, error = summit
        out.add_method(N_("The best point is the summit of a parabola through the efficiencies near the highest."))
        return (
            flow,
            combined(error.scaled(1 / flow), from_half_width(SUMMIT_ERROR)),
            fit.at(flow),
            fit.error_at(flow).scaled(1 / highest),
        )
    out.add_finding(UNBRACKETED, [points.rows.row_numbers[best]], flow=Amount(points.flows[best], "L/s"))
    return float(points.flows[best]), from_half_width(READING_ERROR), highest, from_half_width(READING_ERROR)


def _add_best_efficiency_point(points: Points, drive: Drive, meter: Uncertainty, out: Evaluation) -> None:
    flow, flow_scatter, value, scatter = _best_point(points, out)
    head = points.head_at(flow)
    gauges = points.gauge_error(head.value).scaled(1 / head.value)
    budget = {SCATTER: scatter, FLOW_METER: meter, GAUGE: gauges, **drive.errors}
    efficiency = with_relative_uncertainty(value, *budget.values()).clipped(highest=1)
    # The whole plant is rated from what it draws, whatever share of that the motor or engine loses.
    plant = with_relative_uncertainty(value, *(error for source, error in budget.items() if source != MOTOR))
    out.add_result("best_efficiency", efficiency)
    flag_largest_error(out, "best_efficiency", budget)
    out.add_result("best_flow", with_relative_uncertainty(flow, flow_scatter, meter))
    reach = points.heads_at(flow * (1 + flow_scatter.sigma * np.array([-1, 1])))
    out.add_result(
        "best_head",
        with_uncertainty(head.value, from_half_width(head.half_width or 0), Uncertainty(float(np.ptp(reach)) / 2)),
    )
    power = pumps.water_power(flow, head.value) / value
    shift = Uncertainty(
        abs(flow_scatter.sigma + float(reach[1] - reach[0]) / 2 / head.value)
    )  # of Q H, along the curve
    out.add_result("best_power", with_relative_uncertainty(power, *drive.errors.values(), scatter, shift))
    if drive.motor:
        out.add_result("plant_efficiency", plant.scaled(drive.motor).clipped(highest=1))
    rating = plant.scaled((drive.motor or pumps.SOUND_MOTOR) / pumps.SOUND_MOTOR / pumps.SOUND_PUMP)
    out.add_result("performance_rating", rating)
    out.add_method(
        N_("The intervals take {flow} for the flow meter, {head} for the gauges and {power} for the shaft power."),
        flow=Amount(NORMAL_95 * meter.sigma, "%"),
        head=Amount(NORMAL_95 * gauges.sigma, "%"),
        power=Amount(NORMAL_95 * combined(*drive.errors.values()).sigma, "%"),
    )
    if value > HIGHEST_LIKELY:
        out.add_finding(TOO_GOOD, efficiency=Amount(value, "%"), limit=Amount(HIGHEST_LIKELY, "%"))
    elif rating.value < LEAST_RATING:
        out.add_finding(WASTEFUL, rating=Amount(rating.value, "%"), saving=Amount(1 - rating.value, "%"))


def _add_shutoff(points: Points, out: Evaluation) -> None:
    if points.flows[0] == 0:
        out.add_result("shutoff_head", points.head_at(0))
    elif (
        fit := pumps.parabola(points.flows, points.heads, from_half_width(READING_ERROR * points.heads.max()))
    ) and fit.at(0.0) > 0:
        out.add_result(
            "shutoff_head",
            with_uncertainty(fit.at(0.0), fit.error_at(0), points.gauge_error(fit.at(0.0))).clipped(0),
        )
        out.add_finding(EXTRAPOLATED, flow=Amount(points.flows[0], "L/s"))


def _check_gauges(points: Points, out: Evaluation) -> None:
    rows = points.rows
    rises = points.heads - np.minimum.accumulate(points.heads)
    if (rising := rises > MOST_RISE * points.heads.max()).any():
        out.add_finding(RISING, rows.row_numbers[rising], rise=Amount(rises.max(), "m"))
    if (deep := rows["suction"] < DEEPEST_SUCTION - 1e-9).any():
        lowest = Amount(rows["suction"][deep].min(), "m")
        out.add_finding(CAVITATING, rows.row_numbers[deep], head=lowest, limit=Amount(DEEPEST_SUCTION, "m"))
    gauged = rows.where(rows.filled("suction"))
    if len(gauged) >= 3 and gauged["suction"][0] >= 0 and (np.diff(gauged["suction"]) > 0).all():
        out.add_finding(SUCTION_SIGN, gauged.row_numbers)
