"""The documents that fieldkit writes: the report, a trial's certificate, and a kind's blank field sheet."""

from collections.abc import Iterable
from pathlib import Path

import fieldkit
from fieldkit.campaign import Assessment
from fieldkit.core.language import _
from fieldkit.core.output import make_output_folder, write_atomic
from fieldkit.core.progress import Progress, stage
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.report import html, pdf, word
from fieldkit.report.content import Block, Document, joined
from fieldkit.report.cover import UNSIGNED, Cover
from fieldkit.report.parts.certificate import certificate_blocks
from fieldkit.report.parts.field_sheet import field_sheet_blocks
from fieldkit.report.parts.provenance import version
from fieldkit.report.parts.report import report_blocks, scope

FORMATS = ("html", "pdf", "docx")
DRAWING_SHARE = 70  # [%] of the time that a PDF takes; typesetting is the rest


def write_report(
    assessment: Assessment,
    folder: Path,
    *,
    file_format: str = "html",
    cover: Cover = UNSIGNED,
    progress: Progress | None = None,
    annex: bool = True,
) -> Path:
    """Write `report.html`, `.pdf` or `.docx` in the folder. `progress(done, total)` follows the work."""
    cache = None if assessment.selection.site else folder / ".fieldkit-figures"
    for each in filter(None, (folder, cache)):
        make_output_folder(each)
    content = report(assessment, file_format=file_format, cover=cover, cache=cache, progress=progress, annex=annex)
    return write_atomic(folder / f"report.{file_format}", content)


def report(
    assessment: Assessment,
    *,
    file_format: str = "html",
    cover: Cover = UNSIGNED,
    cache: Path | None = None,
    progress: Progress | None = None,
    annex: bool = True,
) -> bytes:
    """A farm's report where one site was chosen, else a campaign's. `cache` is a folder that keeps its figures."""
    if file_format not in FORMATS:
        raise ValueError(f"file_format must be one of {FORMATS}")
    site, title = assessment.selection.site, cover.title or _("Irrigation evaluation")
    drawing = stage(progress, 0, DRAWING_SHARE) if file_format == "pdf" else progress
    if site:
        from fieldkit.report.farm import farm_blocks

        blocks, byline = farm_blocks(assessment, cover, drawing, annex), [cover.organisation]
        title = joined(title, "" if site in title else site, separator=": ")
    else:
        blocks = report_blocks(assessment, cache, drawing, annex=annex)
        byline = [joined(scope(assessment), _kind_chosen(assessment)), cover.byline]
    document = _signed(cover, title, blocks, byline, joined(title, version()), large_type=bool(site))
    if file_format == "docx":
        return word.write(document)
    if file_format == "pdf":
        return pdf.typeset(document, stage(progress, DRAWING_SHARE, 100))
    return html.page(document).encode(errors="replace")


def certificate(evaluation: Evaluation, cover: Cover = UNSIGNED) -> bytes:
    """A trial as PDF, with a line to sign. Raises InputError for a trial that has an error."""
    usual = _("Calibration certificate") if evaluation.trial.kind == "calibration" else _("Trial certificate")
    blocks = [*certificate_blocks(evaluation), cover.signature]
    footer = f"fieldkit {fieldkit.__version__}"
    return pdf.typeset(_signed(cover, cover.title or usual, blocks, [cover.byline], footer, large_type=True))


def _kind_chosen(assessment: Assessment) -> object:
    return assessment.selection.kind and find_kind(assessment.selection.kind).label


def _signed(
    cover: Cover, title: str, blocks: Iterable[Block], byline: Iterable[str | None], footer: str, large_type: bool
) -> Document:
    lines, author, paper = list(filter(None, byline)), cover.author or "", cover.paper or "letter"
    return Document(title, list(blocks), lines, cover.logo, author, footer, paper=paper, large_type=large_type)


def field_sheet(kind: Kind) -> bytes:
    """A kind's blank sheet as PDF, to print and fill in by hand."""
    footer = _("To load it, type it into the sheet that this command gives: fieldkit template {kind}").format(
        kind=kind.name
    )
    return pdf.typeset(Document(str(kind.label), list(field_sheet_blocks(kind)), [_(kind.purpose)], footer=footer))
