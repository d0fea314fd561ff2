"""The cans under one lateral, gun or sprinkler as a grid, and the field that it would water at a spacing."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.kinds.sprinklers.catches import Catches
from fieldkit.kinds.sprinklers.errors import BETWEEN_CANS, CatchErrors
from fieldkit.kinds.sprinklers.uniformity import FieldDepths
from fieldkit.methods import Floats, Mask
from fieldkit.methods.can_errors import MOST_SCATTER, CanSample
from fieldkit.methods.can_grid import (
    CanGrid,
    can_spacing,
    distinct_positions,
    edge_spill,
    error_of_total,
    fill_gaps,
    neighbour_residuals,
    pooled_scatter,
    position_index,
    refined,
    simulate_repeats,
    to_grid,
)
from fieldkit.methods.intervals import Estimate, Uncertainty, combined, larger
from fieldkit.methods.outliers import find_outliers
from fieldkit.methods.overlap import Spacing, folds, overlap_lateral
from fieldkit.methods.uniformity import Statistic

MOST_SPILL = 0.15  # of the greatest catch
LEAST_FILLED = 0.5  # of the places of the grid
LEAST_SPIKE = 0.5  # of a high catch: a pattern's own curve bends less than this between neighbouring cans

MOST_PASSES = 40  # over one can

NOT_A_GRID = check(
    "cans-not-on-grid",
    "error",
    N_("The cans do not form rows and columns across the pattern, so they cannot be overlapped."),
    N_("Give cans of one column the same x and cans of one row the same y, with at least three across the pattern."),
)
REPEATED = check(
    "can-place-repeated",
    "warning",
    N_(
        "{count} {count:can has|cans have} the same position as another. Their catches were averaged, which makes the "
        "pattern look more even."
    ),
    N_("Check their positions and signs: cans on opposite sides have opposite signs."),
)
INTERPOLATED = check(
    "can-interpolated",
    "note",
    N_(
        "{count} {count:position has|positions have} no reading. For the overlap, {count:it was|they were} estimated "
        "from the nearby cans."
    ),
    N_("Write 0 where the ground stayed dry."),
)
CUT_SHORT = check(
    "pattern-cut-short",
    "warning",
    N_("The outermost cans are still well inside the spray, so some water fell beyond them and is not counted."),
    N_("Set out cans until the last ones stay dry, on every side."),
    OWN_RULE,
)

TOO_CLOSE = check(
    "spacing-too-close",
    "error",
    N_("A spacing of {spacing} is too close for these cans to describe; the least is {least}."),
    N_("Check the spacing and its unit, or set the cans closer together."),
    OWN_RULE,
)
MISSED = check(
    "spacing-too-wide",
    "error",
    N_("The spacing is so wide beside the pattern that none of the points compared gets water."),
    N_("Check the spacing, the positions of the cans, and their units."),
)
GAPS = check(
    "overlap-gaps",
    "warning",
    N_("At this spacing {share} of the ground gets no water."),
    N_("Reduce the spacing so that the sprays overlap, after checking that it was recorded correctly."),
    fault=True,
)
OVERLAP_CHECKS = (NOT_A_GRID, REPEATED, INTERPOLATED, CUT_SHORT, TOO_CLOSE, MISSED, GAPS)


@dataclass(frozen=True)
class PatternGrid:
    grid: CanGrid  # with no gaps
    as_read: CanGrid  # before the evaporation correction
    flagged: Mask  # of the catches
    errors: CatchErrors  # those that the cans share


def grid_pattern(x: Floats, y: Floats, catches: Catches, out: Outcome, *, replicated: bool = False) -> PatternGrid:
    """`replicated` cans are meant to share places, as the legs of a radial test do."""
    columns, rows = distinct_positions(x), distinct_positions(y)
    if len(columns) < 3 or len(x) < LEAST_FILLED * len(columns) * len(rows):
        raise FindingError(NOT_A_GRID)
    column, row = position_index(columns, x), position_index(rows, y)
    cells = row * len(columns) + column
    if not replicated and (shared := np.bincount(cells)[cells] > 1).any():
        out.add_finding(REPEATED, catches.rows.row_numbers[shared], count=int(shared.sum()))
    measured = to_grid(x, y, catches.values)
    skipped = (
        int(np.maximum(np.round(np.diff(columns) / can_spacing(columns)) - 1, 0).sum()) if len(catches.lost) else 0
    )
    if gaps := int(np.isnan(measured.values).sum()) + skipped * len(rows):
        out.add_finding(INTERPOLATED, count=gaps)
    grid = fill_gaps(measured)
    gap = neighbour_residuals(grid.x, grid.values)[row, column]
    spike = find_outliers(gap, LEAST_SPIKE * float(np.quantile(grid.values, 0.8)))
    spike &= np.abs(gap) == np.abs(gap).max()  # the cans beside a spike depart from it too
    catches.flag_outliers(spike, grid.values[row, column] - gap, out)
    as_read = fill_gaps(to_grid(x, y, catches.as_read)) if catches.evaporation else grid
    return PatternGrid(grid, as_read, spike, catches.errors)


def centred(positions: Floats) -> Floats:
    """Positions from the pipe or sprinkler: it is at zero if cans lie on both sides of that, else in their middle."""
    low, high = positions.min(), positions.max()
    return positions if low < 0 < high else positions - (low + high) / 2


def check_edges(out: Outcome, *outwards: Floats) -> None:
    """Each of `outwards` holds the catches with the last axis running out to one edge."""
    if max(map(edge_spill, outwards)) > MOST_SPILL:
        out.add_finding(CUT_SHORT)


@dataclass(frozen=True, kw_only=True)
class OverlappedDepths(FieldDepths):
    """Several cans add to each point and one can to several points, so the cans' own errors are drawn afresh."""

    ground: CanGrid
    repeats: Floats
    dof: float
    scatter: float  # the most that the cans' own errors leave at a point, one sigma over the mean
    otherwise: CanGrid | None = None  # the ground under another fair reading of the cans; the change is one sigma

    def uniformity(self, statistic: Statistic) -> Estimate:
        value = float(statistic(self.values, None))
        redrawn = Uncertainty(float(np.nanstd(statistic(self.repeats, None), ddof=1)), self.dof)
        error = larger(redrawn, self.sample.uniformity_error(statistic, value))  # each holds the cans' own errors
        if self.otherwise is not None:
            error = combined(error, Uncertainty(abs(float(statistic(self.otherwise.values.ravel(), None)) - value)))
        return self.sample.uniformity(statistic, value, error, self.scatter)


