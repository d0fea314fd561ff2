"""Evaluating a catch-can test: where the cans stood, and the `block` and `lateral` patterns."""

import numpy as np

from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.error_budget import ErrorSource
from fieldkit.kinds.inputs import Inputs
from fieldkit.kinds.sprinklers.catch_can.field import (
    CanTest,
    add_field_results,
    add_overlapped_results,
    is_grid,
    is_triangular,
    spacing_of,
)
from fieldkit.kinds.sprinklers.catch_can.sprinkler import evaluate_radial, evaluate_single, evaluate_unplaced
from fieldkit.kinds.sprinklers.catches import read_catches
from fieldkit.kinds.sprinklers.errors import BETWEEN_CANS
from fieldkit.kinds.sprinklers.overlap import centred, check_edges, grid_pattern, overlap_lane
from fieldkit.kinds.sprinklers.runoff import check_runoff
from fieldkit.kinds.sprinklers.spacings import candidate_spacings, study_lanes
from fieldkit.kinds.sprinklers.uniformity import FieldDepths
from fieldkit.methods import Floats
from fieldkit.methods.can_errors import CanSample, laid_out
from fieldkit.methods.can_grid import can_spacing, grid_places, to_grid
from fieldkit.methods.intervals import from_half_width
from fieldkit.methods.outliers import find_outliers
from fieldkit.methods.overlap import Spacing, overlap_lateral

FEW_CANS = 16
FADED = 0.3  # of the mean catch
LEAST_OUTLYING_GAP = 0.5  # of the median catch; sprinklers differ by less than this as a matter of course
NEIGHBOURS_ERROR = 0.03  # at 95 %, of the mean flow of four sprinklers that differ by 3 %, one sigma

OTHER_SPRINKLERS = ErrorSource(
    N_("the differences between sprinklers"), N_("Repeat the test between other sprinklers of the block.")
)
UNORDERED = ErrorSource(
    N_("the differences between the cans"),
    N_("If they stood on an even grid, write them as that grid or give each its x and y; otherwise use more cans."),
)

UNPLACED = check(
    "can-positions-missing",
    "error",
    N_("The sheet does not say where the cans stood, so their pattern cannot be overlapped."),
    N_("Give each can its x and y, or write the cans as a grid and record the can spacing."),
)
FEW = check(
    "cans-few",
    "note",
    N_("Only {count} {count:can was|cans were} read, too few to measure the driest quarter well."),
    N_("Use at least {least} cans."),
    OWN_RULE,
)
RADIUS_UNUSED = check(
    "can-pattern-suspect",
    "error",
    N_("The cans are placed by radius, but the pattern is not radial."),
    N_("Write pattern,radial for one sprinkler, or kind,pivot for a centre pivot."),
)
NOT_OVERLAPPED = check(
    "cans-not-overlapped",
    "warning",
    N_("The catches fade out on two opposite sides, as under one lateral or sprinkler, but were rated as a block."),
    N_("If only one was running, write pattern,lateral or pattern,single and the spacings, to have it overlapped."),
    OWN_RULE,
)
PATTERN_CHECKS = (UNPLACED, FEW, RADIUS_UNUSED, NOT_OVERLAPPED)


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    pattern, rows = inputs.word("pattern"), inputs.rows()
    if pattern != "radial" and rows.has("radius") and not rows.has("x"):
        raise FindingError(RADIUS_UNUSED)
    names = ["radius"] if pattern == "radial" else ["x", "y"] if rows.has("x") else ["column", "row"]
    axes = tuple(name for name in names if rows.has(name))
    needed = () if pattern == "block" else axes
    catches = read_catches(inputs, out, *needed, duration=inputs.get("duration"))
    out.add_result("cans", len(catches.rows))
    test = CanTest(pattern, catches, np.zeros(len(catches.rows), dtype=bool))
    if axes and axes[0] != "row" and catches.rows.filled(*axes).all():
        _place(test, axes, inputs)
    out.detail = test
    if pattern == "block":
        _evaluate_block(test, inputs, out)
    elif test.x is not None and test.y is not None and test.in_metres:
        evaluate_placed = {"lateral": _evaluate_lateral, "single": evaluate_single, "radial": evaluate_radial}[pattern]
        evaluate_placed(test.x, test.y, test, inputs, out)
    elif pattern == "single" and inputs.given("can_spacing"):
        evaluate_unplaced(test, inputs, out)
    else:
        out.add_finding(UNPLACED)


