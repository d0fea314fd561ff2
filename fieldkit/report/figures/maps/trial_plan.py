"""Where to measure: a block's emitters, or the cans between sprinklers, under a pivot or across a gun's lane."""

import math

import numpy as np
from matplotlib.patches import Wedge
from matplotlib.path import Path

from fieldkit.core.display import Amount
from fieldkit.core.language import _
from fieldkit.methods import Floats
from fieldkit.plans.can_grid import GridLayout
from fieldkit.plans.declaration import TrialPlan
from fieldkit.plans.emitters import EmitterLayout
from fieldkit.plans.pivot import PivotLayout
from fieldkit.plans.traveller import GunLayout
from fieldkit.report.figures.canvas import Drawing
from fieldkit.report.figures.maps.block_drawing import draw_field, name_laterals
from fieldkit.report.figures.maps.block_fit import BlockFit
from fieldkit.report.figures.maps.block_plan import BlockPlan, plan_of_cells
from fieldkit.report.figures.maps.sketch import (
    FIELD,
    FIELD_EDGE,
    HEIGHT,
    INK,
    LINE,
    PIPE,
    QUIET,
    WATER,
    WIDTH,
    Box,
    Sketch,
    text_width,
)

SPRAY, GAUGE = "#D3E6F5", "#B45A00"


def draw(plan: TrialPlan) -> Drawing:
    if isinstance(plan.layout, EmitterLayout):
        return _draw_block(plan.layout)
    if isinstance(plan.layout, GridLayout):
        return _draw_grid(plan.layout)
    return _draw_pivot(plan.layout) if isinstance(plan.layout, PivotLayout) else _draw_gun(plan.layout)


def _draw_block(layout: EmitterLayout) -> Drawing:
    fit = BlockFit(_block_plan(layout))
    sketch = Sketch(min(HEIGHT - 20, 70 + 30 * len(fit.pipes)))
    names = [str(each % layout.laterals + 1) for each in layout.rows.tolist()]
    field, downs = draw_field(sketch, fit, names, 0, sketch.height - 2)[0], fit.down(fit.across)
    name_laterals(sketch, dict(zip(downs.tolist(), names, strict=True)), field, fit.upright)
    x, y = fit.point(fit.outs(), downs)
    gauged, size = layout.gauged, min(fit.room_out, fit.room_down)
    numbers = [str(each + 1) for each in layout.columns.tolist()]
    room, wide = fit.point(fit.room_out, fit.room_down), text_width(max(numbers, key=len), True) + 7
    if room[0] >= wide + 2 and room[1] >= LINE + 3:
        spots = [Box.around(*each, wide, LINE + 1) for each in zip(x, y, strict=True)]
        sketch.shapes([each.path(6) for each in spots], "white", INK, name="places")
        rings = [each.grown(1.6).path(8) for each, ringed in zip(spots, gauged, strict=True) if ringed]
        for spot, text in zip(spots, numbers, strict=True):
            sketch.text(*spot.centre, text, 0.5, bold=True)
        caption = _(
            "The block from above, with the number of each emitter to catch. A ring means: read its pressure too."
        )
    else:
        radius = min(0.3 * size, 3)
        _dots(sketch, x, y, radius)
        rings = [Path.circle(each, radius + 2.2) for each in zip(x[gauged], y[gauged], strict=True)]
        caption = _("The block from above, with a dot at each emitter to catch. A ring means: read its pressure too.")
    sketch.shapes(rings, edge=GAUGE, width=1.8, name="gauges")
    return Drawing(sketch.figure, caption)


def _block_plan(layout: EmitterLayout) -> BlockPlan:
    if layout.operation:
        return plan_of_cells(layout.operation.block, layout.rows * layout.counts.max() + layout.columns)
    side, across = np.divmod(np.arange(len(layout.counts)), layout.laterals)
    signs = 1.0 - 2 * side
    laterals = np.column_stack([across, signs * layout.counts])
    return BlockPlan(laterals[layout.rows, 0], signs[layout.rows] * (layout.columns + 1), laterals, 0.0, to_scale=False)


