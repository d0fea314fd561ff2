"""The strip between two lanes of a travelling gun, beside one pass as it was caught."""

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.language import _
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.sprinklers.traveller import LOPSIDED, GunTest
from fieldkit.methods.overlap import Spacing
from fieldkit.report.figures.canvas import Drawing
from fieldkit.report.figures.maps import cans
from fieldkit.report.figures.maps.marks import Mark, draw_marks, faults_of
from fieldkit.report.figures.maps.overlap import draw_overlap, two_panels
from fieldkit.report.figures.maps.scale import draw_scale
from fieldkit.report.figures.maps.sketch import Box


def draw(evaluation: Evaluation) -> Drawing:
    test: GunTest = evaluation.detail
    sketch, left, right = two_panels(evaluation, test.catches, _("One pass, as caught"))
    bars = cans.draw_line_of_cans(sketch, left, test.offsets, test.catches.values)
    marks = draw_overlap(sketch, right, test.overlapped, Spacing(test.lane), test.catches.unit, "lane")
    marks += cans.can_marks(evaluation, test.catches, lambda each: cans.ring_on(bars[each]))
    if any(each.check is LOPSIDED for each in faults_of(evaluation)):
        sides = np.sign(test.offsets)
        edges = np.array(bars)[sides == np.sign(sides @ test.catches.values)]
        if len(edges):
            box = Box.around(edges[:, ::2], edges[:, 1::2]).grown(1.5)
            marks.append(Mark(box, _("more on this side"), outline=box.path(3)))
    draw_scale(sketch)
    draw_marks(sketch, marks)
    caption = _("The strip between two lanes from above, with the water of both passes added (average {mean}).")
    return Drawing(sketch.figure, caption.format(mean=Amount(float(test.overlapped.values.mean()), test.catches.unit)))
