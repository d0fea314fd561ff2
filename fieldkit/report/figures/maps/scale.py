"""The one colour scale of the maps: dry is warm and wet is blue. The four also differ in grey."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fieldkit.core.display import number
from fieldkit.core.language import _
from fieldkit.methods import Floats
from fieldkit.report.figures.maps.sketch import (
    FIELD_EDGE,
    INK,
    LINE,
    PAINTED,
    QUIET,
    TAKEN,
    TYPE_SIZE,
    WIDTH,
    Box,
    Sketch,
    text_width,
)


class Shade(NamedTuple):
    name: str
    fill: str
    edge: str
    ink: str = INK


VERY_DRY = Shade("very-dry", "#A92E14", "#7D200C", "white")
DRY = Shade("dry", "#F6A94A", "#C47C1E")
RIGHT = Shade("right", "#CDE8C5", "#77A872")
WET = Shade("wet", "#4B98D6", "#2A6CA6", "black")
SHADES = (VERY_DRY, DRY, RIGHT, WET)
LIMITS = (75, 90, 110)  # [%] of the mean
KEY_HEIGHT = 30.0
MOST_NUMBERS = 130  # on one map; more are a table, not a picture


def classes(values: Floats, mean: float) -> NDArray[np.int64]:
    """Each value's index in `SHADES`. One on a limit takes the class nearer to the mean."""
    percent = np.round(100 * values / mean, 6)
    return np.asarray((percent >= LIMITS[0]).astype(int) + (percent >= LIMITS[1]) + (percent > LIMITS[2]))


def short_numbers(values: Floats) -> list[str]:
    """All with the same decimals: two digits for the usual value, or three where it begins with 1."""
    usual = float(np.median(values[values > 0])) if (values > 0).any() else 1.0
    decimals = int(np.clip(1 - np.floor(np.log10(usual / 2)), 0, 3))
    return [f"{value:.{decimals}f}" if 0 < value < 10 * usual else number(value, 2) for value in values]


def paint_readings(
    sketch: Sketch, x: Floats, y: Floats, values: Floats, mean: float, room: tuple[float, float]
) -> tuple[float, float]:
    """A spot for each reading, with its number if that fits the `room` that each has. Returns a spot's size."""
    texts, found = short_numbers(values), classes(values, mean)
    wide = text_width(max(texts, key=len)) + 6
    if numbered := wide + 1 <= room[0] and room[1] >= TYPE_SIZE + 3 and len(values) <= MOST_NUMBERS:
        size = min(wide + 8, room[0] - 1, max(wide, room[0] - 10)), min(19, max(room[1] - 6, TYPE_SIZE + 2))
    else:
        side = float(np.clip(min(room) - 1, 2.5, 14))
        size = side, max(side, min(room[1] - 4, 9))
    spot = Box.around(0, 0, *size).path(min(size) / 2)
    for index, shade in enumerate(SHADES):
        sketch.stamps(spot, x[found == index], y[found == index], shade.fill, shade.edge, shade.name)
    for at_x, at_y, text, index in zip(x, y, texts, found, strict=True):
        sketch.occupy(Box.around(at_x, at_y, *size), 0.1 if numbered or SHADES[index] is RIGHT else TAKEN)
        if numbered:
            sketch.text(at_x, at_y, text, 0.5, SHADES[index].ink)
    return size


def paint_cells(sketch: Sketch, cells: Sequence[Box], values: Floats, mean: float) -> None:
    """Ground in tiles, each with its number where they all have room."""
    texts, found = short_numbers(values), classes(values, mean)
    wide, high = np.median([(each.width, each.height) for each in cells], axis=0)
    needed = text_width(max(texts, key=len)) + 2
    for index, shade in enumerate(SHADES):
        own = [cell.path() for cell, each in zip(cells, found, strict=True) if each == index]
        sketch.shapes(own, shade.fill, "white", 0.7 if min(wide, high) > 5 else 0, name=shade.name)
    numbered = wide >= needed and high >= LINE and len(cells) <= MOST_NUMBERS
    for cell, text, index in zip(cells, texts, found, strict=True):
        sketch.occupy(cell, PAINTED if index else 5 * PAINTED)
        if numbered and cell.width >= needed and cell.height >= LINE:
            sketch.text_if_free(*cell.centre, text, 0.5, SHADES[index].ink)


def draw_scale(sketch: Sketch) -> None:
    draw_key(sketch, _entries())


def draw_scale_beside(sketch: Sketch, room: Box, values: Floats, mean: float) -> None:
    """Upright, with the share of the readings that each class has."""
    shares = np.bincount(classes(values, mean), minlength=len(SHADES)) / len(values)
    sketch.text(room.right, room.centre[1] - 72, _("Share of the cans"), 1, QUIET)
    for place, ((shade, name, detail), share) in enumerate(zip(_entries(), shares, strict=True)):
        top = room.centre[1] - 60 + 34 * place
        _draw_entry(sketch, room.left, top, shade, name, detail)
        sketch.text(room.right, top + LINE / 2, f"{100 * share:.0f} %", 1, bold=True)
        sketch.lines([[(room.left, top - 5), (room.right, top - 5)]], FIELD_EDGE, 0.6)
    sketch.occupy(room)


def _entries() -> list[tuple[Shade, str, str]]:
    low, fair, high = LIMITS
    between = _("{low} to {high} %")
    return [
        (VERY_DRY, _("Much too little"), _("under {limit} % of average").format(limit=low)),
        (DRY, _("Too little"), between.format(low=low, high=fair)),
        (RIGHT, _("About right"), between.format(low=fair, high=high)),
        (WET, _("Too much"), _("over {limit} %").format(limit=high)),
    ]


def draw_key(sketch: Sketch, entries: Sequence[tuple[Shade, str, str]]) -> None:
    """Along the foot: each colour with its name, and its range or amount below that."""
    widths = [17 + max(text_width(name, True), text_width(detail)) for _shade, name, detail in entries]
    gap = min((WIDTH - 2 - sum(widths)) / max(len(entries) - 1, 1), 30)
    left, top = (WIDTH - sum(widths) - gap * (len(entries) - 1)) / 2, sketch.height - 2 * LINE - 1
    for (shade, name, detail), width in zip(entries, widths, strict=True):
        _draw_entry(sketch, left, top, shade, name, detail)
        left += width + gap
    sketch.occupy(Box(0, top - 2, WIDTH, sketch.height))


def _draw_entry(sketch: Sketch, left: float, top: float, shade: Shade, name: str, detail: str) -> None:
    sketch.shapes([Box(left, top + 2, left + 12, top + 2 * LINE - 2).path(3)], shade.fill, shade.edge)
    sketch.text(left + 17, top + LINE / 2, name, bold=True)
    sketch.text(left + 17, top + 1.5 * LINE, detail, colour=QUIET)
