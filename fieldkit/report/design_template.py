"""A short working design to start from, made from the kind's declaration. The reference has every other key."""

import json
import textwrap
from collections.abc import Iterator

from fieldkit.core.fields import Field
from fieldkit.core.language import _
from fieldkit.designs.declaration import SITE, DesignKind, Section

_TARGETS = ("", "[targets]", 'flow = "40 L/s"', 'cu = { min = "84 %" }', "cv = { max = 0.15 }")


def design_template(kind: DesignKind) -> str:
    advice = _(
        "The values are made up: replace them. Write decimals with a point, and a number with its unit in quotes. "
        "To see every key, run: fieldkit kinds --design {kind}"
    )
    name = _("My farm") if kind.name == SITE else _("my-design")
    about_name = (
        _("The site, as its trials' sheets name it.") if kind.name == SITE else _("Trials call it by this name.")
    )
    lines = [
        *_comment(f"{kind.label}. {_(kind.purpose)}"),
        *_comment(advice.format(kind=kind.name)),
        f'kind = "{kind.name}"',
        _line(f'name = "{name}"', about_name),
        *_table(kind, kind.top, ""),
        *(_TARGETS if kind.name == "targets" else ()),
    ]
    return "\n".join(lines) + "\n"


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 110, initial_indent="# ", subsequent_indent="# ")


def _line(code: str, comment: str) -> str:
    return f"{code:<26}  # {comment}".rstrip()


def _table(kind: DesignKind, section: Section, path: str) -> Iterator[str]:
    names = kind.essentials(section, path)
    for field in section.fields:
        if field.name in names:
            about = f"{field.label}. {_(field.hint)}" if field.hint else str(field.label)
            yield _line(f"{field.name} = {_example(field)}", about)
    for child in section.sections:
        if child.name in names:
            inner = f"{path}.{child.name}".strip(".")
            about = f"{child.label}. {_('Repeat this table for each.')}" if child.repeated else str(child.label)
            yield from ("", _line(f"[[{inner}]]" if child.repeated else f"[{inner}]", about))
            yield from _table(kind, child, inner)


def _example(field: Field) -> str:
    value = field.example if field.example is not None else field.default
    if isinstance(value, tuple):
        return f"[{', '.join(_toml(field, each) for each in value)}]"
    return _toml(field, (field.choices[0].name if field.choices else "") if value is None else value)


def _toml(field: Field, value: float | str) -> str:
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    return f'"{value:g} {field.unit}"' if field.unit else f"{value:g}"
