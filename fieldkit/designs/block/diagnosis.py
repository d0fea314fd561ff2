"""What a design adds to the diagnosis of a survey: its inlet head, and the parts of its variation."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.core.results import ResultSpec
from fieldkit.designs.block.operation import Operation
from fieldkit.designs.block.residual_patterns import add_residual_patterns
from fieldkit.designs.block.residuals import INLET_GAUGE, DesignResiduals
from fieldkit.diagnosis import METHOD, inconclusive, ranking
from fieldkit.diagnosis.causes import Cause
from fieldkit.diagnosis.faults import HEAD_FAULTS, Catalogue
from fieldkit.diagnosis.ranking import RankedCause
from fieldkit.diagnosis.residuals import Change
from fieldkit.diagnosis.search import Explanation, Search
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.emitters.variation_parts import FROM_HEADS, LEAST_READINGS
from fieldkit.methods import Floats, uniformity
from fieldkit.methods.intervals import (
    NORMAL_95,
    Estimate,
    Uncertainty,
    quadrature_remainder,
    seeded_rng,
    with_uncertainty,
)
from fieldkit.methods.whole_block import block_cv, draw_blocks

SUPPLY = 0.03  # the standard deviation of a sound supply about its design
EXPONENT = 0.025  # the standard deviation of the true one about the design's
LEAST_OF_WHOLE = 0.6  # a block's CV from friction over that of four points from first to last
WIDEST_HEAD = 0.4  # half-width in ln head; past it, the readings do not tell the head
DRAWS = 400

RESULT_SPECS = (
    ResultSpec(
        "fitted_inlet_head", Label("Inlet head that fits best", "Carga de entrada que mejor ajusta"), "m", us="psi"
    ),
    ResultSpec("extra_loss", Label("Extra loss at the inlet", "Pérdida adicional en la entrada"), "m", us="psi"),
)


def diagnose(residuals: DesignResiduals, designed: Operation | None, out: Evaluation) -> bool:
    """Whether one could be made. `designed` is the block at its own inlet head, if the survey's is well off that."""
    if residuals.kept.sum() < LEAST_READINGS or not residuals.measured[residuals.is_flow].any():
        inconclusive.flag_too_few(LEAST_READINGS, out)
        return False
    search = Search(Catalogue(residuals))
    if inconclusive.flag_unexplained(search, out):
        return False
    found = ranking.rank_causes(search)
    inconclusive.flag_rivals(search, found, out)
    if designed:
        found = _with_gauged_head(found, search.flows, residuals, designed)
    ranking.add_causes(found, out)
    inconclusive.flag_open_questions(search, out)

    out.result_specs += RESULT_SPECS
    _add_variation_parts(search, residuals, out)
    _add_fitted_inlet_head(search, out)
    add_residual_patterns(residuals, out)
    out.order_results()
    out.methods = [method for method in out.methods if method.template != FROM_HEADS]
    out.add_method(METHOD)
    out.add_method(
        N_(
            "CV² is nearly the sum of the squares of its parts from pressure and from the emitters. The latter is "
            "manufacture and clogging or wear, which includes the error of the catch. Where no heads were measured, "
            "the inlet head that fits best takes the emitters to be the design's. In the patterns, a p of 0.001 means "
            "that or less."
        )
    )
    return True


def _with_gauged_head(
    found: list[RankedCause], flows: Floats, residuals: DesignResiduals, designed: Operation
) -> list[RankedCause]:
    """Add an inlet head that the gauge showed to be off by more than a gauge and a sound supply may be."""
    measured, before = residuals.operation.inlet_head, residuals.sample.read(residuals.operation.solution.flows)
    cause, gap = Cause.LOW_HEAD if measured < designed.inlet_head else Cause.HIGH_HEAD, measured / designed.inlet_head
    faulty = sum(odds * NormalDist(*prior).pdf(math.log(gap)) for each, odds, *prior in HEAD_FAULTS if each is cause)
    chance = 1 - 1 / (
        1 + (faulty + 1e-300) / (NormalDist(0, math.hypot(INLET_GAUGE, SUPPLY)).pdf(math.log(gap)) + 1e-320)
    )
    if chance < ranking.LEAST_ASKED:
        return found
    after = residuals.sample.read(designed.solution.flows)
    gauge_read = Message(
        N_("The gauge at the inlet read {measured}, but the design calls for {designed}."),
        measured=Amount(measured, "m", "psi"),
        designed=Amount(designed.inlet_head, "m", "psi"),
    )
    same = next((each for each in found if each.cause is cause and each.is_named), None)
    gauged = same or RankedCause(cause, 0, True, [Message(N_("The comparison already allows for that."))], flows, flows)
    restored = np.where(residuals.kept, gauged.repaired_flows * after / np.where(residuals.kept, before, 1), after)
    chance = 1 - (1 - chance) * (1 - gauged.probability)
    gauged = replace(gauged, probability=chance, evidence=[gauge_read, *gauged.evidence], repaired_flows=restored)
    gauged = replace(gauged, allowed_for=gauged.flow_gain - (same.flow_gain if same else 0))
    return [gauged, *(each for each in found if each.cause is not cause)]


