"""From rows of point readings to verticals, each with its depth and mean velocity."""

import math
from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.kinds.checks import TOO_FEW, flag_incomplete, usable_rows
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.methods import Floats
from fieldkit.methods.traverses import split_traverses
from fieldkit.methods.velocity_area import BED, STANDARD_POINTS, SURFACE, mean_in_vertical

USUAL_POINT = 0.6
USUAL_PULSATION = 0.03  # a point velocity's relative standard error, where the meter gives none
DEPTH_AGREEMENT = 0.05

RATING_MISSING = check(
    "meter-rating-missing",
    "error",
    N_("Turns were counted, but the meter's rating is not given."),
    N_("Add the meter's slope and offset, from its certificate."),
)
DEPTHS_DIFFER = check(
    "meter-depths-differ",
    "warning",
    N_("The station at {station} has depths from {low} to {high}. Their mean was used."),
    N_("Check whether one of the rows belongs to another station."),
    OWN_RULE,
)
POINTS_UNUSUAL = check(
    "meter-points-unusual",
    "note",
    N_(
        "{count} {count:vertical was|verticals were} read at an unusual set of points, so a one-sixth power profile "
        "was assumed."
    ),
    N_("Read at 0.6 of the depth, at 0.2 and 0.8, or at all three."),
    OWN_RULE,
)
TRAVERSES = check(
    "meter-traverses-several",
    "warning",
    N_(
        "The stations cross the channel {count} {count:time|times}, starting at these rows. They were merged into one "
        "section."
    ),
    N_("That holds only for one section and one tape. Otherwise the results are wrong: make each crossing a trial."),
    OWN_RULE,
)
READING_CHECKS = (RATING_MISSING, DEPTHS_DIFFER, POINTS_UNUSUAL, TRAVERSES)


@dataclass
class Vertical:
    """A vertical, or a segment given by its area. What the rows do not give is NaN."""

    rows: list[int]
    station: float
    depth: float
    area: float
    correction: float
    velocity: float = math.nan
    points: tuple[float, ...] = ()  # where velocity was measured
    pulsation: float = 0.0
    points_named: bool = False


def read_verticals(inputs: Inputs, out: Outcome) -> list[Vertical]:
    """The verticals in order along the tape, or the segments as listed."""
    rows = inputs.rows()
    counted = (rows.filled("revolutions", "time") | rows.filled("rotation")) & ~rows.filled("velocity")
    if counted.any() and not inputs.given("meter_slope"):
        raise FindingError(RATING_MISSING)
    by_station = is_by_station(rows)
    placed = rows.filled("station") if by_station else rows.filled("area") | rows.filled("point")
    kept = usable_rows(rows, out, placed, "station" if by_station else "area")
    readings = _Readings(kept, _velocities(inputs, kept), out)
    if by_station:
        readings.check_traverses()
    verticals = [readings.vertical(group) for group in (readings.stations() if by_station else readings.segments())]
    verticals = _drop_incomplete(verticals, by_station, rows, out)
    measured = [vertical for vertical in verticals if vertical.points]
    if not measured:
        raise FindingError(TOO_FEW, count=0, least=1)
    if odd := [each for each in measured if each.points not in STANDARD_POINTS and not _has_own_coefficient(each)]:
        out.add_finding(POINTS_UNUSUAL, rows_of(odd), count=len(odd))
    return verticals


def is_by_station(rows: Rows) -> bool:
    """Whether the section comes from stations and depths. A sheet that lists its worked areas too is recomputed."""
    return bool(rows.filled("station", "depth").sum() > 1) or not rows.has("area")


def rows_of(verticals: list[Vertical]) -> list[int]:
    return [row for vertical in verticals for row in vertical.rows]


def _velocities(inputs: Inputs, rows: Rows) -> Floats:
    """Each row's velocity before its correction. A rotor that stands still shows none, whatever its offset."""
    time = np.where(rows["time"] > 0, rows["time"], np.nan)  # an edge is often written as 0 turns in 0 s
    turning = np.where(rows.filled("rotation"), rows["rotation"], rows["revolutions"] / time)
    turning = np.where(rows["revolutions"] == 0, 0, turning)
    rated = (inputs.get("meter_slope") or 0) * turning + (inputs.get("meter_offset") or 0) * (turning > 0)
    return np.where(rows.filled("velocity"), rows["velocity"], rated)


def _drop_incomplete(verticals: list[Vertical], by_station: bool, rows: Rows, out: Outcome) -> list[Vertical]:
    """Leave out a vertical with no depth, or a segment with no area or no velocity."""
    lacking = [math.isnan(each.depth if by_station else each.area * each.velocity) for each in verticals]
    lost = rows_of([each for each, lacks in zip(verticals, lacking, strict=True) if lacks])
    flag_incomplete(rows, out, lost, *(["depth"] if by_station else ["area", "velocity"]))
    return [each for each, lacks in zip(verticals, lacking, strict=True) if not lacks]


