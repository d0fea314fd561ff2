from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldkit.cli.base import subcommand
from fieldkit.cli.options import json_option, reading_options
from fieldkit.core.language import N_

if TYPE_CHECKING:
    from fieldkit.readers.result import ReadOptions


@subcommand(
    "predict",
    help=N_("Show what a design predicts.\n\nAfter the design, name the sheets of any trials that it uses."),
    example="fieldkit predict low-head.toml\nfieldkit predict orchard.toml emitter-calibration.csv",
)
@click.argument("design", type=click.Path(path_type=Path))
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=click.Path(path_type=Path))
@reading_options
@json_option
def command(design: Path, paths: tuple[Path, ...], options: "ReadOptions", as_json: bool) -> None:
    from fieldkit.api.files import read_latest
    from fieldkit.campaign import Assessment, Campaign
    from fieldkit.cli import output
    from fieldkit.readers import read_design
    from fieldkit.report.json_data import prediction_data

    declared = read_design(design, options.encoding)
    read_result = read_latest(paths, options)
    prediction = Campaign(read_result.trials).predict(declared)
    if as_json:
        output.print_json(prediction_data(prediction))
    else:
        output.print_prediction(prediction)
    output.report_read_result(read_result)
    output.finish(Assessment([], [prediction], []), read_result.problems)
