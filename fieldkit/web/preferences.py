"""Each browser's language and units. `?lang=` and `?units=` on any page choose them, and cookies keep them."""

from collections.abc import Sequence
from contextlib import ExitStack
from urllib.parse import urlencode

from flask import Response, g, request

from fieldkit.core.language import LANGUAGES, UNIT_SYSTEMS, use_locale
from fieldkit.web.security import is_for_phones
from fieldkit.web.site import site

_CHOICES: dict[str, Sequence[str]] = {"lang": LANGUAGES, "units": UNIT_SYSTEMS}
_ONE_TIME_ARGS = ("done", "draft", "reopen")
_YEAR = 365 * 24 * 3600  # [s]


def begin() -> None:
    server = site()
    language, units = server.language, server.units
    if not is_for_phones():
        language = _chosen("lang") or (None if server.language_chosen else _of_browser()) or language
        units = _chosen("units") or units
    g.preferences = ExitStack()
    g.preferences.enter_context(use_locale(language, units))


def remember(response: Response) -> Response:
    for name, choices in _CHOICES.items():
        if request.args.get(name) in choices and not is_for_phones():
            response.set_cookie(f"fieldkit_{name}", request.args[name], max_age=_YEAR, httponly=True, samesite="Lax")
    return response


def end(_error: BaseException | None) -> None:
    if preferences := g.pop("preferences", None):
        preferences.close()


def here(**changes: object) -> str:
    """This page's address with some of its query changed; None removes a part."""
    kept = {name: value for name, value in request.args.items() if name not in (*_CHOICES, *_ONE_TIME_ARGS) and value}
    return "?" + urlencode({name: value for name, value in (kept | changes).items() if value is not None})


def _chosen(name: str) -> str | None:
    given = (request.args.get(name), request.cookies.get(f"fieldkit_{name}"))
    return next((value for value in given if value in _CHOICES[name]), None)


def _of_browser() -> str | None:
    wanted = (tag[:2].lower() for tag, _weight in request.accept_languages)
    return next((language for language in wanted if language in LANGUAGES), None)
