"""Where a store is. A URL may hold a password, so no message repeats one."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from fieldkit.core.language import N_
from fieldkit.core.problems import InputError, refusal

DEFAULT_FILE = "fieldkit.sqlite"
_LIKE_A_URL = re.compile(r"^\s*[A-Za-z][\w+]+:|://|password\s*=|^[^\\]{2,}:[^\\]*@")


@dataclass(frozen=True)
class Address:
    url: URL = field(repr=False)
    shown: str
    path: Path | None = None  # of a SQLite file

    def scrubbed(self, text: str) -> str:
        """A driver's message, on one line and without any password."""
        secrets = [self.url.password, *self.url.normalized_query.get("password", ()), os.environ.get("PGPASSWORD")]
        for secret in filter(None, secrets):
            text = text.replace(secret, "***").replace(quote(secret, safe=""), "***")
        return " ".join(text.split())


def address_of(db: str | os.PathLike[str] | None) -> Address:
    text = os.fspath(db or os.environ.get("FIELDKIT_DB") or DEFAULT_FILE)
    if not _LIKE_A_URL.search(text):
        return _file(text)
    if text.startswith("sqlite:///"):
        return _file(text.removeprefix("sqlite:///"))
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise _not_an_address() from None
    # After a bare @ in a password, the rest of it would be taken for the host, and shown.
    if url.get_backend_name() not in ("postgresql", "postgres") or "@" in f"{url.host}{url.database}":
        raise _not_an_address()
    shown = URL.create("postgresql", host=url.host, port=url.port, database=url.database)
    return Address(url.set(drivername="postgresql+psycopg"), str(shown))


def _file(name: str) -> Address:
    path = Path(name)
    # Windows makes up a folder for any ~name, so there ~old.sqlite would be taken for another user's home.
    if path.parts[:1] == ("~",) or (os.name != "nt" and len(path.parts) > 1):
        path = Path(os.path.expanduser(name))  # noqa: PTH111 (Path's raises where there is no such user)
    path = path.resolve()
    return Address(URL.create("sqlite", database=str(path)), name, path)


def _not_an_address() -> InputError:
    return refusal(
        N_("The store's address cannot be understood."),
        N_("Give a file name, or postgresql://user:password@host/database. Write an @ in a password as %40."),
    )
