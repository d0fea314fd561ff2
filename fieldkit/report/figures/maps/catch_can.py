"""The ground under set sprinklers: a block as it was caught, or one sprinkler or lateral with its neighbours."""

from itertools import pairwise

import numpy as np
from matplotlib.path import Path

from fieldkit.core.display import Amount, shown
from fieldkit.core.language import _
from fieldkit.kinds import inputs_of
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.sprinklers.catch_can.field import CanTest, is_grid
from fieldkit.methods import Floats
from fieldkit.methods.can_grid import can_spacing, distinct_positions, position_index
from fieldkit.report.figures.canvas import Drawing
from fieldkit.report.figures.maps import cans
from fieldkit.report.figures.maps.marks import average_text, draw_heading, draw_marks
from fieldkit.report.figures.maps.overlap import cell_edges, draw_overlap, draw_sprinklers, two_panels
from fieldkit.report.figures.maps.scale import draw_scale, draw_scale_beside, paint_cells, paint_readings
from fieldkit.report.figures.maps.sketch import FIELD, FIELD_EDGE, PIPE, QUIET, WIDTH, Box, Sketch
from fieldkit.report.figures.maps.unplaced import list_readings

SCALE_WIDTH = 165.0
LEAST_CELL = 27.0  # [pt] wide, for its number
SAME_SIZE = 0.15  # of a spacing: cans that cover this nearly one, each way, stood between four sprinklers


def draw(evaluation: Evaluation) -> Drawing | None:
    """One sprinkler with no spacing gives no field."""
    test: CanTest = evaluation.detail
    if test.pattern != "block":
        return _overlapped(evaluation, test) if test.overlapped else None
    mean = cans.mean_of(evaluation, test.catches)
    if test.x is None or test.y is None:
        sketch = _unplaced(evaluation, test, shown(mean, test.catches.unit))
        caption = _("Each spot is a can ({average}), in the order of the sheet, which gives no places.")
    else:
        sketch = _block(evaluation, test, test.x, test.y, shown(mean, test.catches.unit))
        caption = _("The tested ground from above, with what each can caught ({average}).")
    return Drawing(sketch.figure, caption.format(average=average_text(evaluation, mean, test.catches.unit)))


def _unplaced(evaluation: Evaluation, test: CanTest, mean: float) -> Sketch:
    values = shown(test.catches.values, test.catches.unit)
    sketch, x, y, spot = list_readings(values, mean, cans.heading_of(test.catches), cans.general_faults(evaluation))
    draw_scale(sketch)
    marks = cans.can_marks(evaluation, test.catches, lambda each: Box.around(x[each], y[each], *spot).grown(2.2))
    draw_marks(sketch, list(marks))
    return sketch


def _block(evaluation: Evaluation, test: CanTest, x: Floats, y: Floats, mean: float) -> Sketch:
    sketch, values = Sketch(), shown(test.catches.values, test.catches.unit)
    top = draw_heading(sketch, cans.heading_of(test.catches), cans.general_faults(evaluation), cans.wind_of(evaluation))
    room = Box(7, top + 9, WIDTH - SCALE_WIDTH - 24, sketch.height - 20)
    columns, rows = distinct_positions(x), distinct_positions(y)
    xs, ys = cell_edges(columns), cell_edges(rows)
    scale = min(room.width / np.ptp(xs), room.height / np.ptp(ys))
    numbered = LEAST_CELL * len(columns)
    wide = max(scale * np.ptp(xs), numbered if numbered <= room.width else 0)
    field = Box.around(*room.centre, wide, max(scale * np.ptp(ys), min(14 * len(rows), room.height)))
    across, up = (xs[[0, -1]], (field.left, field.right)), (ys[[0, -1]], (field.bottom, field.top))
    if is_grid(x, y) and len(set(zip(position_index(columns, x), position_index(rows, y), strict=True))) == len(x):
        sketch.shapes([field.path()], FIELD, FIELD_EDGE)
        left, foot = np.interp(xs, *across), np.interp(ys, *up)
        places = zip(position_index(columns, x), position_index(rows, y), strict=True)
        boxes = [Box(left[column], foot[row + 1], left[column + 1], foot[row]) for column, row in places]
        paint_cells(sketch, boxes, values, mean)
        every = (Box(a, d, b, c) for a, b in pairwise(left) for c, d in pairwise(foot))
        for lost in set(every) - set(boxes):
            sketch.occupy(lost)  # a label there would seem to be of it
    else:
        sketch.shapes([field.grown(6).path(6)], FIELD, FIELD_EDGE)
        at_x, at_y = np.interp(x, *across), np.interp(y, *up)
        gaps = np.hypot(at_x - at_x[:, None], at_y - at_y[:, None]) + np.diag(np.full(len(x), np.inf))
        gap = max(float(gaps.min()), 9)
        spot = paint_readings(sketch, at_x, at_y, values, mean, (gap, gap))
        boxes = [Box.around(one, other, *spot).grown(2.2) for one, other in zip(at_x, at_y, strict=True)]
    if test.in_metres and min(len(columns), len(rows)) > 1:
        _give_size(sketch, evaluation, field, float(np.ptp(xs)), float(np.ptp(ys)))
    draw_scale_beside(sketch, Box(WIDTH - SCALE_WIDTH, top, WIDTH - 2, sketch.height - 8), values, mean)
    draw_marks(sketch, list(cans.can_marks(evaluation, test.catches, boxes.__getitem__)))
    return sketch


