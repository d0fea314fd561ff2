"""What a declaration says of its fields, in words: for `fieldkit kinds` and the reference."""

from collections.abc import Iterable

from fieldkit.core.display import number, with_unit
from fieldkit.core.fields import Either, Field, When
from fieldkit.core.language import _
from fieldkit.core.quantities import CLOCK, DATE, FILE_NAME, FLAG, TRIAL_NAME


def holds(field: Field) -> str:
    """What may be written in a field: its usual unit, its choices, or its sort."""
    sorts = {
        CLOCK: _("time of day"),
        DATE: _("date"),
        FLAG: "yes | no",
        TRIAL_NAME: _("a trial's name"),
        FILE_NAME: _("a file's name"),
    }
    words = [choice.name for choice in field.choices]
    if field.quantity.is_numeric and field.quantity not in sorts:
        words.insert(0, field.unit or _("number"))
    text = " | ".join(words) or sorts.get(field.quantity, _("text"))
    return _("a list of: {sort}").format(sort=text) if field.many else text


def condition(when: When | None) -> str:
    return _("where {field} is {choices}").format(field=when.field, choices=" | ".join(when.choices)) if when else ""


def rules(field: Field) -> str:
    """Whether it is required, its default, and when it applies."""
    default = field.default
    if isinstance(default, int | float):
        default = with_unit(number(default, 6), field.unit)
    parts = (
        _("required") if field.required else "",
        _("default {value}").format(value=default) if default else "",
        condition(field.when),
    )
    return ", ".join(filter(None, parts))


def alternatives(needs: Iterable[Either]) -> list[str]:
    text = _("Give one of: {options}.")
    return [text.format(options=f"{need} {condition(need.when)}".rstrip()) for need in needs]
