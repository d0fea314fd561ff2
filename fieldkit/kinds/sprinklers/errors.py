"""The errors that all the cans of a test share, which no number of cans lessens. All are relative, at 95 %."""

import math
from dataclasses import dataclass, replace

from fieldkit.core.language import N_
from fieldkit.kinds.error_budget import Budget, ErrorSource, stated_error
from fieldkit.kinds.inputs import Inputs
from fieldkit.kinds.timed_catch import CYLINDER_ERROR
from fieldkit.methods import Floats
from fieldkit.methods.intervals import Estimate, Uncertainty, from_half_width, with_relative_uncertainty

RULER_ERROR = 0.001  # [m] on a can's diameter
USUAL_DIAMETER = 0.1  # [m], where the sheet gives depths and no size
CLOCK_ERROR, MOST_CLOCK_ERROR = 60.0, 0.05  # [s] while the pipes fill and drain; of a short test
EVAPORATION_RATE, MOST_UNRECORDED = 0.25e-3 / 3600, 0.08  # [m/s] from a can, for an hour at least; of the catch
CONTROL_ERROR = 0.3  # of the control can's loss, since it stands outside the spray
TRAVEL_ERROR = 0.04  # of the speed over the cans, against the machine's mean
_ASSUMED_LINES = 4

CYLINDER = ErrorSource(
    N_("the measuring cylinder"),
    N_("More cans do not narrow it. Check the cylinder by weighing water, and record its accuracy."),
)
MOUTH = ErrorSource(
    N_("the size of the can openings"),
    N_(
        "More cans do not narrow it. Measure several openings with calipers, and record the accuracy of the can "
        "diameter."
    ),
)
CLOCK = ErrorSource(
    N_("the duration of the test"),
    N_("Run for longer, or time the test at full pressure only and record the accuracy of the duration."),
)
EVAPORATION = ErrorSource(
    N_("evaporation from the cans"), N_("Test at dawn, read the cans at once, and record what a control can lost.")
)
TRAVEL = ErrorSource(N_("the machine's uneven travel"), N_("Repeat the test at another place along its path."))
BETWEEN_CANS = ErrorSource(
    N_("the cans' own errors and the ground between them"), N_("More cans, set closer together, would narrow it.")
)


@dataclass(frozen=True)
class CatchErrors:
    """The relative errors of a mean catch, or of what is in proportion to it."""

    both_ways: Budget
    unrecorded: float = 0.0  # the most that may have evaporated unseen, which can only have lowered the catch

    def plus(self, more: Budget) -> "CatchErrors":
        return replace(self, both_ways={**self.both_ways, **more})

    @property
    def budget(self) -> Budget:
        """A loss between none and the most has a mean square of a third of the most's."""
        return {EVAPORATION: Uncertainty(self.unrecorded / math.sqrt(3)), **self.both_ways}

    def around(self, value: float, *more: Uncertainty) -> Estimate:
        estimate = with_relative_uncertainty(value, *self.both_ways.values(), *more)
        below, above = estimate.reaches
        return Estimate(value, value - below, value + math.hypot(above, value * self.unrecorded))


def shared_errors(inputs: Inputs, area: float, mean: float, evaporation: float, to_depth: float) -> CatchErrors:
    """`mean` and the `evaporation` added to it are catches, which `to_depth` turns into depths; NaN is unknown."""
    diameter = math.sqrt(4 * area / math.pi) if math.isfinite(area) else USUAL_DIAMETER
    budget = {
        CYLINDER: stated_error(inputs, "volume_accuracy", CYLINDER_ERROR),
        MOUTH: stated_error(inputs, "can_diameter_accuracy", RULER_ERROR).scaled(2 / diameter),
    }
    if evaporation or 0 in (inputs.get("evaporation"), inputs.get("evaporation_volume")):
        return CatchErrors(budget | {EVAPORATION: from_half_width(CONTROL_ERROR * evaporation / mean)})
    exposed = max((inputs.get("duration") if "duration" in inputs.fields else 0) or 0, 3600)
    depth = mean * (to_depth if math.isfinite(to_depth) else exposed)  # a rate with no duration is of an hour
    return CatchErrors(budget, min(EVAPORATION_RATE * exposed / depth, MOST_UNRECORDED))


def travel_error(lines: Floats) -> Uncertainty:
    """From the relative means of the lines of cans. The assumed error counts as a few lines more."""
    dof = len(lines) - 1
    pooled = (_ASSUMED_LINES * from_half_width(TRAVEL_ERROR).sigma ** 2 + len(lines) * lines.var()) / (
        _ASSUMED_LINES + dof
    )
    return Uncertainty(math.sqrt(pooled / len(lines)), _ASSUMED_LINES + dof if dof else math.inf)


def clock_error(inputs: Inputs) -> Budget:
    duration = inputs.get("duration") or 3600.0
    assumed = min(CLOCK_ERROR, MOST_CLOCK_ERROR * duration)
    return {CLOCK: stated_error(inputs, "duration_accuracy", assumed).scaled(1 / duration)}
