"""A furrow or border cut lengthwise: the water that soaked in, against what the roots needed."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
from matplotlib.path import Path

from fieldkit.core.display import Amount
from fieldkit.core.language import _
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.surface.efficiency import UNDER_IRRIGATED
from fieldkit.kinds.surface.furrow.evaluation import EROSIVE, PERCOLATION_HIGH, RUNOFF_HIGH, UNEVEN
from fieldkit.kinds.surface.furrow.run import Run
from fieldkit.kinds.surface.furrow.stations import END_NOT_REACHED
from fieldkit.methods import Floats, Mask
from fieldkit.report.figures.canvas import Drawing
from fieldkit.report.figures.maps import scale
from fieldkit.report.figures.maps.marks import Mark, doubts_of, draw_heading, draw_marks, faults_of
from fieldkit.report.figures.maps.scale import DRY, KEY_HEIGHT, RIGHT, SHADES, WET, Shade
from fieldkit.report.figures.maps.sketch import FIELD, FIELD_EDGE, INK, WATER, WIDTH, Box, Sketch, polygon

RUNOFF = Shade("runoff", "#173F73", "#173F73")
LEAF = "#5E9C54"
PLANTS = 17
_PLANT = Path(
    [
        (0, 0),
        (0, -7),
        (-1, -13),
        (-7, -13),
        (-6, -7),
        (0, -6),
        (0, -15),
        (7, -17),
        (7, -10),
        (0.9, -8),
        (0.9, 0),
        (0, 0),
    ],
    [Path.MOVETO, Path.LINETO, *[Path.CURVE3] * 8, Path.LINETO, Path.CLOSEPOLY],
)


def draw(evaluation: Evaluation) -> Drawing | None:
    """An advance alone gives no depths."""
    run: Run = evaluation.detail
    if run.profile is None:
        return None
    sketch = Sketch()
    top = draw_heading(sketch, _("Water soaked in, from the head to the end"))
    soil = Box(54, top + 28, WIDTH - 56, sketch.height - KEY_HEIGHT - 19)
    need = run.required_depth * run.spacing if run.required_depth and run.spacing else None
    per_depth = (soil.height - 8) / max(run.profile.max(), need or 0)
    x = np.linspace(soil.left, soil.right, len(run.profile))
    wetted = soil.top + run.profile * per_depth
    roots = soil.top + need * per_depth if need else None
    sketch.shapes([soil.path()], FIELD, FIELD_EDGE)
    if roots:
        _paint_against_need(sketch, run, soil, x, wetted, roots)
        caption = _("The run cut lengthwise: the roots need water down to the dashed line, and what passes it is lost.")
    else:
        found = scale.classes(run.profile, float(run.profile.mean()))
        for index, shade in enumerate(SHADES):
            _fill(sketch, x, np.full(len(x), soil.top), wetted, found == index, shade)
        scale.draw_scale(sketch)
        caption = _("The run cut lengthwise, with the water that soaked in along it against the average.")
    if run.spacing:
        for end, align, inset in ((0, 1, -5), (-1, 0, 5)):
            depth = Amount(float(run.profile[end] / run.spacing), "mm")
            sketch.text(x[end] + inset, max(wetted[end], soil.top + 32), str(depth), align)
    _draw_surface(sketch, run, soil)
    sketch.ruler(soil.left, soil.right, soil.bottom, 0, run.length)
    draw_marks(sketch, list(_marks(evaluation, soil, x, wetted, roots)))
    return Drawing(sketch.figure, caption)


def _fill(sketch: Sketch, x: Floats, upper: Floats, lower: Floats, where: Mask, shade: Shade) -> None:
    runs = (list(run) for is_in, run in groupby(range(len(x)), where.__getitem__) if is_in)
    parts = (slice(run[0], run[-1] + 2) for run in runs)
    paths = [polygon([*x[part], *x[part][::-1]], [*upper[part], *lower[part][::-1]]) for part in parts]
    sketch.shapes(paths, shade.fill, name=shade.name)


def _paint_against_need(sketch: Sketch, run: Run, soil: Box, x: Floats, wetted: Floats, roots: float) -> None:
    kept, need = np.minimum(wetted, roots), np.full(len(x), roots)
    _fill(sketch, x, np.full(len(x), soil.top), kept, wetted > soil.top, RIGHT)
    _fill(sketch, x, kept, need, wetted < roots, DRY)
    _fill(sketch, x, need, np.maximum(wetted, roots), wetted > roots, WET)
    sketch.lines([[(soil.left, roots), (soil.right, roots)]], INK, 1, linestyle=(0, (5, 3)))
    needed = _("the roots need {depth}").format(depth=Amount(run.required_depth or 0, "mm"))
    edge = float(kept[: len(x) // 3].min())
    above = edge if roots - edge < 16 else roots  # clear of a thin shortfall
    sketch.text(soil.left + 6, above - 8 if above - soil.top > 18 else roots + 8, needed)
    parts = [(RIGHT, _("Kept for the roots")), (WET, _("Lost below the roots")), (RUNOFF, _("Runs off the end"))]
    if balance := run.balance:
        amounts = (balance.stored, balance.percolated, balance.runoff)
        details = [_("{share} % of the water").format(share=round(100 * each / balance.applied)) for each in amounts]
    else:
        parts, details = parts[:2], ["", ""]
    entries = [(shade, name, detail) for (shade, name), detail in zip(parts, details, strict=True)]
    short = _("{share} % of the length").format(share=round(100 * float(np.mean(wetted < roots))))
    scale.draw_key(sketch, entries + [(DRY, _("Left short"), short)] * bool((wetted < roots).any()))


def _draw_surface(sketch: Sketch, run: Run, soil: Box) -> None:
    places = np.linspace(soil.left + 16, soil.right - 16, PLANTS)
    sketch.stamps(_PLANT, places, np.full(PLANTS, soil.top - 2), LEAF, LEAF)
    reach = soil.left + soil.width * min(run.reach / run.length, 1)
    sketch.shapes([Box(soil.left, soil.top - 4, reach, soil.top).path()], WATER, name="stream")
    sketch.arrow((soil.left - 34, soil.top - 2), (soil.left - 2, soil.top - 2), width=4)
    sketch.text(soil.left - 3, soil.top - 17, _("Water in"), 1, WATER)
    if run.applied and run.profile is not None and (share := 1 - run.profile.mean() / run.applied) >= 0.005:
        sketch.arrow((soil.right + 3, soil.top - 2), (soil.right + 38, soil.top - 2), RUNOFF.fill, 2 + 6 * share)
        sketch.text(soil.right + 22, soil.top + 15, f"{100 * share:.0f} %", 0.5, RUNOFF.fill, bold=True)


def _marks(evaluation: Evaluation, soil: Box, x: Floats, wetted: Floats, roots: float | None) -> Iterator[Mark]:
    run: Run = evaluation.detail
    faults = {each.check for each in faults_of(evaluation)}

    def between(where: Mask, label: str) -> Iterator[Mark]:
        """The outline of the soil between the need and the wetted depth."""
        if roots and where.any():
            box = Box.around(x[where], np.append(wetted[where], roots)).grown(1.5)
            yield Mark(box, label, outline=box.path(4))

    if PERCOLATION_HIGH in faults:
        yield from between(wetted > (roots or 0), _("sinks too deep"))
    if UNDER_IRRIGATED in faults:
        yield from between((wetted < (roots or 0)) & (wetted > soil.top), _("left short"))
    if RUNOFF_HIGH in faults:
        yield Mark(Box(soil.right + 1, soil.top - 13, soil.right + 44, soil.top + 23), _("too much runs off"))
    if EROSIVE in faults:
        yield Mark(Box(soil.left - 38, soil.top - 10, soil.left + 4, soil.top + 6), _("may erode"))
    if END_NOT_REACHED in faults:
        start = soil.left + soil.width * run.reach / run.length
        box = Box(start + 2, soil.top - 2, soil.right + 1.5, roots or soil.top + 20)
        yield Mark(box, _("water never got here"), outline=box.path(4))
    elif UNEVEN in faults:
        driest = int(wetted.argmin())
        yield Mark(Box.around(x[driest], wetted[driest]).grown(7), _("driest part"))
    doubted = [row for each in doubts_of(evaluation) for row in each.rows]
    for distance in run.distances[np.isin(run.rows, doubted)]:
        place = soil.left + soil.width * min(distance / run.length, 1)
        yield Mark(Box.around(place, soil.top - 2).grown(7), _("misread?"), is_question=True)
