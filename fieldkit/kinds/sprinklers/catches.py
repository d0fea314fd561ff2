"""Readings of cans as catches in one measure, corrected for evaporation, and the checks of any can test."""

import math
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.kinds.checks import OUTLIER, TOO_FEW, flag_outliers, usable_rows
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.kinds.sprinklers.errors import CatchErrors, shared_errors
from fieldkit.methods import Floats, Mask
from fieldkit.methods.cross_section import circle_area

LEAST_CANS = 3
MOST_EVAPORATION = 0.25  # of the mean catch
SMALLEST_CAN = 0.08  # [m] across
LOST_DIGIT = 0.15  # of what the other cans point to

_SHOWN_AS = {"depth": "mm", "rate": "mm/h", "volume": "mL"}
MOST_WIND = 2.2  # [m/s]
ANNEX_E = N_("Honduran manual on small irrigation systems, Annex E")

MISSING = check(
    "can-missing",
    "warning",
    N_(
        "{count} of {total} {total:can|cans} {count:has|have} no reading, and {count:counts|count} as missing, not as "
        "dry."
    ),
    N_("Write 0 for a can that stayed dry. If many were lost, repeat the test."),
)
ALL_DRY = check(
    "cans-all-dry",
    "error",
    N_("No can caught any water."),
    N_("Check that the readings are in the right column."),
)
DRY = check(
    "can-dry",
    "warning",
    N_("{count} {count:can|cans} caught no water, and {count:counts|count} as zero."),
    N_(
        "Check the dry spots for a blocked nozzle, or for leaves in the way of the spray. If a can was found tipped "
        "over, its reading should be left blank."
    ),
    fault=True,
)
LOW = check(
    "can-low",
    "warning",
    N_("{count} {count:can|cans} caught far less than the rest: as little as {value}, where {expected} was expected."),
    DRY.advice,
    OUTLIER.source,
    fault=True,
)
MIXED = check(
    "cans-mixed",
    "error",
    N_("The cans were read in different ways (volume, depth or rate), which cannot be converted to one unit."),
    N_("Record the can diameter and, for rates, the duration; or write every can in the same way."),
)
UNSIZED = check(
    "can-size-missing",
    "warning",
    N_("The size of the cans is not given, so their volumes give uniformity but no depth or rate."),
    N_("Record the can diameter or the can area."),
)
SIZES_DIFFER = check(
    "can-size-conflict",
    "warning",
    N_("The can diameter gives an opening of {computed}, but the can area is {area}. The area was used."),
    N_("Measure the opening again, and remove the value that is wrong."),
    OWN_RULE,
)
SMALL = check(
    "can-small",
    "note",
    N_("The cans are {diameter} across; under {least} they catch less reliably."),
    N_("Use wider cans with a sharp rim."),
    ANNEX_E,
)
WINDY = check(
    "wind-high",
    "warning",
    N_("The wind was {wind}, above {most}, so the results reflect the wind as much as the system."),
    N_("Repeat the test in calm air, unless this is the wind in which the field is usually watered."),
    N_("The usual limit of sprinkler audits, 5 mph"),
)
EVAPORATION_UNUSED = check(
    "evaporation-unused",
    "warning",
    N_("Evaporation is given, but cannot be put in the unit of the catches. They are not corrected."),
    N_("Record the can diameter and, for rates, the duration."),
)
EVAPORATION_LARGE = check(
    "evaporation-large",
    "warning",
    N_("The evaporation is {share} of the mean catch. Adding so much to each can makes the pattern look even."),
    N_("Check its unit. If it is right, repeat the test at dawn or for longer."),
    OWN_RULE,
)
CATCH_CHECKS = (
    *(MISSING, ALL_DRY, DRY, LOW, MIXED, UNSIZED, SIZES_DIFFER, SMALL, WINDY),
    *(EVAPORATION_UNUSED, EVAPORATION_LARGE, OUTLIER, TOO_FEW),
)


