"""A design's form to TOML and back, from its kind's declaration.

A key's inputs are `field.NAME` and `unit.NAME`. Those of a table have its path before them, as `lateral.field.NAME`,
and those of a repeated table its number too, as `reach.2.field.NAME`. A row keeps its number when another is removed.
A list's numbers are parted by semicolons, and its words by line ends.
"""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from fieldkit.core.comparisons import DEFAULT_TOLERANCE
from fieldkit.core.entries import Notation, parse_entry
from fieldkit.core.fields import Field
from fieldkit.core.language import N_, Label, _
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError, Problem, refusal
from fieldkit.core.quantities import CLOCK, TEXT
from fieldkit.core.trial import Entry, Source
from fieldkit.designs.declaration import Design, DesignKind, Section, Settings
from fieldkit.designs.parsing import TOLERANCE, notation_of
from fieldkit.readers import design_from
from fieldkit.web.typed.design_comments import Comments

TARGETS = Section(
    "targets",
    Label("Target", "Meta"),
    (
        Field("result", Label("Result", "Resultado"), TEXT, required=True),
        Field("value", Label("Expected value", "Valor esperado"), TEXT, hint=N_("With its unit, as in 4 L/h.")),
        Field("min", Label("At least", "Como mínimo"), TEXT, hint=N_("With its unit, as in 85 %.")),
        Field("max", Label("At most", "Como máximo"), TEXT),
        TOLERANCE,
    ),
    required=False,
    repeated=True,
)


def form_values(settings: Settings) -> dict[str, str]:
    """What the form shows of a design's keys."""
    values = {}
    for prefix, key, entries in _written(settings, ""):
        # A share written as 0.92 is shown as 92 %; where the form offers no unit, 5 % is shown as 0.05.
        unit = (entries[0].unit if entries and (key.unit or key.quantity.needs_unit) else "") or key.unit
        values[f"{prefix}field.{key.name}"] = _separator(key).join(_in_unit(key, entry, unit) for entry in entries)
        values[f"{prefix}unit.{key.name}"] = unit
    return values


def target_values(design: Design) -> dict[str, str]:
    """What the form shows of a design's tolerance and targets."""
    values = {"field.tolerance": _per_cent(None if design.tolerance == DEFAULT_TOLERANCE else design.tolerance)}
    for number, (name, target) in enumerate(design.targets.items(), 1):
        aims = {"value": target.expected, "min": target.minimum, "max": target.maximum}
        row = {aim: entry.typed for aim, entry in aims.items() if entry}
        row |= {"result": name, "tolerance": _per_cent(target.tolerance)}
        values |= {f"targets.{number}.field.{key}": text for key, text in row.items()}
    return values


def prefixes(values: Mapping[str, str], outer: str, section: Section) -> list[str]:
    """What the names of a table's inputs start with: once, or for each row that the form holds."""
    if not section.repeated:
        return [f"{outer}{section.name}."]
    start = f"{outer}{section.name}."
    rows = (re.match(re.escape(start) + r"([1-9][0-9]{0,3})\.", name) for name in values)
    return [f"{start}{number}." for number in sorted({int(row[1]) for row in rows if row})]


def _written(settings: Settings, prefix: str) -> Iterator[tuple[str, Field, list[Entry]]]:
    for name, entries in ({name: [entry] for name, entry in settings.entries.items()} | dict(settings.lists)).items():
        yield prefix, settings.fields[name], entries
    for section in settings.declared.sections:
        for number, child in enumerate(settings.sections(section.name), 1):
            yield from _written(child, f"{prefix}{section.name}." + (f"{number}." if section.repeated else ""))


def _separator(key: Field) -> str:
    return "; " if key.quantity.is_numeric else "\n"


def _per_cent(share: float | None) -> str:
    return "" if share is None else f"{100 * share:.12g}"


