"""The hours that a need takes, and the water and energy that a better system saves. SI throughout."""

import math

from fieldkit.methods.intervals import Estimate
from fieldkit.methods.pumps import water_power

WIDEST = 10  # a divisor's interval is followed down to its value over this, so that the quotient's has an end


def is_open_ended(divisor: Estimate) -> bool:
    """Whether it comes so near zero that a quotient's interval is cut short."""
    return divisor.low is not None and divisor.low < divisor.value / WIDEST


def quotient(numerator: float, divisor: Estimate) -> Estimate:
    """Of a divisor above zero."""
    return divisor.clipped(divisor.value / WIDEST).map(lambda value: numerator / value)


def product(one: Estimate, other: Estimate) -> Estimate:
    """Of two independent amounts that cannot be negative, with each side's reaches joined in quadrature."""
    value = one.value * other.value
    if one.low is None and other.low is None:
        return Estimate(value)
    below, above = (math.hypot(a * other.value, b * one.value) for a, b in zip(one.reaches, other.reaches, strict=True))
    return Estimate(value, max(value - below, 0), value + above)


def excess(needed: float, efficiency: Estimate, reached: float) -> Estimate:
    """needed × (1/efficiency − 1/reached), and no less than zero: of water by its DU, or of energy by a pump's."""
    return quotient(needed, efficiency).map(lambda gross: max(gross - needed / reached, 0))


def lifting_energy(volume: float, head: float) -> float:
    """ρ g H V [J]: what the water gains, before any loss."""
    return water_power(volume, head)
