"""A ring's times, where the sheet gives only the interval since each reading before."""

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.kinds.inputs import Rows
from fieldkit.methods import Floats

LEAST_RISING = 7  # intervals: a schedule lengthens at first, but then repeats itself

INTERVAL_LOST = check(
    "ring-interval-lost",
    "warning",
    N_(
        "An interval is blank, so the time is unknown from this reading on. {count} {count:reading was|readings were} "
        "left out."
    ),
    N_("Fill it from the field notes, or give each reading's time since the start."),
)
INTERVAL_EXCLUDED = check(
    "ring-interval-excluded",
    "warning",
    N_("A reading is set aside, but its interval of {interval} still counts towards the later times."),
    N_("If the interval is the mistake, correct it."),
)
INTERVALS_RUNNING = check(
    "ring-intervals-running",
    "warning",
    N_("Each interval is longer than the one before, as times since the start would be."),
    N_("If they are times since the start, name the column time; as intervals they give rates that are too low."),
    OWN_RULE,
)
CHECKS = (INTERVAL_LOST, INTERVAL_EXCLUDED, INTERVALS_RUNNING)


def elapsed_times(table: Rows, column: str, out: Outcome) -> Floats:
    """Each row's time since the start, as far as the first lost interval. `table` has the excluded rows too."""
    intervals, depths, numbers = table["interval"].copy(), table[column], table.row_numbers
    if np.isnan(intervals[0]) and (column in ("level", "drawdown") or not depths[0] > 0):
        intervals[0] = 0  # the first row, with no reading before it
    only_refill = (np.array(table.words("refill")) == "yes") | (table.filled("refilled_to") & np.isnan(depths))
    if column in ("level", "drawdown"):
        intervals[np.isnan(intervals) & only_refill] = 0
    times = np.cumsum(intervals)
    known = int((~np.isnan(times)).sum())
    kept = np.array([not reading.excluded for reading in table.readings])
    if lost := int((kept & ~np.isnan(depths))[known:].sum()):
        out.add_finding(INTERVAL_LOST, [numbers[known]], count=lost)
    for at in np.flatnonzero(~kept[:known] & (intervals[:known] > 0)):
        if kept[at:known].any():
            out.add_finding(INTERVAL_EXCLUDED, [numbers[at]], interval=Amount(intervals[at], "min"))
    spans = intervals[intervals > 0]
    if len(spans) >= LEAST_RISING and (np.diff(spans) > 1e-6).all():
        out.add_finding(INTERVALS_RUNNING)
    return times[:known]
