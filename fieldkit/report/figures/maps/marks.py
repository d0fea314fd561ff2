"""The one way to mark a fault: a black outline with a short label. A question's outline is dashed."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.path import Path

from fieldkit.core.display import Amount
from fieldkit.core.findings import Finding
from fieldkit.core.language import _
from fieldkit.core.outcome import Outcome
from fieldkit.core.reading_names import readings_of
from fieldkit.core.trial import Reading
from fieldkit.kinds.checks import OUTLIER
from fieldkit.kinds.declaration import Evaluation
from fieldkit.methods import Floats, Mask
from fieldkit.report.figures.maps.sketch import INK, LINE, QUIET, WIDTH, Box, Sketch, text_width

MOST_REPEATS = 4  # of one label; further outlines speak for themselves
NEAR = 8.0  # the most that a repeated label may cost


@dataclass(frozen=True)
class Mark:
    box: Box
    label: str  # empty where another outline of the same fault has it
    is_question: bool = False
    outline: Path | None = None  # where it is not the box
    label_near: Box | None = None  # likewise


def faults_of(outcome: Outcome) -> list[Finding]:
    """Not those that a likely slip would explain away."""
    return [each for each in outcome.flags if each.check.fault]


def labels_of(outcome: Outcome, labels: Mapping[str, str]) -> list[str]:
    """Of its faults that have one of these codes."""
    return list(dict.fromkeys(_(labels[each.code]) for each in faults_of(outcome) if each.code in labels))


def doubts_of(outcome: Outcome) -> list[Finding]:
    """Readings that are asked about, or that stand far from the others with no fault to explain it."""
    return [each for each in outcome.findings if each.code == OUTLIER.code and not each.under]


def fair_mean(
    evaluation: Evaluation, values: Floats, named: Callable[[Finding], Mask], weights: Floats | None = None
) -> float:
    """Without the readings that are likely slips: one 40 written for 4.0 must not paint all the others dry."""
    kept = np.ones(len(values), dtype=bool)
    if has_slips(evaluation):
        for question in (each for each in evaluation.findings if each.check.is_question):
            kept &= ~named(question)
    shares = np.ones(len(values)) if weights is None else weights
    return float(np.average(values, weights=shares * kept if (shares * kept) @ values else shares))


def has_slips(evaluation: Evaluation) -> bool:
    return bool(evaluation.if_corrected and not evaluation.if_corrected.may_be_real)


def average_text(evaluation: Evaluation, mean: float, unit: str) -> str:
    """For a caption, of a `fair_mean`."""
    text = _("average {mean}, leaving out what may be misread") if has_slips(evaluation) else _("average {mean}")
    return text.format(mean=Amount(mean, unit))


def named_by(finding: Finding, readings: Sequence[Reading]) -> Mask:
    named = {id(each) for each in readings_of(finding, readings)}
    return np.array([id(each) in named for each in readings], dtype=bool)


def draw_marks(sketch: Sketch, marks: Sequence[Mark]) -> None:
    """Draw them last, so that their labels find the room that is left."""
    for mark in marks:
        outline = [mark.outline or mark.box.path(11)]
        if mark.outline and mark.label:
            sketch.shapes(outline, edge="white", width=3)  # it may lie on the darkest colour
        dashes = (0, (2, 1.3)) if mark.is_question else "-"
        name = f"{'question' if mark.is_question else 'fault'}: {mark.label}"
        sketch.shapes(outline, edge=INK, width=1.5 if mark.label else 0.9, linestyle=dashes, name=name)
        for x, y in _along(outline[0]):
            sketch.occupy(Box.around(x, y, 3, 3), 0.3)
    # Of the outlines that share a label, that with most room beside it comes first.
    labelled: Counter[str] = Counter()
    most = MOST_REPEATS if len({each.label for each in marks if each.label}) > 1 else 1  # or none could be mistaken
    for mark in sorted(marks, key=lambda each: _room(sketch, each)[1]) if len(marks) < 40 else marks:
        if mark.label and labelled[mark.label] < most:
            box, cost = _room(sketch, mark)
            if not labelled[mark.label] or cost <= NEAR:
                _label(sketch, mark, box)
                labelled[mark.label] += 1


def _room(sketch: Sketch, mark: Mark) -> tuple[Box, float]:
    return sketch.room_near(
        mark.label_near or mark.box, text_width(mark.label, True) + 8, LINE * (mark.label.count("\n") + 1) + 1
    )


def _label(sketch: Sketch, mark: Mark, box: Box) -> None:
    start = np.clip(mark.box.centre, box.grown(-4)[:2], box.grown(-4)[2:])
    edge = _along(mark.outline or mark.box.path(11))
    end = edge[np.hypot(*(edge - start).T).argmin()]
    if not mark.box.holds(box.centre):
        sketch.lines([[start, end]], INK, 1.1)
        for x, y in np.linspace(start, end, 12):
            sketch.occupy(Box.around(x, y, 2, 4))
    draw_tag(sketch, box, mark.label, mark.is_question)


def _along(outline: Path) -> Floats:
    """Points on it, a few points apart."""
    found = []
    for corners in map(np.asarray, outline.to_polygons(closed_only=False)):
        run = np.append(0, np.hypot(*np.diff(corners, axis=0).T).cumsum())
        found.append(np.column_stack([np.interp(np.arange(0, run[-1] + 1, 4), run, each) for each in corners.T]))
    return np.vstack(found)


def draw_tag(sketch: Sketch, box: Box, label: str, is_question: bool = False) -> None:
    sketch.shapes([box.path(3)], "white" if is_question else INK, INK, 0.8)
    sketch.text(*box.centre, label, 0.5, INK if is_question else "white", bold=True)
    sketch.occupy(box.grown(1.5))


def draw_heading(sketch: Sketch, heading: str, general: Sequence[str] = (), note: str = "") -> float:
    """What the map shows, the labels of faults that have no one place, and a note if it fits. Returns their foot."""
    left, top = sketch.text(1, 7, heading, bold=True).right + 10, 0.5
    right = WIDTH - 1
    for label in reversed(general):
        width = text_width(label, True) + 8
        if right - width < left:
            left, right, top = 0, WIDTH - 1, top + LINE + 3
        draw_tag(sketch, Box(right - width, top, right, top + LINE + 1), label)
        right -= width + 4
    if note and right - 4 - text_width(note) > left:
        sketch.text(right - 4 * bool(general), top + 6.5, note, 1, QUIET)
    return top + LINE + 2
