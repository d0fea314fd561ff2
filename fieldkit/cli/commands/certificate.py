import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldkit.cli.base import echo, subcommand
from fieldkit.cli.options import campaign_option, cover_options, db_option, opened, trial_argument
from fieldkit.core.language import N_, _

if TYPE_CHECKING:
    from fieldkit.report.cover import Cover


@subcommand(
    "certificate",
    help=N_("Write a stored trial's certificate as PDF, to be signed.\n\nTRIAL is its name, or its id in `list`."),
    example='fieldkit certificate "Aluminium siphon 2 in" --out siphon.pdf',
)
@trial_argument
@click.option(
    "--out",
    metavar="PATH",
    type=click.Path(path_type=Path),
    default="fieldkit-report",
    help=N_("A .pdf file, or a folder; by default, fieldkit-report."),
)
@campaign_option
@cover_options
@db_option
def command(trial: str, out: Path, campaign: str | None, cover: "Cover", db: str | None) -> None:
    from fieldkit.api.reports import with_letterhead
    from fieldkit.core.output import make_output_folder, write_atomic
    from fieldkit.report.documents import certificate

    with opened(db) as store:
        stored = store.get(trial, campaign)
        cover = with_letterhead(store, cover)
    content = certificate(stored.to_certify(), cover)
    if out.suffix.lower() != ".pdf":
        make_output_folder(out)
        words = re.findall(r"\w+", stored.evaluation.trial.name.lower()[:50])
        out /= "-".join(("certificate", *words, stored.short_id)) + ".pdf"  # the id tells repeats apart
    echo(_("Certificate: {path}").format(path=write_atomic(out, content)))
