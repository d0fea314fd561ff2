from pathlib import Path

import click

from fieldkit.cli.base import say, subcommand
from fieldkit.core.language import N_, _


@subcommand(
    "forms",
    help=N_("Write the XLSForms that record trials on a phone, with ODK or Kobo."),
    example="fieldkit forms\nfieldkit forms double-ring catch-can --out forms",
)
@click.argument("kinds", metavar="[KIND]...", nargs=-1)
@click.option(
    "--out",
    type=click.Path(path_type=Path, file_okay=False),
    default="forms",
    help=N_("The folder to write them in; by default, forms."),
)
@click.option("--xml", is_flag=True, help=N_("Write XForms instead, to copy straight to a phone."))
def command(kinds: tuple[str, ...], out: Path, xml: bool) -> None:
    from fieldkit.cli.progress import progress_bar
    from fieldkit.core.messages import Message
    from fieldkit.core.output import make_output_folder, write_atomic
    from fieldkit.core.progress import counted
    from fieldkit.kinds import find_kind
    from fieldkit.mobile.forms import all_forms, form_of

    forms = [form_of(find_kind(name)) for name in kinds] or list(all_forms().values())
    make_output_folder(out)
    with progress_bar(_("Writing forms")) as advance:
        for form in counted(forms, advance):
            path = out / f"{form.kind.name}.{'xml' if xml else 'xlsx'}"
            write_atomic(path, form.xform if xml else form.xlsform)
    say(Message(N_("Wrote {count} {count:form|forms} to {folder}."), folder=out, count=len(forms)))
