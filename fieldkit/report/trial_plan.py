"""A trial's plan as a file: a sheet with its places filled in, or a field sheet to print."""

from fieldkit.core.display import Amount
from fieldkit.core.language import _
from fieldkit.plans.declaration import TrialPlan
from fieldkit.report import pdf
from fieldkit.report.content import Document, joined
from fieldkit.report.figures import plan_map
from fieldkit.report.parts.trial_plan import basis, expected_catch, paper_blocks, plan_tiles, plan_title, shortfall
from fieldkit.report.sheets import SheetRow, comment_rows, csv_bytes, started_rows, workbook_bytes


def plan_file(plan: TrialPlan, file_format: str) -> bytes:
    """As `csv`, `xlsx` or `pdf`."""
    if file_format == "pdf":
        footer = _("Type the readings into this plan's Excel or CSV sheet, which lists the places in the same order.")
        blocks = list(paper_blocks(plan, plan_map(plan)))
        return pdf.typeset(Document(plan_title(plan), blocks, [joined(plan.kind.label, plan.campaign)], footer=footer))
    rows = plan_rows(plan)
    return workbook_bytes(rows, plan.kind.name) if file_format == "xlsx" else csv_bytes(rows)


def plan_rows(plan: TrialPlan) -> list[SheetRow]:
    """What to expect is in comments under the table, where nothing can take it for a reading."""
    figures = joined(*(f"{tile.label}: {tile.value}" for tile in plan_tiles(plan)), separator=". ")
    steps = (f"{count}. {step}" for count, step in enumerate(plan.steps, 1))
    rows = started_rows(
        plan.kind,
        comment_rows(f"{figures}.", shortfall(plan), *steps),
        {"campaign": plan.campaign, "design": plan.design},
        {name: plan.header.get(name) for name in plan.to_record},
        [each.entries for each in plan.places],
        plan.columns,
    )
    gauges = (
        joined(each.where, each.head is not None and Amount(each.head, "m", "psi"), separator=": ")
        for each in plan.gauges
    )
    rows += [[], *comment_rows(_("Lines that begin with # are only a guide, and are never loaded."), basis(plan))]
    rows += [[], *comment_rows(_("Where to read the pressure"), *gauges)]
    if expected := [f"{each.title}: {expected_catch(plan, each)}" for each in plan.places if each.volume is not None]:
        rows += [[], *comment_rows(_("Expected catch"), *expected)]
    return rows
