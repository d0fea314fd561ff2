"""Results, the classes that rate them, and the tables that go with them."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import reduce
from typing import Literal

from fieldkit.core.display import Amount, Worded, shown, shown_unit, titled, worded
from fieldkit.core.language import Label, _, unit_system
from fieldkit.core.messages import Message, format_value
from fieldkit.core.quantities import from_si, to_si
from fieldkit.core.units import UNITS
from fieldkit.methods.intervals import Estimate


@dataclass(frozen=True)
class RatingScale:
    """Named classes, each with the SI value at which it ends, rising; the last ends at infinity."""

    classes: tuple[tuple[float, Label], ...]
    source: str
    ends_inclusive: bool = True

    def rate(self, si: float) -> Label:
        value = round(si, 12)  # so that a unit conversion cannot tip a value on a boundary
        return next(name for end, name in self.classes if value < end or (self.ends_inclusive and value == end))

    def spanned(self, si: Estimate) -> tuple[Label, ...]:
        """The classes that its interval reaches into, rising."""
        names = [name for _end, name in self.classes]
        ends = [names.index(self.rate(each)) for each in (si.low, si.value, si.high) if each is not None]
        return tuple(names[min(ends) : max(ends) + 1])


@dataclass(frozen=True)
class ResultSpec:
    """A result that a kind may give, in the unit of the JSON."""

    name: str
    label: Label
    unit: str = ""
    _: KW_ONLY
    shows_class: bool = True  # false where another result's class speaks for the trial; programs still get it
    symbol: Label | None = None  # stands for a long label where room is short
    headline: bool = False
    better: Literal["higher", "lower"] | None = None  # to beat the prediction that way is no shortfall
    comparable: bool = False  # between sites, as a soil's intake is and a flow is not; `better` implies it
    us: str | None = None  # the US unit, where it is not the usual counterpart
    unconverted: bool = False  # a fitted coefficient whose unit, such as mm/min^a, is outside the table

    def __post_init__(self) -> None:
        if not self.unconverted and self.unit not in UNITS:
            raise ValueError(f"{self.name}: unknown unit {self.unit!r}")

    def from_si(self, si: Estimate | float) -> Estimate:
        estimate = si if isinstance(si, Estimate) else Estimate(si)
        return estimate.map(lambda value: float(value if self.unconverted else from_si(value, self.unit)))


@dataclass(frozen=True)
class Result:
    """A number in `unit` and, where the data allow one, its 95 % interval from `low` to `high`."""

    spec: ResultSpec
    value: float
    unit: str
    low: float | None = None
    high: float | None = None
    rating: Label | None = None
    rating_source: str = ""
    in_us: tuple[float, str] | None = None  # a factor and a US unit, where the table of units cannot convert it
    ratings: tuple[Label, ...] = ()  # the classes that its interval reaches into, rising
    in_doubt: bool = False  # its class hangs on a reading that may be a slip

    @property
    def rating_text(self) -> str:
        """`good`; or `good or fair`, the value's own class first, where the interval does not settle it."""
        if not self.spec.shows_class:
            return ""
        if self.in_doubt:
            return _("class in doubt")
        if len(self.ratings) < 2:
            return str(self.rating or "")
        ends = [str(each) for each in (self.ratings[0], self.ratings[-1]) if each != self.rating]
        if len(self.ratings) == 2:
            return _either(str(self.rating), *ends)
        return _("{rating}, but could be {other}").format(rating=self.rating, other=reduce(_either, ends))

    @property
    def label(self) -> Label:
        return self.spec.label

    @property
    def short_label(self) -> Label:
        return self.spec.symbol or self.label

    @property
    def estimate(self) -> Estimate:
        return Estimate(self.value, self.low, self.high)

    @property
    def si(self) -> Estimate:
        return self.estimate if self.spec.unconverted else self.estimate.map(lambda value: to_si(value, self.unit))

    def presented(self, estimate: Estimate | None = None) -> tuple[Estimate, str]:
        """The result, or another estimate in its unit, in the present unit system."""
        estimate = estimate or self.estimate
        if unit_system() == "si":
            return estimate, self.unit
        if self.in_us:
            return estimate.scaled(self.in_us[0]), self.in_us[1]
        if self.spec.unconverted:
            return estimate, self.unit
        converted = estimate.map(lambda value: shown(to_si(value, self.unit), self.unit, self.spec.us))
        return converted, shown_unit(self.unit, self.spec.us)

    def amount(self, estimate: Estimate | None = None) -> Amount:
        """The result, or another estimate in its unit, as a message's value."""
        estimate = estimate or self.estimate
        if self.spec.unconverted or self.in_us:
            factor, us = self.in_us or (1.0, self.unit)
            return Amount(estimate, self.unit, us, factor)
        return Amount(estimate.map(lambda value: to_si(value, self.unit)), self.unit, self.spec.us)

    @property
    def worded(self) -> Worded:
        return worded(*self.presented())

    def __str__(self) -> str:
        return str(self.worded)


def _either(one: str, other: str) -> str:
    return _("{one} or {other}").format(one=one, other=other)


@dataclass(frozen=True)
class Column:
    label: Label
    unit: str = ""
    us: str | None = None
    digits: int = 3
    us_scale: float = 1.0  # where a `UnitLabel` changes what is measured, as from a km to a mile

    @property
    def title(self) -> str:
        return titled(self.label, self.unit, self.us)

    def cells(self, values: Sequence[object]) -> list[str | Worded]:
        """Floats and estimates are SI; anything else is worded as a message's value is."""
        bare = [each.value if isinstance(each, Estimate) and not each.half_width else each for each in values]
        decimals = self._decimals([self._shown(each) for each in bare if isinstance(each, float)])
        return [self._cell(each, decimals) for each in bare]

    def _shown(self, si: float) -> float:
        return shown(si, self.unit, self.us) * (self.us_scale if unit_system() == "us" else 1)

    def _decimals(self, numbers: list[float]) -> int:
        """One count for the whole column: enough for a typical value, and no zeros that all the values share."""
        sizes = sorted(abs(each) for each in numbers if math.isfinite(each) and abs(each) > 1e-12)
        if not sizes:
            return 0
        most = min(max(self.digits - 1 - math.floor(math.log10(sizes[len(sizes) // 2])), 0), 8)
        exact = (count for count in range(most) if all(math.isclose(size, round(size, count)) for size in sizes))
        return next(exact, most)

    def _cell(self, value: object, decimals: int) -> str | Worded:
        if isinstance(value, Result | Amount):
            return value.worded
        if isinstance(value, Estimate):
            return worded(value.map(self._shown), "")
        if not isinstance(value, float):
            return format_value(value)
        return f"{round(self._shown(value), decimals) + 0.0:.{decimals}f}" if math.isfinite(value) else ""


@dataclass(frozen=True)
class ResultTable:
    """A table of derived values, such as a siphon's flow at each head."""

    name: str
    title: Message
    columns: tuple[Column, ...]
    rows: Sequence[Sequence[object]]

    def cells(self) -> list[list[str | Worded]]:
        columns = zip(self.columns, zip(*self.rows, strict=True), strict=bool(self.rows))
        return [list(row) for row in zip(*(column.cells(values) for column, values in columns), strict=True)]
