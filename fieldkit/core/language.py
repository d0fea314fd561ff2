"""The language and unit system in which text is shown, and the gettext calls that honour them."""

import json
import locale
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "es")
UNIT_SYSTEMS = ("si", "us")
CATALOGUES = Path(__file__).parents[1] / "locale"

_ENTRY = re.compile(r'^(#,.*fuzzy.*\n(?:#.*\n)*)?msgid (".*"(?:\n".*")*)\nmsgstr (".*"(?:\n".*")*)', re.MULTILINE)

_language = ContextVar("language", default="en")
_unit_system = ContextVar("unit_system", default="si")


def language() -> str:
    return _language.get()


def unit_system() -> str:
    return _unit_system.get()


@contextmanager
def use_locale(lang: str | None = None, units: str | None = None) -> Iterator[None]:
    """Word everything inside the block in this language and unit system; None keeps the present one."""
    if lang not in (None, *LANGUAGES) or units not in (None, *UNIT_SYSTEMS):
        raise ValueError(f"lang must be one of {LANGUAGES} and units one of {UNIT_SYSTEMS}")
    language_before, units_before = _language.set(lang or language()), _unit_system.set(units or unit_system())
    try:
        yield
    finally:
        _language.reset(language_before)
        _unit_system.reset(units_before)


def system_language() -> str:
    """The user's language by the environment, else by the system; Windows spells it `Spanish_Mexico`."""
    settings = (os.environ.get(name) for name in ("FIELDKIT_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    try:
        name = next(filter(None, settings), None) or locale.getlocale()[0] or ""
    except ValueError:
        return "en"
    return "es" if name.lower().replace("-", "_").replace(":", "_").split("_")[0] in ("es", "spanish") else "en"


@cache
def translations(lang: str) -> dict[str, str]:
    """A language's catalogues as one. They are read as .po, so that no compiled copy can go stale."""
    if lang == "en":
        return {}
    texts = (path.read_text(encoding="utf-8") for path in sorted((CATALOGUES / lang).glob("*.po")))
    entries = [entry for text in texts for entry in _ENTRY.findall(text)]
    # Their strings are escaped as JSON's are. polib takes ten times as long, which every command would wait for.
    pairs = ",".join(f"[{source},{target}]" for fuzzy, source, target in entries if not fuzzy).replace('"\n"', "")
    return {source: target for source, target in json.loads(f"[{pairs}]", strict=False) if source and target}


def _(text: str) -> str:
    """Translate now."""
    return translations(language()).get(text, text)


def N_(text: str) -> str:
    """Mark text for the catalogue; it is translated when shown."""
    return text


@dataclass(frozen=True)
class Label:
    """A name in both languages. Names stand in the declarations because sheets are read in either."""

    en: str
    es: str

    def __str__(self) -> str:
        return self.es if language() == "es" else self.en

    @property
    def lowered(self) -> "Label":
        """For the middle of a sentence. An abbreviation or a name, such as DU or Heermann's CU, keeps its capitals."""
        return Label(*(text.lower() if text[1:].islower() and "'" not in text else text for text in (self.en, self.es)))


@dataclass(frozen=True)
class UnitLabel(Label):
    """A name that holds a unit, and so differs in US units: "Loss per km" and "Loss per mile"."""

    us: Label

    def __str__(self) -> str:
        return str(self.us) if unit_system() == "us" else super().__str__()

    @property
    def lowered(self) -> "UnitLabel":
        metric = super().lowered
        return UnitLabel(metric.en, metric.es, self.us.lowered)
