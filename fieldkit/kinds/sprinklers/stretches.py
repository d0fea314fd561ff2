"""What stands out along a pivot's line of cans: stretches, the edges of the spray, and lone cans."""

from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import Check, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.kinds.sprinklers.catches import Catches
from fieldkit.methods import Floats, Mask
from fieldkit.methods.can_grid import position_index
from fieldkit.methods.outliers import find_outliers
from fieldkit.methods.stretches import Stretch, is_edge, off_stretches, running_median

LEAST_OUTLYING_GAP = 0.4  # of the mean
MOST_DRIPPED = 3.0  # times the cans beside it; more is likelier a slip
LEAST_SHARE = 0.01  # of the area, for an end of the line to be worth a word

UNDER = check(
    "pivot-stretch-dry",
    "warning",
    N_(
        "Between {start} and {end} from the pivot point, the crop gets {deviation} less water than average. That is "
        "{share} of the area."
    ),
    N_(
        "Check the sprinklers between {start} and {end} for nozzles that are blocked, stuck or too small. At the outer "
        "end, also check the pressure and the end gun."
    ),
    OWN_RULE,
    fault=True,
)
OVER = check(
    "pivot-stretch-wet",
    "warning",
    N_(
        "Between {start} and {end} from the pivot point, the crop gets {deviation} more water than average. That is "
        "{share} of the area."
    ),
    N_("Check the sprinklers between {start} and {end} for leaks, worn or oversized nozzles, and failed regulators."),
    OWN_RULE,
    fault=True,
)
EDGE = check(
    "pivot-edge-dry",
    "note",
    N_("From {start} to {end} the catches fade towards the end of the line, to {deviation} below the mean on average."),
    N_("That is usual where the spray ends. If a crop grows there, check the last nozzles and the end gun."),
    OWN_RULE,
)
DRIPS = check(
    "pivot-cans-high",
    "note",
    N_(
        "{count} {count:can|isolated cans} caught much more than those on either side, and {count:counts|count} in the "
        "results."
    ),
    N_("Look for drips from the hoses, trusses and joints overhead."),
    OWN_RULE,
)
STRETCH_CHECKS = (UNDER, OVER, EDGE, DRIPS)


@dataclass(frozen=True)
class EarlierRun:
    date: str
    profile: Floats  # at this run's radii and speed; NaN where it had no cans
    changes: list[Stretch]


@dataclass(frozen=True)
class PivotTest:
    """The working of a pivot test. `profile` is the catch at each of the different `radii`, as `stretches` count."""

    catches: Catches
    mean: float
    radii: Floats
    profile: Floats
    stretches: list[Stretch]
    edges: list[Stretch]
    flagged: Mask
    earlier: EarlierRun | None = None

    @property
    def deviations(self) -> Floats:
        return self.profile / self.mean - 1

    def report(self, what: Check, stretch: Stretch, out: Outcome, **values: object) -> None:
        place, radii = position_index(self.radii, self.catches.rows["radius"]), self.radii[stretch.cans]
        rows = self.catches.rows.row_numbers[(place >= stretch.cans.start) & (place < stretch.cans.stop)]
        out.add_finding(what, rows, start=Amount(radii[0], "m"), end=Amount(radii[-1], "m"), **values)

    def report_off(self, stretch: Stretch, out: Outcome, what: Check | None = None) -> None:
        deviation, share = Amount(round(abs(stretch.deviation), 2), "%"), Amount(round(stretch.share, 3), "%")
        self.report(what or (OVER if stretch.deviation > 0 else UNDER), stretch, out, deviation=deviation, share=share)


def examine_line(catches: Catches, radii: Floats, profile: Floats, mean: float, out: Outcome) -> PivotTest:
    deviations = profile / mean - 1
    found = off_stretches(radii, deviations)
    stretches = [each for each in found if not is_edge(each, radii, deviations)]
    edges = [each for each in found if each not in stretches and each.share >= LEAST_SHARE]
    test = PivotTest(
        catches, mean, radii, profile, stretches, edges, _flag_lone_cans(catches, radii, profile, mean, out)
    )
    for stretch in sorted(stretches, key=lambda each: -abs(each.deviation) * each.share):  # by the water at stake
        test.report_off(stretch, out)
    for edge in edges:
        test.report_off(edge, out, EDGE)
    return test


def _flag_lone_cans(catches: Catches, radii: Floats, profile: Floats, mean: float, out: Outcome) -> Mask:
    values, gap = catches.values, LEAST_OUTLYING_GAP * mean
    expected = running_median(profile)[position_index(radii, catches.rows["radius"])]
    flagged: Mask = (find_outliers(values, gap) | (values == 0)) & (np.abs(values - expected) > gap)
    dripped = flagged & (values > expected) & (values < MOST_DRIPPED * expected)
    if several := dripped.sum() > 1:
        out.add_finding(DRIPS, catches.rows.row_numbers[dripped], count=int(dripped.sum()))
    catches.flag_outliers(flagged & ~dripped if several else flagged, expected, out)
    return flagged
