from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldkit.cli.base import echo, subcommand
from fieldkit.cli.options import campaign_option, cover_options, db_option, opened, report_folder_option
from fieldkit.cli.progress import progress_bar
from fieldkit.core.language import N_, _

if TYPE_CHECKING:
    from fieldkit.report.documents import Cover


@subcommand(
    "report",
    help=N_("Write the report of the stored trials, as HTML or PDF."),
    example='fieldkit report\nfieldkit report --format pdf --organisation "District 17" --logo logo.png',
)
@report_folder_option
@click.option(
    "--format", "file_format", type=click.Choice(["html", "pdf", "docx"]), default="html", help=N_("By default, html.")
)
@click.option("--no-annex", "--no-readings", is_flag=True, help=N_("Leave out the annex of readings and details."))
@campaign_option
@cover_options
@db_option
def command(out: Path, file_format: str, no_annex: bool, campaign: str | None, cover: "Cover", db: str | None) -> None:
    from fieldkit.cli import output
    from fieldkit.core.problems import refusal
    from fieldkit.report.documents import write_report

    with opened(db, to_report=True) as store, progress_bar(_("Evaluating")) as advance:
        assessment = store.assess(campaign, progress=advance)
    if assessment.is_empty:
        raise refusal(N_("The store holds nothing to report."), N_("Load sheets with `fieldkit load` first."))
    with progress_bar(_("Drawing figures")) as advance:
        path = write_report(assessment, out, file_format=file_format, cover=cover, progress=advance, annex=not no_annex)
    echo(_("Report: {path}").format(path=path))
    output.finish(assessment)
