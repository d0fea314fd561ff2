"""What a declared field looks like in a form."""

from collections.abc import Iterable, Iterator, Mapping

from fieldkit.core.display import shown_unit, with_unit
from fieldkit.core.fields import Field
from fieldkit.core.language import _
from fieldkit.core.quantities import CHOICE, CLOCK, DATE, DURATION, FLAG

_NUMBERED = ("can", "specimen")  # any name will do, but it is nearly always a number


def usual_unit(field: Field) -> str:
    return shown_unit(field.unit, field.us) if field.unit else ""


def units_of(field: Field, chosen: str = "") -> list[str]:
    """Those on offer, the usual one first."""
    if not field.quantity.needs_unit and not field.unit:
        return []
    own = [chosen] if chosen and field.quantity.symbol(chosen) == chosen else []
    return list(dict.fromkeys((usual_unit(field), field.unit, *field.quantity.offered, *own)))


def words_of(field: Field) -> dict[str, str]:
    """The words that it takes, each with its label."""
    if field.quantity is FLAG:
        return {"yes": _("yes"), "no": _("no")}
    return {choice.name: str(choice.label) for choice in field.choices}


def is_closed(field: Field) -> bool:
    return field.quantity in (CHOICE, FLAG)


def default_of(field: Field) -> str:
    if isinstance(field.default, str):
        return words_of(field).get(field.default, field.default)
    return "" if field.default is None else with_unit(f"{field.default:g}", field.unit)


def attributes(field: Field) -> dict[str, str]:
    """A phone's number pad has no minus sign, colon or letter. Where one may be needed, keypad.js adds the keys."""
    least = field.minimum if field.above is None else field.above
    if field.quantity is CLOCK:
        return {"placeholder": _("hh:mm"), "data-keys": ":"}
    if field.quantity is DATE:
        return {"placeholder": _("yyyy-mm-dd"), "data-keys": "-"}
    if not field.quantity.is_numeric:
        return {"data-keys": "-"} if field.name in _NUMBERED else {}
    if field.choices or field.or_text:
        return {"data-keys": "/"}
    if least is None or least < 0:
        return {"data-keys": "-"}
    return {"inputmode": "decimal"} | ({"data-keys": ":"} if field.quantity is DURATION else {})


def given(fields: Iterable[Field], form: Mapping[str, str]) -> Iterator[tuple[Field, str, str]]:
    """The header fields that were filled in, each with its text and its unit."""
    for field in fields:
        if text := form.get(f"field.{field.name}", "").replace("\r\n", "\n").strip():
            yield field, text, form.get(f"unit.{field.name}", "")


def label_in_sheet(field: Field, unit: str) -> str:
    return f"{field.name} ({unit})" if unit else field.name
