"""The verticals as a whole section: edges, gaps in the readings, and each segment's flow."""

import math
from dataclasses import dataclass

import numpy as np

from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.outcome import Outcome
from fieldkit.kinds.gauging.current_meter.verticals import Vertical, rows_of
from fieldkit.methods import Floats
from fieldkit.methods.series import midpoints, trapezoid_widths
from fieldkit.methods.velocity_area import mid_section_flows

VELOCITY_MISSING = check(
    "meter-velocity-missing",
    "warning",
    N_("{count} {count:vertical has|verticals have} a depth but no velocity, so the velocity was interpolated."),
    N_("Fill in the velocities from the field notes; where the water stood still, write 0."),
)


@dataclass(frozen=True)
class Profile:
    """`widths` and `areas` belong to the verticals. `flows` do too, but by mean-section they lie between them."""

    verticals: list[Vertical]
    velocities: Floats
    areas: Floats
    flows: Floats
    widths: Floats | None = None  # None where the sheet gives segments by their area

    @property
    def stations(self) -> Floats:
        return np.array([vertical.station for vertical in self.verticals])

    @property
    def depths(self) -> Floats:
        return np.array([vertical.depth for vertical in self.verticals])

    @property
    def measured(self) -> list[Vertical]:
        return [vertical for vertical in self.verticals if vertical.points]

    @property
    def is_mean_section(self) -> bool:
        return len(self.flows) < len(self.verticals)


def profile_from_segments(segments: list[Vertical]) -> Profile:
    velocities, areas = np.array([(each.velocity, each.area) for each in segments]).T
    return Profile(segments, velocities, areas, areas * velocities)


def profile_from_stations(verticals: list[Vertical], edge_factor: float, mean_section: bool, out: Outcome) -> Profile:
    stations, depths = np.array([(each.station, each.depth) for each in verticals]).T
    factors = _edge_factors(verticals, edge_factor)
    velocities = _velocities(verticals, factors, out)
    # Between two edges in midstream stands a pier or an island.
    blocked = [
        0 < index < len(verticals) - 2 and {index, index + 1} <= factors.keys() for index in range(len(stations))
    ]
    gaps = np.where(blocked[:-1], 0.0, np.diff(stations))
    widths = trapezoid_widths(gaps)
    if mean_section:
        flows = gaps * midpoints(depths) * midpoints(velocities)
    else:
        flows = mid_section_flows(gaps, depths, velocities)
    return Profile(verticals, velocities, widths * depths, flows, widths)


def _edge_factors(verticals: list[Vertical], edge_factor: float) -> dict[int, float]:
    """The factor of each edge, by its place. A zero at either end is how most sheets mark the water's edge."""
    factors = {}
    for index, vertical in enumerate(verticals):
        at_end = index in (0, len(verticals) - 1)
        own = not vertical.points and not math.isnan(vertical.correction)
        if at_end and vertical.velocity == 0 and any(each.points for each in verticals[1:-1]):
            vertical.points = ()
        if not vertical.points and (at_end or own):
            factors[index] = vertical.correction if own else edge_factor
    return factors


def _velocities(verticals: list[Vertical], factors: dict[int, float], out: Outcome) -> Floats:
    velocities = np.array([each.velocity if each.points else 0.0 for each in verticals])
    stations = np.array([each.station for each in verticals])
    missing = np.array([not v.points and v.depth > 0 and index not in factors for index, v in enumerate(verticals)])
    measured = np.array([bool(each.points) for each in verticals])
    if missing.any():
        lacking = [verticals[index] for index in np.flatnonzero(missing)]
        out.add_finding(VELOCITY_MISSING, rows_of(lacking), count=len(lacking))
        known = measured | np.array([each.depth == 0 for each in verticals])
        velocities[missing] = np.interp(stations[missing], stations[known], velocities[known])
    for index, factor in factors.items():
        beside = [each for each in (index - 1, index + 1) if 0 <= each < len(verticals) and each not in factors]
        if beside and verticals[index].depth > 0:
            velocities[index] = factor * velocities[beside].mean()
    return velocities
