"""Typed text to a recorded value, checked against its field. Sheets, forms and designs all pass through here."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from fieldkit.core.dates import parse_date
from fieldkit.core.display import number, with_unit
from fieldkit.core.fields import LATITUDE, LONGITUDE, Field
from fieldkit.core.language import N_
from fieldkit.core.numerals import coordinate, sexagesimal, split_chainage, split_fraction, split_number
from fieldkit.core.problems import Hint, InputError, refusal
from fieldkit.core.quantities import ANGLE, CHOICE, CLOCK, COUNT, DATE, DURATION, FLAG, LENGTH, Quantity
from fieldkit.core.spelling import nearest, unaccented
from fieldkit.core.times import colon_duration, duration_pattern, parse_clock
from fieldkit.core.trial import Entry
from fieldkit.core.units import is_unit

_FLAGS = {
    **dict.fromkeys(("yes", "y", "si", "s", "x", "1", "true", "verdadero", "sim", "verdadeiro"), "yes"),
    **dict.fromkeys(("no", "n", "0", "false", "falso", "nao"), "no"),
}
_MISSING = re.compile(r"[-–—_.?]*|#?n[/.]?[ad]\.?|s[/.]?d\.?|nan|null|sin datos?|sem dados?|no data|missing|no aplica")
_FORMULA_ERROR = re.compile(r"#[¡¿]?[A-ZÁÚ/0_]+[!?]|#{3,}|Err:[0-9]+")
_BARE_NUMBER = re.compile(r"[-+]?[0-9]*[.,]?[0-9]+")
_symbol = lru_cache(maxsize=1024)(Quantity.symbol)
# No reading in any unit comes near these, nor does a spreadsheet's rounding residue; their powers stay finite.
_SMALLEST, _LARGEST = 1e-30, 1e15


@dataclass(frozen=True)
class Notation:
    """How one file writes its numbers and dates. With an empty `decimal`, each number must show its own."""

    decimal: str = "."
    date_order: str | None = None


PLAIN = Notation()


class UnitError(InputError):
    """A unit that is absent or does not suit: the fault of a column's name more than of its cells."""


def is_missing(text: str) -> bool:
    """Whether a cell is blank, or says in one of the usual ways that there is no value."""
    return len(text) < 12 and not text[:1].isdigit() and _MISSING.fullmatch(text.lower()) is not None


def is_formula_error(text: str) -> bool:
    return _FORMULA_ERROR.fullmatch(text) is not None


def yes_or_no(text: str) -> str | None:
    return _FLAGS.get(unaccented(text).rstrip("."))


def parse_entry(field: Field, typed: str, unit: str = "", notation: Notation = PLAIN) -> Entry | None:
    """The value in a cell, or None for a blank. `unit` is the column's, as spelt; the cell may bring its own."""
    text = typed.strip()
    if not text:
        return None
    quantity = field.quantity
    if field.choices and (choice := _choice(field, text)):
        return Entry(choice, "", text)
    if not quantity.is_numeric and quantity not in (CHOICE, FLAG, DATE):
        return Entry(unicodedata.normalize("NFC", text), "", text)
    if is_missing(text):
        return None
    if text[0] in "#E" and is_formula_error(text):
        raise refusal(
            N_("{field} holds a formula with no value ({text})."),
            N_("Correct the formula and save the file from the spreadsheet, or clear the cell."),
            text=text,
            field=field.called,
        )
    if quantity is CHOICE:
        raise _no_such_choice(field, text)
    if quantity is FLAG:
        return Entry(_flag(field, text), "", text)
    if quantity is DATE:
        return Entry(parse_date(text, notation.date_order).isoformat(), "", text)
    if quantity is CLOCK:
        return Entry(parse_clock(text, notation.date_order).seconds, "", text)
    if field.or_text and not text.isdecimal() and not re.fullmatch(r"[-+]?[0-9.,]*[0-9](?:[eE][-+]?[0-9]+)?", text):
        return Entry(text, "", text)
    value, symbol = _measurement(field, text, unit, notation)
    _check_bounds(field, value, symbol, text)
    return Entry(value, symbol, text)


def unit_of(field: Field, spelling: str) -> str:
    """The symbol of the unit written for a field, or a refusal."""
    if (symbol := _symbol(field.quantity, spelling)) is not None:
        return symbol
    if not spelling and field.unit_implied:
        return field.unit
    hint: str | Hint
    if not spelling:
        cause, hint = (
            N_("{field} has no unit."),
            Hint(N_('Write the unit after the name, as in "{field} ({unit})".'), "unit"),
        )
    else:
        cause = N_('"{unit}" is not a unit of {field}.')
        hint = N_("Use one such as: {units}.") if field.quantity.needs_unit else N_("Write the number alone.")
    error = refusal(cause, hint, field=field.called, unit=spelling or field.unit, units=field.quantity.offered)
    raise UnitError(*error.problems)


def _choice(field: Field, text: str) -> str | None:
    """Folding drops marks, so a number must equal a choice as a number: 0.20 is 0.2, but 02 and -0.2 are not."""
    if not _BARE_NUMBER.fullmatch(text):
        choice = field.choice(text)
        return choice.name if choice else None
    value = float(text.replace(",", "."))
    return next((each.name for each in field.choices if value in _numbers_among(each.name, each.aliases)), None)


