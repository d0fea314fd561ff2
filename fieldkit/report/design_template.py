"""A commented design file to start from, made from the kind's declaration."""

import json
import textwrap
from collections.abc import Iterator

from fieldkit.core.fields import Field
from fieldkit.core.language import _
from fieldkit.designs.declaration import SITE, DesignKind, Section
from fieldkit.report.reference import alternatives, holds, rules


def design_template(kind: DesignKind) -> str:
    """What is required stands with an example value; the rest is commented out."""
    lines = [
        *_comment(f"{kind.label}. {_(kind.purpose)}"),
        *_comment(_("The values are made-up examples: replace them. To use an optional line, remove its #.")),
        f'kind = "{kind.name}"',
        *_opening(kind),
        *_table(kind.top, "", live=True),
        "",
        *_comment(_("Expected values and limits for the results of any kind of trial.")),
        *(
            line if kind.name == "targets" else f"# {line}"
            for line in ("[targets]", 'flow = "40 L/s"', 'cu = { min = "84 %" }', "cv = { max = 0.15 }")
        ),
    ]
    return "\n".join(lines) + "\n"


def _opening(kind: DesignKind) -> list[str]:
    if kind.name == SITE:
        return ["", *_comment(_("The site, as its trials' sheets name it.")), f'name = "{_("My farm")}"']
    tolerance = _comment(_("How far a result may lie from its prediction and still agree."))
    return [f'name = "{_("my-design")}"', "", *tolerance, '# tolerance = "10 %"']


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 110, initial_indent="## ", subsequent_indent="## ")


def _table(section: Section, path: str, live: bool) -> Iterator[str]:
    needed = {name for need in section.needs if need.when is None for name in need.options[0]}
    for text in alternatives(section.needs):
        yield from _comment(text)
    for field in section.fields:
        about = "; ".join(filter(None, (holds(field), rules(field))))
        yield from ("", *_comment(f"{field.label} ({about}). {_(field.hint)}"))
        is_live = live and (field.name in needed or (field.required and field.when is None))
        yield f"{'' if is_live else '# '}{field.name} = {_example(field)}"
    for child in section.sections:
        inner = f"{path}.{child.name}".strip(".")
        is_live = live and (child.required or child.name in needed)
        heading = f"[[{inner}]]" if child.repeated else f"[{inner}]"
        repeat = _("Repeat this table for each.") if child.repeated else ""
        yield from ("", "", *_comment(f"{child.label}. {repeat}"), heading if is_live else f"# {heading}")
        yield from _table(child, inner, is_live)


def _example(field: Field) -> str:
    value = field.example if field.example is not None else field.default
    if isinstance(value, tuple):
        return f"[{', '.join(_toml(field, each) for each in value)}]"
    return _toml(field, (field.choices[0].name if field.choices else "") if value is None else value)


def _toml(field: Field, value: float | str) -> str:
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    return f'"{value:g} {field.unit}"' if field.unit else f"{value:g}"
