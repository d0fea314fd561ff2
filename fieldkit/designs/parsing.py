"""A design's TOML to a `Design`, checked against its kind's declaration. All its problems come at once."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any, TypeVar

from fieldkit.core.comparisons import DEFAULT_TOLERANCE
from fieldkit.core.entries import Notation, parse_entry
from fieldkit.core.fields import Field, Named
from fieldkit.core.language import N_, Label
from fieldkit.core.problems import InputError, Problem, refusal
from fieldkit.core.quantities import FILE_NAME, RATIO
from fieldkit.core.spelling import nearest
from fieldkit.core.trial import Entry, Source
from fieldkit.core.values import si_value
from fieldkit.designs import find_design_kind
from fieldkit.designs.declaration import Design, DesignKind, Section, Settings, Target
from fieldkit.designs.syntax import read_toml
from fieldkit.designs.targets import target_value
from fieldkit.kinds import all_kinds

TOLERANCE = Field("tolerance", Label("Tolerance", "Tolerancia"), RATIO, "%", minimum=0, maximum=100)
GENERAL_KEYS = {"tipo": "kind", "nombre": "name", "tolerancia": "tolerance", "metas": "targets"}
_AIMS = {"value": "expected", "min": "minimum", "max": "maximum"}

Declared = TypeVar("Declared", bound=Named)


def parse_design(source: Source, text: str, beside: Callable[[str], Source]) -> Design:
    """`beside` fetches a file that the design names, or raises InputError."""
    parser = _Parser(source.name, text)
    document = parser.document()
    with parser.at("", "kind"):
        kind = _kind(document.pop("kind", None))
    parser.raise_problems()
    name = str(document.pop("name", "")).strip() or PurePath(source.name).stem
    tolerance = parser.tolerance("", document.pop("tolerance", None))
    targets = parser.targets(document.pop("targets", {}))
    settings = parser.settings(kind.top, document, "")
    files = parser.files(settings, beside)
    parser.raise_problems()
    design = Design(
        kind.name, name, settings, source, targets, DEFAULT_TOLERANCE if tolerance is None else tolerance, files
    )
    if kind.validate:
        with parser.at("", ""):
            kind.validate(design)
    parser.raise_problems()
    return design


def _kind(typed: object) -> DesignKind:
    if typed is None:
        raise refusal(N_("The design does not say its kind."), N_('Add a first line such as kind = "block".'))
    return find_design_kind(str(typed))


def find_named(typed: str, declared: Iterable[Declared]) -> Declared | None:
    matches = [each for each in declared if each.answers_to(typed)]
    return min(matches, key=lambda each: each.name != typed, default=None)


def _unknown_key(key: str, known: list[str]) -> InputError:
    suggestion = nearest(key, known)
    hint = N_('Did you mean "{suggestion}"?') if suggestion else N_("Write one of: {choices}.")
    return refusal(N_('"{key}" is not a known key here.'), hint, key=key, suggestion=suggestion, choices=known)


def notation_of(text: str) -> Notation:
    """TOML's own decimal mark is the point; inside a quantity a comma is one too, unless it could group thousands."""
    if re.match(r"\s*[-+]?[1-9]\d{0,2},\d{3}(?![\d.,])", text):
        raise refusal(
            N_('The comma in "{text}" may be a decimal or a thousands mark.'),
            N_("Write the number with a decimal point and no thousands mark."),
            text=text,
        )
    return Notation(decimal="," if re.match(r"\s*[-+]?\d*,\d+(?![\d.,])", text) else ".")


def _entry(field: Field, value: object) -> Entry:
    text = ("yes" if value else "no") if isinstance(value, bool) else str(value)
    if field.quantity.needs_unit and not field.unit_implied and re.fullmatch(r"[-+\d.,e\s]*\d", text):
        raise refusal(
            N_("{field} has no unit."),
            N_('Write it in quotes with its unit, as in {field} = "{text} {unit}".'),
            field=field.name,
            text=text,
            unit=field.unit,
        )
    if not isinstance(value, dict | list):
        notation = notation_of(text) if field.quantity.is_numeric else Notation()
        if entry := parse_entry(field, text, notation=notation):
            return entry
    raise refusal(N_("{field} must hold a single value."), N_("Correct it."), field=field.name)


def _target_entry(name: str, value: object) -> Entry:
    result_specs = [spec for kind in all_kinds().values() for spec in kind.result_specs if spec.name == name]
    text = str(value).strip()
    parts = re.fullmatch(
        r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?)\s*(.*)", text.replace(notation_of(text).decimal, ".")
    )
    entry = Entry(float(parts[1]), parts[2], text) if parts else None
    if entry and any(target_value(entry, spec) is not None for spec in result_specs):
        return entry
    raise refusal(
        N_('The target "{text}" does not suit {field}.'),
        N_('Write a number and its unit, as in "{example}".'),
        text=text,
        field=name,
        example=f"{parts[1] if parts else 10} {result_specs[0].unit}".rstrip(),
    )


