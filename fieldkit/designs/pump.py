"""A pump as its maker describes it: where it meets its system, and how a test departs from its curve."""

from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.problems import refusal
from fieldkit.core.quantities import FLOW, HEAD, PERCENT, POWER, ROTATION
from fieldkit.core.results import Column, ResultSpec
from fieldkit.designs.declaration import Design, DesignKind, Prediction, Section, Settings, Trials, add_comparisons
from fieldkit.kinds import labels
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.supply.pump import performance
from fieldkit.kinds.supply.pump.performance import Points
from fieldkit.methods import Floats, pumps
from fieldkit.methods.intervals import Estimate, from_half_width, with_relative_uncertainty

PREFERRED = (0.7, 1.2)  # of the flow at best efficiency
STEPS = 400

NO_OPERATING_POINT = check(
    "pump-duty-off-curve",
    "error",
    N_("The system does not meet the maker's curve, which runs from {low} to {high}."),
    N_("Check the duty and the curve; add points to the curve, or choose another pump."),
)
SHORT_OF_DUTY = check(
    "pump-duty-missed",
    "warning",
    N_("In this system the pump gives {flow}, but the design calls for {duty}."),
    N_("Change the pump's impeller or speed, or choose another pump."),
    fault=True,
)
FAR_FROM_BEST = check(
    "pump-far-from-best",
    "warning",
    N_("The pump runs at {share} of the flow at which it is most efficient, {flow}."),
    N_(
        "Choose a pump that suits the flow needed. Outside {low} to {high} of its best flow, a pump wastes energy and "
        "wears quickly."
    ),
    OWN_RULE,
    fault=True,
)
OVERLOADED = check(
    "pump-motor-overloaded",
    "warning",
    N_("The pump draws {power}, but its motor is rated for {rating}."),
    N_("Partly close the pump's discharge valve, have the impeller trimmed, or install a larger motor."),
    fault=True,
)
BEYOND_CURVE = check(
    "pump-beyond-curve",
    "note",
    N_(
        "{count} {count:reading is|readings are} at a flow outside the manufacturer's curve, and {count:was|were} not "
        "compared."
    ),
    N_("Add points to the design's curve. A pump should not run past the end of its published curve."),
)
WEAK = check(
    "pump-below-curve",
    "warning",
    N_("The pump's head is up to {gap} below the manufacturer's curve. {cause}"),
    "{remedy}",
    OWN_RULE,
    fault=True,
)
_SLOW = (
    N_("It is low even at the lowest flow, which suggests a low speed or a trimmed or worn impeller."),
    N_("Check the pump's speed and direction of rotation, then inspect the impeller."),
)
_STARVED = (
    N_(
        "It is normal at the lowest flow and drops as the flow rises, which suggests a restricted suction or a blocked "
        "impeller."
    ),
    N_("Clean the pump's strainer and impeller, and look for air leaks in the suction."),
)
_UNTOLD = (
    N_("The flows tested do not show whether the cause is wear, low speed or a restricted suction."),
    N_(
        "Test the pump again with the valve nearly closed. If the head is still low, check for wear or low speed; if "
        "not, check the suction."
    ),
)


@dataclass(frozen=True)
class Curve:
    """The maker's points, by rising flow; `efficiencies` are NaN where the design has none."""

    flows: Floats
    heads: Floats
    efficiencies: Floats

    def at_speed(self, ratio: float) -> "Curve":
        """The affinity laws: flow goes as the speed, head as its square."""
        return Curve(self.flows * ratio, self.heads * ratio**2, self.efficiencies)

    def at(self, flows: Floats | float) -> tuple[Floats, Floats, Floats]:
        """Head, efficiency and shaft power; NaN beyond the curve."""
        heads = pumps.curve_through(self.flows, self.heads)(flows)
        known = np.isfinite(self.efficiencies).all()
        efficiencies = pumps.curve_through(self.flows, self.efficiencies)(flows) if known else heads * np.nan
        return (
            heads,
            efficiencies,
            pumps.water_power(np.asarray(flows), heads) / np.where(efficiencies, efficiencies, np.nan),
        )

    @property
    def span(self) -> Floats:
        return np.linspace(self.flows[0], self.flows[-1], STEPS)


def system_head(duty: Settings, flows: Floats) -> Floats:
    """The static head, and losses that grow as the square of the flow to pass through the duty point."""
    return duty["static_head"] + (duty["head"] - duty["static_head"]) * (flows / duty["flow"]) ** 2


