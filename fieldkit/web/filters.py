"""The filters of the list of trials, which the report honours too."""

import datetime

from flask import abort, request

from fieldkit.core.language import _
from fieldkit.core.selection import Selection

_NAMES = ("campaign", "site", "kind", "from", "to")


def filters() -> dict[str, str]:
    """Those of this request, as they were typed."""
    return {name: value for name in _NAMES if (value := request.values.get(name))}


def selection() -> Selection:
    given = filters()
    return Selection(
        given.get("campaign"), given.get("site"), given.get("kind"), *map(_day, map(given.get, _NAMES[3:]))
    )


def _day(typed: str | None) -> datetime.date | None:
    try:
        return datetime.date.fromisoformat(typed) if typed else None
    except ValueError:
        abort(400, _('"{text}" is not a date. Write it as 2026-03-31.').format(text=typed))
