"""Drawing a block: its pipes, its names and its spots."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from matplotlib.path import Path

from fieldkit.core.display import Amount, titled
from fieldkit.core.grouping import group_by
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.kinds.inputs import Rows
from fieldkit.methods import Floats, Mask
from fieldkit.report.figures.maps.block_fit import BlockFit
from fieldkit.report.figures.maps.block_plan import BlockPlan, names_of
from fieldkit.report.figures.maps.marks import draw_heading
from fieldkit.report.figures.maps.scale import KEY_HEIGHT, paint_readings
from fieldkit.report.figures.maps.sketch import (
    FIELD,
    FIELD_EDGE,
    HEIGHT,
    LINE,
    PIPE,
    WATER,
    WIDTH,
    Box,
    Sketch,
    shortened,
    text_width,
)
from fieldkit.report.figures.maps.unplaced import list_readings

MOST_PIPES = 70  # of those that were not measured
UNMEASURED = "#D9D2C2"


@dataclass(frozen=True)
class DrawnBlock:
    sketch: Sketch
    x: Floats  # of each reading
    y: Floats
    spot: tuple[float, float]
    lines: list[list[int]]  # the readings of each lateral, in order along it
    inlet: Box | None = None
    manifold: Box | None = None

    def around(self, readings: list[int]) -> Box:
        return Box.around(self.x[readings], self.y[readings], *self.spot).grown(2.2)

    def around_runs(self, chosen: Mask) -> list[Box]:
        """Neighbours on a lateral share one outline."""
        runs = (groupby(line, lambda each: chosen[each]) for line in self.lines)
        return [self.around(list(run)) for line in runs for is_chosen, run in line if is_chosen]


def draw_list(flows: Floats, mean: float, general: Sequence[str]) -> DrawnBlock:
    sketch, x, y, spot = list_readings(flows, mean, _heading(), general)
    return DrawnBlock(sketch, x, y, spot, [[each] for each in range(len(flows))])


def _heading() -> str:
    return titled(_("Flow of each emitter"), "L/h")


def draw_block(plan: BlockPlan, rows: Rows, flows: Floats, mean: float, general: Sequence[str]) -> DrawnBlock:
    fit = BlockFit(plan)
    names = [shortened(name or "?", 80) for name in names_of(rows, "lateral")] if rows.has("lateral") else []
    sketch = Sketch(min(HEIGHT, 100 + 30 * len(fit.pipes)))
    top = draw_heading(sketch, _heading(), general, _size(plan) if plan.to_scale else "")
    field, strip, manifold, inlet = draw_field(sketch, fit, names, top, sketch.height - KEY_HEIGHT - 2)
    downs, outs = fit.down(fit.across), fit.outs()
    x, y = fit.point(outs, downs)
    spot = paint_readings(sketch, x, y, flows, mean, fit.point(fit.room_out, fit.room_down))
    name_laterals(sketch, dict(zip(downs.tolist(), names, strict=False)), field, fit.upright)
    _name_emitters(sketch, rows, outs, field.left - 4 if fit.upright else strip, fit.upright)
    return DrawnBlock(sketch, x, y, spot, list(fit.lines.values()), inlet, manifold)


def draw_field(
    sketch: Sketch, fit: BlockFit, names: Sequence[str], top: float, bottom: float
) -> tuple[Box, float, Box, Box]:
    """The ground and the pipes, with room for the laterals' names.

    Returns the field, the level of the names over it, the manifold and the inlet.
    """
    margin = max(text_width(each) for each in (*names, f"{_('Lateral')} 000", _("Water in"))) + 10
    field = Box(margin, top + 19, WIDTH - 1, bottom)
    strip = field.top - 8  # where the names over the field go
    if fit.from_below:
        field = field._replace(top=field.top - 15, bottom=field.bottom - 15)
        strip = field.bottom + 8
    fit.into(field)

    sketch.shapes([field.path(6)], FIELD, FIELD_EDGE)
    manifold = _draw_pipes(sketch, fit)
    inlet = _draw_inlet(sketch, fit, field, strip)
    return field, strip, manifold, inlet


def _draw_pipes(sketch: Sketch, fit: BlockFit) -> Box:
    """Laterals that were not measured are faint. Returns the manifold's outline."""
    laterals = fit.plan.laterals
    measured = np.array([(place, end < 0) in fit.lines for place, end in laterals])
    drawn = np.isin(laterals[:, 0], fit.pipes[:: -(-len(fit.pipes) // MOST_PIPES)])
    for chosen, colour, width in (
        (~measured & drawn, UNMEASURED, 0.7),
        (measured, PIPE, 1.1 if fit.room_down > 12 else 0.5),
    ):
        ends = zip(fit.down(laterals[chosen, 0]), laterals[chosen, 1], strict=True)
        lines = [[fit.point(fit.trunk, down), fit.point(fit.tip(end), down)] for down, end in ends]
        sketch.lines(lines, colour, width, "laterals")
    trunk = [fit.point(fit.trunk, down) for down in fit.down(np.sort(laterals[:, 0])[[0, -1]])]
    sketch.lines([trunk], WATER, 4, "manifold")
    outline = Box.around(*np.transpose(trunk)).grown(5)
    sketch.occupy(outline)
    return outline


def _draw_inlet(sketch: Sketch, fit: BlockFit, field: Box, strip: float) -> Box:
    """A manifold that is fed part way along has its supply pipe beside it."""
    out, (entry,) = fit.trunk - fit.beside, fit.down(np.array([fit.plan.inlet]))
    edge = field.left if fit.upright else field.bottom if fit.from_below else field.top
    inward = -1 if fit.from_below else 1
    start = field.left - 8 if fit.upright else strip - 5 * inward
    sketch.lines([[fit.point(out, edge), fit.point(out, entry), fit.point(fit.trunk, entry)]], WATER, 2.2)
    sketch.arrow(fit.point(out, start), fit.point(out, edge + 4 * inward), width=2.2)
    x, y = (start - 2, out) if fit.upright else (out - 7, strip)
    sketch.text(x, y, _("Water in"), 1, WATER)
    x, y = fit.point(fit.trunk, entry)
    sketch.shapes([Path.circle((x, y), 4)], WATER, name="inlet")
    return Box.around(x, y, 15, 15)


def _thinned(names: dict[float, str], side_by_side: bool) -> list[tuple[float, str]]:
    """Every name by its place, or every second, fifth or tenth where they would crowd."""
    ordered = sorted(names.items())
    if len(ordered) < 3:
        return ordered
    needed = max(map(text_width, names.values())) + 7 if side_by_side else LINE
    pitch = float(np.median(np.diff([place for place, _name in ordered])))
    step = next((each for each in (1, 2, 5, 10, 20, 50) if each * pitch >= needed), 100)
    return ordered[step - 1 :: step] or ordered[:1]


def name_laterals(sketch: Sketch, names: dict[float, str], field: Box, upright: bool) -> None:
    if upright and names:
        sketch.text_if_free(field.left - 5, field.top - 8, _("Lateral"), 1)
    for place, name in _thinned(names, upright):
        if upright:
            sketch.text_if_free(place, field.top - 8, name, 0.5)
        else:
            full = f"{_('Lateral')} {name}" if name.isdigit() else name
            sketch.text_if_free(field.left - 4, place, full, 1)


def _name_emitters(sketch: Sketch, rows: Rows, places: Floats, edge: float, upright: bool) -> None:
    """Only where the emitters of each column, on every lateral, have one name."""
    names = names_of(rows, "emitter")
    columns = group_by(range(len(names)), lambda each: round(places[each]))
    if any(len({names[each] for each in column}) > 1 for column in columns.values()):
        return
    named = {float(place): shortened(names[column[0]], 60) for place, column in columns.items()}
    for place, name in _thinned(named, not upright):
        if name.isdigit() and (len(columns) <= 5 or upright):
            name = f"{rows.label('emitter')} {name}"
        if name and upright:
            sketch.text_if_free(edge, place, name, 1)
        elif name:
            sketch.text_if_free(place, edge, name, 0.5)


def _size(plan: BlockPlan) -> str:
    length = Amount(float(abs(plan.laterals[:, 1]).max()), "m")
    text = Message(N_("{count} {count:lateral|laterals}, {length} long"), count=len(plan.laterals), length=length)
    if np.ptp(abs(plan.laterals[:, 1])) > 1e-6:
        text = Message(N_("{count} {count:lateral|laterals}, up to {length} long"), **text.values)
    return str(text)
