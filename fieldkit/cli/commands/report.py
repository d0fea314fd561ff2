import datetime
import re
from pathlib import Path
from typing import TYPE_CHECKING

import click
from click.core import ParameterSource

from fieldkit.cli.base import echo, subcommand
from fieldkit.cli.options import campaign_option, db_option, opened, report_cover_options, report_folder_option
from fieldkit.cli.progress import progress_bar
from fieldkit.core.language import N_, _

if TYPE_CHECKING:
    from fieldkit.report.cover import Cover

_DAY = click.DateTime(["%Y-%m-%d"])


@subcommand(
    "report",
    help=N_("Write the report of the stored trials, or of one farm, as HTML, PDF or Word."),
    example='fieldkit report\nfieldkit report --site Viesca --format pdf --organisation "District 17" --logo logo.png',
)
@report_folder_option
@click.option(
    "--format", "file_format", type=click.Choice(["html", "pdf", "docx"]), default="html", help=N_("By default, html.")
)
@click.option("--no-annex", "--no-readings", is_flag=True, help=N_("Leave out the annex of readings and details."))
@click.option("--site", metavar="NAME", help=N_("Write this farm's own report, for its grower."))
@campaign_option
@click.option("--kind", metavar="KIND", help=N_("Only this kind of trial."))
@click.option("--from", "first", metavar="YYYY-MM-DD", type=_DAY, help=N_("Only trials from this day on."))
@click.option("--to", "last", metavar="YYYY-MM-DD", type=_DAY, help=N_("Only trials up to this day."))
@report_cover_options
@db_option
def command(
    out: Path,
    file_format: str,
    no_annex: bool,
    site: str | None,
    campaign: str | None,
    kind: str | None,
    first: datetime.datetime | None,
    last: datetime.datetime | None,
    cover: "Cover",
    db: str | None,
) -> None:
    from fieldkit.report.figures import drawing_elsewhere

    if site:  # before the other imports, which it runs beside
        click.get_current_context().with_resource(drawing_elsewhere())

    from fieldkit.api.reports import assess_for_report, with_letterhead
    from fieldkit.cli import output
    from fieldkit.core.output import make_output_folder
    from fieldkit.core.selection import Selection
    from fieldkit.report.documents import write_report

    if site == "" or (site is None and (cover.conclusions or cover.photos)):
        raise click.UsageError(_("Say which farm the report is for, with --site NAME."))
    selection = Selection(campaign or None, site, kind, first and first.date(), last and last.date())
    with opened(db, to_report=True) as store, progress_bar(_("Evaluating")) as advance:
        assessment = assess_for_report(store, selection, advance)
        cover = with_letterhead(store, cover)
    if site and click.get_current_context().get_parameter_source("out") is ParameterSource.DEFAULT:
        make_output_folder(out)
        out /= "-".join(["site", *re.findall(r"\w+", (assessment.selection.site or "").lower()[:50])])
    with progress_bar(_("Writing the report")) as advance:
        path = write_report(assessment, out, file_format=file_format, cover=cover, progress=advance, annex=not no_annex)
    echo(_("Report: {path}").format(path=path))
    if site and not any(each.farm for each in assessment.evaluations):
        echo(_("For daily run times and savings, load a record of this site: fieldkit template site"), err=True)
    output.finish(assessment)
