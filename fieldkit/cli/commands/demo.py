from pathlib import Path

import click

from fieldkit.cli.base import echo, subcommand
from fieldkit.cli.progress import progress_bar
from fieldkit.core.language import N_, _


@subcommand(
    "demo",
    help=N_("Write the report of the sample campaign.\n\nIt uses no store, so your own trials are left alone."),
    example="fieldkit demo\nfieldkit demo --format pdf --lang es",
)
@click.option(
    "--out",
    metavar="DIR",
    type=click.Path(path_type=Path, file_okay=False),
    default="fieldkit-demo",
    help=N_("The report's folder; by default, fieldkit-demo."),
)
@click.option(
    "--format", "file_format", type=click.Choice(["html", "pdf", "docx"]), default="html", help=N_("By default, html.")
)
def command(out: Path, file_format: str) -> None:
    from fieldkit.api.demo import assess_sample, sample_folder
    from fieldkit.cli.brief import print_brief
    from fieldkit.report.documents import write_report

    assessment = assess_sample()
    print_brief(assessment)
    with progress_bar(_("Writing the report")) as advance:
        report = write_report(assessment, out, file_format=file_format, progress=advance)
    echo(_("The sample's sheets and designs: {path}").format(path=sample_folder()))
    echo(_("Report: {path}").format(path=report))
