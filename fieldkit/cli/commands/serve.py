import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import copy_context
from typing import TYPE_CHECKING

import click
from click.core import ParameterSource

from fieldkit.cli.base import echo, subcommand
from fieldkit.cli.options import db_option, opened
from fieldkit.core.language import N_, _

if TYPE_CHECKING:
    from fieldkit.web.server import Server


@subcommand(
    "serve",
    help=N_(
        "Do the whole job in a browser, and take in what phones send.\n\n"
        "Only this computer can reach it, unless --lan is given. It needs no internet."
    ),
    example="fieldkit serve\nfieldkit serve --lan --port 8080 --db spring.sqlite",
)
@click.option("--lan", is_flag=True, help=N_("Let phones and computers on the same network reach it."))
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", default=8000, help=N_("By default, 8000."))
@click.option("--token", metavar="TEXT", help=N_("The phones' token; by default a random one, kept in the store."))
@click.option("--from-icon", is_flag=True, hidden=True)
@db_option
def command(lan: bool, port: int, token: str | None, from_icon: bool, db: str | None) -> None:
    if from_icon:
        _open_in_browser(db, token, port, lan)
    else:
        with _serving(db, token, port, lan) as server:
            echo("\n".join(addresses(server)))
            server.run()


def _open_in_browser(db: str | None, token: str | None, port: int, lan: bool) -> None:
    """Start the store's server, unless an earlier click did."""
    from fieldkit.core.problems import refusal
    from fieldkit.desktop.browser import open_browser
    from fieldkit.desktop.instance import instance_for
    from fieldkit.store.address import address_of

    address = address_of(db)
    if not (address.path and address.path.exists()):  # a new, empty one would look as if every trial were lost
        raise refusal(
            N_("The store is no longer at {path}."),
            N_("Put it or a backup there, or make the icon again with `fieldkit shortcut --db FILE`."),
            path=address.shown,
        )
    with instance_for(address.path) as instance:
        if instance.running_at:
            open_browser(instance.running_at)
            return
        with _serving(db, token, port, lan, spare_ports=(instance.last_port or 0, 0), from_icon=True) as server:
            instance.record(server.port, server.site.run_id)
            # Some browsers return only when they are closed.
            threading.Thread(target=copy_context().run, args=[open_browser, server.url], daemon=True).start()
            server.run()


@contextmanager
def _serving(
    db: str | None, token: str | None, port: int, lan: bool, spare_ports: Sequence[int] = (), from_icon: bool = False
) -> Iterator["Server"]:
    from fieldkit.web.phones.openrosa import prepare_forms
    from fieldkit.web.phones.setup import token_of
    from fieldkit.web.server import listening

    chosen = click.get_current_context().get_parameter_source("lang") is ParameterSource.COMMANDLINE
    with (
        opened(db, create=True) as store,
        listening(
            store,
            token_of(store, token),
            port=port,
            spare_ports=spare_ports,
            lan=lan,
            language_chosen=chosen,
            from_icon=from_icon,
        ) as server,
    ):
        if lan:
            prepare_forms()
        signal.signal(signal.SIGTERM, lambda *_signal: sys.exit())  # as Ctrl+C, so that waiting uploads are removed
        yield server


def addresses(server: "Server") -> list[str]:
    site = server.site
    lines = [_("Open this address in a browser: {url}").format(url=server.url)]
    lines.append(_("Store: {store}.").format(store=site.store.name))
    if site.lan:
        urls = ", ".join(site.lan_urls()) or _("no network was found; join one, and see the Phones page")
        lines += [
            _("From other computers and phones: {urls}").format(urls=urls),
            _("The pages ask them for this password: {secret}").format(secret=site.secret),
            _("To set up ODK Collect, scan the code at {url}").format(url=f"{server.url}/phones"),
            _("Plain http is not encrypted: use a network that you trust."),
        ]
    else:
        lines.append(_("Only this computer can reach it. For phones, start it with --lan."))
    return [*lines, _("Leave this window open. Ctrl+C stops the server.")]
