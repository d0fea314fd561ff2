from fieldkit.cli.base import subcommand
from fieldkit.cli.exclusions import Selection, selection_options, set_aside
from fieldkit.cli.options import db_option
from fieldkit.core.language import N_


@subcommand(
    "restore",
    help=N_("Restore a reading or a whole trial that was set aside."),
    example="fieldkit restore Viesca --row 14\nfieldkit restore 3fa85f64 --whole",
)
@selection_options
@db_option
def command(selection: Selection, db: str | None) -> None:
    set_aside(selection, None, db)
