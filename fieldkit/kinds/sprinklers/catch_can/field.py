"""The results for the watered field, whether its depths were caught as they are or overlapped."""

from dataclasses import dataclass

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.outcome import Outcome
from fieldkit.kinds.error_budget import flag_largest_error
from fieldkit.kinds.inputs import Inputs
from fieldkit.kinds.sprinklers.catches import Catches
from fieldkit.kinds.sprinklers.efficiency import add_efficiency
from fieldkit.kinds.sprinklers.errors import clock_error
from fieldkit.kinds.sprinklers.overlap import OverlappedDepths
from fieldkit.kinds.sprinklers.spacings import SpacingStudy, check_target
from fieldkit.kinds.sprinklers.uniformity import FieldDepths, add_uniformity
from fieldkit.methods import Floats, Mask
from fieldkit.methods.can_grid import CanGrid, distinct_positions, driest_window
from fieldkit.methods.overlap import Spacing

MOST_EMPTY = 4  # places to a can, in a block that is still taken for a grid

NOT_OVERLAPPED = check(
    "spacing-missing",
    "note",
    N_("The pattern is not overlapped, so there is no CU or DU for the field."),
    N_("To get them, record: {needs}."),
)
FIELD_CHECKS = (NOT_OVERLAPPED,)


@dataclass
class CanTest:
    """The working of a catch-can test, for its figures."""

    pattern: str
    catches: Catches
    flagged: Mask
    x: Floats | None = None  # the radius, in a radial test
    y: Floats | None = None
    in_metres: bool = True  # else x and y count columns and rows
    spacing: Spacing | None = None
    overlapped: CanGrid | None = None
    study: SpacingStudy | None = None


def is_grid(x: Floats, y: Floats) -> bool:
    columns, rows = len(distinct_positions(x)), len(distinct_positions(y))
    return len(x) <= columns * rows <= MOST_EMPTY * len(x)


def to_rate(catches: Catches, inputs: Inputs) -> float | None:
    """What turns a catch into an application rate."""
    if catches.measure == "rate":
        return 1.0
    return 1 / inputs["duration"] if catches.measure == "depth" and inputs.given("duration") else None


def spacing_of(inputs: Inputs, out: Outcome, *needed: str) -> Spacing | None:
    if missing := inputs.missing_labels(*needed):
        out.add_finding(NOT_OVERLAPPED, needs=missing)
        return None
    return Spacing(inputs["lateral_spacing"], inputs.get("sprinkler_spacing") or 0.0, is_triangular(inputs))


def is_triangular(inputs: Inputs) -> bool:
    return inputs.word("arrangement") == "triangular"


def add_field_results(depths: FieldDepths, ground: Floats, test: CanTest, inputs: Inputs, out: Outcome) -> None:
    """`ground` holds the same catches as they lie, for the driest window."""
    catches, per_second = test.catches, to_rate(test.catches, inputs)
    add_uniformity(depths, catches, out)
    _add_scheduling_coefficient(depths, ground, out)
    if per_second:
        timed = depths.errors.plus(clock_error(inputs))
        out.add_result("rate", timed.around(depths.mean.value * per_second))
        flag_largest_error(out, "rate", timed.budget)
    else:
        flag_largest_error(out, "mean_depth", depths.errors.budget)
    flow, along, across = (inputs.get(name) for name in ("sprinkler_flow", "sprinkler_spacing", "lateral_spacing"))
    applied = flow / (along * across) / per_second if flow and along and across and per_second else None
    if inputs.given("set_time"):
        to_irrigation = per_second and per_second * inputs["set_time"]
    else:
        to_irrigation = 1.0 if catches.measure == "depth" else None
    add_efficiency(depths, applied, to_irrigation, inputs, out)
    check_target(inputs, out, test.study)


def add_overlapped_results(
    field: OverlappedDepths, spacing: Spacing, test: CanTest, inputs: Inputs, out: Outcome
) -> None:
    test.spacing, test.overlapped = spacing, field.ground
    add_field_results(field, field.ground.values, test, inputs, out)


def _add_scheduling_coefficient(depths: FieldDepths, ground: Floats, out: Outcome) -> None:
    driest, share = driest_window(ground)
    if driest > 0:  # no length of irrigation makes up for ground that gets nothing
        out.add_result("sc", depths.mean.value / driest)
        out.add_method(
            N_("The scheduling coefficient is the mean over that of the driest window, here {share} of the area."),
            share=Amount(share, "%"),
        )
