"""Replicate rings at one site: their mean long-term rate, and its spread."""

from collections.abc import Iterator, Sequence

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.results import Column, ResultSpec
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.surface.double_ring.evaluation import INTAKE_CLASSES
from fieldkit.methods.intervals import Estimate, Uncertainty, larger, standard_error, with_relative_uncertainty
from fieldkit.summaries import Summary, by_site
from fieldkit.summaries.headlines import TRIAL

LEAST_RINGS = 4
WIDEST_SPREAD = 3.0  # the fastest ring over the slowest

RESULT_SPECS = (
    ResultSpec(
        "long_term_rate",
        Label("Mean long-term infiltration rate", "Infiltración media a largo plazo"),
        "mm/h",
        headline=True,
    ),
    ResultSpec("standard_deviation", Label("Standard deviation", "Desviación estándar"), "mm/h"),
    ResultSpec("cv", Label("Coefficient of variation", "Coeficiente de variación")),
    ResultSpec("geometric_mean", Label("Geometric mean", "Media geométrica"), "mm/h"),
    ResultSpec("min_rate", Label("Slowest ring", "Anillo más lento"), "mm/h"),
    ResultSpec("max_rate", Label("Fastest ring", "Anillo más rápido"), "mm/h"),
    ResultSpec("rings", Label("Rings", "Anillos")),
    ResultSpec(
        "basic_rate",
        Label("Mean basic rate, by the manual's convention", "Infiltración básica media, según el manual"),
        "mm/h",
    ),
)

FEW_RINGS = check(
    "rings-few",
    "note",
    N_("This site has only {count} ring {count:test|tests}. Soil varies too much for that to give a reliable mean."),
    N_("Run at least {least}, at different spots."),
    N_("Honduran manual, Annex H"),
)
RINGS_DIFFER = check(
    "rings-differ",
    "warning",
    N_('The infiltration ranges from {slowest} at "{slow}" to {fastest} at "{fast}".'),
    N_("Check whether the site has two soils, or a ring leaked. Choose sprinklers for the slowest rate, not the mean."),
    OWN_RULE,
)
RINGS_LEFT_OUT = check(
    "rings-left-out",
    "warning",
    N_("Left out of the mean, as they gave no long-term rate: {trials}."),
    N_("See those trials' findings."),
)


def summarise(evaluations: Sequence[Evaluation]) -> Iterator[Summary]:
    rings = [each for each in evaluations if each.trial.kind == "double-ring"]
    for campaign in dict.fromkeys(each.trial.campaign for each in rings):
        for site, here in by_site(each for each in rings if each.trial.campaign == campaign).items():
            rated = [each for each in here if "long_term_rate" in each.results]
            if len(rated) > 1:
                summary = _summary(site, rated)
                if left_out := [each.trial.name for each in here if "long_term_rate" not in each.results]:
                    summary.add_finding(RINGS_LEFT_OUT, trials=left_out)
                yield summary


def _mean(estimates: list[Estimate], shared: float = 0.0) -> Estimate:
    """`shared` is the relative standard error that is alike in every ring, and so hidden from their scatter."""
    rates = np.array([each.value for each in estimates])
    mean = float(rates.mean())
    # Rings that happen to agree cannot fix the mean better than their own errors allow.
    own = Uncertainty(float(np.linalg.norm([each.half_width or 0 for each in estimates])) / 2 / len(rates))
    return with_relative_uncertainty(mean, larger(standard_error(rates), own).scaled(1 / mean), Uncertainty(shared))


def _summary(site: str, rings: list[Evaluation]) -> Summary:
    title = Message(N_("Infiltration at {site}"), site=site)
    out = Summary(name="site-infiltration", title=title, site=site, evaluations=rings, result_specs=RESULT_SPECS)
    estimates = [each.results["long_term_rate"].si for each in rings]
    out.detail = rates = np.array([each.value for each in estimates])
    mean, deviation = float(rates.mean()), float(rates.std(ddof=1))
    shared = float(np.average([each.detail.long_term.between_laws for each in rings], weights=rates))
    out.add_result("long_term_rate", _mean(estimates, shared), scale=INTAKE_CLASSES)
    out.add_result("standard_deviation", deviation)
    out.add_result("cv", deviation / mean)
    out.add_result("geometric_mean", float(np.exp(np.log(rates).mean())))
    out.add_result("min_rate", float(rates.min()))
    out.add_result("max_rate", float(rates.max()))
    out.add_result("rings", len(rings))
    out.add_result("basic_rate", _mean([each.results["basic_rate"].si for each in rings]))
    out.add_method(
        N_(
            "The site's rate is the mean of its rings' long-term rates. Its interval comes from their scatter, on a "
            "logarithmic scale, since a few fast spots skew infiltration rates. It also holds the doubt about how "
            "the curves go on after the trials, which more rings do not narrow."
        )
    )
    names = [each.trial.name for each in rings]
    columns = (TRIAL, Column(rings[0].results["long_term_rate"].label, "mm/h"))
    out.add_table("rings", N_("The rings"), columns, zip(names, estimates, strict=True))
    if len(rings) < LEAST_RINGS:
        out.add_finding(FEW_RINGS, count=len(rings), least=LEAST_RINGS)
    if rates.max() > WIDEST_SPREAD * rates.min():
        slowest, fastest = Amount(rates.min(), "mm/h"), Amount(rates.max(), "mm/h")
        out.add_finding(
            RINGS_DIFFER, slowest=slowest, fastest=fastest, slow=names[rates.argmin()], fast=names[rates.argmax()]
        )
    return out
