"""One sprinkler over a grid or a radius: its flow and reach, and the field that many like it would water."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import Outcome
from fieldkit.kinds.error_budget import Budget, ErrorSource, flag_largest_error
from fieldkit.kinds.inputs import Inputs
from fieldkit.kinds.sprinklers.catch_can.field import (
    CanTest,
    add_overlapped_results,
    is_triangular,
    spacing_of,
    to_rate,
)
from fieldkit.kinds.sprinklers.efficiency import add_caught_fraction
from fieldkit.kinds.sprinklers.errors import BETWEEN_CANS, clock_error
from fieldkit.kinds.sprinklers.overlap import NOT_A_GRID, check_edges, grid_pattern, overlapped, require_spacing
from fieldkit.kinds.sprinklers.spacings import Overlap, candidate_spacings, study_blocks
from fieldkit.methods import Floats
from fieldkit.methods.can_grid import (
    can_spacing,
    cell_areas,
    distinct_positions,
    error_of_total,
    refined,
    ring_areas,
    wetted_diameter,
    wetted_span,
)
from fieldkit.methods.intervals import Estimate, from_half_width
from fieldkit.methods.overlap import folds, overlap_radial, overlap_single

UNPLACED_ERROR = 0.05  # of the flow, at 95 %, where no scatter between neighbouring cans can be seen
THROW_ERROR = 0.03  # of the throw along one leg, at 95 %, for each m/s of wind; calm air counts as 1 m/s

ONE_LEG = ErrorSource(
    N_("the sprinkler's uneven throw in different directions"),
    N_("Set out legs of cans in several directions, or a whole grid, and test in calm air."),
)

FLOW_ONLY = check(
    "can-flow-only",
    "note",
    N_("The sheet does not say where the cans stood, so they give the sprinkler's flow but no diameter or overlap."),
    N_("Give each can its x and y, or write the cans as a grid."),
)
NO_FLOW = check(
    "sprinkler-flow-unknown",
    "note",
    N_("The catches cannot be turned into rates, so they do not give the sprinkler's flow."),
    N_("Record the duration and, for volumes, the can diameter."),
)
SPRINKLER_CHECKS = (FLOW_ONLY, NO_FLOW)


def evaluate_single(x: Floats, y: Floats, test: CanTest, inputs: Inputs, out: Outcome) -> None:
    if len(distinct_positions(y)) < 3:
        raise FindingError(NOT_A_GRID)
    layout = grid_pattern(x, y, test.catches, out)
    grid, test.flagged = layout.grid, layout.flagged
    check_edges(out, grid.values, grid.values[:, ::-1], grid.values.T, grid.values.T[:, ::-1])
    areas, diameter, step = cell_areas(grid), wetted_diameter(grid), can_spacing(grid.x)
    _add_flow(float((areas * grid.values).sum()), {BETWEEN_CANS: error_of_total(grid, areas)}, test, inputs, out)
    out.add_result("wetted_diameter", Estimate(diameter, diameter, diameter + step))
    out.add_method(
        N_(
            "The wetted diameter is the greatest distance between cans that caught a tenth of the mean or more "
            "(Honduran manual, Annex E). The edge lies between those cans and the next."
        )
    )
    _study(partial(overlap_single, grid), candidate_spacings(step, diameter), test, inputs, out)
    if spacing := spacing_of(inputs, out, "sprinkler_spacing", "lateral_spacing"):
        require_spacing(spacing.lateral, grid.x)
        require_spacing(spacing.sprinkler, grid.y)
        shares = areas / (spacing.lateral * spacing.sprinkler)
        field = overlapped(layout, overlap_single, spacing, shares, out)
        if not (folds(grid.x, spacing.lateral) and folds(grid.y, spacing.sprinkler)):
            field = replace(field, otherwise=overlap_single(refined(grid, along=True), spacing))
        add_overlapped_results(field, spacing, test, inputs, out)


def evaluate_radial(radius: Floats, y: Floats, test: CanTest, inputs: Inputs, out: Outcome) -> None:
    layout = grid_pattern(radius, y, test.catches, out, replicated=True)
    radii, (profile,), test.flagged = layout.grid.x, layout.grid.values, layout.flagged
    check_edges(out, profile)
    areas, step = ring_areas(radii), can_spacing(radii)
    diameter, legs = 2 * wetted_span(radii, profile, areas)[1], len(radius) / len(radii)
    throw = from_half_width(THROW_ERROR * max(inputs.get("wind") or 0, 1) / math.sqrt(legs))
    one_leg = {ONE_LEG: throw.scaled(2)}  # the water goes as the square of the throw
    _add_flow(float(areas @ profile), {BETWEEN_CANS: error_of_total(layout.grid, areas), **one_leg}, test, inputs, out)
    out.add_result("wetted_diameter", Estimate(diameter, diameter, diameter + 2 * step))
    out.add_method(
        N_(
            "The sprinkler is taken to throw alike all round, which holds only in calm air. The wetted diameter is "
            "twice the radius of the last can that caught a tenth of the mean or more."
        )
    )
    reach = max(diameter, float(radii[-1]) / 2)
    _study(partial(overlap_radial, layout.grid), candidate_spacings(min(step, reach / 8), reach), test, inputs, out)
    if spacing := spacing_of(inputs, out, "sprinkler_spacing", "lateral_spacing"):
        require_spacing(min(spacing.lateral, spacing.sprinkler), np.append(0, radii), least_cans=0)
        shares = areas / (spacing.lateral * spacing.sprinkler)
        field = overlapped(layout, overlap_radial, spacing, shares, out)
        farther = overlap_radial(replace(layout.grid, x=radii * (1 + throw.sigma)), spacing)
        field = replace(field, errors=field.errors.plus(one_leg), otherwise=farther)
        add_overlapped_results(field, spacing, test, inputs, out)


def evaluate_unplaced(test: CanTest, inputs: Inputs, out: Outcome) -> None:
    """Numbered cans on a grid of known spacing, as the Honduran manual's record sheet has them."""
    out.add_finding(FLOW_ONLY)
    total = float(test.catches.values.sum()) * inputs["can_spacing"] ** 2
    _add_flow(total, {BETWEEN_CANS: from_half_width(UNPLACED_ERROR)}, test, inputs, out)


def _add_flow(total: float, sampling: Budget, test: CanTest, inputs: Inputs, out: Outcome) -> None:
    """`total` is Σ catch × the ground that each can stands for."""
    if (per_second := to_rate(test.catches, inputs)) is None:
        out.add_finding(NO_FLOW)
        return
    errors = test.catches.errors.plus({**sampling, **clock_error(inputs)})
    out.add_result("sprinkler_flow", errors.around(total * per_second))
    if test.x is None or inputs.missing_labels("sprinkler_spacing", "lateral_spacing"):  # else the rate has the note
        flag_largest_error(out, "sprinkler_flow", errors.budget)
    out.add_method(
        N_(
            "The flow is the sum of each can's rate times the ground that it stands for (Honduran manual, Annex E). "
            "It leaves out what evaporated or drifted on the way."
        )
    )
    if measured := inputs.get("sprinkler_flow"):
        add_caught_fraction(total * per_second / measured, errors, out)


def _study(overlap: Overlap, spacings: Floats, test: CanTest, inputs: Inputs, out: Outcome) -> None:
    test.study = study_blocks(overlap, spacings, is_triangular(inputs), inputs, out)
    if at := test.study.widest:
        out.add_result("widest_sprinkler_spacing", spacings[at[0]])
        out.add_result("widest_lateral_spacing", spacings[at[1]])
