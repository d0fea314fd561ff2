"""Sorts of key that several designs declare."""

from functools import partial

from fieldkit.core.fields import Field
from fieldkit.core.language import Label
from fieldkit.core.quantities import LENGTH, PERCENT, RATIO, Quantity
from fieldkit.kinds import labels

DAILY_DEPTH = Quantity("daily depth", {"velocity": 1}, ("mm/d", "in/d"))

required_length = partial(Field, quantity=LENGTH, unit="m", required=True, above=0)


def share_key(name: str, label: Label, example: float, default: float | None = None, hint: str = "") -> Field:
    return Field(name, label, PERCENT, "%", above=0, maximum=100, default=default, example=example, hint=hint)


def slope_key(steepest: float, hint: str, example: float | None = None) -> Field:
    """A slope of up to `steepest` per cent either way, which is level if it is left out."""
    return Field(
        "slope", labels.SLOPE, RATIO, "%", default=0, minimum=-steepest, maximum=steepest, hint=hint, example=example
    )
