import click

from fieldkit.cli.base import subcommand
from fieldkit.cli.options import json_option
from fieldkit.core.language import N_, _


@subcommand(
    "kinds",
    help=N_("List the kinds of trial and design, or the fields of one kind."),
    example="fieldkit kinds\nfieldkit kinds weir\nfieldkit kinds --design block",
)
@click.argument("name", metavar="[KIND]", required=False)
@click.option("--design", is_flag=True, help=N_("List the keys of a kind of design."))
@json_option
def command(name: str | None, design: bool, as_json: bool) -> None:
    from fieldkit.cli import kind_reference, output
    from fieldkit.designs import find_design_kind
    from fieldkit.kinds import all_kinds, find_kind

    if design and (as_json or not name):
        raise click.UsageError(_("With --design, name one kind and leave out --json."))
    if design and name:
        kind_reference.print_design_kind(find_design_kind(name))
        return
    kinds = [find_kind(name)] if name else list(all_kinds().values())
    if as_json:
        output.print_json(kind_reference.kinds_data(kinds))
    elif name:
        kind_reference.print_kind(kinds[0])
    else:
        kind_reference.print_kinds()