@dataclass(frozen=True)
class Catches:
    """The cans that were read. Their SI values are depths where the sheet allows, else rates or volumes."""

    rows: Rows
    lost: Rows
    measure: str  # depth, rate or volume
    as_read: Floats
    errors: CatchErrors
    evaporation: float = 0.0

    @property
    def values(self) -> Floats:
        """A dry can is taken never to have had water to lose."""
        return np.where(self.as_read > 0, self.as_read + self.evaporation, 0.0)

    @property
    def unit(self) -> str:
        return _SHOWN_AS[self.measure]

    @property
    def label(self) -> Label:
        return self.rows.label(self.measure)

    def flag_outliers(self, flags: Mask, expected: Floats | float, out: Outcome) -> None:
        """Low cans are the pattern's own, unless so low that a digit may be missing."""
        if not flags.any():
            return
        numbers, values = self.rows.row_numbers, self.values
        dry, low = flags & (values == 0), flags & (values < expected) & (values > LOST_DIGIT * expected)
        if dry.any():
            out.add_finding(DRY, numbers[dry], count=int(dry.sum()))
        if low.any():
            usual, at = np.broadcast_to(expected, values.shape), int(np.where(low, values - expected, 0).argmin())
            lowest = {"value": Amount(values[at], self.unit), "expected": Amount(usual[at], self.unit)}
            out.add_finding(LOW, numbers[low], count=int(low.sum()), **lowest)
        flag_outliers(numbers, flags & ~dry & ~low, values, expected, self.unit, out)


def read_catches(inputs: Inputs, out: Outcome, *position: str, duration: float | None = None) -> Catches:
    """The catches of the cans that have the `position` fields."""
    rows = inputs.rows()
    measures = [name for name in ("volume", "depth", "rate") if name in rows.table.by_name]
    read = np.any([rows.filled(name) for name in measures], axis=0)
    if not read.all():
        out.add_finding(MISSING, rows.row_numbers[~read], count=int((~read).sum()), total=len(rows))
    _check_wind(inputs, out)
    cans = rows if read.all() else rows.where(read)  # which keeps the columns already in SI
    placed = usable_rows(cans, out, cans.filled(*position), *position, least=LEAST_CANS)
    to_depth = {"volume": 1 / _can_area(inputs, out), "depth": 1.0, "rate": duration or math.nan}
    depths = np.full(len(placed), np.nan)
    for name in measures:
        depths = np.where(np.isnan(depths), placed[name] * to_depth[name], depths)
    footings = {"depth": depths} | {name: placed[name] for name in ("rate", "volume") if name in measures}
    measure = next((name for name, values in footings.items() if np.isfinite(values).all()), None)
    if measure is None or not footings[measure].any():
        raise FindingError(MIXED if measure is None else ALL_DRY)
    if measure == "volume":
        out.add_finding(UNSIZED)
    evaporation = _evaporation(inputs, measure, to_depth, out)
    if (share := evaporation / footings[measure].mean()) > MOST_EVAPORATION:
        out.add_finding(EVAPORATION_LARGE, share=Amount(share, "%"))
    mean = float(footings[measure].mean()) + evaporation
    errors = shared_errors(inputs, 1 / to_depth["volume"], mean, evaporation, to_depth[measure])
    return Catches(placed, rows.where(~read), measure, footings[measure], errors, evaporation)


def _can_area(inputs: Inputs, out: Outcome) -> float:
    """NaN where the sheet gives no size."""
    computed = circle_area(inputs.get("can_diameter") or math.nan)
    area = inputs.get("can_area") or computed
    if abs(computed / area - 1) > 0.05:
        out.add_finding(SIZES_DIFFER, computed=Amount(computed, "cm2"), area=Amount(area, "cm2"))
    if (diameter := math.sqrt(4 * area / math.pi)) < SMALLEST_CAN - 1e-9:
        out.add_finding(SMALL, diameter=Amount(diameter, "cm"), least=Amount(SMALLEST_CAN, "cm"))
    return area


def _evaporation(inputs: Inputs, measure: str, to_depth: dict[str, float], out: Outcome) -> float:
    """The control can's loss, on the footing of the catches."""
    losses = {"depth": inputs.get("evaporation"), "volume": inputs.get("evaporation_volume")}
    for name, loss in losses.items():
        if loss and math.isfinite(converted := loss if name == measure else loss * to_depth[name] / to_depth[measure]):
            return converted
    if any(losses.values()):
        out.add_finding(EVAPORATION_UNUSED)
    return 0.0


def _check_wind(inputs: Inputs, out: Outcome) -> None:
    if (wind := inputs.get("wind")) is None:
        out.add_skipped_check(N_("whether wind disturbed the test"), inputs.fields["wind"].label)
    elif round(wind, 1) > MOST_WIND:
        out.add_finding(WINDY, wind=Amount(wind, "m/s", "mph"), most=Amount(MOST_WIND, "m/s", "mph"))