def require_spacing(spacing: float, positions: Floats, least_cans: int = 2) -> None:
    """The spacing must be wide enough for cans at these positions to describe it."""
    least = max(least_cans * can_spacing(positions), float(positions[-1] - positions[0]) / MOST_PASSES)
    if spacing < 0.95 * least:
        raise FindingError(TOO_CLOSE, spacing=Amount(spacing, "m"), least=Amount(least, "m"))


def overlapped(
    pattern: PatternGrid, overlap: Callable[[CanGrid, Spacing], CanGrid], spacing: Spacing, shares: Floats, out: Outcome
) -> OverlappedDepths:
    """`shares` is the ground that each can stands for, over that which one pattern serves."""
    ground = overlap(pattern.grid, spacing)
    if not ground.values.any():
        raise FindingError(MISSED)
    if not ground.values.all():
        out.add_finding(GAPS, share=Amount(float(np.mean(ground.values == 0)), "%"))
    out.add_method(
        N_(
            "The catches of identical neighbouring sprinklers are added at {points} {points:point|points} within one "
            "spacing, interpolating between cans."
        ),
        points=ground.values.size,
    )
    scatter = error_of_total(pattern.grid, shares)
    # Unless the spacing is a multiple of the cans', the points cover a little more or less than it.
    mismatch = Uncertainty(abs(float(ground.values.mean() / (shares * pattern.grid.values).sum()) - 1))
    as_read = ground if pattern.as_read is pattern.grid else overlap(pattern.as_read, spacing)
    points, share = ground.values.ravel(), pooled_scatter(pattern.grid)
    repeats = overlap(simulate_repeats(pattern.grid), spacing).values.reshape(-1, len(points))
    return OverlappedDepths(
        CanSample(points, places=np.arange(len(points)).reshape(ground.values.shape)),
        as_read.values.ravel(),
        pattern.errors.plus({BETWEEN_CANS: combined(scatter, mismatch)}),
        ground=ground,
        repeats=repeats,
        dof=scatter.dof,
        scatter=float(np.sqrt(repeats.var(0).mean()) / points.mean()) * min(MOST_SCATTER / share, 1),
    )


def overlap_lane(pattern: PatternGrid, spacing: Spacing, out: Outcome) -> OverlappedDepths:
    """The strip that one lateral or one pass of a gun serves."""
    require_spacing(spacing.lateral, pattern.grid.x)
    shares = np.gradient(pattern.grid.x) / (spacing.lateral * len(pattern.grid.y))
    field = overlapped(pattern, overlap_lateral, spacing, shares, out)
    if folds(pattern.grid.x, spacing.lateral) or len(pattern.grid.y) == 1:
        return field  # along one line, the points' departures from their neighbours hold that error already
    return replace(field, otherwise=overlap_lateral(refined(pattern.grid, along=False), spacing))