def _give_size(sketch: Sketch, evaluation: Evaluation, field: Box, wide: float, long: float) -> None:
    inputs = inputs_of(evaluation.trial)
    spacings = sorted(inputs.get(name) or 0 for name in ("lateral_spacing", "sprinkler_spacing"))
    text = _("{across} by {along}").format(across=Amount(wide, "m"), along=Amount(long, "m"))
    if np.allclose(spacings, sorted((wide, long)), rtol=SAME_SIZE) and inputs.word("arrangement") != "triangular":
        draw_sprinklers(sketch, [(x, y) for x in (field.left, field.right) for y in (field.top, field.bottom)])
        text = _("{size}, between four sprinklers").format(size=text)
    sketch.text(field.centre[0], field.bottom + 13, text, 0.5, QUIET)


def _overlapped(evaluation: Evaluation, test: CanTest) -> Drawing:
    assert test.overlapped and test.spacing and test.x is not None and test.y is not None
    alone = _("One lateral, as caught") if test.pattern == "lateral" else _("One sprinkler, as caught")
    sketch, left, right = two_panels(evaluation, test.catches, alone)
    if len(distinct_positions(test.y)) == 1:
        boxes = [cans.ring_on(bar) for bar in cans.draw_line_of_cans(sketch, left, test.x, test.catches.values)]
    else:
        boxes = _draw_cans(sketch, left, test, test.x, test.y)
    marks = draw_overlap(sketch, right, test.overlapped, test.spacing, test.catches.unit, test.pattern)
    draw_scale(sketch)
    draw_marks(sketch, [*cans.can_marks(evaluation, test.catches, boxes.__getitem__), *marks])
    caption = _("The ground from above, worked out by adding the water of like neighbors to the test (average {mean}).")
    return Drawing(sketch.figure, caption.format(mean=Amount(float(test.overlapped.values.mean()), test.catches.unit)))


def _draw_cans(sketch: Sketch, room: Box, test: CanTest, x: Floats, y: Floats) -> list[Box]:
    """From above, each as large as its catch."""
    columns, rows, values = distinct_positions(x), distinct_positions(y), test.catches.values
    xs, ys = cell_edges(columns), cell_edges(rows)
    scale = min(room.width / np.ptp(xs), (room.height - 24) / np.ptp(ys))
    field = Box.around(room.centre[0], room.centre[1] - 7, scale * np.ptp(xs), scale * np.ptp(ys))
    at_x, at_y = field.left + (x - xs[0]) * scale, field.bottom - (y - ys[0]) * scale
    widest = 0.48 * scale * min(can_spacing(columns), can_spacing(rows))
    radii = np.maximum(widest * np.sqrt(np.minimum(values / cans.tallest_bar(values), 1)), 0.4)
    sketch.shapes([field.path(4)], FIELD, FIELD_EDGE)
    spots = [Path.circle((one, other), radius) for one, other, radius in zip(at_x, at_y, radii, strict=True)]
    sketch.shapes(spots, cans.CAUGHT.fill, name=cans.CAUGHT.name)
    origin = field.left - xs[0] * scale, field.bottom + ys[0] * scale
    if test.pattern == "lateral":
        sketch.lines([[(origin[0], field.top - 3), (origin[0], field.bottom + 3)]], PIPE, 2)
    else:
        draw_sprinklers(sketch, [origin])
    sketch.occupy(field, 0.1)
    sketch.text(room.centre[0], room.bottom - 7, _("larger spot, more water"), 0.5, QUIET)
    return [Box.around(one, other).grown(max(widest + 1.5, 5)) for one, other in zip(at_x, at_y, strict=True)]
