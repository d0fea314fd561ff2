"""A pivot's circle in rings, and beside it the cans along the machine."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np
from matplotlib.path import Path

from fieldkit.core.display import Amount, number, shown
from fieldkit.core.grouping import group_by
from fieldkit.core.language import _
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.sprinklers.stretches import OVER, UNDER, PivotTest
from fieldkit.methods import Floats
from fieldkit.methods.can_grid import can_spacing
from fieldkit.methods.stretches import ripple_window, running_median, smoothed
from fieldkit.report.figures.canvas import Drawing
from fieldkit.report.figures.maps import cans
from fieldkit.report.figures.maps.marks import (
    Mark,
    average_text,
    draw_heading,
    draw_marks,
    faults_of,
    named_by,
)
from fieldkit.report.figures.maps.scale import KEY_HEIGHT, SHADES, classes, draw_scale
from fieldkit.report.figures.maps.sketch import (
    FIELD,
    FIELD_EDGE,
    INK,
    PAINTED,
    PIPE,
    QUIET,
    WIDTH,
    Box,
    Point,
    Sketch,
    shortened,
)

MOST_LINES = 3  # that are drawn apart
LOST_CAN = 1.75  # gaps between cans, past which the ground between them is left unpainted
MANY_CANS = 40  # past which a lone can is left to the bars, as its ring would be a hair
TOWERS = 5  # of the little machine, which is only a symbol


def draw(evaluation: Evaluation) -> Drawing:
    test: PivotTest = evaluation.detail
    test = replace(test, mean=cans.mean_of(evaluation, test.catches, test.catches.rows["radius"]))
    sketch = Sketch()
    top = draw_heading(sketch, cans.heading_of(test.catches), cans.general_faults(evaluation), cans.wind_of(evaluation))
    foot = sketch.height - KEY_HEIGHT - 2
    size = (foot - top - 4) / 2
    centre = size + 2, foot - size
    inner, outer = _ring_edges(test.radii)
    scale = size / outer[-1]
    _paint_circle(sketch, test, centre, inner * scale, outer * scale)
    chart = Box(2 * size + 34, top + (22 if len(test.stretches) < 3 else 34), WIDTH - 8, foot - 17)
    bars = _draw_lines(sketch, test, chart, float(outer[-1]))
    draw_scale(sketch)
    marks = list(cans.can_marks(evaluation, test.catches, lambda each: cans.ring_on(bars[each])))
    for label, own in _stretches(evaluation):
        radii, half = test.catches.rows["radius"][own], can_spacing(test.radii) / 2
        ring = _ring(centre, max(radii.min() - half, 0) * scale, (radii.max() + half) * scale)
        edges = np.array([bars[each] for each in own])
        box = Box.around(edges[:, ::2], edges[:, 1::2]).grown(1.5)
        above = Box.around(box.centre[0], top + 11)
        marks += [Mark(box, label, outline=box.path(3), label_near=above), Mark(box, "", outline=ring)]
    draw_marks(sketch, marks)
    caption = _("The circle from above, as the cans along the machine show it, and each can's catch ({average}).")
    return Drawing(sketch.figure, caption.format(average=average_text(evaluation, test.mean, test.catches.unit)))


def _ring_edges(radii: Floats) -> tuple[Floats, Floats]:
    gaps, usual = np.diff(radii), can_spacing(radii)
    nearby = np.maximum(np.minimum(np.append(gaps[1:], usual), np.append(usual, gaps[:-1])), usual)
    halves = np.where(gaps > LOST_CAN * nearby, nearby, gaps) / 2
    return np.maximum(radii - np.append(halves[0], halves), 0), radii + np.append(halves, halves[-1])


def _ring(centre: Point, inner: float, outer: float) -> Path:
    hole = Path.circle((0, 0), inner)
    reversed_hole = Path(np.asarray(hole.vertices) * (1, -1) + centre, hole.codes)
    return Path.make_compound_path(Path.circle(centre, outer), *([reversed_hole] if inner else []))


def _paint_circle(sketch: Sketch, test: PivotTest, centre: Point, inner: Floats, outer: Floats) -> None:
    """With the averages that the stretches were judged on: the ripple from nozzle to nozzle evens out in the soil."""
    width = ripple_window(test.radii, test.deviations)[0]
    deviations = smoothed(test.deviations, width) if width > 2 else test.deviations
    if width <= 2 and len(deviations) > MANY_CANS:
        deviations = running_median(deviations)
        for stretch in (*test.stretches, *test.edges):
            deviations[stretch.cans] = test.deviations[stretch.cans]
    deviations = np.where(test.profile == 0, -1, deviations)
    found = classes(1 + deviations, 1)
    sketch.shapes([Path.circle(centre, outer[-1])], FIELD)
    unbroken = np.append(0, inner[1:] > outer[:-1] + 1e-6).cumsum()
    runs = [list(run) for _key, run in groupby(range(len(found)), lambda each: (found[each], unbroken[each]))]
    for index, shade in enumerate(SHADES):
        rings = [_ring(centre, inner[run[0]], outer[run[-1]]) for run in runs if found[run[0]] == index]
        sketch.shapes(rings, shade.fill, name=f"ring {shade.name}")
    sketch.shapes([Path.circle(centre, outer[-1])], edge=QUIET)
    x, y = centre
    towers = [[(at, y - 3), (at, y + 3)] for at in np.linspace(x, x + outer[-1] - 1, TOWERS + 1)[1:]]
    arm = [[centre, (x + outer[-1], y)], *towers]
    sketch.lines(arm, "white", 3.4)
    sketch.lines(arm, PIPE, 1.6)
    sketch.shapes([Path.circle(centre, 3.5)], PIPE, "white", 1)
    sketch.occupy(Box.around(x, y).grown(outer[-1]), 10 * PAINTED)


def _draw_lines(sketch: Sketch, test: PivotTest, chart: Box, reach: float) -> dict[int, Box]:
    """One above another, if they are few. Returns each can's bar."""
    radius, values, names = test.catches.rows["radius"], test.catches.values, test.catches.rows.words("line")
    lines = group_by(range(len(names)), names.__getitem__)
    if len(lines) > MOST_LINES:
        lines = {"": np.argsort(-values).tolist()}  # the short bars in front
    tallest, pitch = max(cans.tallest_bar(values), 1.15 * test.mean), chart.height / len(lines)
    bars: dict[int, Box] = {}
    for place, (name, own) in enumerate(lines.items()):
        top = chart.top + place * pitch
        room = Box(chart.left, top + 13 * (len(lines) > 1), chart.right, top + pitch)
        drawn = cans.draw_bars(sketch, room, (0, reach), radius[own], values[own], tallest, test.mean)
        bars.update(zip(own, drawn, strict=True))
        level = room.bottom - room.height * test.mean / tallest
        sketch.lines([[(room.left, room.bottom), (room.right, room.bottom)]], FIELD_EDGE)
        sketch.lines([[(room.left, level), (room.right, level)]], INK, 0.7, linestyle=(0, (4, 3)))
        sketch.text(room.left - 2, level, number(shown(test.mean, test.catches.unit), 2), 1, QUIET)
        if len(lines) > 1:
            title = name if len(name) > 3 else f"{test.catches.rows.label('line')} {name}"
            sketch.text(room.left, top + 7, shortened(title, 140), colour=QUIET)
    sketch.ruler(chart.left, chart.right, chart.bottom + 1, 0, reach)
    return bars


def _stretches(evaluation: Evaluation) -> Iterator[tuple[str, list[int]]]:
    rows = evaluation.detail.catches.rows
    for fault in faults_of(evaluation):
        if fault.check in (UNDER, OVER) and (own := named_by(fault, rows.readings)).any():
            label = _("dry, {start} to {end}") if fault.check is UNDER else _("wet, {start} to {end}")
            start, end = rows["radius"][own].min(), rows["radius"][own].max()
            yield label.format(start=number(shown(start, "m")), end=Amount(end, "m")), np.flatnonzero(own).tolist()
