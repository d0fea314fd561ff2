"""Where a pumping plant's energy goes: to the water, to the losses that any plant has, and to waste."""

import numpy as np

from fieldkit.core.language import N_, _
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.supply.pump.performance import CAVITATING, LEAST_RATING, TOO_GOOD, WASTEFUL
from fieldkit.report.figures.canvas import Drawing
from fieldkit.report.figures.maps.marks import Mark, draw_heading, draw_marks, faults_of, labels_of
from fieldkit.report.figures.maps.scale import DRY, RIGHT, VERY_DRY, WET, Shade
from fieldkit.report.figures.maps.sketch import INK, PIPE, QUIET, WIDTH, Box, Sketch, polygon

USUAL = Shade("usual", "#D8D8D4", "#A5A5A0")
GENERAL = {
    CAVITATING.code: N_("suction too deep"),
    "pump-below-curve": N_("below the maker's curve"),
    "pump-duty-missed": N_("too little flow"),
    "pump-far-from-best": N_("far from its best flow"),
    "pump-motor-overloaded": N_("motor overloaded"),
}
THICKNESS = 78.0  # [pt], of all the energy
SCALE = (0.3, 1.25)  # of the performance rating


def draw(evaluation: Evaluation) -> Drawing | None:
    """A test with no power has no efficiency."""
    results = evaluation.results
    if "performance_rating" not in results:
        return None
    rating = results["performance_rating"].si.value
    useful = results.get("plant_efficiency", results["best_efficiency"]).si.value
    sketch = Sketch()
    metered = "plant_efficiency" in results
    heading = _("Where the energy goes") if metered else _("Where the power at the shaft goes")
    top = draw_heading(sketch, heading, labels_of(evaluation, GENERAL))
    is_wasteful = any(each.check is WASTEFUL for each in faults_of(evaluation))
    lifted, wasted = round(100 * useful), round(100 * max(1 - rating, 0))
    parts = [
        (WET, lifted, _("moves the water")),
        (USUAL, 100 - lifted - wasted, _("is lost even in a sound pump")),
        (VERY_DRY if is_wasteful else DRY, wasted, _("is wasted") if is_wasteful else _("could be saved")),
    ]
    last = _draw_streams(sketch, Box(2, top + 6, 265, 150), [each for each in parts if each[1] > 0])
    pointer = _draw_classes(sketch, rating)
    marks = [Mark(last, _("check the pump"))] if is_wasteful else []
    if any(each.check is TOO_GOOD for each in evaluation.flags):
        marks.append(Mark(pointer, _("misread?"), is_question=True))
    draw_marks(sketch, marks)
    caption = _("What becomes of the energy at the pump's best tested flow, and how that compares with a sound pump.")
    return Drawing(sketch.figure, caption)


def _draw_streams(sketch: Sketch, room: Box, parts: list[tuple[Shade, int, str]]) -> Box:
    """One stream that parts into several, each as thick as its share. Returns the box of the last one's words."""
    source = Box(room.left, room.centre[1] - THICKNESS / 2, room.left + 62, room.centre[1] + THICKNESS / 2)
    gap = (room.height - THICKNESS - 12) / max(len(parts) - 1, 2)
    x = np.linspace(source.right - 4, room.right - 12, 40)
    bend = (1 - np.cos(np.pi * np.clip(np.linspace(-0.15, 1.25, len(x)), 0, 1))) / 2
    start, words = source.top, source
    for place, (shade, share, text) in enumerate(parts):
        thick = THICKNESS * share / 100
        upper = start + gap * (place - (len(parts) - 1) / 2) * bend
        middle = float(upper[-1]) + thick / 2
        outline = polygon([*x, room.right, *x[::-1]], [*upper, middle, *(upper + thick)[::-1]])
        sketch.shapes([outline], shade.fill, name=shade.name)
        sketch.occupy(Box(x[20], upper[-1], room.right, upper[-1] + thick), 0.1)
        figure = sketch.text(room.right + 38, middle, f"{share} %", 1, bold=True)
        words = Box(figure.left - 6, middle - 10, sketch.text(figure.right + 4, middle, text).right + 6, middle + 10)
        start += thick
    sketch.shapes([source.path(4)], PIPE)
    sketch.text(*source.centre, _("Energy") + "\n100 %", 0.5, "white", bold=True)
    return words


def _draw_classes(sketch: Sketch, rating: float) -> Box:
    """Returns the pointer's box."""
    top = sketch.height - 34
    edges = np.interp((SCALE[0], LEAST_RATING, 1, SCALE[1]), SCALE, (2, WIDTH - 2))
    classes = ((VERY_DRY, _("Wasteful")), (DRY, _("Acceptable")), (RIGHT, _("Sound")))
    for (shade, name), left, right in zip(classes, edges[:-1], edges[1:], strict=True):
        band = Box(left + 0.7, top, right - 0.7, top + 18)
        sketch.shapes([band.path(3)], shade.fill)
        sketch.text(*band.centre, name, 0.5, shade.ink, bold=True)
        sketch.occupy(band)
    for x, share in zip(edges[1:3], (LEAST_RATING, 1), strict=True):
        sketch.text(x, top + 26, f"{100 * share:.0f} %", 0.5, QUIET)
    x = float(np.interp(rating, SCALE, (2, WIDTH - 2)).clip(8, WIDTH - 8))
    sketch.shapes([polygon([x, x - 6, x + 6], [top + 3, top - 8, top - 8])], INK, "white", name="pointer")
    text = _("This pump: {rating} % of a sound one's efficiency").format(rating=round(100 * rating))
    sketch.text(x, top - 16, text, 0.5, bold=True)
    return Box.around(x, top - 2).grown(8)
