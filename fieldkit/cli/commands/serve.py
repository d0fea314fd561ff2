import signal
import sys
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
@db_option
def command(lan: bool, port: int, token: str | None, db: str | None) -> None:
    from fieldkit.web.phones.openrosa import prepare_forms
    from fieldkit.web.phones.setup import token_of
    from fieldkit.web.server import listening

    chosen = click.get_current_context().get_parameter_source("lang") is ParameterSource.COMMANDLINE
    with (
        opened(db, create=True) as store,
        listening(store, token_of(store, token), port=port, lan=lan, language_chosen=chosen) as server,
    ):
        echo("\n".join(addresses(server)))
        if lan:
            prepare_forms()
        signal.signal(signal.SIGTERM, lambda *_signal: sys.exit())  # as Ctrl+C, so that waiting uploads are removed
        server.run()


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