def validate(design: Design) -> None:
    curve, duty = design.settings.section("curve"), design.settings.section("duty")
    flows, counts = curve.many("flow"), {len(curve.many(key)) for key in curve.lists}
    if len(counts) > 1 or len(set(flows)) < max(len(flows), 3):
        raise refusal(
            N_("The curve needs three or more different flows, and its lists must be of one length."),
            N_("Give a head, and an efficiency if you give any, for each flow."),
        )
    if duty.given("head") and duty["static_head"] > duty["head"]:
        raise refusal(
            N_("The static head is more than the duty's head."), N_("The duty's head includes the static head.")
        )


def predict(design: Design, out: Prediction, _trials: Trials) -> None:
    points, duty = design.settings.section("curve"), design.settings.section("duty")
    flows, heads = points.numbers("flow"), points.numbers("head")
    efficiencies, order = np.array(points.many("efficiency") or flows * np.nan, float), np.argsort(flows)
    out.detail = curve = Curve(flows[order], heads[order], efficiencies[order])
    out.add_method(
        N_(
            "The maker's points are joined by a monotone cubic, and never extended. The operating point is where they "
            "meet the system's curve, static head plus k Q² through the duty; with no duty head, at the duty flow."
        )
    )
    flow: float | None = duty["flow"]
    if duty.given("head"):
        flow = pumps.operating_flow(curve.span, curve.at(curve.span)[0] - system_head(duty, curve.span))
    if flow is None or np.isnan(curve.at(flow)[0]):
        raise FindingError(NO_OPERATING_POINT, low=Amount(curve.flows[0], "L/s"), high=Amount(curve.flows[-1], "L/s"))
    out.add_result("flow", flow)
    for name, value in zip(("head", "efficiency", "power"), curve.at(flow), strict=True):
        if np.isfinite(value):
            out.add_result(name, float(value))
    if abs(flow / duty["flow"] - 1) > design.tolerance:
        out.add_finding(SHORT_OF_DUTY, flow=Amount(flow, "L/s"), duty=Amount(duty["flow"], "L/s"))
    if not points.many("efficiency"):
        out.add_skipped_check(N_("the efficiency and the motor's load"), points.fields["efficiency"].label)
        return
    best = float(curve.flows[curve.efficiencies.argmax()]) or flow
    if not PREFERRED[0] <= flow / best <= PREFERRED[1]:
        low, high = (Amount(share, "%") for share in PREFERRED)
        out.add_finding(FAR_FROM_BEST, share=Amount(flow / best, "%"), flow=Amount(best, "L/s"), low=low, high=high)
    if (rating := design.settings.get("motor_power")) is None:
        out.add_skipped_check(N_("the motor's load"), design.settings.fields["motor_power"].label)
    elif (power := float(curve.at(flow)[2])) > rating:
        out.add_finding(OVERLOADED, power=Amount(power, "kW"), rating=Amount(rating, "kW"))


def compare(prediction: Prediction, evaluation: Evaluation, _trials: Trials) -> None:
    design, test, curve = prediction.design, evaluation.detail, prediction.detail
    if test.speed and (rated := design.settings.get("speed")):
        curve = curve.at_speed(test.speed / rated)
        evaluation.add_method(N_("The maker's curve is brought to the speed of the test by the affinity laws."))
    evaluation.predicted = curve
    expected = {"shutoff_head": curve.at(0.0)[0]}
    if best := evaluation.results.get("best_flow"):
        expected |= zip(("best_head", "best_efficiency", "best_power"), curve.at(best.si.value), strict=True)
        evaluation.add_method(N_("Head, efficiency and power are compared with the maker's at the measured flow."))
    duty = design.settings.section("duty")
    if duty.given("head") and (flow := _flow_in_system(test, duty)):
        evaluation.result_specs += (DUTY_FLOW,)
        evaluation.add_result(DUTY_FLOW.name, flow)
        expected[DUTY_FLOW.name] = np.array(duty["flow"])
    add_comparisons(
        evaluation, design, ((name, float(value)) for name, value in expected.items() if np.isfinite(value))
    )

    heads, efficiencies, powers = curve.at(test.flows)
    columns = (
        performance.FLOW,
        performance.TOTAL_HEAD,
        Column(Label("Maker's head", "Carga del fabricante"), "m"),
        performance.EFFICIENCY,
        Column(Label("Maker's efficiency", "Eficiencia del fabricante"), "%"),
        performance.SHAFT_POWER,
        Column(Label("Maker's power", "Potencia del fabricante"), "kW"),
    )
    table = zip(test.flows, test.heads, heads, test.efficiencies, efficiencies, test.powers, powers, strict=True)
    evaluation.add_table("against_curve", N_("The test beside the maker's curve"), columns, table)
    if (beyond := np.isnan(heads) & (test.flows > 0)).any():
        evaluation.add_finding(BEYOND_CURVE, test.rows.row_numbers[beyond], count=int(beyond.sum()))
    _explain_shortfall(test, curve, design.tolerance, evaluation)
    if (rating := design.settings.get("motor_power")) and (over := test.powers > rating).any():
        power = Amount(test.powers[over].max(), "kW")
        evaluation.add_finding(OVERLOADED, test.rows.row_numbers[over], power=power, rating=Amount(rating, "kW"))


