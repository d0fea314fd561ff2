"""A calibration's curve, and the results that follow from it."""

import math
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount, number
from fieldkit.core.language import N_, Label
from fieldkit.core.quantities import HEAD, to_si
from fieldkit.core.results import Column, RatingScale
from fieldkit.core.units import US_COUNTERPARTS, printed
from fieldkit.kinds import labels
from fieldkit.kinds.checks import usable_rows
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.emitters import discharge
from fieldkit.kinds.emitters.calibration import checks
from fieldkit.kinds.emitters.calibration.uncertainty import Bench, explain_errors, read_bench, with_shared_errors
from fieldkit.kinds.error_budget import instrument_error
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.methods import Floats, Mask, uniformity
from fieldkit.methods.cross_section import circle_area
from fieldkit.methods.intervals import Estimate, larger, standard_error, with_relative_uncertainty
from fieldkit.methods.jets import torricelli
from fieldkit.methods.power_law import PowerLaw, fit_to_groups
from fieldkit.methods.series import group_means, round_steps

SAME_HEAD = 0.05  # heads this close, as a fraction, count as one setting of the test bench
DIAMETER_ERROR = 0.02  # at 95 %
LEAST_SPECIMENS = 3
LEAST_UNNUMBERED_SPECIMENS = 10  # fewer flows at one head are more likely repeats of one specimen

REGIMES = RatingScale(
    (
        (0.2, Label("compensating", "autocompensante")),
        (0.4, Label("partly compensating", "parcialmente compensante")),
        (0.6, Label("turbulent", "turbulento")),
        (0.9, Label("transitional", "transicional")),
        (math.inf, Label("laminar", "laminar")),
    ),
    N_("Reyna (2000) from 0.5 upward; below that, fieldkit's own rule"),
)


@dataclass(frozen=True)
class Curve:
    law: PowerLaw
    heads: Floats
    flows: Floats
    doubtful: Mask
    device: checks.Device
    rated: tuple[float, float] | None  # head and flow


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    rows = inputs.rows()
    kept = usable_rows(rows, out, rows.filled("head") & discharge.has_flow(rows), "head", "flow", least=2)
    device = checks.DEVICES[inputs.word("device")]
    all_flows = discharge.flows_of(kept, out, device.flow_unit)
    running = (kept["head"] > 0) & (all_flows > 0)
    if not running.all():
        out.add_finding(checks.ZERO, kept.row_numbers[~running], count=(~running).sum())
    rows, flows = kept.where(running), all_flows[running]
    heads = rows["head"]
    law = None
    if len(rows) and heads.max() > heads.min() * (1 + SAME_HEAD):
        law = fit_to_groups(heads, flows, np.unique(rows.words("specimen"), return_inverse=True)[1])
    _add_manufacturing_cv(kept, all_flows, law, inputs, out)
    if law is None:
        out.add_finding(checks.ONLY_VARIATION if out.results else checks.ONE_HEAD, least=checks.LEAST_HEADS)
        return

    bench = read_bench(inputs, rows, out)
    law, budget = with_shared_errors(law, rows, flows, bench)
    _add_emitter_law(law, rows, device, inputs, out)
    explain_errors(budget, out)
    _add_discharge_coefficient(rows, flows, bench, inputs, out)
    checks.check_magnitudes(rows, flows, device, out)
    doubtful = checks.check_curve(rows, flows, law, device, out)
    out.detail = Curve(law, heads, flows, doubtful, device, _compare_with_rated_flow(law, heads, inputs, out))
    if inputs.word("device") in ("siphon", "gate"):
        _add_head_flow_table(law, rows, device, out)


def _add_emitter_law(law: PowerLaw, rows: Rows, device: checks.Device, inputs: Inputs, out: Evaluation) -> None:
    head_unit = rows.unit("head")
    if rows.has("volume", "time"):
        flow_unit = f"{rows.unit('volume')}/{rows.unit('time')}"
        unit_flow = to_si(1.0, rows.unit("volume")) / to_si(1.0, rows.unit("time"))
    else:
        flow_unit, unit_flow = rows.unit("flow"), to_si(1.0, rows.unit("flow"))
    recorded = law.at(HEAD.to_si(1.0, head_unit)).scaled(1 / unit_flow)
    out.add_result("x", law.exponent, scale=REGIMES if inputs.word("device") == "emitter" else None)
    out.add_result("k", law.at(1.0), in_us=discharge.k_in_us(law.slope, US_COUNTERPARTS[device.flow_unit]))
    out.add_result("k_as_recorded", recorded, unit=f"({flow_unit})/({head_unit})^x")
    out.add_result("r2", law.r2)
    out.add_method(
        N_("The curve is q = {k}·h^{x}, with q in {flow_unit} and h in {head_unit}."),
        k=number(recorded.value, 4),
        x=number(law.slope, 4),
        flow_unit=printed(flow_unit),
        head_unit=printed(head_unit),
    )
    out.add_method(
        N_(
            "q = k·h^x is fitted by least squares on logarithms. Its intervals and band join the instruments' errors "
            "with the scatter about the line or, with several specimens, that from leaving out one at a time."
        )
    )