@lru_cache(maxsize=1024)
def _numbers_among(name: str, aliases: tuple[str, ...]) -> tuple[float, ...]:
    return tuple(float(each.replace(",", ".")) for each in (name, *aliases) if _BARE_NUMBER.fullmatch(each))


def _no_such_choice(field: Field, text: str) -> InputError:
    suggestion = nearest(text, (name for choice in field.choices for name in (choice.name, choice.label.es)))
    return refusal(
        N_('"{text}" is not a choice for {field}.'),
        N_('Did you mean "{suggestion}"?') if suggestion else N_("Write one of: {choices}."),
        text=text,
        field=field.called,
        suggestion=suggestion,
        choices=[choice.called for choice in field.choices],
    )


def _measurement(field: Field, text: str, unit: str, notation: Notation) -> tuple[float, str]:
    quantity = field.quantity
    if special := _special_form(field, text, unit):
        return special
    parts = split_number(text, notation.decimal)
    if not parts or parts[1]:
        fraction = split_fraction(text)
        parts = fraction if fraction and quantity.symbol(fraction[1] or unit) == "in" else parts
    if not parts or not math.isfinite(parts[0]) or (parts[1] and not quantity.symbol(parts[1])):
        if parts and len(parts[1]) > 1 and is_unit(parts[1]):
            unit_of(field, parts[1])
        raise refusal(
            N_('"{text}" is not a number, in {field}.'),
            N_("Write a number or one of: {choices}.")
            if field.choices
            else N_("Correct it, or leave the cell blank if the reading is missing."),
            text=text,
            field=field.called,
            choices=[choice.called for choice in field.choices],
        )
    if quantity is DURATION and not parts[1] and (pattern := duration_pattern(unit)):
        if parts[0] == 0:
            return 0.0, "s"
        raise refusal(
            N_('"{text}" is not written as {pattern}, in {field}.'),
            N_("Write it as in 2:30, or with a unit of its own."),
            text=text,
            pattern=pattern,
            field=field.called,
        )
    return parts[0], unit_of(field, parts[1] or unit)


def _special_form(field: Field, text: str, unit: str) -> tuple[float, str] | None:
    """A value in two or three parts: a chainage, a duration with colons, an angle or a coordinate."""
    if field.quantity is LENGTH and "+" in text:
        return _chainage(field, text, unit)
    if field.quantity is DURATION and ":" in text:
        # What is usually timed in seconds does not last for hours.
        seconds = colon_duration(text, unit or ("s" if field.unit == "s" else ""))
        symbol = DURATION.symbol(unit) or "s"
        return None if seconds is None else (DURATION.from_si(seconds, symbol), symbol)
    if field is LATITUDE or field is LONGITUDE:
        degrees = coordinate(text, *(("N", "S") if field is LATITUDE else ("E", "WO")))
        return None if degrees is None else (degrees, "")
    if field.quantity is ANGLE and re.search("[°º]\\s*[0-9]", text):
        degrees = sexagesimal(text)
        return None if degrees is None else (degrees, "deg")
    return None


def _chainage(field: Field, text: str, unit: str) -> tuple[float, str] | None:
    if not (parts := split_chainage(text)):
        return None
    value, in_kilometres, spelling = parts[0], parts[1], parts[2] or unit
    if in_kilometres and (not spelling or unit_of(field, spelling) in ("m", "km")):
        return value, "m"
    if not in_kilometres and (symbol := unit_of(field, spelling)) in ("m", "ft"):
        return value, symbol
    raise refusal(
        N_('"{text}" is not a chainage in {unit}, in {field}.'),
        N_("Write 1+50 for 150 ft or m, 1+250 for 1250 m, or the plain distance."),
        text=text,
        unit=spelling,
        field=field.called,
    )


def _check_bounds(field: Field, value: float, unit: str, text: str) -> None:
    usual = value
    if unit != field.unit:
        usual = round(field.quantity.from_si(field.quantity.to_si(value, unit), field.unit), 12)
    if field.quantity is COUNT and not value.is_integer():
        raise refusal(
            N_("{field} is {text}, which is not a whole number."), N_("Correct it."), field=field.called, text=text
        )
    if value and not _SMALLEST <= abs(value) <= _LARGEST:
        raise refusal(
            N_("{field} is {text}, which cannot be a reading."), N_("Correct it."), field=field.called, text=text
        )
    if field.above is not None and usual <= field.above:
        cause, limit = N_("{field} is {value}, but must be above {limit}."), field.above
    elif field.minimum is not None and usual < field.minimum:
        cause, limit = N_("{field} is {value}, but cannot be below {limit}."), field.minimum
    elif field.maximum is not None and usual > field.maximum:
        cause, limit = N_("{field} is {value}, but cannot be above {limit}."), field.maximum
    else:
        return
    raise refusal(
        cause,
        N_("Check the value and its unit."),
        field=field.called,
        text=text,  # so that a page can mark the cell
        value=with_unit(number(value, 6), unit),
        limit=with_unit(number(limit, 6), field.unit),
    )


def _flag(field: Field, text: str) -> str:
    if answer := "yes" if field.answers_to(text) else yes_or_no(text):
        return answer
    raise refusal(N_('"{text}" is not yes or no, in {field}.'), N_("Write yes or no."), text=text, field=field.called)