def _in_unit(key: Field, entry: Entry, unit: str) -> str:
    if isinstance(entry.value, str):
        return entry.value
    if key.quantity is CLOCK:
        return entry.typed
    return f"{key.quantity.from_si(key.quantity.to_si(entry.value, entry.unit), unit):.12g}"


@dataclass
class TypedDesign:
    """`problems` are by the name of the input, and the TOML lacks those values."""

    values: Mapping[str, str]
    problems: dict[str, str] = field(default_factory=dict)
    blanks: set[str] = field(default_factory=set)  # the problems that are only a box still to be filled
    _inputs: list[str] = field(default_factory=list)  # the input behind each line of the TOML

    def toml(self, kind: DesignKind, name: str, before: Design | None = None) -> str:
        """What the form has no place for is kept from `before`: its comments, and perhaps its targets."""
        if before and "field.tolerance" not in self.values:
            self.values = {**self.values, **target_values(before)}
        lines = [("field.kind", f"kind = {_quoted(kind.name)}"), ("field.name", f"name = {_quoted(name)}")]
        lines += [*self._keys((TOLERANCE,), ""), *self._table(kind.top, "", ""), *self._targets()]
        lines = list(Comments.of(kind, before).around(lines))
        self._inputs = [input_name for input_name, _line in lines]
        return "".join(f"{line}\n" for _input_name, line in lines)

    def design(
        self, kind: DesignKind, name: str, before: Design | None, beside: Callable[[str], Source]
    ) -> Design | None:
        """None, with `problems`, unless the form holds a whole design."""
        file = (re.sub(r"\W+", "-", name).strip("-")[:80] or kind.name) + ".toml"
        file = before.source.name if before and before.name == name else file
        text = self.toml(kind, name, before)
        if self.problems:
            return None
        try:
            return design_from(Source(file, text.encode()), beside)
        except InputError as error:
            for problem in error.problems:
                at = self._inputs[problem.row - 1] if problem.row and problem.row <= len(self._inputs) else ""
                said = _with_labels(replace(problem, file="", row=None), kind.top)
                self.problems[at] = f"{self.problems.get(at, '')} {said}".strip()
            return None

    def _table(self, section: Section, path: str, prefix: str) -> list[tuple[str, str]]:
        lines = list(self._keys(section.fields, prefix))
        given = {key.name for key in section.fields if self._typed(prefix, key)}
        for child in section.sections:
            inner = f"{path}.{child.name}".strip(".")
            for own in prefixes(self.values, prefix, child) or [f"{prefix}{child.name}.1."]:
                if within := self._table(child, inner, own):
                    given.add(child.name)
                    lines += [("", ""), (own, f"[[{inner}]]" if child.repeated else f"[{inner}]"), *within]
            if child.required and child.repeated and child.name not in given:
                self._ask_for_blanks(child, next(iter(prefixes(self.values, prefix, child)), own), set())
        if given or (section.required and not section.repeated):
            self._ask_for_blanks(section, prefix, given)
        return lines

    def _keys(self, keys: tuple[Field, ...], prefix: str) -> Iterator[tuple[str, str]]:
        for key in keys:
            name = f"{prefix}field.{key.name}"
            try:
                written = [_toml(key, entry) for entry in self._entries(key, prefix)]
            except InputError as error:
                self.problems[name] = str(_labelled(error.problems[0], key))
                continue
            if written:
                is_list = key.many and (len(written) > 1 or not key.quantity.is_numeric)
                yield name, f"{key.name} = [{', '.join(written)}]" if is_list else f"{key.name} = {written[0]}"

    def _ask_for_blanks(self, section: Section, prefix: str, given: set[str]) -> None:
        """Of alternatives, the one that was begun is asked for, or else the first."""
        keys = {key.name: key for key in section.fields}
        wanted = {key.name for key in section.fields if key.required and not key.when}
        for need in section.needs:
            if not need.when and not need.met_by(given):
                wanted.update(max(need.options, key=lambda option: len(given.intersection(option))))
        for name, key in keys.items():
            chosen = key.when and (self._typed(prefix, keys[key.when.field]) or keys[key.when.field].default)
            if name not in given and (name in wanted or (key.required and key.when and chosen in key.when.choices)):
                self.problems[f"{prefix}field.{name}"] = _('Fill in "{field}".').format(field=key.label)
                self.blanks.add(f"{prefix}field.{name}")

    def _targets(self) -> Iterator[tuple[str, str]]:
        lines: dict[str, tuple[str, str]] = {}
        for prefix in prefixes(self.values, "", TARGETS):
            at, result = f"{prefix}field.result", self._typed(prefix, TARGETS.fields[0])
            aims = [line for _name, line in self._keys(TARGETS.fields[1:], prefix)]
            if not result and not aims:
                continue
            if not re.fullmatch(r"\w+", result, re.ASCII) or all(aim.startswith("tolerance") for aim in aims):
                self.problems[at] = _("A target needs a result, and an expected value or a limit.")
            elif result in lines:
                self.problems[at] = _("This result has two targets. Put its value and its limits in one.")
            else:
                lines[result] = at, f"{result} = {{ {', '.join(aims)} }}"
        if lines:
            yield from (("", ""), ("targets.", "[targets]"), *lines.values())

    def _typed(self, prefix: str, key: Field) -> str:
        return self.values.get(f"{prefix}field.{key.name}", "").strip()

    def _entries(self, key: Field, prefix: str) -> Iterator[Entry]:
        typed, unit = self._typed(prefix, key), self.values.get(f"{prefix}unit.{key.name}", "")
        unit = unit or (key.unit if key is TOLERANCE else "")
        for text in typed.split(_separator(key)[0]) if key.many else [typed]:
            if entry := parse_entry(key, text, unit, self._notation(text) if key.quantity.is_numeric else Notation()):
                yield entry

    @cached_property
    def _uses_comma(self) -> bool:
        return any(re.fullmatch(r"\s*\d*,\d{1,2}\s*", each) for each in self.values.values())

    def _notation(self, text: str) -> Notation:
        """Whoever writes 0,8 in one box may mean nine thousand by 9.000 in another."""
        if self._uses_comma and re.fullmatch(r"\s*[1-9]\d{0,2}\.\d{3}\s*", text):
            raise refusal(
                N_('The point in "{text}" may be a decimal or a thousands mark.'),
                N_("Write it with no thousands mark, and use the same decimal mark in every box."),
                text=text.strip(),
            )
        return notation_of(text)


