"""A drip block: a spot for each emitter that was measured, and each fault where it lies."""

from collections.abc import Iterator

import numpy as np

from fieldkit.core.display import shown
from fieldkit.core.findings import Finding
from fieldkit.core.language import N_, _
from fieldkit.core.reading_names import readings_of
from fieldkit.diagnosis.causes import CHECKS, Cause
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.emitters.emitter_survey import CLOGGED, HEADS_UNEVEN, LOW, UNEVEN, Survey
from fieldkit.kinds.emitters.repeats import place_of
from fieldkit.methods import Mask
from fieldkit.report.figures.canvas import Drawing
from fieldkit.report.figures.maps.block_drawing import DrawnBlock, draw_block, draw_list
from fieldkit.report.figures.maps.block_plan import plan_of
from fieldkit.report.figures.maps.marks import Mark, average_text, doubts_of, draw_marks, fair_mean, faults_of, named_by
from fieldkit.report.figures.maps.scale import draw_scale
from fieldkit.report.figures.maps.sketch import Box

LABELS = {
    CLOGGED.code: N_("clogged"),
    LOW.code: N_("low flow"),
    HEADS_UNEVEN.code: N_("lowest pressure"),
    CHECKS[Cause.LOW_HEAD].code: N_("low pressure"),
    CHECKS[Cause.HIGH_HEAD].code: N_("high pressure"),
    CHECKS[Cause.WRONG_EMITTER].code: N_("wrong emitters"),
    CHECKS[Cause.WEAR].code: N_("worn emitters"),
    CHECKS[Cause.CLOGGING].code: N_("clogged"),
    CHECKS[Cause.CLOGGED_ENDS].code: N_("clogged ends"),
    CHECKS[Cause.PINCH].code: N_("pinched"),
    CHECKS[Cause.LEAK].code: N_("leak"),
    CHECKS[Cause.MANIFOLD].code: N_("pipe too narrow"),
    CHECKS[Cause.LATERAL_LOSS].code: N_("laterals lose pressure"),
    CHECKS[Cause.GROUND].code: N_("sloping ground"),
    CHECKS[Cause.UNEVEN_GROUND].code: N_("uneven ground"),
    CHECKS[Cause.LATERALS_DIFFER].code: N_("uneven laterals"),
}
_AT_THE_INLET = (CHECKS[Cause.LOW_HEAD], CHECKS[Cause.HIGH_HEAD])
_OF_A_LATERAL = (CHECKS[Cause.PINCH], CHECKS[Cause.LEAK], CHECKS[Cause.LATERALS_DIFFER])
SURE = 0.7  # the probability below which a cause's label has a question mark


def draw(evaluation: Evaluation) -> Drawing:
    survey: Survey = evaluation.detail
    mean = fair_mean(evaluation, survey.flows, lambda each: _emitters(each, evaluation))
    flows = shown(survey.flows, "L/h"), shown(mean, "L/h")
    faults = [each for each in faults_of(evaluation) if each.code in LABELS]
    plan = plan_of(survey, evaluation.predicted)
    placed = [each for each in faults if each.rows or each.check is HEADS_UNEVEN or (plan and _is_of_pipes(each))]
    general = [_label(each) for each in faults if each not in placed]
    if any(each.check is UNEVEN and not each.under for each in faults_of(evaluation)):
        general.append(_("uneven watering"))
    block = draw_block(plan, survey.rows, *flows, general) if plan else draw_list(*flows, general)
    draw_scale(block.sketch)
    draw_marks(block.sketch, list(_marks(evaluation, placed, block)))
    if not plan:
        caption = _("Each spot is a measured emitter ({average}), in the order of the sheet, which gives no places.")
    elif plan.to_scale:
        caption = _("The block from above, as designed: each spot is a measured emitter ({average}).")
    else:
        caption = _("A sketch of the block, not to scale: each spot is a measured emitter ({average}).")
    return Drawing(block.sketch.figure, caption.format(average=average_text(evaluation, mean, "L/h")))


def _is_of_pipes(fault: Finding) -> bool:
    return fault.check in (*_AT_THE_INLET, CHECKS[Cause.MANIFOLD])


def _label(fault: Finding) -> str:
    label = _(LABELS[fault.code])
    return label if (fault.probability or 1) >= SURE else _("{fault}?").format(fault=label)


def _marks(evaluation: Evaluation, faults: list[Finding], block: DrawnBlock) -> Iterator[Mark]:
    """An emitter is marked once: by a question, or else by its cause, or else by its symptom."""
    survey: Survey = evaluation.detail
    marked = np.zeros(len(survey.flows), dtype=bool)
    for doubt in doubts_of(evaluation):
        own = _emitters(doubt, evaluation) & ~marked
        for index in np.flatnonzero(own).tolist():
            label = _("clogged or misread?") if survey.clogged[index] else _("misread?")
            yield Mark(block.around([index]), label, is_question=True)
        marked |= own
    for fault in sorted(faults, key=lambda each: (each.check not in _OF_A_LATERAL, each.probability is None)):
        own = _emitters(fault, evaluation)
        boxes: list[Box]
        if _is_of_pipes(fault) and block.inlet and block.manifold:
            boxes = [block.inlet if fault.check in _AT_THE_INLET else block.manifold]
        elif fault.check is HEADS_UNEVEN:
            boxes = [] if fault.under else [block.around([int(np.nanargmin(survey.rows["head"]))]).grown(1)]
        else:
            boxes = block.around_runs(own if fault.check in _OF_A_LATERAL else own & ~marked)
            marked |= own
        is_plain = fault.check is CHECKS[Cause.CLOGGING] and own.any() and survey.clogged[own].all()
        yield from (Mark(box, _(LABELS[fault.code]) if is_plain else _label(fault)) for box in boxes)


def _emitters(finding: Finding, evaluation: Evaluation) -> Mask:
    """A finding may name any of an emitter's repeats, of which the survey keeps the first."""
    rows = evaluation.detail.rows
    if not rows.has("repeat"):
        return named_by(finding, rows.readings)
    places = {place_of(each) for each in readings_of(finding, evaluation.trial.tables["readings"])}
    return np.array([place_of(each) in places for each in rows.readings])
