"""Where a result's uncertainty comes from, and what would narrow it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.core.quantities import PERCENT, Quantity
from fieldkit.core.values import Values
from fieldkit.methods.intervals import Uncertainty, from_half_width, t_quantile

LARGEST_ERROR = check(
    "uncertainty-largest",
    "note",
    N_("{result}: the largest part of its uncertainty, {share}, comes from {source}."),
    "{remedy}",
)


@dataclass(frozen=True)
class ErrorSource:
    name: str  # as it ends "comes from"
    remedy: str  # a sentence


Budget: TypeAlias = Mapping[ErrorSource, Uncertainty]

SCATTER = ErrorSource(N_("the scatter of the readings"), N_("More readings would narrow it."))
CONTAINER = ErrorSource(
    N_("the container's volume"),
    N_("Repeats do not narrow it. Check the container by weighing water, and record its accuracy."),
)


def accuracy_field(name: str, label: Label, hint: str, quantity: Quantity = PERCENT, unit: str = "%") -> Field:
    """How far an instrument may be off in all its readings alike, at 95 %. Its hint says what is assumed without it."""
    return Field(name, label, quantity, unit, minimum=0, hint=hint)


def stated_error(values: Values, name: str, assumed: float) -> Uncertainty:
    """From an accuracy field, or else from the SI half-width of ordinary field kit."""
    return from_half_width(assumed if (stated := values.get(name)) is None else stated)


def instrument_error(values: Values, out: Outcome, name: str, assumed: float) -> Uncertainty:
    """`stated_error`, with a line in the method that says what was taken and why."""
    stated = values.get(name)
    size = Amount(assumed if stated is None else stated, values.unit(name))
    if stated is not None:
        out.add_method(N_("{accuracy}: ±{size}, as recorded."), accuracy=values.fields[name].label, size=size)
    elif assumed:
        out.add_method(N_("{accuracy}: ±{size}, assumed."), accuracy=values.fields[name].label, size=size)
    return stated_error(values, name, assumed)


def explain_budget(out: Outcome, name: str, budget: Budget) -> None:
    """List a result's relative errors in the method, the largest first."""
    sizes = {source: round(t_quantile(each.dof) * each.sigma, 3) for source, each in budget.items() if each.sigma}
    parts = [
        Message(N_("{size} from {source}"), size=Amount(sizes[source], "%"), source=Message(source.name))
        for source in sorted(sizes, key=lambda source: -sizes[source])
        if sizes[source]
    ]
    if parts and (result := out.results.get(name)):
        out.add_method(
            N_("{result}: its interval combines {parts} (root sum of squares)."), result=result.label, parts=parts
        )


def flag_largest_error(out: Outcome, name: str, budget: Budget) -> None:
    """Of a result that has been added. A part's share is that of the squares, since errors add in quadrature."""
    squares = {source: (t_quantile(each.dof) * each.sigma) ** 2 for source, each in budget.items() if each.sigma}
    if squares and (result := out.results.get(name)):
        source = max(squares, key=squares.__getitem__)
        share = Amount(round(squares[source] / sum(squares.values()), 2), "%")
        words = {"source": Message(source.name), "remedy": Message(source.remedy)}
        out.add_finding(LARGEST_ERROR, result=result.label, share=share, **words)
