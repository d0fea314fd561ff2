"""The documents that fieldkit writes: the report, a trial's certificate, and a kind's blank field sheet."""

from dataclasses import dataclass
from pathlib import Path

from fieldkit.campaign import Assessment
from fieldkit.core.language import _
from fieldkit.core.output import make_output_folder, write_atomic
from fieldkit.core.progress import Progress
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.report import html, pdf, word
from fieldkit.report.content import Blanks, Document, Image, joined
from fieldkit.report.parts.certificate import certificate_blocks
from fieldkit.report.parts.field_sheet import field_sheet_blocks
from fieldkit.report.parts.provenance import version
from fieldkit.report.parts.report import report_blocks, scope

FORMATS = ("html", "pdf", "docx")


@dataclass(frozen=True)
class Cover:
    """Who signs a document. `images.read_logo` gives the logo."""

    title: str | None = None
    organisation: str | None = None
    author: str | None = None
    logo: Image | None = None

    @property
    def byline(self) -> str:
        return joined(self.organisation, self.author)


UNSIGNED = Cover()


def write_report(
    assessment: Assessment,
    folder: Path,
    *,
    file_format: str = "html",
    cover: Cover = UNSIGNED,
    progress: Progress | None = None,
    annex: bool = True,
) -> Path:
    """Write `report.html`, `.pdf` or `.docx` in the folder. `progress(done, total)` is called as figures are drawn."""
    cache = folder / ".fieldkit-figures"
    make_output_folder(folder)
    make_output_folder(cache)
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
    """The report's file. `cache` is a folder in which to keep the figures for the next time."""
    if file_format not in FORMATS:
        raise ValueError(f"file_format must be one of {FORMATS}")
    title = cover.title or _("Irrigation evaluation")
    blocks = list(report_blocks(assessment, cache, progress, annex=annex))
    byline = list(filter(None, (scope(assessment), cover.byline)))
    document = Document(title, blocks, byline, cover.logo, cover.author or "", joined(title, version()))
    if file_format == "docx":
        return word.write(document)
    return pdf.typeset(document) if file_format == "pdf" else html.page(document).encode(errors="replace")


def certificate(evaluation: Evaluation, cover: Cover = UNSIGNED) -> bytes:
    """A trial as PDF, with a line to sign. Raises InputError for a trial that has an error."""
    usual = _("Calibration certificate") if evaluation.trial.kind == "calibration" else _("Trial certificate")
    lines = [(_("Name"), ""), (_("Signature"), ""), (_("Date"), "")]
    blocks = [*certificate_blocks(evaluation), Blanks(lines, columns=3, tall=True)]
    byline, author = list(filter(None, [cover.byline])), cover.author or ""
    return pdf.typeset(Document(cover.title or usual, blocks, byline, cover.logo, author, version(), large_type=True))


def field_sheet(kind: Kind) -> bytes:
    """A kind's blank sheet as PDF, to print and fill in by hand."""
    footer = _("To load it, type it into the sheet that this command gives: fieldkit template {kind}").format(
        kind=kind.name
    )
    return pdf.typeset(Document(str(kind.label), list(field_sheet_blocks(kind)), [_(kind.purpose)], footer=footer))
