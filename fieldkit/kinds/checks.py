"""Checks that several kinds share."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.kinds.inputs import Rows
from fieldkit.methods import Floats, Mask
from fieldkit.methods.outliers import find_outliers

INCOMPLETE = check(
    "reading-incomplete",
    "warning",
    N_("{count} {count:reading was|readings were} left out because a value is blank ({fields})."),
    N_("Fill the blanks from the field notes, if the values were taken."),
)
TOO_FEW = check(
    "readings-too-few",
    "error",
    N_("There {count:is|are} {count} usable {count:reading|readings}, and the method needs at least {least}."),
    N_("Take more readings, or restore those that were set aside."),
)
OUTLIER = check(
    "reading-outlier",
    "warning",
    N_("One reading gives {value}, but the others suggest {expected}."),
    N_("It is kept in the results. Check the field notes; if it is a mistake, correct it or exclude it with a reason."),
    N_("Grubbs (1969) and Rosner (1983), at the 5 % level"),
)
NOT_REPEATED = check(
    "repeats-few",
    "note",
    N_("With only {count} {count:reading|repeats}, the interval depends mostly on the method's stated error."),
    N_("Repeat the reading at least {least} times."),
    OWN_RULE,
)
SCATTERED = check(
    "repeats-scattered",
    "warning",
    N_("The repeats range from {low} to {high}, too far apart for one measurement. All count in the results."),
    N_("Look for a writing error, or a stopwatch that was not reset. Otherwise repeat until the readings agree."),
    OWN_RULE,
)

LEAST_REPEATS = 3
WIDEST_SPREAD = 0.3  # the range of repeats over their mean
LEAST_OUTLYING_GAP = 0.05


def flag_incomplete(rows: Rows, out: Outcome, numbers: Collection[int], *fields: str) -> None:
    """Name the rows, if there are any, that were left out for lacking `fields`."""
    if len(numbers):
        out.add_finding(INCOMPLETE, numbers, fields=[rows.label(name) for name in fields], count=len(numbers))


def flag_outliers(
    numbers: NDArray[np.int64],
    flags: Mask,
    values: Floats,
    expected: Floats | float,
    unit: str,
    out: Outcome,
    us: str | None = None,
) -> None:
    """One finding for each reading that `flags` marks, with what the others point to."""
    usual = np.broadcast_to(expected, values.shape)
    for at in np.flatnonzero(flags):
        out.add_finding(
            OUTLIER, [numbers[at]], value=Amount(values[at], unit, us), expected=Amount(usual[at], unit, us)
        )


def usable_rows(rows: Rows, out: Outcome, keep: Mask, *fields: str, least: int = 1) -> Rows:
    """The readings that `keep` marks. The rest are flagged for lacking `fields`; too few end the evaluation."""
    flag_incomplete(rows, out, rows.row_numbers[~keep], *fields)
    if keep.sum() < least:
        raise FindingError(TOO_FEW, count=int(keep.sum()), least=least)
    return rows if keep.all() else rows.where(keep)


def complete_rows(rows: Rows, out: Outcome, *fields: str, least: int = 1) -> Rows:
    """The readings that have all of `fields`, as `usable_rows` gives them."""
    return usable_rows(rows, out, rows.filled(*fields), *fields, least=least)


def check_repeats(rows: Rows, values: Floats, unit: str, out: Outcome) -> None:
    """Flag too few repeats of one measurement, or one that stands apart from the others."""
    if len(values) < LEAST_REPEATS:
        out.add_finding(NOT_REPEATED, count=len(values), least=LEAST_REPEATS)
        return
    typical = float(np.median(values))
    flags = find_outliers(values, LEAST_OUTLYING_GAP * abs(typical))
    flag_outliers(rows.row_numbers, flags, values, typical, unit, out)


def check_agreement(rows: Rows, values: Floats, unit: str, out: Outcome) -> None:
    """As `check_repeats`; two or three may differ wildly with none standing apart, so their range is judged too."""
    found_before = len(out.findings)
    check_repeats(rows, values, unit, out)
    has_outlier = any(each.check is OUTLIER for each in out.findings[found_before:])
    if not has_outlier and np.ptp(values) > WIDEST_SPREAD * values.mean():
        out.add_finding(SCATTERED, rows.row_numbers, low=Amount(values.min(), unit), high=Amount(values.max(), unit))
