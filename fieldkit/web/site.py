"""What one running server knows."""

import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from flask import Flask, current_app

from fieldkit.api.store import Store

_LEGIBLE = "abcdefghjkmnpqrstuvwxyz23456789"  # none that passes for another


def new_secret() -> str:
    """Some 59 bits that can be typed on a phone."""
    return "-".join("".join(secrets.choice(_LEGIBLE) for _letter in range(4)) for _group in range(3))


@dataclass(frozen=True)
class Site:
    store: Store
    token: str = field(repr=False)  # the phones': it fetches forms and submits them, and opens no page
    scratch: Path  # a folder that goes when the server stops
    lan: bool = False
    lan_urls: Callable[[], list[str]] = list  # as `http://192.168.1.5:8000`; asked anew, since networks come and go
    language: str = "en"
    language_chosen: bool = False  # by --lang, which then outweighs the browser's
    units: str = "si"
    secret: str = field(default_factory=new_secret, repr=False)  # opens the pages from another machine
    from_icon: bool = False  # so there is no terminal
    taken_port: int | None = None  # the one that was asked for, if another had to do
    run_id: str = field(default_factory=lambda: secrets.token_hex(8))
    stop_asked: threading.Event = field(default_factory=threading.Event)


class Link(NamedTuple):
    """An entry in the navigation. It is marked as the current one on every page of its endpoint's blueprint."""

    place: int
    label: str
    endpoint: str


def site(app: Flask | None = None) -> Site:
    found: Site = (app or current_app).extensions["fieldkit"]
    return found