def _place(test: CanTest, axes: tuple[str, ...], inputs: Inputs) -> None:
    """A grid's first row is its top, as on the sheet. The cans that were lost still help to find the middle."""
    rows, step = test.catches.rows, inputs.get("can_spacing")
    positions = [np.zeros(len(rows)), np.zeros(len(rows))]
    for index, name in enumerate(axes):
        sign = -1 if name == "row" else 1
        everywhere = sign * np.concatenate((rows[name], test.catches.lost[name]))
        everywhere = everywhere[np.isfinite(everywhere)]
        if name in ("column", "row") and step:
            everywhere = (everywhere - everywhere.min() + 0.5) * step
        if test.pattern == "single" or (test.pattern == "lateral" and index == 0):
            everywhere = centred(everywhere)
        positions[index] = everywhere[: len(rows)]
    test.x, test.y = positions
    test.in_metres = axes[0] != "column" or step is not None


def _evaluate_block(test: CanTest, inputs: Inputs, out: Evaluation) -> None:
    catches, values = test.catches, test.catches.values
    places = None
    if test.x is not None and test.y is not None and is_grid(test.x, test.y):
        places = grid_places(test.x, test.y)
        ground = to_grid(test.x, test.y, values).values if places is None else laid_out(values, places)
        if values.min() < FADED * values.max() and (_fades_out(ground) or _fades_out(ground.T)):
            out.add_finding(NOT_OVERLAPPED)
    else:
        ground = np.sort(values)[None, :]  # with no neighbours known, the window is of the driest cans anywhere
    sample = CanSample(values, places=places)
    sampling = UNORDERED if places is None else BETWEEN_CANS
    errors = catches.errors.plus({sampling: sample.mean_error, OTHER_SPRINKLERS: from_half_width(NEIGHBOURS_ERROR)})
    add_field_results(FieldDepths(sample, catches.as_read, errors), ground, test, inputs, out)
    if len(values) < FEW_CANS:
        out.add_finding(FEW, count=len(values), least=FEW_CANS)
    typical = float(np.median(values))
    test.flagged = find_outliers(values, LEAST_OUTLYING_GAP * typical) | (values == 0)
    catches.flag_outliers(test.flagged, typical, out)


def _fades_out(ground: Floats) -> bool:
    """Whether the first and the last line of cans are both nearly dry."""
    return all(np.nanmean(line) < FADED * np.nanmean(ground) for line in (ground[0], ground[-1]))


def _evaluate_lateral(x: Floats, y: Floats, test: CanTest, inputs: Inputs, out: Evaluation) -> None:
    layout = grid_pattern(x, y, test.catches, out)
    grid, test.flagged = layout.grid, layout.flagged
    check_edges(out, grid.values, grid.values[:, ::-1])
    along, triangular = inputs.get("sprinkler_spacing") or 0.0, is_triangular(inputs)
    test.study = study_lanes(
        lambda across: overlap_lateral(grid, Spacing(across, along, triangular)).values.ravel(),
        candidate_spacings(can_spacing(grid.x), grid.x[-1] - grid.x[0] + can_spacing(grid.x)),
        inputs.fields["lateral_spacing"].label,
        inputs,
        out,
    )
    if test.study.widest:
        out.add_result("widest_lateral_spacing", test.study.laterals[test.study.widest[1]])
    if spacing := spacing_of(inputs, out, "lateral_spacing"):
        add_overlapped_results(overlap_lane(layout, spacing, out), spacing, test, inputs, out)


def check_rate(evaluation: Evaluation, rings: list[Evaluation]) -> None:
    if rate := evaluation.results.get("rate"):
        check_runoff(rate.si, rings, evaluation)
