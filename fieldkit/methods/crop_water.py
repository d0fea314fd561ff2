"""What a crop needs, and what must be applied for it to get that. After Aguilar (1998), chapter 2."""

import math

import numpy as np

from fieldkit.methods import Floats
from fieldkit.methods.intervals import Estimate
from fieldkit.methods.savings import quotient


def crop_coefficients(initial: float, middle: float, end: float, stages: Floats) -> Floats:
    """Kc on each day of four stages [days]: level, rising, level, then falling (Honduran manual, Annex K)."""
    ends = np.cumsum(stages)
    return np.interp(np.arange(round(ends[-1])) + 0.5, ends, [initial, middle, middle, end])


def localisation(shade: float) -> float:
    """Kl = Ps + 0.15 (1 - Ps), where Ps is the shaded share of the ground."""
    return shade + 0.15 * (1 - shade)


def leaching_aguilar(water: float, threshold: float) -> float:
    """LR = ECw / (2 ECe), with ECe the soil salinity up to which the crop yields in full."""
    return water / (2 * threshold)


def leaching_rhoades(water: float, threshold: float) -> float:
    """LR = ECw / (5 ECe - ECw); infinite where no leaching can hold the soil to ECe."""
    return water / (5 * threshold - water) if water < 5 * threshold else math.inf


def gross_depth_factor(leaching: float, transpiration_ratio: float) -> float:
    """Depth to apply over depth needed, before uniformity: water that percolates also leaches, so the larger counts."""
    return max(transpiration_ratio, 1 / (1 - leaching))


def run_time(depth: float, rate: Estimate, uniformity: Estimate) -> Estimate:
    """The time in which the driest quarter gets a depth: depth / (mean rate × DU)."""
    return quotient(depth, low_quarter_rate(rate, uniformity))


def low_quarter_rate(rate: Estimate, uniformity: Estimate) -> Estimate:
    """Mean rate × DU, with each side of the interval joined in quadrature on logarithms.

    The two come from the same readings. For normal ones DU = 1 - d/m with d independent of the mean m, so their
    logarithms have a covariance of (1 - DU)/DU times the variance of ln m, which is added twice.
    """
    value, weight = rate.value * uniformity.value, math.sqrt(2 / uniformity.value - 1)
    if rate.low is None or rate.high is None:
        return Estimate(value)

    def reach(rate_end: float, uniformity_end: float | None) -> float:
        ends = (rate_end / rate.value, 1 if uniformity_end is None else uniformity_end / uniformity.value)
        return math.hypot(weight * math.log(ends[0]), math.log(ends[1])) if min(ends) > 0 else math.inf

    low, high = reach(rate.low, uniformity.low), reach(rate.high, uniformity.high)
    return Estimate(value, value * math.exp(-low), value * math.exp(high))
