from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldkit.cli.base import subcommand
from fieldkit.cli.options import db_option, json_option, reading_options
from fieldkit.core.language import N_

if TYPE_CHECKING:
    from fieldkit.readers.result import ReadOptions


@subcommand(
    "inspect",
    help=N_(
        "Show how each cell of a sheet is read.\n\n"
        "With --out, write that as a recipe, which you can correct and give back with --recipe. Nothing is stored."
    ),
    example="fieldkit inspect cans.xlsx --tab North\nfieldkit inspect cans.xlsx --kind pivot --out recipe.toml",
)
@click.argument("file", type=click.Path(path_type=Path, dir_okay=False))
@click.option("--tab", metavar="NAME", help=N_("The tab to show, by its name or its number."))
@click.option("--all", "whole", is_flag=True, help=N_("Show every row and column."))
@click.option("--out", metavar="FILE", type=click.Path(path_type=Path), help=N_("Write the tab's recipe to this file."))
@reading_options
@db_option
@json_option
def command(
    file: Path, tab: str | None, whole: bool, out: Path | None, options: "ReadOptions", db: str | None, as_json: bool
) -> None:
    from fieldkit.api.inspection import inspect_file
    from fieldkit.api.store import recipes_at
    from fieldkit.cli import inspection_output, output

    inspection = inspect_file(file, replace(options, remembered=recipes_at(db)))
    chosen = inspection.tab_called(tab) if tab else inspection.main_tab
    if as_json:
        output.print_json(inspection_output.inspection_data(inspection, chosen if tab else None))
    else:
        inspection_output.print_inspection(inspection, chosen, whole, with_others=not tab)
    inspection_output.report_messages(inspection, chosen, whole)
    if out and (chosen or not inspection.read_result.problems):
        output.write_new(out, inspection.recipe_text(chosen).encode())
    raise SystemExit(int(bool(inspection.read_result.problems)))