def _labelled(problem: Problem, key: Field) -> Problem:
    return replace(problem, cause=Message(problem.cause.template, **problem.cause.values | {"field": key.label}))


def _with_labels(problem: Problem, top: Section) -> Problem:
    """A problem that names a file's keys and tables, with the form's labels in their place."""

    def tables(section: Section) -> list[Section]:
        return [section, *(each for child in section.sections for each in tables(child))]

    own = [each for each in tables(top) if each.name == problem.cause.values.get("table")]
    labels = {key.name: key.label for table in (*tables(top), *own) for key in table.fields}

    def relabelled(message: Message) -> Message:
        named = {name: message.values.get(name) for name in ("field", "key", "one", "other", "x", "y")}
        found = {name: labels[key] for name, key in named.items() if isinstance(key, str) and key in labels}
        return Message(message.template, **message.values | found | ({"table": own[0].label} if own else {}))

    return replace(problem, cause=relabelled(problem.cause), hint=relabelled(problem.hint))


def _quoted(text: str) -> str:
    """JSON's escapes are TOML's too, which also forbids a bare DEL."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _toml(key: Field, entry: Entry) -> str:
    if isinstance(entry.value, str) or key.quantity is CLOCK:
        return _quoted(entry.value if isinstance(entry.value, str) else entry.typed)
    return _quoted(f"{entry.value:.12g} {entry.unit}") if entry.unit else f"{entry.value:.12g}"