def _draw_grid(layout: GridLayout) -> Drawing:
    sketch, plot = Sketch(180), layout.plot
    scale = min(130 / plot.along, 300 / plot.across)
    field = Box.around(WIDTH / 2, 88, scale * plot.across, scale * plot.along)
    sketch.shapes([field.path()], FIELD, FIELD_EDGE)
    sketch.lines([[(x, field.top - 16), (x, field.bottom + 16)] for x in (field.left, field.right)], PIPE, 1.6)
    corners = [(x, y) for x in (field.left, field.right) for y in (field.top, field.bottom)]
    sketch.shapes([Path.circle(each, 3.5) for each in corners], WATER)
    sketch.shapes([Path.circle(each, 6) for each in corners], edge=GAUGE, width=1.8, name="gauges")
    x, y = scale * np.transpose(layout.points)
    _dots(
        sketch,
        field.left + x,
        field.top + y,
        min(0.3 * field.height / layout.rows, 0.3 * field.width / layout.columns, 3),
    )
    sketch.text(field.left - 10, field.top, "0", 1, bold=True)
    sketch.text(field.centre[0], field.top - 12, f"x → {Amount(plot.across, 'm')}", 0.5, QUIET)
    sketch.text(field.left - 8, field.centre[1], f"y ↓ {Amount(plot.along, 'm')}", 1, QUIET)
    sketch.text(field.right + 8, field.centre[1], _("Lateral"), colour=QUIET)
    caption = _(
        "The ground between four sprinklers, from above. Each dot is a can; a ring marks where to read the pressure."
    )
    return Drawing(sketch.figure, caption)


def _draw_pivot(layout: PivotLayout) -> Drawing:
    """A slice of the circle, with the machine on its way to the cans."""
    sketch, ahead = Sketch(150), math.radians(11)
    left, right, y = 14.0, WIDTH - 14, 116.0
    reach = right - left
    sketch.shapes([_sector((left, y), reach, -13.5, 0.9)], FIELD, FIELD_EDGE)
    along = np.array([math.cos(ahead), -math.sin(ahead)])
    start, end = np.array([left, y]), (left, y) + reach * along
    sketch.lines([[start + 12 * along, end - 6 * along]], SPRAY, 15)
    sketch.lines([[start, end]], PIPE, 2.2)
    sketch.shapes([Path.circle((left, y), 4), Path.circle(tuple(end), 2.5)], PIPE)
    sketch.shapes([Path.circle((left, y), 7), Path.circle(tuple(end), 6)], edge=GAUGE, width=1.8, name="gauges")
    sketch.text(1, y - 28, _("Pivot point"), colour=QUIET)
    tail = start + 0.88 * reach * along + (2, 12)
    sketch.arrow((tail[0], tail[1]), (tail[0] + 5, tail[1] + 32))
    _line_of_cans(sketch, left + reach * layout.radii / layout.length, y, layout.spacing)
    sketch.ruler(left, right, y + 13, 0, layout.length)
    return Drawing(
        sketch.figure, _("Part of the circle from above. Each dot is a can; a ring marks where to read the pressure.")
    )


def _draw_gun(layout: GunLayout) -> Drawing:
    """Drawn flatter than it is, to leave the page for the readings."""
    sketch, gun, reach = Sketch(170), layout.gun, float(layout.offsets[-1])
    left, right, middle, y = 14.0, WIDTH - 14, WIDTH / 2, 28.0
    scale = (right - left) / (2 * reach)
    sketch.shapes([Box(1, 1, WIDTH - 1, 146).path(6)], FIELD, FIELD_EDGE)
    half = math.degrees(gun.sector) / 2
    spray = _sector((0, 0), 1, 90 - half, 90 + half)
    stretched = np.asarray(spray.vertices) * (scale * gun.diameter / 2, 48) + (middle, 92)
    sketch.shapes([Path(stretched, spray.codes)], SPRAY)
    sketch.lines([[(middle, 3), (middle, 144)]], QUIET, 0.8, linestyle=(0, (4, 3)))
    sketch.arrow((middle, 84), (middle, 48))
    sketch.shapes([Path.circle((middle, 92), 4)], PIPE)
    sketch.shapes([Path.circle((middle, 92), 7)], edge=GAUGE, width=1.8, name="gauges")
    sketch.text(middle + 12, 98, _("Gun"))
    sketch.text(left, y + 16, _("Left (−)"), colour=QUIET)
    sketch.text(right, y + 16, _("Right (+)"), 1, QUIET)
    _line_of_cans(sketch, middle + scale * layout.offsets, y, layout.spacing)
    sketch.ruler(left, right, 150, -reach, reach)
    return Drawing(
        sketch.figure,
        _("The lane from above, shortened along the run. Each dot is a can; the arrow is the gun's travel."),
    )


def _sector(centre: tuple[float, float], radius: float, start: float, end: float) -> Path:
    """Angles are in degrees, clockwise on the page from the right."""
    return Wedge(centre, radius, start, end).get_path()


def _line_of_cans(sketch: Sketch, x: Floats, y: float, spacing: float) -> None:
    _dots(sketch, x, np.full(len(x), y), min(0.38 * float(x[1] - x[0]), 3))
    text = _("One can every {spacing}").format(spacing=Amount(spacing, "m"))
    sketch.text(float(x[-1]), y - 13, text, 1, bold=True)


def _dots(sketch: Sketch, x: Floats, y: Floats, radius: float) -> None:
    sketch.stamps(Path.circle((0, 0), radius), x, y, INK, "none", "places")
