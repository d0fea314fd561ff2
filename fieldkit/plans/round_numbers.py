"""Sizes that are round in the user's own units, as a tape or a shop has them."""

import math

from fieldkit.core.display import shown, shown_unit
from fieldkit.core.quantities import to_si
from fieldkit.core.trial import Entry

_ROUND = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


def rounded_up(si: float, unit: str) -> float:
    """In SI, the next round number of that unit or of its US counterpart."""
    value = shown(si, unit)
    decade = 10.0 ** math.floor(math.log10(value))
    return to_si(decade * next(each for each in _ROUND if each * decade >= value * (1 - 1e-9)), shown_unit(unit))


def entry_in(si: float, unit: str) -> Entry:
    """With two decimals at most, since a third would let the mark pass for one of thousands."""
    return Entry(round(shown(si, unit), 2), shown_unit(unit))
