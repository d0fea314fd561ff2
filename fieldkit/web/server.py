"""The application behind waitress, on a socket of our own."""

import errno
import logging
import socket
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from waitress import wasyncore
from waitress.server import create_server

from fieldkit.api.store import Store
from fieldkit.core.language import N_, language, unit_system
from fieldkit.core.problems import InputError, refusal
from fieldkit.web.app import LARGEST_UPLOAD, create_app
from fieldkit.web.network import lan_addresses
from fieldkit.web.site import Site

_THREADS = 8


@dataclass(frozen=True)
class Server:
    site: Site
    port: int
    _waitress: Any
    _channels: dict[int, Any]

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"

    def run(self) -> None:
        """Answer until Ctrl+C, or until a page or another thread asks it to stop."""
        threading.Thread(target=self._close_when_asked, daemon=True).start()
        self._waitress.run()

    def stop(self) -> None:
        self.site.stop_asked.set()

    def _close_when_asked(self) -> None:
        self.site.stop_asked.wait()
        self._waitress.task_dispatcher.shutdown()
        self._waitress.trigger.pull_trigger(lambda: wasyncore.close_all(self._channels))


@contextmanager
def listening(
    store: Store,
    token: str,
    *,
    port: int = 0,
    spare_ports: Sequence[int] = (),
    lan: bool = False,
    language_chosen: bool = False,
    from_icon: bool = False,
) -> Iterator[Server]:
    """A server in the present language and units. Port 0 is any that is free."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a queue of phones is no news
    scratch = tempfile.TemporaryDirectory(prefix="fieldkit-", ignore_cleanup_errors=True)
    with scratch as folder, _first_free("0.0.0.0" if lan else "127.0.0.1", port, *spare_ports) as listener:
        wanted, port = port, listener.getsockname()[1]

        def lan_urls() -> list[str]:
            return [f"http://{address}:{port}" for address in (lan_addresses() if lan else ())]

        site = Site(store, token, Path(folder), lan, lan_urls, language(), language_chosen, unit_system())
        site = replace(site, from_icon=from_icon, taken_port=None if wanted in (0, port) else wanted)
        channels: dict[int, Any] = {}
        server = create_server(
            create_app(site),
            channels,
            sockets=[listener],
            threads=_THREADS,
            ident="fieldkit",
            max_request_body_size=2 * LARGEST_UPLOAD,  # up to here the application refuses, and says why
        )
        yield Server(site, port, server, channels)


def _first_free(host: str, *ports: int) -> socket.socket:
    for port in ports[:-1]:
        with suppress(InputError):
            return _bound(host, port)
    return _bound(host, ports[-1])


def _bound(host: str, port: int) -> socket.socket:
    """Waitress's own socket would, on Windows, share a port that is taken."""
    try:
        return socket.create_server((host, port))
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise refusal(
                N_("Port {port} is taken, perhaps by another `fieldkit serve`."),
                N_("Stop that program, or choose another port, as in --port {other}."),
                port=port,
                other=port % 65535 + 1,
            ) from None
        raise refusal(
            N_("Port {port} cannot be used ({cause})."),
            N_("Choose another with --port, between 1024 and 65535."),
            port=port,
            cause=error.strerror,
        ) from None
