"""One trial, for its client to read and its engineer to sign. Notes and the analysis are left to the report."""

from collections.abc import Iterator
from dataclasses import replace

from fieldkit.campaign import OFF_DESIGN
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.problems import refusal
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Block, Fold, Heading, Remarks, Table, Text, Tiles, joined, paragraph
from fieldkit.report.illustrations import illustrate
from fieldkit.report.parts import outcomes
from fieldkit.report.parts.provenance import DIGEST_LENGTH
from fieldkit.report.parts.readings import reading_blocks
from fieldkit.report.parts.tables import GUTTER, height
from fieldkit.report.parts.trial import description, fact_blocks
from fieldkit.report.parts.typography import non_breaking

MOST_ROWS = 20  # of readings; more than this are left in their file
CURVE_ROWS = 12  # of its table and its readings together, with which a curve's certificate stays on one page
CURVES = ("calibration", "rating")  # kinds whose product is a curve, with a table to take to the field
PAGE_WIDTH = 85  # [digits] of large type
_IN_THE_FILE = N_("The file named above has {count} {count:reading|readings}.")


def certificate_blocks(evaluation: Evaluation) -> Iterator[Block]:
    """All but the signature."""
    trial = evaluation.trial
    if evaluation.has_error or not evaluation.results:
        raise refusal(
            N_('The trial "{trial}" has an error or no results, so it cannot be certified.'),
            N_("`fieldkit show` gives its findings. Mend them, and load the sheet again."),
            trial=trial.name,
        )
    yield Heading(trial.name, 2, aside=description(trial))
    yield from fact_blocks(trial, (_("File fingerprint"), Text(trial.source.digest[:DIGEST_LENGTH])))
    yield from outcomes.question_blocks(evaluation)
    yield from outcomes.verdict_blocks(evaluation)
    yield _results(evaluation)
    yield from outcomes.comparison_blocks(evaluation)
    yield from _warnings(evaluation)
    yield from illustrate(evaluation, large_type=True).figures[:1]
    room = CURVE_ROWS if trial.kind in CURVES else MOST_ROWS
    for table in (_spread(outcomes.table_block(each)) for each in evaluation.tables if trial.kind in CURVES):
        if height(table) <= room:
            room -= height(table)
            yield table
    yield from _readings(evaluation, room)
    yield _method(evaluation)


def _results(evaluation: Evaluation) -> Tiles:
    """The headlines, and a calibration's coefficient of discharge or its flow at the rated head."""
    main = list(evaluation.headlines or evaluation.results.values())
    if evaluation.trial.kind == "calibration":
        main += filter(None, map(evaluation.results.get, ("discharge_coefficient", "flow_at_rated_head")))
    return Tiles([outcomes.tile(result, result.rating_text) for result in main[:4]])


def _warnings(evaluation: Evaluation) -> Iterator[Block]:
    """A fault comes with its remedy. The advice on a doubtful measurement is for whoever made it."""
    remarks = [
        replace(outcomes.remark(each), text=non_breaking(each.brief), advice=each.advice if each.check.fault else "")
        for each in evaluation.findings
        if each.severity == "warning" and not each.check.is_question and each.check != OFF_DESIGN  # those are above
    ]
    if remarks:
        yield Remarks(remarks)


def _spread(table: Table) -> Table:
    """In as many parts as the page holds."""
    if not table.widths:
        return table
    width = GUTTER + sum(least for least, _whole in table.widths)
    return replace(table, parts=max(1, min(int(PAGE_WIDTH / width), len(table.rows) // 3)))


def _readings(evaluation: Evaluation, room: int) -> Iterator[Block]:
    blocks = [_spread(block) if isinstance(block, Table) else block for block in reading_blocks(evaluation)]
    if sum(height(block) for block in blocks if isinstance(block, Table)) > room:
        count = sum(1 for _reading in evaluation.trial.readings())
        yield paragraph(str(Message(_IN_THE_FILE, count=count)), small=True)
    elif blocks:
        yield Fold(_("Readings as recorded"), blocks)


def _method(evaluation: Evaluation) -> Block:
    """A calibration's equation, or else how the kind is done in the field."""
    curves = [method for method in evaluation.methods if {"k", "x", "flow_unit"} <= method.values.keys()]
    usual = _("Standard method: {procedure}").format(procedure=_(find_kind(evaluation.trial.kind).procedure))
    scope = _("Ranges are 95 % intervals. The results hold for what was tested, over the range of the readings.")
    return paragraph(non_breaking(joined(*curves, "" if curves else usual, scope, separator=" ")), small=True)