def _has_own_coefficient(vertical: Vertical) -> bool:
    """A lone point with a correction, such as 0.85 at the surface, is already turned into the mean."""
    return len(vertical.points) == 1 and not math.isnan(vertical.correction) and abs(vertical.correction) != 1


def _known(values: list[float], group: list[int]) -> list[float]:
    return [values[index] for index in group if not math.isnan(values[index])]


class _Readings:
    """The table's columns as lists, since each vertical takes only a few rows of them."""

    def __init__(self, rows: Rows, velocities: Floats, out: Outcome) -> None:
        self.out = out
        self.numbers: list[int] = rows.row_numbers.tolist()
        self.velocity: list[float] = velocities.tolist()
        self.column: dict[str, list[float]] = {
            name: rows[name].tolist() for name in ("station", "depth", "area", "correction", "velocity_error")
        }
        named = {"surface": SURFACE, "bed": BED}
        self.point: list[float] = [
            named.get(word, round(number, 2))
            for word, number in zip(rows.words("point"), rows["point"].tolist(), strict=True)
        ]

    def check_traverses(self) -> None:
        """A pass for the depths, or one for each point of the verticals, is not a second gauging."""
        parts = split_traverses(np.array(self.column["station"]), np.array(self.column["depth"]))
        points = [USUAL_POINT if math.isnan(point) else point for point in self.point]
        read = [
            {point for point, velocity in zip(points[part], self.velocity[part], strict=True) if abs(velocity) > 0}
            for part in parts
        ]
        if sum(map(len, read)) > len(set().union(*read)):
            self.out.add_finding(TRAVERSES, [self.numbers[part.start] for part in parts], count=len(parts))

    def stations(self) -> list[list[int]]:
        groups = defaultdict(list)
        for index, station in enumerate(self.column["station"]):
            groups[round(station, 6)].append(index)
        return [groups[station] for station in sorted(groups)]

    def segments(self) -> list[list[int]]:
        """A row goes on with the segment above if it is at another point of it, with the same area or none."""
        groups: list[list[int]] = []
        areas = self.column["area"]
        for index, (area, point) in enumerate(zip(areas, self.point, strict=True)):
            above = groups[-1] if groups else []
            points = _known(self.point, above)
            another_point = points and not math.isnan(point) and point not in points
            if another_point and (math.isnan(area) or math.isclose(area, areas[above[0]])):
                above.append(index)
            else:
                groups.append([index])
        return groups

    def vertical(self, group: list[int]) -> Vertical:
        rows = [self.numbers[index] for index in group]
        # A dry row at the station of a wet one is the top of a wall.
        wet = [index for index in group if self.column["depth"][index] != 0]
        group = wet if _known(self.column["depth"], wet) else group
        station, area, correction = (
            next(iter(_known(self.column[name], group)), math.nan) for name in ("station", "area", "correction")
        )
        vertical = Vertical(rows, station, self._depth(group, station, rows), area, correction)
        if vertical.depth != 0 and (read := [index for index in group if not math.isnan(self.velocity[index])]):
            self._average(vertical, read)
        return vertical

    def _depth(self, group: list[int], station: float, rows: list[int]) -> float:
        if not (depths := _known(self.column["depth"], group)):
            return math.nan
        low, high = min(depths), max(depths)
        if high - low > DEPTH_AGREEMENT * high:
            self.out.add_finding(
                DEPTHS_DIFFER, rows, station=Amount(station, "m"), low=Amount(low, "m"), high=Amount(high, "m")
            )
        return fmean(depths)

    def _average(self, vertical: Vertical, read: list[int]) -> None:
        repeats = defaultdict(list)
        for index in read:
            corrections = self.column["correction"][index], vertical.correction, 1.0
            correction = next(each for each in corrections if not math.isnan(each))
            point = USUAL_POINT if math.isnan(self.point[index]) else self.point[index]
            repeats[point].append(self.velocity[index] * correction)
        at_points = {point: fmean(velocities) for point, velocities in repeats.items()}
        vertical.points, vertical.points_named = tuple(sorted(at_points)), bool(_known(self.point, read))
        points, means = np.array(list(at_points.items())).T
        vertical.velocity = fmean(means) if _has_own_coefficient(vertical) else mean_in_vertical(points, means)
        errors = _known(self.column["velocity_error"], read)
        each = fmean(errors) / abs(vertical.velocity) if errors and vertical.velocity else USUAL_PULSATION
        vertical.pulsation = each / math.sqrt(len(read))
