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
    PIPE,
    QUIET,
    WATER,
    WIDTH,
    Box,
    Sketch,
    shortened,
    text_width,
)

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


def draw_list(flows: Floats, general: Sequence[str]) -> DrawnBlock:
    """Readings with no places, in rows like text, and with no pipes that would suggest any."""
    count = len(flows)
    columns = min(count, max(8, int(np.ceil(np.sqrt(count * (1.6 if count <= 130 else 3.2))))))
    row, column = np.divmod(np.arange(count), columns)
    room = min((WIDTH - 8) / columns, 60), min((HEIGHT - KEY_HEIGHT - 24) / (row[-1] + 1), 38)
    sketch = Sketch(24 + KEY_HEIGHT + room[1] * (row[-1] + 1))
    draw_heading(sketch, _heading(), general)
    x, y = WIDTH / 2 + (column - (columns - 1) / 2) * room[0], 20 + (row + 0.5) * room[1]
    spot = paint_readings(sketch, x, y, flows, flows.mean(), room)
    return DrawnBlock(sketch, x, y, spot, [[each] for each in range(count)])


def _heading() -> str:
    return titled(_("Flow of each emitter"), "L/h")


def draw_block(plan: BlockPlan, rows: Rows, flows: Floats, general: Sequence[str]) -> DrawnBlock:
    fit = BlockFit(plan)
    names = [shortened(name or "?", 80) for name in names_of(rows, "lateral")] if rows.has("lateral") else []
    sketch = Sketch(min(HEIGHT, 100 + 30 * len(fit.pipes)))
    draw_heading(sketch, _heading(), general)
    margin = max(text_width(each) for each in (*names, f"{_('Lateral')} 000", _("Water in"))) + 10
    field = Box(margin, 34, WIDTH - 1, sketch.height - KEY_HEIGHT - 2)
    strip = field.top - 8  # where the names over the field go
    if fit.from_below:
        field = field._replace(top=field.top - 15, bottom=field.bottom - 15)
        strip = field.bottom + 8
    fit.into(field)

    sketch.shapes([field.path(6)], FIELD, FIELD_EDGE)
    manifold = _draw_pipes(sketch, fit)
    inlet = _draw_inlet(sketch, fit, field, strip)
    downs, outs = fit.down(fit.across), fit.outs()
    x, y = fit.point(outs, downs)
    spot = paint_readings(sketch, x, y, flows, flows.mean(), fit.point(fit.room_out, fit.room_down))
    _name_laterals(sketch, dict(zip(downs.tolist(), names, strict=False)), field, fit.upright)
    _name_emitters(sketch, rows, outs, field.left - 4 if fit.upright else strip, fit.upright)
    if plan.to_scale and not general:
        _give_size(sketch, plan)
    return DrawnBlock(sketch, x, y, spot, list(fit.lines.values()), inlet, manifold)


def _draw_pipes(sketch: Sketch, fit: BlockFit) -> Box:
    """Laterals that were not measured are faint. Returns the manifold's outline."""
    laterals = fit.plan.laterals
    measured = np.array([(place, end < 0) in fit.lines for place, end in laterals])
    drawn = np.isin(laterals[:, 0], fit.pipes[:: -(-len(fit.pipes) // MOST_PIPES)])
    for chosen, colour, width in ((~measured & drawn, UNMEASURED, 0.7), (measured, PIPE, 1.1)):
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


def _name_laterals(sketch: Sketch, names: dict[float, str], field: Box, upright: bool) -> None:
    if upright and names:
        sketch.text_if_free(field.left - 5, field.top - 8, _("Lateral"), 1)
    for place, name in sorted(names.items()):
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
    for place, (first, *_others) in sorted(columns.items()):
        name = shortened(names[first], 60)
        if name.isdigit() and (len(columns) <= 5 or upright):
            name = f"{rows.label('emitter')} {name}"
        if name and upright:
            sketch.text_if_free(edge, place, name, 1)
        elif name:
            sketch.text_if_free(place, edge, name, 0.5)


def _give_size(sketch: Sketch, plan: BlockPlan) -> None:
    length = Amount(float(abs(plan.laterals[:, 1]).max()), "m")
    text = Message(N_("{count} {count:lateral|laterals}, {length} long"), count=len(plan.laterals), length=length)
    if np.ptp(abs(plan.laterals[:, 1])) > 1e-6:
        text = Message(N_("{count} laterals, up to {length} long"), **text.values)
    sketch.text_if_free(WIDTH - 2, 7, str(text), 1, QUIET)
