"""A sprinkler's discharge law, q = K h^x, from can tests of it at two or more pressures."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label, UnitLabel
from fieldkit.core.messages import Message
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.results import Column, ResultSpec
from fieldkit.core.spelling import folded
from fieldkit.kinds import inputs_of, labels
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.emitters.discharge import k_in_us
from fieldkit.methods import Floats
from fieldkit.methods.intervals import Estimate, combined, from_half_width, with_relative_uncertainty
from fieldkit.methods.power_law import PowerLaw, fit_power_law
from fieldkit.summaries import Summary
from fieldkit.summaries.headlines import TRIAL

GAUGE_ERROR = 0.02  # of a head, at 95 %
NOZZLE_FLOW_ERROR = 0.03  # of a flow measured at the nozzle, at 95 %
LEAST_RATIO = 1.05  # of the heads: any closer, and they are one pressure read twice
WIDE_RATIO = 1.4
USUAL_EXPONENTS = (0.4, 0.6)

NARROW = check(
    "sprinkler-heads-narrow",
    "warning",
    N_("The highest pressure is only {ratio} times the lowest, so the exponent is poorly known."),
    N_("Test again at a pressure at least {least} times the lowest."),
    OWN_RULE,
)
ODD_EXPONENT = check(
    "sprinkler-exponent-odd",
    "warning",
    N_("The exponent is {exponent}; a plain nozzle has about 0.5."),
    N_("Check that the trials are of one sprinkler and nozzle, with no regulator, and that the cans caught it all."),
    OWN_RULE,
)
RESULT_SPECS = (
    ResultSpec("x", Label("Exponent, x", "Exponente, x"), headline=True),
    ResultSpec(
        "k",
        UnitLabel("Flow at 1 m of head, K", "Caudal a 1 m de carga, K", Label("Flow at 1 psi, K", "Caudal a 1 psi, K")),
        "L/h",
        symbol=Label("K", "K"),
        headline=True,
    ),
)


@dataclass(frozen=True)
class SprinklerLaw:
    heads: Floats
    flows: list[Estimate]
    diameters: list[Estimate | None]
    law: PowerLaw


def summarise(evaluations: Sequence[Evaluation]) -> Iterator[Summary]:
    """Trials are of one sprinkler where they share campaign, site and `sprinkler`, and name one of the last two."""
    groups: dict[tuple[str | None, ...], list[Evaluation]] = defaultdict(list)
    for evaluation in evaluations:
        trial = evaluation.trial
        if trial.kind != "catch-can" or "head" not in trial.header or not evaluation.results:
            continue
        header = inputs_of(evaluation.trial)
        has_flow = "sprinkler_flow" in evaluation.results or header.given("sprinkler_flow")
        if header.word("pattern") in ("single", "radial") and has_flow and (trial.site or header.word("sprinkler")):
            groups[trial.campaign, trial.site, folded(header.word("sprinkler"))].append(evaluation)
    for group in groups.values():
        at_nozzle = all(inputs_of(each.trial).given("sprinkler_flow") for each in group)
        tests = [each for each in group if at_nozzle or "sprinkler_flow" in each.results]
        tests.sort(key=lambda each: (inputs_of(each.trial)["head"], each.trial.name))
        if tests and inputs_of(tests[-1].trial)["head"] >= LEAST_RATIO * inputs_of(tests[0].trial)["head"]:
            yield _summary(tests, at_nozzle)


def _summary(tests: list[Evaluation], at_nozzle: bool) -> Summary:
    headers, site = [inputs_of(each.trial) for each in tests], tests[0].trial.site
    title = Message(N_("Discharge law of the sprinkler: {name}"), name=headers[0].word("sprinkler") or site)
    out = Summary(name="sprinkler-law", title=title, site=site, evaluations=tests, result_specs=RESULT_SPECS)
    heads = np.array([header["head"] for header in headers])
    if at_nozzle:
        flows = [
            with_relative_uncertainty(header["sprinkler_flow"], from_half_width(NOZZLE_FLOW_ERROR))
            for header in headers
        ]
    else:
        flows = [each.results["sprinkler_flow"].si for each in tests]
    diameters = [result.si if (result := each.results.get("wetted_diameter")) else None for each in tests]
    law = _fit(heads, flows)
    out.add_result("x", law.exponent)
    out.add_result("k", law.at(1.0), in_us=k_in_us(law.slope, "gpm"))
    out.detail = SprinklerLaw(heads, flows, diameters, law)
    out.add_method(
        N_(
            "q = K h^x by least squares on logarithms, with {flows} (Honduran manual, Annex E). The intervals carry "
            "the errors of the flows and {gauge} for the gauge, or the scatter about the curve where that is more."
        ),
        flows=Message(N_("the flows measured at the nozzle") if at_nozzle else N_("the flows that the cans caught")),
        gauge=Amount(GAUGE_ERROR, "%"),
    )
    columns = (
        TRIAL,
        Column(Label("Pressure", "Presión"), "m", "psi"),
        Column(labels.FLOW, "L/h", "gpm"),
        Column(Label("Wetted diameter", "Diámetro mojado"), "m"),
    )
    names = [each.trial.name for each in tests]
    out.add_table(
        "pressures", N_("The sprinkler at each pressure"), columns, zip(names, heads, flows, diameters, strict=True)
    )
    _check(heads, law.exponent, out)
    return out


def _fit(heads: Floats, flows: list[Estimate]) -> PowerLaw:
    """Two points show no scatter, so the errors of the points themselves are carried through the fit."""
    law = fit_power_law(heads, np.array([flow.value for flow in flows]))
    gauge = from_half_width(GAUGE_ERROR).scaled(law.slope)
    sigmas = np.array([combined(from_half_width((flow.half_width or 0) / flow.value), gauge).sigma for flow in flows])
    spread = np.log(heads) - law.centre
    slope_error = float(np.linalg.norm(spread * sigmas) / (spread @ spread))
    if law.slope_error > slope_error:
        return law
    return replace(law, level_error=float(np.linalg.norm(sigmas)) / len(heads), slope_error=slope_error, dof=math.inf)


def _check(heads: Floats, exponent: Estimate, out: Summary) -> None:
    if heads[-1] < WIDE_RATIO * heads[0] * (1 - 1e-9):
        out.add_finding(NARROW, ratio=heads[-1] / heads[0], least=WIDE_RATIO)
    least, most = USUAL_EXPONENTS
    if max(least - exponent.value, exponent.value - most) > (exponent.half_width or 0):
        out.add_finding(ODD_EXPONENT, exponent=Amount(exponent, ""))
