from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldkit.cli.base import echo, subcommand
from fieldkit.cli.options import (
    db_option,
    design_option,
    json_option,
    paths_argument,
    reading_options,
    report_folder_option,
)
from fieldkit.cli.progress import progress_bar
from fieldkit.core.language import N_, _

if TYPE_CHECKING:
    from fieldkit.readers.result import ReadOptions, ReadResult


@subcommand(
    "run",
    help=N_(
        "Load sheets and designs, evaluate and compare them, and write the report.\n\n"
        "The report covers every trial in the campaigns that you load."
    ),
    example="fieldkit run sample_data\nfieldkit run viesca.csv --design low-head.toml --out reports/viesca",
)
@paths_argument
@report_folder_option
@design_option
@reading_options
@db_option
@json_option
@click.option("--verbose", "-v", is_flag=True, help=N_("Print every trial, finding and comparison."))
def command(
    paths: tuple[Path, ...],
    out: Path,
    design: Path | None,
    options: "ReadOptions",
    db: str | None,
    as_json: bool,
    verbose: bool,
) -> None:
    from fieldkit.api.reports import with_letterhead
    from fieldkit.campaign import Assessment
    from fieldkit.cli import output
    from fieldkit.cli.brief import fewer_notices, print_brief
    from fieldkit.cli.loading import load_summary, loading
    from fieldkit.cli.overview import print_overview
    from fieldkit.core.messages import Message
    from fieldkit.report.documents import write_report
    from fieldkit.report.gallery import ready_to_draw
    from fieldkit.report.json_data import assessment_data
    from fieldkit.store.duplicates import COPY_NOTICE

    def prepare(read: "ReadResult") -> None:
        if not (out / "report.html").exists():  # or most figures are kept from last time
            drawers.enter_context(ready_to_draw(len(read.trials) + len(read.designs)))

    with (
        ExitStack() as drawers,
        loading(paths, options, design, db, to_report=True, when_read=prepare) as (read_result, store, loaded),
    ):
        with progress_bar(_("Evaluating")) as advance:
            assessment = store.assess(loaded, progress=advance) if store else Assessment([], [], [])
        # The assessment has these warnings too.
        notices = [each for each in read_result.notices if each.template != COPY_NOTICE]
        read_result.notices = notices if verbose or as_json else fewer_notices(notices)
        if as_json:
            output.print_json(assessment_data(assessment))
        if store and not assessment.is_empty:
            if not as_json:
                output.print_text(load_summary(store, loaded))
                if read_result.problems:
                    text = N_("Some of the input was not loaded: see the {count:error|errors} at the end.")
                    output.print_text(str(Message(text, count=len(read_result.problems))))
                click.echo()
                (print_overview if verbose else print_brief)(assessment)
            with progress_bar(_("Drawing figures")) as advance:
                report = write_report(assessment, out, cover=with_letterhead(store), progress=advance)
            echo(_("Report: {path}").format(path=report), err=as_json)
    output.finish(assessment, read_result.problems)
