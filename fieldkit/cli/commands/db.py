from contextlib import closing
from pathlib import Path

import click

from fieldkit.cli.base import Group, echo, say
from fieldkit.cli.options import db_option, opened
from fieldkit.core.language import N_, _


@click.group("db", cls=Group, help=N_("Check, back up or upgrade the store."), example="fieldkit db backup")
def command() -> None:
    pass


@command.command(
    "check",
    help=N_("Check that every stored file and reading is as it was loaded. Nothing is changed."),
    example="fieldkit db check",
)
@db_option
def check(db: str | None) -> None:
    from fieldkit.core.messages import Message
    from fieldkit.store import address, formats, maintenance

    with closing(formats.connect(address.address_of(db))) as database:
        count, faults = maintenance.check(database)
    if faults:
        for fault in faults:
            say(f"{database.address.shown}: {fault}")
        say(_("Keep the damaged file. Restore a backup, then load your sheets again."))
        raise SystemExit(1)
    text = N_("No damage was found in {store}. It holds {count} {count:trial|trials}.")
    echo(Message(text, store=database.address.shown, count=count))


@command.command(
    "backup",
    help=N_("Copy the store to a new SQLite file, even while it is in use.\n\nBy default, a dated file beside it."),
    example="fieldkit db backup\nfieldkit db backup E:/backups/march.sqlite",
)
@click.argument("target", metavar="[FILE]", required=False, type=click.Path(path_type=Path))
@db_option
def backup(target: Path | None, db: str | None) -> None:
    from fieldkit.store import address, formats, maintenance

    with closing(formats.connect(address.address_of(db), any_format=True)) as database:
        echo(_("Backup: {path}").format(path=maintenance.backup(database, target)))


@command.command(
    "upgrade",
    help=N_("Back up a store made by an older version of fieldkit, then upgrade it."),
    example="fieldkit db upgrade",
)
@db_option
def upgrade(db: str | None) -> None:
    from fieldkit.store import address, formats, maintenance

    with closing(formats.connect(address.address_of(db), any_format=True)) as database:
        if kept := maintenance.upgrade(database):
            echo(_("Backup: {path}").format(path=kept))
    with opened(db) as store:
        done = _("{store} was upgraded.") if kept else _("{store} already has the latest format.")
        echo(done.format(store=store.name))
