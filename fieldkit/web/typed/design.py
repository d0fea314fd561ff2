"""A design's form to TOML and back, from its kind's declaration.

A key's inputs are `field.NAME` and `unit.NAME`. Those of a table have its path before them, as `lateral.field.NAME`,
and those of a repeated table its number too, as `reach.2.field.NAME`. A list's values are parted by semicolons.
"""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count, takewhile

from fieldkit.core.comparisons import DEFAULT_TOLERANCE
from fieldkit.core.entries import Notation, parse_entry
from fieldkit.core.fields import Field
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError, Problem, refusal
from fieldkit.core.trial import Entry
from fieldkit.designs.declaration import Design, DesignKind, Section, Settings
from fieldkit.designs.parsing import notation_of
from fieldkit.readers.text import decoded


def form_values(settings: Settings, prefix: str = "") -> dict[str, str]:
    """What the form shows of a design."""
    values = {}
    for name, entries in ({name: [entry] for name, entry in settings.entries.items()} | dict(settings.lists)).items():
        key, unit = settings.fields[name], entries[0].unit if entries else ""
        unit = unit or key.unit  # a share written as 0.92 is shown as 92 %
        values[f"{prefix}field.{name}"] = "; ".join(_in_unit(key, entry, unit) for entry in entries)
        values[f"{prefix}unit.{name}"] = unit
    for section in settings.declared.sections:
        for number, child in enumerate(settings.sections(section.name), 1):
            values |= form_values(child, _prefix(prefix, section, number))
    return values


def _in_unit(key: Field, entry: Entry, unit: str) -> str:
    if isinstance(entry.value, str):
        return entry.value
    return f"{key.quantity.from_si(key.quantity.to_si(entry.value, entry.unit), unit):.12g}"


def _prefix(outer: str, section: Section, number: int) -> str:
    return f"{outer}{section.name}.{number}." if section.repeated else f"{outer}{section.name}."


@dataclass
class TypedDesign:
    """`problems` are by the name of the input, and the TOML lacks those values."""

    values: Mapping[str, str]
    problems: dict[str, str] = field(default_factory=dict)

    def toml(self, kind: DesignKind, name: str, before: Design | None = None) -> str:
        """What the form has no place for is kept from `before`: its opening comment, tolerance and targets."""
        lines = [*_opening_comment(before), f"kind = {_quoted(kind.name)}", f"name = {_quoted(name)}"]
        if before and before.tolerance != DEFAULT_TOLERANCE:
            lines.append(f"tolerance = {before.tolerance:.12g}")
        return "\n".join((*lines, *self._table(kind.top, "", ""), *_targets(before))) + "\n"

    def _table(self, section: Section, path: str, prefix: str) -> Iterator[str]:
        for key in section.fields:
            try:
                written = [_toml(entry) for entry in self._entries(key, prefix)]
            except InputError as error:
                self.problems[f"{prefix}field.{key.name}"] = str(_labelled(error.problems[0], key))
                continue
            if written:
                yield f"{key.name} = [{', '.join(written)}]" if key.many else f"{key.name} = {written[0]}"
        for child in section.sections:
            inner = f"{path}.{child.name}".strip(".")
            prefixes = (_prefix(prefix, child, number) for number in (count(1) if child.repeated else [1]))
            for own in takewhile(lambda start: any(name.startswith(start) for name in self.values), prefixes):
                if lines := list(self._table(child, inner, own)):
                    yield from ("", f"[[{inner}]]" if child.repeated else f"[{inner}]", *lines)

    def _entries(self, key: Field, prefix: str) -> Iterator[Entry]:
        typed, unit = (self.values.get(f"{prefix}{part}.{key.name}", "") for part in ("field", "unit"))
        for text in typed.split(";") if key.many else [typed]:
            if entry := parse_entry(key, text, unit, self._notation(text) if key.quantity.is_numeric else Notation()):
                yield entry

    def _notation(self, text: str) -> Notation:
        """Whoever writes 0,8 in one box may mean nine thousand by 9.000 in another."""
        uses_comma = any(re.fullmatch(r"\s*\d*,\d{1,2}\s*", each) for each in self.values.values())
        if uses_comma and re.fullmatch(r"\s*[1-9]\d{0,2}\.\d{3}\s*", text):
            raise refusal(
                N_('The point in "{text}" may be a decimal or a thousands mark.'),
                N_("Write it with no thousands mark, and use the same decimal mark in every box."),
                text=text.strip(),
            )
        return notation_of(text)


def _labelled(problem: Problem, key: Field) -> Problem:
    return replace(problem, cause=Message(problem.cause.template, **problem.cause.values | {"field": key.label}))


def _quoted(text: str) -> str:
    """JSON's escapes are TOML's too, which also forbids a bare DEL."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _toml(entry: Entry) -> str:
    if isinstance(entry.value, str):
        return _quoted(entry.value)
    return _quoted(f"{entry.value:.12g} {entry.unit}") if entry.unit else f"{entry.value:.12g}"


def _opening_comment(design: Design | None) -> Iterator[str]:
    lines = decoded(design.source.content, strict=False).split("\n") if design else []
    return (line.rstrip() for line in takewhile(lambda line: line.startswith("#"), lines))


def _targets(design: Design | None) -> Iterator[str]:
    if not design or not design.targets:
        return
    yield from ("", "[targets]")
    for name, target in design.targets.items():
        aims = {"value": target.expected, "min": target.minimum, "max": target.maximum}
        parts = [f"{aim} = {_quoted(entry.typed)}" for aim, entry in aims.items() if entry]
        parts += [] if target.tolerance is None else [f"tolerance = {target.tolerance:.12g}"]
        yield f"{name} = {{ {', '.join(parts)} }}"
