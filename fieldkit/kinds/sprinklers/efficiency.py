"""The depths over the field against those applied and required: the share caught, PELQ, AELQ and adequacy."""

import math

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.core.results import ResultSpec
from fieldkit.kinds.error_budget import LARGEST_ERROR
from fieldkit.kinds.inputs import Inputs
from fieldkit.kinds.sprinklers.catches import CATCH_CHECKS
from fieldkit.kinds.sprinklers.errors import CatchErrors
from fieldkit.kinds.sprinklers.uniformity import (
    CORRECTED,
    UNIFORMITY_RESULT_SPECS,
    FieldDepths,
    low_quarter_share,
)
from fieldkit.methods.intervals import NORMAL_95, Estimate, from_half_width, with_relative_uncertainty

APPLIED_ERROR = 0.05  # of the depth applied, at 95 %, for the flow and the spacing or speed behind it
USUAL_CAUGHT = (0.75, 1.10)  # of the water applied
DEPTH_TOLERANCE = 0.10  # of the required depth

CAN_TEST_RESULT_SPECS = (  # those that every can test gives, after its own
    *UNIFORMITY_RESULT_SPECS,
    ResultSpec("caught_fraction", Label("Share of the water caught", "Fracción del agua captada"), "%"),
    ResultSpec("adequacy", Label("Area adequately watered", "Área adecuadamente regada"), "%", better="higher"),
    ResultSpec(
        "aelq",
        Label("Low-quarter application efficiency, AELQ", "Eficiencia de aplicación del cuarto inferior, AELQ"),
        "%",
        better="higher",
    ),
    ResultSpec(
        "pelq",
        Label("Potential low-quarter efficiency, PELQ", "Eficiencia potencial del cuarto inferior, PELQ"),
        "%",
        better="higher",
    ),
    ResultSpec("cans", Label("Cans read", "Pluviómetros leídos")),
)
UNBALANCED = check(
    "catch-unbalanced",
    "warning",
    N_("The cans account for {share} of the water applied; {low} to {high} is usual."),
    N_("Check the flow, the time, the spacing and the size of the cans. If they are right, look for drift or leaks."),
    OWN_RULE,
)
SHORT = check(
    "irrigation-short",
    "warning",
    N_("The driest quarter of the field gets {depth} of the {required} it needs; {adequacy} of the area gets enough."),
    N_("Apply {factor} times as much water, or improve the uniformity, so that the driest parts get enough."),
    OWN_RULE,
    fault=True,
)
EXCESS = check(
    "irrigation-excess",
    "warning",
    N_("Even the driest quarter of the field gets {depth}, and only {required} is needed."),
    N_("Cut the irrigation to {factor} times the present depth, unless the extra water is meant to leach salts."),
    OWN_RULE,
    fault=True,
)
CAN_TEST_CHECKS = (*CATCH_CHECKS, CORRECTED, UNBALANCED, SHORT, EXCESS, LARGEST_ERROR)


def add_caught_fraction(caught: float, errors: CatchErrors, out: Outcome) -> None:
    """The water in the cans over that which left the nozzles."""
    out.add_result("caught_fraction", errors.around(caught, from_half_width(APPLIED_ERROR)))
    low, high = USUAL_CAUGHT
    if not low <= caught <= high:
        out.add_finding(UNBALANCED, share=Amount(caught, "%"), low=Amount(low, "%"), high=Amount(high, "%"))


def add_efficiency(
    depths: FieldDepths, applied: float | None, to_irrigation: float | None, inputs: Inputs, out: Outcome
) -> None:
    """`applied` is on the footing of the catches; `to_irrigation` turns a catch into a whole irrigation's depth."""
    potential = out.results["du"].si
    if applied:
        potential = low_quarter_share(depths, out, applied, from_half_width(APPLIED_ERROR)).clipped(0, 1)
        out.add_result("pelq", potential)
        if "caught_fraction" not in out.results:
            add_caught_fraction(depths.mean.value / applied, depths.errors, out)
    if (required := inputs.get("required_depth")) is None:
        return
    if to_irrigation is None:
        out.add_skipped_check(
            N_("whether the required depth is met"), Message(N_("the size of the cans and the duration"))
        )
        return
    gross = to_irrigation * (applied or depths.mean.value)
    if applied:
        useful = with_relative_uncertainty(required / gross, from_half_width(APPLIED_ERROR))
    else:
        useful = depths.mean.map(lambda mean: required / (to_irrigation * mean))
    out.add_result("aelq", _lesser_efficiency(potential, useful))
    adequacy = _adequacy(depths, required / to_irrigation)
    out.add_result("adequacy", adequacy)
    out.add_method(
        N_(
            "Adequacy is the share of the area that gets the required depth. AELQ is the low-quarter depth, up to "
            "the required one, over {gross}: {origin} (Merriam and Keller 1978)."
        ),
        gross=Amount(gross, "mm"),
        origin=Message(N_("the depth applied") if applied else N_("the mean catch, which leaves out spray losses")),
    )
    driest = low_quarter_share(depths, out, 1 / to_irrigation).value
    if driest > 0 and abs(driest / required - 1) > DEPTH_TOLERANCE:
        out.add_finding(
            SHORT if driest < required else EXCESS,
            depth=Amount(driest, "mm"),
            required=Amount(required, "mm"),
            adequacy=Amount(adequacy.value, "%"),
            factor=required / driest,
        )


def _lesser_efficiency(potential: Estimate, limit: Estimate) -> Estimate:
    """The lesser of two efficiencies, end by end: water past the required depth is not of use."""
    if potential.low is None or potential.high is None or limit.low is None or limit.high is None:
        return Estimate(min(potential.value, limit.value))
    return Estimate(min(potential.value, limit.value), min(potential.low, limit.low), min(potential.high, limit.high))


def _adequacy(depths: FieldDepths, required: float) -> Estimate:
    """Wilson's (1927) interval, widened by the share that the mean's error would carry across the required depth."""
    shares, mean = depths.sample.shares, depths.mean
    levels = mean.value, mean.value - mean.reaches[0], mean.value + mean.reaches[1]
    share, least, most = (
        float(np.average(depths.values * (level / mean.value) >= required * (1 - 1e-9), weights=depths.weights))
        for level in levels
    )
    pull = NORMAL_95**2 * float(shares @ shares)
    centre, reach = share + pull / 2, math.sqrt(pull * share * (1 - share) + pull**2 / 4)
    below = math.hypot(share - (centre - reach) / (1 + pull), share - least)
    above = math.hypot((centre + reach) / (1 + pull) - share, most - share)
    return Estimate(share, share - below, share + above).clipped(0, 1)