def _flow_in_system(test: Points, duty: Settings) -> Estimate | None:
    """Where the tested curve meets the system's. An error of head moves it by that error over the curves' angle."""
    flows = np.linspace(test.flows[0], test.flows[-1], STEPS)
    surplus = test.heads_at(flows) - system_head(duty, flows)
    if not (flow := pumps.operating_flow(flows, surplus)):
        return None
    slope = float(np.interp(flow, flows, np.gradient(surplus, flows)))
    by_head = (test.head_at(flow).half_width or 0) / slope / flow
    return with_relative_uncertainty(flow, from_half_width(performance.FLOW_METER_ERROR), from_half_width(by_head))


def _explain_shortfall(test: Points, curve: Curve, tolerance: float, evaluation: Evaluation) -> None:
    heads = curve.at(test.flows)[0]
    gaps = 1 - test.heads / heads
    if not (weak := gaps > tolerance).any():
        return
    first = int(np.argmax(np.isfinite(gaps)))
    if test.flows[first] > curve.flows[-1] / 3:
        cause, remedy = _UNTOLD
    else:
        cause, remedy = _SLOW if gaps[first] > tolerance / 2 else _STARVED
    gap = Amount(gaps[weak].max(), "%")
    evaluation.add_finding(WEAK, test.rows.row_numbers[weak], gap=gap, cause=Message(cause), remedy=Message(remedy))


DUTY_FLOW = ResultSpec("duty_flow", Label("Flow in the design's system", "Caudal en el sistema de diseño"), "L/s")


DESIGN_KIND = DesignKind(
    name="pump",
    label=Label("Pump", "Bomba"),
    purpose=N_("A pump's operating point, from the maker's curve and the duty."),
    keys=(
        Field(
            "speed",
            Label("Speed", "Velocidad"),
            ROTATION,
            "rpm",
            above=0,
            example=1750,
            hint=N_("Of the maker's curve. A test at another speed is compared by the affinity laws."),
        ),
        Field("motor_power", Label("Motor rating", "Potencia del motor"), POWER, "kW", above=0, example=18.5),
    ),
    sections=(
        Section(
            "curve",
            Label("Maker's curve", "Curva"),
            (
                Field("flow", labels.FLOW, FLOW, "L/s", required=True, many=True, minimum=0, example=(0, 20, 30, 40)),
                Field("head", labels.HEAD, HEAD, "m", required=True, many=True, minimum=0, example=(48, 43, 38, 30)),
                Field(
                    "efficiency",
                    labels.EFFICIENCY,
                    PERCENT,
                    "%",
                    many=True,
                    minimum=0,
                    maximum=100,
                    example=(0, 68, 78, 72),
                    hint=N_("Of the pump alone, at each flow."),
                ),
            ),
        ),
        Section(
            "duty",
            Label("Duty point", "Punto de operación"),
            (
                Field("flow", labels.FLOW, FLOW, "L/s", required=True, above=0, example=30),
                Field(
                    "head", labels.HEAD, HEAD, "m", above=0, example=37, hint=N_("The total head that this flow needs.")
                ),
                Field(
                    "static_head",
                    Label("Static head", "Carga estática"),
                    HEAD,
                    "m",
                    default=0,
                    example=12,
                    hint=N_("The part of it that does not change with the flow."),
                ),
            ),
        ),
    ),
    usual=("curve.efficiency", "duty.head"),
    result_specs=(
        ResultSpec("flow", labels.FLOW, "L/s", headline=True),
        ResultSpec("head", performance.TOTAL_HEAD.label, "m", headline=True),
        ResultSpec("efficiency", performance.EFFICIENCY.label, "%", headline=True),
        ResultSpec("power", performance.SHAFT_POWER.label, "kW", headline=True),
    ),
    checks=(NO_OPERATING_POINT, SHORT_OF_DUTY, FAR_FROM_BEST, OVERLOADED, BEYOND_CURVE, WEAK),
    validate=validate,
    predict=predict,
    compare={"pump": compare},
)