class _Parser:
    def __init__(self, file: str, text: str) -> None:
        self.file = file
        self.text = text
        self.problems: list[Problem] = []

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(*self.problems)

    @contextmanager
    def at(self, table: str, key: str, occurrence: int = 0) -> Iterator[None]:
        """Collect a refusal, placed at the key's line, and go on."""
        try:
            yield
        except InputError as error:
            self.problems += [problem.at(self.file, self._line(table, key, occurrence)) for problem in error.problems]

    def _line(self, table: str, key: str, occurrence: int) -> int | None:
        """The line of a key, else of its table; tomllib keeps no positions."""
        current, headings, heading_line = "", 0, None
        for row, line in enumerate(self.text.splitlines(), 1):
            if heading := re.match(r"\s*\[+\s*([^\]]+?)\s*\]", line):
                current = heading[1]
                headings += current == table
                if current == f"{table}.{key}".strip("."):
                    if key or headings == occurrence + 1:
                        return row
                elif current == table and headings == occurrence + 1:
                    heading_line = row
            elif (
                key
                and current == table
                and headings in (0, occurrence + 1)
                and line.split("=")[0].strip(" \t\"'") == key
            ):
                return row
        return heading_line

    def document(self) -> dict[str, Any]:
        return {GENERAL_KEYS.get(key, key): value for key, value in read_toml(self.file, self.text).items()}

    def tolerance(self, table: str, value: object) -> float | None:
        with self.at(table, "tolerance"):
            return None if value is None else float(si_value(TOLERANCE, _entry(TOLERANCE, value)))
        return None

    def targets(self, table: object) -> dict[str, Target]:
        known = sorted({spec.name for kind in all_kinds().values() for spec in kind.result_specs})
        targets = {}
        given = dict(next(iter(self._tables("", "targets", table, repeated=False)), {}))
        shared = given.pop("tolerance", None)
        for name, value in given.items():
            with self.at("targets", name):
                if name not in known:
                    raise _unknown_key(name, known)
                aims = dict(value) if isinstance(value, dict) else {"value": value}
                tolerance = self.tolerance("targets", aims.pop("tolerance", shared))
                if unknown := next((key for key in aims or [""] if key not in _AIMS), None):
                    raise _unknown_key(unknown, [*_AIMS, "tolerance"])
                entries = {_AIMS[key]: _target_entry(name, each) for key, each in aims.items()}
                targets[name] = Target(**entries, tolerance=tolerance)
        return targets

    def settings(self, section: Section, table: Mapping[str, Any], path: str, occurrence: int = 0) -> Settings:
        entries: dict[str, Entry] = {}
        lists: dict[str, list[Entry]] = {}
        children: dict[str, list[Settings]] = {child.name: [] for child in section.sections}
        known: list[Field | Section] = [*section.fields, *section.sections]
        given: set[str] = set()
        for key, value in table.items():
            with self.at(path, key, occurrence):
                if (declared := find_named(key, known)) is None:
                    general = [] if path else list(GENERAL_KEYS.values())
                    raise _unknown_key(key, [each.name for each in known] + general)
                if declared.name in given:
                    raise refusal(N_("{field} is given twice."), N_("Keep one."), field=declared.name)
                given.add(declared.name)
                if isinstance(declared, Section):
                    inner = f"{path}.{key}".strip(".")
                    tables = enumerate(self._tables(path, key, value, declared.repeated))
                    children[declared.name] = [self.settings(declared, each, inner, index) for index, each in tables]
                elif declared.many:
                    lists[declared.name] = [
                        _entry(declared, each) for each in (value if isinstance(value, list) else [value])
                    ]
                else:
                    entries[declared.name] = _entry(declared, value)
        settings = Settings(section, entries, lists, children)
        self._check_given(settings, given, path, occurrence)
        return settings

    def _tables(self, path: str, key: str, value: object, repeated: bool) -> list[dict[str, Any]]:
        tables: list[Any] = value if repeated and isinstance(value, list) else [value]
        with self.at(path, key):
            if not all(isinstance(each, dict) for each in tables):
                heading = ("[[{}]]" if repeated else "[{}]").format(f"{path}.{key}".strip("."))
                raise refusal(
                    N_("{field} must be a table."), N_("Start it with the line {heading}."), field=key, heading=heading
                )
            return tables
        return []

    def _check_given(self, settings: Settings, given: set[str], path: str, occurrence: int) -> None:
        section = settings.declared
        missing = [f.name for f in section.fields if f.required and f.name not in given and settings.applies(f.when)]
        missing += [f"[{child.name}]" for child in section.sections if child.required and child.name not in given]
        missing += [str(need) for need in section.needs if settings.applies(need.when) and not need.met_by(given)]
        for name in missing:
            with self.at(path, "", occurrence):
                where = f"[{path}] " if path else ""
                raise refusal(N_("{field} is missing."), N_("Add it to the design."), field=where + name)
        for field in section.fields:
            if field.when and field.name in given and not settings.applies(field.when):
                with self.at(path, field.name, occurrence):
                    raise refusal(
                        N_("{field} applies only where {other} is: {choices}."),
                        N_("Check both; remove the one that is wrong."),
                        field=field.name,
                        other=field.when.field,
                        choices=field.when.choices,
                    )

    def files(self, top: Settings, beside: Callable[[str], Source]) -> dict[str, Source]:
        files = {}
        for settings in top.walk():
            for key, field in settings.fields.items():
                if field.quantity is FILE_NAME and (name := settings.word(key)):
                    with self.at(settings.declared.name, key):
                        files[name] = beside(name)
        return files
