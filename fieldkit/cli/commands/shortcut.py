import re

import click
from click.core import ParameterSource

from fieldkit.cli.base import echo, subcommand
from fieldkit.cli.options import opened
from fieldkit.core.language import N_, _, language, unit_system


def _file_name(_context: click.Context, _option: click.Parameter, name: str) -> str:
    if not re.fullmatch(r"\w[\w ()-]{0,59}", name):
        raise click.BadParameter(_("Use up to 60 letters, numbers, spaces and hyphens."))
    return name


@subcommand(
    "shortcut",
    help=N_(
        "Put an icon on the desktop that opens fieldkit in the browser.\n\n"
        "From then on you need no terminal. Run it again to change the icon's options."
    ),
    example='fieldkit shortcut\nfieldkit shortcut --lan --db spring.sqlite --name "fieldkit spring"',
)
@click.option("--lan", is_flag=True, help=N_("Let phones and computers on the same network reach it."))
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", default=8000, help=N_("By default, 8000."))
@click.option(
    "--db",
    metavar="FILE",
    envvar="FIELDKIT_DB",
    help=N_("The store. By default FIELDKIT_DB, else one in Documents, or in your home folder if Documents is synced."),
)
@click.option(
    "--name", metavar="NAME", default="fieldkit", callback=_file_name, help=N_("The icon's name; by default, fieldkit.")
)
def command(lan: bool, port: int, db: str | None, name: str) -> None:
    from fieldkit.core.problems import refusal
    from fieldkit.desktop.folders import user_folder
    from fieldkit.desktop.shortcut import default_store, make_shortcut
    from fieldkit.store.address import DEFAULT_FILE, address_of
    from fieldkit.store.synced import sync_service

    if not (store := address_of(db or default_store()).path):
        raise refusal(N_("An icon can only open a store that is a file."), N_("For PostgreSQL, use `fieldkit serve`."))
    store.parent.mkdir(parents=True, exist_ok=True)
    opened(str(store), create=True).close()

    options = ["--db", str(store), "--port", str(port), "--units", unit_system(), *(["--lan"] if lan else [])]
    if click.get_current_context().get_parameter_source("lang") is ParameterSource.COMMANDLINE:
        options += ["--lang", language()]
    echo(_("The icon is on your desktop: {path}").format(path=make_shortcut(name, options)))
    echo(_("Store: {store}.").format(store=store))
    if not db and not sync_service(store) and (service := sync_service(user_folder("Documents") / DEFAULT_FILE)):
        text = _("It is not in Documents, because {service} syncs that folder and could damage it. Keep backups there.")
        echo(text.format(service=service))
    if not db and (nearby := address_of(None).path) and nearby != store and nearby.exists():
        echo(_("This folder has another store. For an icon that opens it, add: --db {file}").format(file=DEFAULT_FILE))
    if not lan:
        echo(_("Only this computer can reach it. For phones, repeat this command and add --lan."))
    echo(_("Double-click the icon to start. If fieldkit is running, first stop it at the foot of any page."))
