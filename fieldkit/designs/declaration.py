"""What a design kind declares, the design that a file holds, and the prediction made from it."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from fieldkit.core.aliases import AliasKey, AliasScope
from fieldkit.core.comparisons import DEFAULT_TOLERANCE, Comparison
from fieldkit.core.fields import Either, Field, Named
from fieldkit.core.findings import Check
from fieldkit.core.language import Label
from fieldkit.core.outcome import Outcome
from fieldkit.core.quantities import TRIAL_NAME
from fieldkit.core.results import ResultSpec
from fieldkit.core.spelling import folded
from fieldkit.core.trial import Entry, Source
from fieldkit.core.values import Values, si_value
from fieldkit.kinds.declaration import Evaluation
from fieldkit.methods import Floats
from fieldkit.methods.intervals import Estimate

SITE = "site"  # the kind that serves trials by their site, and not by the design that they name


def handle(name: str, kind: str = "") -> str:
    """What a design is looked up by. A site's record and a design may have the same name."""
    return f"{SITE}:{folded(name)}" if kind == SITE else folded(name)


@dataclass(frozen=True)
class Section(Named):
    """A TOML table of a design; a `repeated` one is an array of tables."""

    name: str
    label: Label
    fields: tuple[Field, ...]
    _: KW_ONLY
    needs: tuple[Either, ...] = ()  # among its fields and sections
    sections: tuple["Section", ...] = ()
    required: bool = True
    repeated: bool = False
    alias_keys: tuple[AliasKey, ...] = ()

    def with_aliases(self, scope: AliasScope) -> "Section":
        return replace(
            self,
            fields=tuple(each.with_aliases(scope, self.name) for each in self.fields),
            sections=tuple(section.with_aliases(scope) for section in self.sections),
            alias_keys=scope.keys(f"table.{self.name}"),
        )


class Settings(Values):
    """The values of one TOML table in SI, and the tables within it."""

    def __init__(
        self,
        declared: Section,
        entries: Mapping[str, Entry],
        lists: Mapping[str, list[Entry]],
        children: Mapping[str, list["Settings"]],
    ) -> None:
        super().__init__(declared.fields, entries)
        self.declared = declared
        self.lists = lists
        self.children = children

    def many(self, name: str) -> list[float | str]:
        return [si_value(self.fields[name], entry) for entry in self.lists.get(name, [])]

    def numbers(self, name: str) -> Floats:
        return np.array(self.many(name), dtype=float)

    def has(self, key: str) -> bool:
        """Whether the key is written here, as a value or as a list. It need not be one of this table's."""
        return key in self.entries or key in self.lists

    def sections(self, name: str) -> list["Settings"]:
        return self.children[name]

    def section(self, name: str) -> "Settings":
        """A table that is not repeated; one that was left out holds its defaults."""
        if self.children[name]:
            return self.children[name][0]
        declared = next(section for section in self.declared.sections if section.name == name)
        return Settings(declared, {}, {}, {section.name: [] for section in declared.sections})

    def walk(self) -> Iterator["Settings"]:
        yield self
        for children in self.children.values():
            for child in children:
                yield from child.walk()


@dataclass(frozen=True)
class Target:
    """What a result should be. Each entry's unit is checked against the result when they meet."""

    expected: Entry | None = None
    minimum: Entry | None = None
    maximum: Entry | None = None
    tolerance: float | None = None


@dataclass(frozen=True)
class Design:
    kind: str
    name: str
    settings: Settings = field(repr=False)
    source: Source
    targets: Mapping[str, Target] = field(default_factory=dict)
    tolerance: float = DEFAULT_TOLERANCE
    files: Mapping[str, Source] = field(default_factory=dict)  # those it names, such as an EPANET network
    campaigns: tuple[str | None, ...] = ()  # whose it is, where that is settled; else see `campaign.owners`

    @property
    def is_site(self) -> bool:
        return self.kind == SITE

    @property
    def handle(self) -> str:
        return handle(self.name, self.kind)

    @cached_property
    def digest(self) -> str:
        digests = [self.source.digest, *(self.files[name].digest for name in sorted(self.files))]
        return hashlib.sha256("".join(digests).encode()).hexdigest()

    @cached_property
    def trial_names(self) -> list[str]:
        """The trials that it takes values from."""
        return [
            str(name)
            for settings in self.settings.walk()
            for key, declared in settings.fields.items()
            if declared.quantity is TRIAL_NAME
            for name in (settings.many(key) if declared.many else [settings.word(key)])
            if name
        ]


@dataclass(kw_only=True)
class Prediction(Outcome):
    """What a design predicts: its `results` and `findings`."""

    design: Design


class Trials(Protocol):
    """The campaign's trials, as a design may draw on them."""

    def find(self, name: str, out: Outcome, *kinds: str) -> Evaluation | None:
        """The one trial of that name, of one of these kinds; else None, with an error finding in `out`."""

    def at_same_site(self, evaluation: Evaluation, kind: str) -> list[Evaluation]:
        """The trials of a kind at the same site. The design kind must list that kind in `consults`."""


Compare = Callable[[Prediction, Evaluation, Trials], None]


@dataclass(frozen=True, kw_only=True)
class DesignKind(Named):
    name: str
    label: Label
    purpose: str
    keys: tuple[Field, ...] = ()
    needs: tuple[Either, ...] = ()
    sections: tuple[Section, ...] = ()
    usual: tuple[str, ...] = ()  # optional keys and tables that most designs give, as `lateral.slope`
    result_specs: tuple[ResultSpec, ...] = ()
    checks: tuple[Check, ...] = ()
    validate: Callable[[Design], None] | None = None  # raises InputError for keys that contradict each other
    predict: Callable[[Design, Prediction, Trials], None] | None = None
    compare: Mapping[str, Compare] = field(default_factory=dict)  # by trial kind; adds to the evaluation
    consults: tuple[str, ...] = ()
    alias_keys: tuple[AliasKey, ...] = ()

    @property
    def top(self) -> Section:
        return Section("", self.label, self.keys, needs=self.needs, sections=self.sections)

    def essentials(self, section: Section, path: str) -> set[str]:
        """The keys and tables of a table that a template gives, and that a form asks for first."""
        names = {name for need in section.needs if need.when is None for name in need.options[0]}
        names |= {key.name for key in section.fields if key.required and key.when is None}
        names |= {child.name for child in section.sections if child.required}
        return names | {name for table, _dot, name in (each.rpartition(".") for each in self.usual) if table == path}

    def with_aliases(self) -> "DesignKind":
        scope = AliasScope("design", (self.name,))
        return replace(
            self,
            keys=tuple(key.with_aliases(scope) for key in self.keys),
            sections=tuple(section.with_aliases(scope) for section in self.sections),
            alias_keys=scope.keys("kind"),
        )


def add_comparisons(
    evaluation: Evaluation, design: Design, predictions: Iterable[tuple[str, Estimate | float]]
) -> None:
    """Compare results with their SI predictions. A result that was withheld gets no comparison."""
    for name, si in predictions:
        if result := evaluation.results.get(name):
            evaluation.comparisons[name] = Comparison(result, result.spec.from_si(si), tolerance=design.tolerance)
