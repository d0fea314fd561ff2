import locale
from pathlib import Path

import click

from fieldkit.cli.base import echo, say, subcommand
from fieldkit.cli.options import campaign_option, db_option, opened
from fieldkit.core.language import N_, _, language


@subcommand(
    "export",
    help=N_(
        "Write the store out as CSV, XLSX and GeoJSON, with the original files.\n\n"
        "The folder `sheets` in it loads again to the same results."
    ),
    example="fieldkit export\nfieldkit export --campaign 'Spring 2026' --out spring --decimal comma",
)
@click.option(
    "--out",
    metavar="DIR",
    type=click.Path(path_type=Path, file_okay=False),
    default="fieldkit-export",
    help=N_("The folder to write in; by default, fieldkit-export."),
)
@click.option(
    "--decimal",
    type=click.Choice(["point", "comma"]),
    help=N_("The decimal mark of your Excel, for the CSV tables. With a comma, columns are separated by semicolons."),
)
@campaign_option
@db_option
def command(out: Path, decimal: str | None, campaign: str | None, db: str | None) -> None:
    with opened(db) as store:
        for notice in store.export(out, campaign, decimal=decimal or _usual_decimal()):
            say(notice)
    echo(_("Exported to {path}").format(path=out))


def _usual_decimal() -> str:
    """That of the computer's region, which Excel follows: Mexico writes a point, Chile a comma."""
    before = locale.setlocale(locale.LC_NUMERIC)
    try:
        region, mark = locale.setlocale(locale.LC_NUMERIC, ""), locale.localeconv()["decimal_point"]
    except locale.Error:
        region, mark = "", "."
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)
    spanish_elsewhere = language() == "es" and not region.lower().startswith(("es", "spanish"))
    return "comma" if mark == "," or spanish_elsewhere else "point"
