"""A pump's head, power and efficiency, and the curves through them. Flows in m3/s, heads in m, powers in W."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fieldkit.methods import Floats, Numbers
from fieldkit.methods.arguments import NOT_NEGATIVE, POSITIVE, checked, require
from fieldkit.methods.customary import GALLON, HORSEPOWER
from fieldkit.methods.friction import velocity_head
from fieldkit.methods.intervals import Uncertainty
from fieldkit.methods.water import GRAVITY, NOMINAL_DENSITY

_HP_HOUR_PER_GALLON = HORSEPOWER * 3600 / GALLON  # [J/m3]
# The Nebraska Pumping Plant Performance Criteria (Dorn 2008): what a sound plant delivers.
SHAFT_WORK = {  # [J per m3 of fuel]
    "diesel": 16.66 * _HP_HOUR_PER_GALLON,
    "gasoline": 11.5 * _HP_HOUR_PER_GALLON,
    "propane": 9.2 * _HP_HOUR_PER_GALLON,
}
SOUND_PUMP = 0.75
SOUND_MOTOR = 0.88


@checked(flow=NOT_NEGATIVE, discharge_diameter=POSITIVE, suction_diameter=POSITIVE)
def pump_total_head(
    flow: Floats,
    discharge_head: Floats,
    suction_head: Floats,
    gauge_rise: float = 0.0,
    discharge_diameter: float | None = None,
    suction_diameter: float | None = None,
) -> Floats:
    """The total head that a pump gives the water.

        H = hd - hs + z + vd² / 2g - vs² / 2g

    A velocity head counts only where its diameter is given. Give both diameters or neither for two gauges. For a
    well, whose water is at rest, give the lift as a negative `suction_head`, and only `discharge_diameter`.

    Units: `flow` in m³/s. The gauges' `discharge_head` hd and `suction_head` hs are in m of water, and a vacuum is
    negative. `gauge_rise` z, the height of the discharge gauge above the suction gauge, the diameters at the gauges
    and the result are in m.

    Range: Steady flow in full pipes.

    Source: Aguilar (1998), chapter 5.

    >>> pump_total_head(0.01, discharge_head=30, suction_head=-3, gauge_rise=0.5)
    33.5
    >>> round(pump_total_head(0.01, 30, -3, 0.5, discharge_diameter=0.05, suction_diameter=0.1), 2)  # + 1.322 - 0.083
    34.74
    """
    require(bool(discharge_diameter or not suction_diameter), "suction_diameter needs discharge_diameter")
    leaving, entering = (velocity_head(flow, each or math.inf) for each in (discharge_diameter, suction_diameter))
    return discharge_head - suction_head + gauge_rise + leaving - entering


@checked(flow=NOT_NEGATIVE, head=NOT_NEGATIVE)
def water_power(flow: Numbers, head: Numbers) -> Numbers:
    """The power that a pump gives the water. Over the shaft's power, it is the pump's efficiency.

        P = ρ g Q H

    Units: `flow` Q in m³/s and the total `head` H in m. The power is in W.

    Range: Fresh water: ρ is the 1000 kg/m³ by which a gauge's pressure becomes a head.

    Source: Aguilar (1998), chapter 5.

    >>> round(water_power(flow=0.01, head=30))  # 9806.65 × 0.3
    2942
    """
    return NOMINAL_DENSITY * GRAVITY * flow * head


def electric_power(voltage: float, current: Floats, power_factor: float, phases: int) -> Floats:
    """V I cos φ, times √3 for three phases with the voltage taken between lines."""
    return (math.sqrt(3) if phases == 3 else 1.0) * voltage * current * power_factor


@dataclass(frozen=True)
class Parabola:
    """y = a + b u + c u² by least squares, where u is the flow over `scale`."""

    coefficients: Floats
    covariance: Floats
    scale: float

    def at(self, flow: Numbers) -> Numbers:
        a, b, c = map(float, self.coefficients)
        return a + (b + c * flow / self.scale) * flow / self.scale

    def error_at(self, flow: float) -> Uncertainty:
        return self._error((flow / self.scale) ** np.arange(3.0))

    def peak(self) -> tuple[float, Uncertainty] | None:
        """The flow at the maximum, with its error to first order; None where there is no maximum."""
        _a, b, c = self.coefficients
        if c >= 0:
            return None
        return float(-b / (2 * c)) * self.scale, self._error(np.array([0, -1, b / c]) * self.scale / (2 * c))

    def _error(self, gradient: Floats) -> Uncertainty:
        return Uncertainty(math.sqrt(max(float(gradient @ self.covariance @ gradient), 0)))


def parabola(flows: Floats, values: Floats, reading: Uncertainty) -> Parabola | None:
    """The fit, if three flows differ. The scatter about it is taken as no less than the error of a `reading`."""
    scale = float(flows.max(initial=0))
    if scale == 0 or len(np.unique(np.round(flows / scale, 6))) < 3:
        return None
    basis = np.vander(flows / scale, 3, increasing=True)
    solver = np.linalg.pinv(basis)
    coefficients = solver @ values
    scatter = float(np.sum((values - basis @ coefficients) ** 2)) / max(len(flows) - 3, 1)
    return Parabola(coefficients, solver @ solver.T * max(scatter, reading.sigma**2), scale)


def curve_through(flows: Floats, values: Floats) -> Callable[[Floats | float], Floats]:
    """A smooth curve through points at rising flows, which never overshoots them and is NaN beyond them.

    It is scipy's PchipInterpolator, which takes as long to import as pandas.
    """
    widths = np.diff(flows)
    chords = np.diff(values) / widths
    slopes = _monotone_slopes(widths, chords)

    def at(flow: Floats | float) -> Floats:
        within = np.clip(flow, flows[0], flows[-1])  # a change of unit may put an end point a hair outside
        i = np.clip(np.searchsorted(flows, within, side="right") - 1, 0, len(widths) - 1)
        t = (within - flows[i]) / widths[i]
        bulge = (1 - t) * (slopes[i] - chords[i]) - t * (slopes[i + 1] - chords[i])
        cubic = (1 - t) * values[i] + t * values[i + 1] + widths[i] * t * (1 - t) * bulge
        return np.where(np.abs(flow - within) <= 1e-9 * flows[-1], cubic, np.nan)

    return at


def _monotone_slopes(widths: Floats, chords: Floats) -> Floats:
    """At each point, a weighted harmonic mean of the chords on either side, or zero where the curve turns."""
    if len(chords) == 1:
        return np.repeat(chords, 2)
    slopes = np.zeros(len(chords) + 1)
    for i in np.flatnonzero(chords[:-1] * chords[1:] > 0):
        before, after = 2 * widths[i + 1] + widths[i], widths[i + 1] + 2 * widths[i]
        slopes[i + 1] = (before + after) / (before / chords[i] + after / chords[i + 1])
    for end, inner in ((0, 1), (-1, -2)):  # a parabola's, kept from overshooting
        slope = chords[end] + (chords[end] - chords[inner]) * widths[end] / (widths[end] + widths[inner])
        slopes[end] = np.median([0, slope, 3 * chords[end]])
    return slopes


def operating_flow(flows: Floats, surplus: Floats) -> float | None:
    """The highest flow at which a pump's `surplus` of head over its system falls through zero."""
    falls = np.flatnonzero((surplus[:-1] >= 0) & (surplus[1:] <= 0) & (surplus[:-1] > surplus[1:]))
    if not len(falls):
        return None
    i = falls[-1]
    return float(flows[i] + (flows[i + 1] - flows[i]) * surplus[i] / (surplus[i] - surplus[i + 1]))
