"""A result beside its prediction or target."""

from dataclasses import astuple, dataclass
from typing import Literal, TypeAlias

from fieldkit.core.display import Worded, rounded, span, with_unit, worded
from fieldkit.core.language import N_, Label, _
from fieldkit.core.messages import Message
from fieldkit.core.results import Result
from fieldkit.methods.intervals import Estimate, indistinguishable

Verdict: TypeAlias = Literal["below", "agrees", "above"]
Aim: TypeAlias = Literal["expected", "min", "max"]

DEFAULT_TOLERANCE = 0.10
VERDICTS: dict[Verdict, str] = {"below": N_("below"), "agrees": N_("agrees"), "above": N_("above")}


@dataclass(frozen=True)
class Comparison:
    """`prediction` is in the result's unit: a value expected within `tolerance`, or a limit."""

    result: Result
    prediction: Estimate
    aim: Aim = "expected"
    tolerance: float = DEFAULT_TOLERANCE
    in_doubt: bool = False  # its verdict hangs on a reading that may be a slip

    @property
    def measured(self) -> float:
        return self.result.value

    @property
    def predicted(self) -> float:
        return self.prediction.value

    @property
    def unit(self) -> str:
        return self.result.unit

    @property
    def deviation(self) -> float | None:
        """Per cent of the prediction; None where that is zero."""
        return 100 * (self.measured - self.predicted) / abs(self.predicted) if self.predicted else None

    @property
    def outside(self) -> bool:
        """Whether the value alone, without its interval, misses the aim."""
        gap = self.measured - self.predicted
        excess = {"expected": abs(gap) - self.tolerance * abs(self.predicted), "min": -gap, "max": gap}[self.aim]
        return excess > 1e-9 * abs(self.predicted)

    @property
    def inconclusive(self) -> bool:
        """The value misses the aim, but by less than the two intervals together can account for."""
        return self.outside and indistinguishable(self.result.estimate, self.prediction)

    @property
    def favourable(self) -> bool:
        """It differs from what was expected in the direction that one would wish, as a higher uniformity does."""
        direction = "higher" if self.measured > self.predicted else "lower"
        return self.outside and self.aim == "expected" and self.result.spec.better == direction

    @property
    def falls_short(self) -> bool:
        return self.verdict != "agrees" and not self.favourable

    @property
    def verdict(self) -> Verdict:
        if not self.outside or self.inconclusive:
            return "agrees"
        return "below" if self.measured < self.predicted else "above"

    @property
    def verdict_text(self) -> str:
        if self.in_doubt:
            return _("in doubt")
        if self.favourable:
            return _("perhaps better") if self.inconclusive else _("better")
        if self.inconclusive:
            return _("too close to call")
        return _("meets") if self.aim != "expected" and not self.outside else _(VERDICTS[self.verdict])

    @property
    def goal(self) -> Message:
        """The prediction or the limit, as it is shown."""
        template = {"expected": "{amount}", "min": N_("at least {amount}"), "max": N_("at most {amount}")}[self.aim]
        return Message(template, amount=self.result.amount(self.prediction))

    @property
    def deviation_text(self) -> str:
        """A ratio such as CV, or a small share, is given by its difference: 0.45 beside 0.03 is not "+1400 %"."""
        gap = self.measured - self.predicted
        if not self.unit:
            return _signed(gap, 2 if abs(gap) >= 0.02 else 3)
        if self.unit == "%" and self.result.spec.better != "higher":
            return _("{difference} points").format(difference=_signed(gap, 1))
        if self.deviation is None:
            return ""
        if self.deviation > 100 and self.predicted > 0:
            return _("{ratio} times").format(ratio=f"{self.measured / self.predicted:.1f}")
        return f"{_signed(self.deviation, 0)} %"

    def row(self) -> tuple[Label, Worded, Worded, str, str]:
        """Its line under `comparison_heading`, on a terminal, a page or paper."""
        return self.result.label, self.result.worded, self._worded_goal(), self.deviation_text, self.verdict_text

    def _worded_goal(self) -> Worded:
        """A limit stands as it was set. A prediction takes the measurement's decimals, unless they round it away."""
        if self.aim != "expected":
            return Worded(str(self.goal))
        measured = rounded(self.result.presented()[0])[0]
        prediction, unit = self.result.presented(self.prediction)
        decimals = len(measured.partition(".")[2])
        if "e" in measured or abs(prediction.value) < 2 * 10**-decimals:
            return worded(prediction, unit)
        value, low, high = ("" if each is None else f"{each:.{decimals}f}" for each in astuple(prediction))
        return Worded(with_unit(value, unit), span(low, high) if low != high else "")


def _signed(value: float, decimals: int) -> str:
    return f"{value:+.{decimals}f}" if round(value, decimals) else "0"


def comparison_heading() -> list[str]:
    return [_("Result"), _("Measured"), _("Design"), _("Deviation"), _("Agreement")]