def _add_manufacturing_cv(rows: Rows, flows: Floats, law: PowerLaw | None, inputs: Inputs, out: Evaluation) -> None:
    """The CV between specimens at one head: the best attended, and of those the nearest to the rated head."""
    heads = rows["head"]
    if inputs.word("device") not in ("emitter", "sprinkler") or not flows[heads > 0].any():
        return
    numbered = rows.has("specimen")
    specimens = np.array(rows.words("specimen") if numbered else range(len(rows)))
    middle = inputs.get("rated_head") or float(np.median(heads[heads > 0]))
    settings = {float(head): np.abs(heads / head - 1) <= SAME_HEAD for head in np.unique(heads[heads > 0])}
    head = max(
        settings, key=lambda head: (len(set(specimens[settings[head]])), -round(abs(math.log(head / middle)), 9))
    )
    at_head = settings[head]
    corrected = flows[at_head] * (head / heads[at_head]) ** (law.slope if law else 0)
    specimen = np.unique(specimens[at_head], return_inverse=True)[1]
    means = group_means(specimen, corrected)
    if len(means) < (LEAST_SPECIMENS if numbered else LEAST_UNNUMBERED_SPECIMENS) or not means.any():
        out.add_skipped_check(N_("the manufacturing variation"), rows.label("specimen"))
        return
    cv, classes = uniformity.coefficient_of_variation(means), discharge.CV_CLASSES[inputs.word("emitter_type")]
    out.add_result("cv_manufacturing", cv, scale=classes)
    out.add_method(
        N_(
            "The manufacturing CV is that between {count} {count:specimen|specimens} at {head}; its interval is "
            "resampled."
        ),
        count=len(means),
        head=Amount(head, "m", "psi"),
    )
    if classes.rate(cv.value) == classes.rate(math.inf):
        out.add_finding(checks.VARIABLE, cv=Amount(cv, ""))


def _add_discharge_coefficient(rows: Rows, flows: Floats, bench: Bench, inputs: Inputs, out: Evaluation) -> None:
    if (diameter := inputs.get("diameter")) is None:
        return
    each = flows / (circle_area(diameter) * torricelli(rows["head"]))
    shares, specimens = each / each.mean(), np.unique(rows.words("specimen"), return_inverse=True)[1]
    scatter = larger(standard_error(shares), standard_error(group_means(specimens, shares)))
    bore = instrument_error(inputs, out, "diameter_accuracy", DIAMETER_ERROR * diameter).scaled(2 / diameter)
    coefficient = with_relative_uncertainty(float(each.mean()), scatter, bench.error_of_mean(0.5), bore)
    out.add_result("discharge_coefficient", coefficient)
    out.add_method(N_("The discharge coefficient is the mean of q / (A·√(2gh))."))
    low, high = checks.USUAL_DISCHARGE_COEFFICIENT
    if coefficient.value > high or (coefficient.value < low and inputs.word("device") != "emitter"):
        out.add_finding(checks.COEFFICIENT, value=coefficient.value, low=low, high=high)


def _compare_with_rated_flow(
    law: PowerLaw, heads: Floats, inputs: Inputs, out: Evaluation
) -> tuple[float, float] | None:
    head, rated = inputs.get("rated_head"), inputs.get("rated_flow")
    if head is not None:
        out.add_result("flow_at_rated_head", law.at(head))
        if not heads.min() / (1 + SAME_HEAD) <= head <= heads.max() * (1 + SAME_HEAD):
            out.add_finding(checks.RATED_OUTSIDE, head=checks.DEVICES[inputs.word("device")].head(head))
    if head is None or rated is None:
        if head or rated or inputs.word("device") in ("emitter", "sprinkler"):
            out.add_skipped_check(N_("the maker's rated flow"), *inputs.missing_labels("rated_flow", "rated_head"))
        return None
    deviation = law.at(head).map(lambda flow: flow / rated - 1)
    out.add_result("rated_deviation", deviation)
    if abs(deviation.value) > checks.MOST_RATED_DEVIATION:
        unit = inputs.unit("rated_flow")
        out.add_finding(checks.OFF_RATING, flow=Amount(law.at(head), unit), rated=Amount(rated, unit))
    return head, rated


def _add_head_flow_table(law: PowerLaw, rows: Rows, device: checks.Device, out: Evaluation) -> None:
    """Round heads within the range measured, in the unit of the crew's own rule."""
    unit = rows.unit("head")
    low, high = (round(HEAD.from_si(float(head), unit), 9) for head in (rows["head"].min(), rows["head"].max()))
    heads = HEAD.to_si(round_steps(low, high, 20), unit).tolist()
    table: list[tuple[float, Estimate]] = [(head, law.at(head)) for head in heads]
    us_unit = unit if unit in US_COUNTERPARTS.values() else device.us_head_unit
    columns = (Column(labels.HEAD, unit, us_unit), Column(labels.FLOW, device.flow_unit))
    out.add_table("head_to_flow", N_("Flow at each head, to take to the field"), columns, table)
