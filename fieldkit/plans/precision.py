"""How well a set of places would tell DU, by making up its readings and evaluating them as any trial is."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from fieldkit.core.language import N_
from fieldkit.core.problems import refusal
from fieldkit.core.quantities import from_si
from fieldkit.core.trial import Entry, Reading, Trial
from fieldkit.kinds.evaluation import evaluate_trial
from fieldkit.methods import Floats
from fieldkit.methods.intervals import seeded_rng

REHEARSALS = 12
STEP = 0.001  # to which a precision is rounded up

T = TypeVar("T")


def scattered(expected: Floats, cv: float, draws: int = REHEARSALS) -> Floats:
    """A row of made-up readings for each draw. They are seeded, so that a plan is the same every time."""
    return expected * np.maximum(1 + cv * seeded_rng().standard_normal((draws, len(expected))), 0)


def half_width_of_du(
    kind: str, header: Mapping[str, Entry], places: Sequence[Mapping[str, Entry]], column: str, unit: str, drawn: Floats
) -> float:
    """The mean half-width of DU's interval, where each row of `drawn` in turn fills `column`."""
    found = []
    for values in from_si(drawn, unit).tolist():
        readings = tuple(
            Reading(row, {**place, column: Entry(value, unit)})
            for row, (place, value) in enumerate(zip(places, values, strict=True), 1)
        )
        du = evaluate_trial(Trial(kind, "", header, {"readings": readings})).results.get("du")
        if du and du.si.half_width is not None:
            found.append(du.si.half_width)
    if not found:
        raise refusal(
            N_("These sizes leave too few places with water to measure uniformity."),
            N_("Check the sizes and their units."),
        )
    return float(np.mean(found))


def smallest_sufficient(
    layouts: Iterable[T], precision_of: Callable[[T], float], wanted: float | None
) -> tuple[T, float]:
    """Of `layouts`, from the usual one upwards, the first that gives the precision; failing that, the most precise."""
    tried = []
    for layout in layouts:
        precision = round(STEP * math.ceil(precision_of(layout) / STEP), 6)
        if wanted is None or precision <= wanted:
            return layout, precision
        tried.append((layout, precision))
    return min(tried, key=lambda each: each[1])
