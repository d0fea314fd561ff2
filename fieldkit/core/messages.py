"""Text that is kept as a template and values, and worded only when shown."""

import math
import numbers
import re
from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

from fieldkit.core.display import Amount, number
from fieldkit.core.language import Label, _
from fieldkit.methods.intervals import Estimate

_PLURAL = re.compile(r"{(\w+):([^{}|]*)\|([^{}|]*)}")


class Message:
    """A catalogue entry and the values for its `{placeholders}`.

    A value is a number, an `Amount`, a `Label`, another `Message`, a user's own text, or a list of these.
    `{count:reading|readings}` gives the form that agrees with a number, or with the length of a list.
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def __str__(self) -> str:
        text = _(self.template)
        if "|" in text:
            text = _PLURAL.sub(lambda forms: forms[2 if _is_one(self.values[forms[1]]) else 3], text)
        return text.format_map({name: format_value(value) for name, value in self.values.items()})

    def __repr__(self) -> str:
        return f"Message({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and to_record(self) == to_record(other)


class CommandNotice(Message):
    """A notice, and after it advice on what to type, which a page leaves out."""

    def __init__(self, template: str, command: str, /, **values: object) -> None:
        super().__init__(template, **values)
        self.command = Message(command, **values)

    def __str__(self) -> str:
        return f"{super().__str__()} {self.command}".rstrip()


def _is_one(value: object) -> bool:
    return len(value) == 1 if isinstance(value, list | tuple) else format_value(value) == "1"


def format_value(value: object) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(format_value, value))
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return number(float(value))
    return "" if value is None else str(value)


def to_record(value: object) -> Any:
    """A message's value as plain JSON data."""
    match value:
        case Message():
            return {"template": value.template, "values": to_records(value.values)}
        case Amount():
            si = astuple(value.si) if isinstance(value.si, Estimate) else (value.si,)
            factor = {} if value.us_factor is None else {"us_factor": float(value.us_factor)}
            return {"si": to_record(si), "unit": value.unit, "us": value.us, **factor}
        case Label():
            return {"en": value.en, "es": value.es}
        case list() | tuple():
            return [to_record(each) for each in value]
        case numbers.Integral():
            return int(value)
        case numbers.Real():
            return float(value) if math.isfinite(value) else None
    return None if value is None else str(value)


def to_records(values: Mapping[str, object]) -> dict[str, Any]:
    return {name: to_record(value) for name, value in values.items()}


def from_record(record: Any) -> object:
    match record:
        case {"template": template, "values": values}:
            return Message(template, **from_records(values))
        case {"si": [value, *interval], "unit": unit, "us": us}:
            value = math.nan if value is None else value
            return Amount(Estimate(value, *interval) if interval else value, unit, us, record.get("us_factor"))
        case {"en": en, "es": es}:
            return Label(en, es)
        case list():
            return [from_record(each) for each in record]
    return record


def from_records(records: Mapping[str, Any]) -> dict[str, object]:
    return {name: from_record(record) for name, record in records.items()}
