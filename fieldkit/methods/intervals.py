"""95 % intervals: from repeats, from a method's stated error, and from both together.

Errors combine as in the Guide to the Expression of Uncertainty in Measurement (JCGM 100:2008):
standard uncertainties add in quadrature, and Welch-Satterthwaite gives the degrees of freedom.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fieldkit.methods import Floats

NORMAL_95 = 1.959963984540054
MEDIAN_DEVIATION = 0.6745  # of a normal value, in standard deviations
_SEED = 20_001_115


@dataclass(frozen=True)
class Estimate:
    """A value and, where the data allow one, its 95 % interval."""

    value: float
    low: float | None = None
    high: float | None = None

    @property
    def half_width(self) -> float | None:
        return None if self.low is None or self.high is None else (self.high - self.low) / 2

    @property
    def reaches(self) -> tuple[float, float]:
        """How far the interval reaches down and up from the value; zero where there is none."""
        return 0.0 if self.low is None else self.value - self.low, 0.0 if self.high is None else self.high - self.value

    def map(self, monotonic: Callable[[float], float]) -> "Estimate":
        """The estimate of a rising or falling function of this one."""
        if self.low is None or self.high is None:
            return Estimate(monotonic(self.value))
        return Estimate(monotonic(self.value), *sorted((monotonic(self.low), monotonic(self.high))))

    def scaled(self, factor: float) -> "Estimate":
        return self.map(lambda value: value * factor)

    def clipped(self, lowest: float = -math.inf, highest: float = math.inf) -> "Estimate":
        return self.map(lambda value: min(max(value, lowest), highest))


@dataclass(frozen=True)
class Uncertainty:
    """One source of error: a standard uncertainty and its degrees of freedom."""

    sigma: float
    dof: float = math.inf

    def scaled(self, sensitivity: float) -> "Uncertainty":
        return Uncertainty(abs(sensitivity) * self.sigma, self.dof)

    def as_normal(self) -> "Uncertainty":
        """With the same 95 % reach. Of only a few repeats, Welch-Satterthwaite lets a further error narrow it."""
        return from_half_width(t_quantile(self.dof) * self.sigma)


def from_half_width(half_width: float) -> Uncertainty:
    """The error behind a "± half_width" that holds 95 times in 100."""
    return Uncertainty(abs(half_width) / NORMAL_95)


def standard_error(repeats: Floats) -> Uncertainty:
    """The standard error of the mean of repeats; zero for a single reading, which shows no scatter."""
    if len(repeats) < 2:
        return Uncertainty(0.0)
    return Uncertainty(float(np.std(repeats, ddof=1)) / math.sqrt(len(repeats)), len(repeats) - 1)


def t_quantile(dof: float, probability: float = 0.975) -> float:
    """A quantile of Student's t; by default, the coverage factor of a 95 % interval."""
    if math.isinf(dof) and probability == 0.975:
        return NORMAL_95
    from scipy.special import stdtrit

    return float(stdtrit(dof, probability))


def combined(*errors: Uncertainty) -> Uncertainty:
    """Independent errors of one quantity, as one."""
    variance = sum(error.sigma**2 for error in errors)
    if variance == 0:
        return Uncertainty(0.0)
    inverse_dof = sum((error.sigma**2 / variance) ** 2 / error.dof for error in errors)
    return Uncertainty(math.sqrt(variance), 1 / inverse_dof if inverse_dof > 1e-9 else math.inf)


def larger(*errors: Uncertainty) -> Uncertainty:
    """Of several estimates of one error, as a scatter and the floor under it."""
    return max(errors, key=lambda error: error.sigma)


def with_uncertainty(value: float, *errors: Uncertainty) -> Estimate:
    """The interval of a value whose errors are in its own unit. No known error gives no interval."""
    total = combined(*errors)
    if total.sigma == 0:
        return Estimate(value)
    half_width = t_quantile(total.dof) * total.sigma
    return Estimate(value, value - half_width, value + half_width)


def with_relative_uncertainty(value: float, *errors: Uncertainty) -> Estimate:
    """The interval of a product whose errors are fractions; built on logarithms, it never crosses zero."""
    return with_uncertainty(0.0, *errors).map(lambda log_ratio: value * math.exp(min(log_ratio, 700)))


def mean_of(repeats: Floats) -> Estimate:
    """With Student's interval."""
    return with_uncertainty(float(repeats.mean()), standard_error(repeats))


def indistinguishable(one: Estimate, other: Estimate) -> bool:
    """Whether two values differ by no more than their intervals' facing reaches, joined in quadrature."""
    lower, upper = sorted((one, other), key=lambda estimate: estimate.value)
    return upper.value - lower.value <= math.hypot(lower.reaches[1], upper.reaches[0])


def seeded_rng() -> np.random.Generator:
    """A generator that starts the same each time, so that the same input gives the same output."""
    return np.random.default_rng(_SEED)


def quadrature_remainder(whole: Estimate, part: Estimate) -> Estimate:
    """√(whole² − part²), with the two intervals joined in quadrature on the squares."""
    (square, below, above), (less, under, over) = (
        (each.value**2, each.value**2 - (each.low or 0) ** 2, (each.high or 0) ** 2 - each.value**2)
        if each.half_width
        else (each.value**2, 0, 0)
        for each in (whole, part)
    )
    left = square - less
    squared = Estimate(left, left - math.hypot(below, over), left + math.hypot(above, under))
    return squared.clipped(0).map(math.sqrt)
