"""The ground between like sprinklers, laterals or lanes, from the pattern that repeats about each."""

from collections import Counter
from collections.abc import Sequence
from itertools import product

import numpy as np
from matplotlib.path import Path

from fieldkit.core.display import Amount, shown
from fieldkit.core.language import _
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.sprinklers.catches import Catches
from fieldkit.methods import Floats
from fieldkit.methods.can_grid import CanGrid
from fieldkit.methods.overlap import Spacing
from fieldkit.methods.series import midpoints
from fieldkit.report.figures.maps import cans
from fieldkit.report.figures.maps.marks import Mark, draw_heading
from fieldkit.report.figures.maps.scale import KEY_HEIGHT, paint_cells
from fieldkit.report.figures.maps.sketch import INK, PIPE, QUIET, WIDTH, Box, Point, Sketch

MOST_SPACINGS = 3  # side by side


def two_panels(evaluation: Evaluation, catches: Catches, alone: str) -> tuple[Sketch, Box, Box]:
    """Room for the test as it was caught, and for the field that it makes."""
    sketch = Sketch()
    top = draw_heading(sketch, cans.heading_of(catches), cans.general_faults(evaluation), cans.wind_of(evaluation))
    foot = sketch.height - KEY_HEIGHT
    left, right = Box(1, top + 14, 165, foot), Box(175, top + 14, WIDTH - 1, foot)
    sketch.text(left.centre[0], top + 8, alone, 0.5)
    sketch.text(right.centre[0], top + 8, _("The field, with the neighbors' water added"), 0.5)
    return sketch, left, right


def cell_edges(centres: Floats, period: float = 0) -> Floats:
    if period:
        return midpoints(np.concatenate(([centres[-1] - period], centres, [centres[0] + period])))
    if len(centres) == 1:
        return np.array([centres[0] - 0.5, centres[0] + 0.5])
    return midpoints(np.concatenate(([2 * centres[0] - centres[1]], centres, [2 * centres[-1] - centres[-2]])))


def draw_overlap(sketch: Sketch, room: Box, ground: CanGrid, spacing: Spacing, unit: str, pattern: str) -> list[Mark]:
    """`pattern` is `lane`, `lateral`, or that of a sprinkler. Returns the marks of ground that gets nothing."""
    repeats_along = pattern not in ("lane", "lateral")
    xs, ys = cell_edges(ground.x, spacing.lateral), cell_edges(ground.y, spacing.sprinkler * repeats_along)
    low, high = (0.0, spacing.sprinkler) if repeats_along else (float(ys[0]), float(ys[-1]))
    room = Box(room.left + 6, room.top + 6, room.right - 6, room.bottom - 20)
    start, count = 0.0, 1
    if spacing.triangular and not repeats_along and len(ground.y) > 1:
        start = -spacing.lateral / 2  # the next lateral's strip is not this one's
    if repeats_along:
        count = int(np.clip(room.width / room.height * spacing.sprinkler / spacing.lateral, 1, MOST_SPACINGS))
        wide = min(room.width, room.height * count * spacing.lateral / spacing.sprinkler)
        tall = wide * spacing.sprinkler / (count * spacing.lateral)
        room = Box.around(*room.centre, wide, tall)
    end = start + count * spacing.lateral

    def at(x: float, y: float) -> Point:
        return (
            float(np.interp(x, (start, end), (room.left, room.right))),
            float(np.interp(y, (low, high), (room.bottom, room.top))),
        )

    def stagger(lateral: int) -> float:
        return lateral % 2 * spacing.triangular * repeats_along * spacing.sprinkler / 2

    cells, values = [], []
    for lateral, repeat in product(range(count + 1), (-1, 0, 1) if repeats_along else (0,)):
        left, up = xs + lateral * spacing.lateral, ys + repeat * spacing.sprinkler + stagger(lateral)
        x, y = (
            np.interp(left, (start, end), (room.left, room.right)),
            np.interp(up, (low, high), (room.bottom, room.top)),
        )
        for row, column in product(np.flatnonzero(np.diff(y) < -0.01), np.flatnonzero(np.diff(x) > 0.01)):
            cells.append(Box(x[column], y[row + 1], x[column + 1], y[row]))
            values.append(ground.values[row, column])
    laterals = [0] if start else list(range(count + 1))
    pipes = [[at(each * spacing.lateral, low), at(each * spacing.lateral, high)] for each in laterals]
    heads = [
        at(each * spacing.lateral, y)
        for each in laterals
        for y in ([stagger(each)] if stagger(each) else [low, high] if repeats_along else [])
    ]
    for pipe in pipes:
        sketch.occupy(Box.around(*np.transpose(pipe)).grown(0.5))
    paint_cells(sketch, cells, shown(np.array(values), unit), shown(float(ground.values.mean()), unit))
    sketch.lines(pipes, "white", 4)
    if pattern == "lane":
        for foot, head in pipes:
            sketch.arrow(foot, (head[0], head[1] - 5), PIPE, 2)
        heads = [(x, room.bottom - 22) for (x, _y), _head in pipes]
    else:
        sketch.lines(pipes, PIPE, 2)
    draw_sprinklers(sketch, heads)
    _give_spacing(sketch, room, spacing, pattern)
    return _dry_ground([cell for cell, value in zip(cells, values, strict=True) if not value])


def draw_sprinklers(sketch: Sketch, places: Sequence[Point]) -> None:
    sketch.shapes([Path.circle(each, 5) for each in places], "white", INK, 1, name="sprinklers")
    sketch.shapes([Path.circle(each, 2.2) for each in places], INK)
    for x, y in places:
        sketch.occupy(Box.around(x, y).grown(5))


def _give_spacing(sketch: Sketch, room: Box, spacing: Spacing, pattern: str) -> None:
    between = {"lane": _("{across} between lanes"), "lateral": _("{across} between laterals")}
    text = between.get(pattern, _("sprinklers at {across} by {along}"))
    sizes = {"across": Amount(spacing.lateral, "m"), "along": Amount(spacing.sprinkler, "m")}
    sketch.text(room.centre[0], room.bottom + 13, text.format(**sizes), 0.5, QUIET)


def _dry_ground(cells: list[Box]) -> list[Mark]:
    """One outline, of the sides that no two of them share."""
    if not cells:
        return []
    sides: Counter[tuple[Point, Point]] = Counter()
    for left, top, right, bottom in np.round(cells, 2).tolist():
        sides.update(((left, y), (right, y)) for y in (top, bottom))
        sides.update(((x, top), (x, bottom)) for x in (left, right))
    outline = Path.make_compound_path(*(Path(side) for side, count in sides.items() if count == 1))
    centres = np.array([each.centre for each in cells])
    crowds = (abs(centres - centres[:, None]).max(axis=2) < 30).sum(axis=1)
    return [Mark(cells[crowds.argmax()].grown(3), _("no water"), outline=outline)]