def _draws(search: Search) -> list[tuple[Explanation, int]]:
    """The explanations that an interval must allow for, each with its share of the draws."""
    shared = [(each, round(DRAWS * chance)) for each, chance in search.trusted if DRAWS * chance >= 2]
    return [(search.best if each.faults == search.best.faults else each, count) for each, count in shared] or [
        (search.best, DRAWS)
    ]


def _add_fitted_inlet_head(search: Search, out: Outcome) -> None:
    if ((size := search.free_head(search.best)).half_width or 0) > WIDEST_HEAD:
        return
    random, drawn = seeded_rng(), []
    for explanation, count in _draws(search):
        each = search.size(explanation, Change.HEAD)
        drawn.append(random.normal(each.value, (each.half_width or 0) / NORMAL_95, count))
    low, high = np.quantile(np.concatenate(drawn), (0.025, 0.975))
    given = search.catalogue.residuals.head
    head = Estimate(size.value, min(low, size.value), max(high, size.value)).map(math.exp).scaled(given)
    out.add_result("fitted_inlet_head", head)
    out.add_result("extra_loss", head.map(lambda fitted: given - fitted))


def _add_variation_parts(search: Search, residuals: DesignResiduals, out: Outcome) -> None:
    """Flows that the fitted heads alone would give have the pressure's CV; the measured over those, the emitters'."""
    flows, random = residuals.is_flow, seeded_rng()

    def by_pressure(explanation: Explanation, steps: Floats | None = None, *, local: bool = True) -> Floats:
        left_out = [each for each in explanation.faults if not each.of_pressure or not (local or each.within is None)]
        others = [search.catalogue.warming, *(term for each in left_out for term in each.terms)]
        effect = explanation.fit.effect([term for term in explanation.fit.terms if term not in others], steps)
        return np.asarray((residuals.predicted * np.exp(effect))[..., flows])

    steps = [(each, each.fit.draw_steps(count, random)) for each, count in _draws(search)]
    sampled, general = (
        1 - uniformity.statistical_uniformity(np.concatenate([by_pressure(*each, local=local) for each in steps]))
        for local in (True, False)
    )
    of_heads = np.maximum(sampled / max(residuals.exponent, 0.05), np.log(residuals.heads[flows]).std())
    by_exponent = of_heads * random.normal(0, EXPONENT, len(sampled))
    middle, high = np.quantile(np.abs(sampled + by_exponent), (0.5, 0.975))
    # A sample overweights the first and last emitters, and a faulty lateral; the whole block's CV is less.
    whole = np.clip(residuals.operation.heads.std() / (residuals.heads[flows].std(ddof=1) or 1), LEAST_OF_WHOLE, 1)
    local = np.maximum(sampled**2 - general**2, 0) * len(search.catalogue.laterals) / residuals.lateral_count
    low = min(whole * np.quantile(np.abs(np.sqrt(general**2 + local) + by_exponent), 0.025), middle)
    vague = float(np.mean(np.broadcast_to(residuals.position_variance, flows.shape)[flows]))
    out.add_result("cv_pressure", Estimate(middle, low, high).map(lambda cv: math.sqrt(cv**2 + vague)))

    own, survey = search.flows[residuals.kept] / by_pressure(search.best), residuals.survey
    emitters = block_cv(own, draw_blocks(own, survey.places.where(residuals.kept), survey.catch_error))
    emitters = emitters.map(lambda cv: math.sqrt(max(cv**2 - vague, 0)))
    out.add_result("cv_emitters", emitters)
    if made := residuals.operation.block.cv:
        sampling = Uncertainty(made.value / math.sqrt(2 * (flows.sum() - 1)))
        out.add_result(
            "cv_manufacture", with_uncertainty(made.value, sampling, Uncertainty((made.half_width or 0) / 2)).clipped(0)
        )
        out.add_result("cv_clogging", quadrature_remainder(emitters, made))
