"""What a report takes from the store: its trials, and what is remembered of those who sign it."""

import base64
import json
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from fieldkit.campaign import Assessment
from fieldkit.core.language import N_
from fieldkit.core.problems import Hint, InputError, refusal
from fieldkit.core.progress import Progress
from fieldkit.core.selection import Selection
from fieldkit.report.content import Image
from fieldkit.report.cover import UNSIGNED, Cover
from fieldkit.report.images import NO_LOGO

if TYPE_CHECKING:
    from fieldkit.api.store import Store

_SETTING = "report.letterhead"
_TEXTS = ("organisation", "author", "licence", "paper")


def assess_for_report(store: "Store", selection: Selection, progress: Progress | None = None) -> Assessment:
    """Raises InputError where there would be nothing to report."""
    assessment = store.assess_selected(selection, progress=progress)
    if selection.is_whole_campaigns and assessment.is_empty:
        advice = Hint(N_("Load sheets with `fieldkit load` first."), "load")
        raise refusal(N_("The store holds nothing to report."), advice)
    if not (selection.is_whole_campaigns or assessment.evaluations):
        raise refusal(N_("No trial matches all these filters."), N_("Leave one out, or widen the dates."))
    return assessment


def with_letterhead(store: "Store", given: Cover = UNSIGNED, remember: bool = True) -> Cover:
    """The cover, completed with what the store remembers. What it gives itself is remembered from now on."""
    before: dict[str, Any] = json.loads(store.setting(_SETTING) or "{}")
    now = before | {name: value for name in _TEXTS if (value := getattr(given, name)) is not None}
    if given.logo:
        now["logo"] = None if given.logo is NO_LOGO else _encoded(given.logo)
    if now.get("author") != before.get("author") and given.licence is None:
        now["licence"] = None  # it was another person's
    if remember and now != before:
        with suppress(InputError):  # a store that may only be read still gives its report
            store.change_setting(_SETTING, json.dumps(now))
    logo = Image(base64.b64decode(now["logo"][0]), now["logo"][1]) if now.get("logo") else None
    return replace(given, logo=logo, **{name: now[name] for name in _TEXTS if name in now})


def _encoded(logo: Image) -> list[str]:
    return [base64.b64encode(logo.content).decode(), logo.file_format]
