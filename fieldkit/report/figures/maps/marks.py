"""The one way to mark a fault: a black outline with a short label. A question's outline is dashed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.path import Path

from fieldkit.core.findings import Finding
from fieldkit.core.language import _
from fieldkit.core.outcome import Outcome
from fieldkit.core.reading_names import readings_of
from fieldkit.core.trial import Reading
from fieldkit.kinds.checks import OUTLIER
from fieldkit.methods import Mask
from fieldkit.report.figures.maps.sketch import INK, LINE, WIDTH, Box, Sketch, shortened, text_width

MOST_REPEATS = 4  # of one label; further outlines speak for themselves
NEAR = 8.0  # the most that a repeated label may cost


@dataclass(frozen=True)
class Mark:
    box: Box
    label: str
    is_question: bool = False
    outline: Path | None = None  # where it is not the box


def faults_of(outcome: Outcome) -> list[Finding]:
    """Not those that a likely slip would explain away."""
    return [each for each in outcome.flags if each.check.fault]


def doubts_of(outcome: Outcome) -> list[Finding]:
    """Readings that are asked about, or that stand far from the others with no fault to explain it."""
    return [each for each in outcome.findings if each.code == OUTLIER.code and not each.under]


def named_by(finding: Finding, readings: Sequence[Reading]) -> Mask:
    named = {id(each) for each in readings_of(finding, readings)}
    return np.array([id(each) in named for each in readings], dtype=bool)


def draw_marks(sketch: Sketch, marks: Sequence[Mark]) -> None:
    """Draw them last, so that their labels find the room that is left."""
    for mark in marks:
        outline = [mark.outline or mark.box.path(11)]
        name = f"{'question' if mark.is_question else 'fault'}: {mark.label}"
        sketch.shapes(outline, edge=INK, width=1.5, linestyle=(0, (2, 1.3)) if mark.is_question else "-", name=name)
        sketch.occupy(mark.box.grown(1))
    # Of the outlines that share a label, that with most room beside it comes first.
    labelled: Counter[str] = Counter()
    for mark in sorted(marks, key=lambda each: _room(sketch, each)[1]) if len(marks) < 40 else marks:
        if labelled[mark.label] < MOST_REPEATS:
            box, cost = _room(sketch, mark)
            if not labelled[mark.label] or cost <= NEAR:
                _label(sketch, mark, box)
                labelled[mark.label] += 1


def _room(sketch: Sketch, mark: Mark) -> tuple[Box, float]:
    return sketch.room_near(mark.box, text_width(mark.label, True) + 8, LINE * (mark.label.count("\n") + 1) + 1)


def _label(sketch: Sketch, mark: Mark, box: Box) -> None:
    start = np.clip(mark.box.centre, box.grown(-4)[:2], box.grown(-4)[2:])
    edge = np.vstack((mark.outline or mark.box.path(11)).interpolated(1).to_polygons())
    edge = np.linspace(edge[:-1], edge[1:], 12).reshape(-1, 2)
    sketch.lines([[start, edge[np.hypot(*(edge - start).T).argmin()]]], INK, 1.1)
    draw_tag(sketch, box, mark.label, mark.is_question)


def draw_tag(sketch: Sketch, box: Box, label: str, is_question: bool = False) -> None:
    sketch.shapes([box.path(3)], "white" if is_question else INK, INK, 0.8)
    sketch.text(*box.centre, label, 0.5, INK if is_question else "white", bold=True)
    sketch.occupy(box.grown(1.5))


def draw_heading(sketch: Sketch, heading: str, general: Sequence[str] = ()) -> None:
    """What the map shows and, to its right, the labels of faults that have no one place."""
    left = sketch.text(1, 7, heading, bold=True).right + 10
    if general:
        label = shortened(_("Whole field: {faults}").format(faults=", ".join(general)), (WIDTH - left - 10) / 1.15)
        draw_tag(sketch, Box(WIDTH - 9 - text_width(label, True), 0.5, WIDTH - 1, LINE + 1.5), label)
