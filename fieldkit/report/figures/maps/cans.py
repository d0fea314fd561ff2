"""What the maps of can tests share: their headings, their faults, and a line of cans as bars."""

from collections.abc import Callable, Iterator

import numpy as np

from fieldkit.core.display import Amount, titled
from fieldkit.core.language import N_, _
from fieldkit.kinds import inputs_of
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.sprinklers.catches import DRY, LOW, Catches
from fieldkit.methods import Floats
from fieldkit.methods.can_grid import can_spacing, distinct_positions
from fieldkit.report.figures.maps.marks import Mark, doubts_of, fair_mean, faults_of, labels_of, named_by
from fieldkit.report.figures.maps.scale import SHADES, Shade, classes
from fieldkit.report.figures.maps.sketch import Box, Sketch

CAUGHT = Shade("caught", "#9AA9B8", "#66788A")  # water that has yet to overlap is neither too much nor too little
GENERAL = {
    "uniformity-low": N_("uneven watering"),
    "irrigation-short": N_("not enough applied"),
    "irrigation-excess": N_("too much applied"),
    "rate-above-infiltration": N_("may run off"),
    "pivot-head-off-design": N_("wrong pressure"),
}
_OF_A_CAN = {DRY.code: N_("no water"), LOW.code: N_("very little")}
MOST_HEIGHT = 2.2  # of a bar, over the usual high one; a slip must not flatten the rest


def heading_of(catches: Catches) -> str:
    return titled(_("Water caught"), catches.unit)


def general_faults(evaluation: Evaluation) -> list[str]:
    return labels_of(evaluation, GENERAL)


def wind_of(evaluation: Evaluation) -> str:
    wind = inputs_of(evaluation.trial).get("wind")
    return "" if wind is None else _("wind {speed}").format(speed=Amount(wind, "m/s", "mph"))


def mean_of(evaluation: Evaluation, catches: Catches, weights: Floats | None = None) -> float:
    return fair_mean(evaluation, catches.values, lambda each: named_by(each, catches.rows.readings), weights)


def can_marks(evaluation: Evaluation, catches: Catches, box_of: Callable[[int], Box]) -> Iterator[Mark]:
    marked = np.zeros(len(catches.rows), dtype=bool)
    for finding in (*doubts_of(evaluation), *(each for each in faults_of(evaluation) if each.code in _OF_A_CAN)):
        own = named_by(finding, catches.rows.readings) & ~marked
        label = _(_OF_A_CAN[finding.code]) if finding.check.fault else _("misread?")
        yield from (Mark(box_of(each), label, not finding.check.fault) for each in np.flatnonzero(own).tolist())
        marked |= own


def tallest_bar(values: Floats) -> float:
    return float(min(values.max(), MOST_HEIGHT * np.quantile(values, 0.8) or np.inf))


def draw_bars(
    sketch: Sketch, room: Box, span: tuple[float, float], places: Floats, values: Floats, top: float, mean: float = 0
) -> list[Box]:
    """A bar for each can, in `room` from the `span`'s first metre to its last. With a mean they take its colours."""
    distinct = distinct_positions(places)
    step = can_spacing(distinct) if len(distinct) > 1 else (span[1] - span[0]) / 20
    half = 0.5 * step * room.width / (span[1] - span[0])
    half = min(0.85 * half if half > 1.5 else half, 9)
    x, heights = np.interp(places, span, (room.left, room.right)), room.height * np.minimum(values / top, 1)
    bars = [
        Box(at - half, room.bottom - max(high, 1), at + half, room.bottom) for at, high in zip(x, heights, strict=True)
    ]
    found = classes(values, mean) if mean else np.zeros(len(values), dtype=int)
    for index, shade in enumerate(SHADES if mean else [CAUGHT]):
        own = [bar.path() for bar, each in zip(bars, found, strict=True) if each == index]
        sketch.shapes(own, shade.fill, shade.edge, 0.3, name=shade.name)
    for bar in bars:
        sketch.occupy(bar, 1)
    return bars


def ring_on(bar: Box) -> Box:
    return Box.around(bar.centre[0], bar.top).grown(max(6, bar.width / 2 + 2))


def draw_line_of_cans(sketch: Sketch, room: Box, places: Floats, values: Floats) -> list[Box]:
    """The catches of one sprinkler, lateral or gun, which stands at zero."""
    half = can_spacing(distinct_positions(places)) / 2
    span = min(float(places.min()) - half, 0), float(places.max()) + half
    room = Box(room.left + 6, room.top + 20, room.right - 8, room.bottom - 21)
    bars = draw_bars(sketch, room, span, places, values, tallest_bar(values))
    sketch.ruler(room.left, room.right, room.bottom + 1, *span)
    return bars
