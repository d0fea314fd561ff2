import click

from fieldkit.cli.base import subcommand
from fieldkit.cli.exclusions import Selection, selection_options, set_aside
from fieldkit.cli.options import db_option
from fieldkit.core.language import N_


@subcommand(
    "exclude",
    help=N_(
        "Set a reading or a whole trial aside, with a reason. It stays in the store, and results are updated.\n\n"
        "Rows are those of the trial's file, as `show` and the findings give them."
    ),
    example="fieldkit exclude Viesca --row 14 --reason 'Cup knocked over'\n"
    "fieldkit exclude 'North block' --row 12 --column 3 --reason 'Can under a branch'\n"
    "fieldkit exclude 3fa85f64 9b1deb4d --whole --reason 'Wrong date'",
)
@selection_options
@click.option("--reason", required=True, metavar="TEXT", help=N_("Why it should not count."))
@db_option
def command(selection: Selection, reason: str, db: str | None) -> None:
    set_aside(selection, reason, db)
