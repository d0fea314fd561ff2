"""What a trial kind declares, and what its `evaluate` fills in."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from fieldkit.core.aliases import AliasKey, AliasScope, find_aliases
from fieldkit.core.comparisons import Comparison
from fieldkit.core.display import Worded
from fieldkit.core.fields import Either, Field, Named, Table, without_sheet_only
from fieldkit.core.findings import Check
from fieldkit.core.language import Label, _
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.core.results import Result, ResultSpec
from fieldkit.core.trial import Trial
from fieldkit.core.verdicts import TrialVerdict, decide_verdict
from fieldkit.kinds.form import Form
from fieldkit.kinds.inputs import Inputs

if TYPE_CHECKING:
    from fieldkit.designs.site import Farm

FAMILIES = {
    "gauging": Label("Gauging", "Aforo"),
    "emitters": Label("Emitters and siphons", "Emisores y sifones"),
    "sprinklers": Label("Sprinklers", "Aspersión"),
    "surface": Label("Soil and surface irrigation", "Suelo y riego por superficie"),
    "supply": Label("Supply", "Abastecimiento"),
    "other": Label("Other kinds", "Otros tipos"),
}


@dataclass(frozen=True)
class IfCorrected:
    """What a trial would give with the answer that its questions suggest."""

    heading: Message  # "With 97 mL", or "Without it"
    results: tuple[Result, ...]  # the headline ones
    verdict: str
    may_be_real: bool  # the readings are of low emitters or cans, so the trial is judged as it was recorded

    @property
    def table_heading(self) -> list[str]:
        return [_("Result"), _("As recorded"), str(self.heading)]

    def beside(self, recorded: Outcome) -> list[tuple[Label | str, Worded, Worded]]:
        """The results both ways, and the classes that differ, for a terminal, a page or paper."""
        rows: list[tuple[Label | str, Worded, Worded]] = []
        for then in self.results:
            now = recorded.results.get(then.spec.name)
            rows.append((then.label, now.worded if now else Worded("–"), then.worded))
            if now and now.rating != then.rating:
                label = _("Class by {result}").format(result=then.short_label.lowered)
                rows.append((label, Worded(replace(now, in_doubt=False).rating_text), Worded(then.rating_text)))
        return rows


@dataclass(kw_only=True)
class Evaluation(Outcome):
    """A trial's `results`, `findings` and `comparisons`."""

    trial: Trial
    comparisons: dict[str, Comparison] = field(default_factory=dict)
    design: str | None = None  # the name of the design that it was compared with
    design_kind: str | None = None
    predicted: object = field(default=None, repr=False, compare=False)  # the design's working, for its figure
    if_corrected: IfCorrected | None = None
    farm: "Farm | None" = field(default=None, repr=False, compare=False)  # its site's record, if there is one

    @property
    def verdict(self) -> TrialVerdict:
        in_doubt = bool(self.if_corrected and not self.if_corrected.may_be_real)
        return decide_verdict(self.findings, self.comparisons.values(), in_doubt)


@dataclass(frozen=True)
class SiteCheck:
    """A check of a trial against the trials of a kind at its site."""

    kind: str
    check: Callable[[Evaluation, list[Evaluation]], None]
    earlier: bool = False  # the last few of an earlier date, in any campaign, in place of all those of its own


@dataclass(frozen=True, kw_only=True)
class Kind(Named):
    name: str
    label: Label
    purpose: str  # one line
    procedure: str  # what to do in the field, for the blank sheet and the form
    header: tuple[Field, ...] = ()
    needs: tuple[Either, ...] = ()  # among header fields and tables
    tables: tuple[Table, ...] = ()
    result_specs: tuple[ResultSpec, ...]
    checks: tuple[Check, ...] = ()  # those it may raise besides the general ones, for the reference
    evaluate: Callable[[Inputs, Evaluation], None]
    site_check: SiteCheck | None = None
    surveyed: tuple[str, ...] = ()  # columns measured at many places, in which a copied sheet shows
    form: Form = field(default_factory=Form)
    alias_keys: tuple[AliasKey, ...] = ()

    @property
    def family(self) -> str:
        """The folder that its module is in, where that is a family's."""
        return next((part for part in self.evaluate.__module__.split(".") if part in FAMILIES), "other")

    @cached_property
    def tables_by_name(self) -> dict[str, Table]:
        return {table.name: table for table in self.tables}

    @cached_property
    def implies(self) -> dict[str, dict[str, str]]:
        """The header values that an alias of the kind brings with it, as `dye` sets a float's `tracer`."""
        return {
            alias: {field_name: choice}
            for key, (field_name, choice) in self._implying_keys().items()
            for aliases in find_aliases([key]).values()
            for alias in aliases
        }

    def _implying_keys(self) -> dict[AliasKey, tuple[str, str]]:
        return {
            AliasKey("trial", self.name, f"kind.{each.name}.{choice.name}"): (each.name, choice.name)
            for each in self.header
            for choice in each.choices
        }

    def with_aliases(self) -> "Kind":
        """The kind with it and all its parts tied to their entries in `names.toml`, which is read when first asked."""
        scope = AliasScope("trial", (self.name, self.family))
        return replace(
            self,
            header=tuple(each.with_aliases(scope) for each in self.header),
            tables=tuple(table.with_aliases(scope) for table in self.tables),
            alias_keys=(AliasKey("trial", self.name, "kind"), *self._implying_keys()),
        )

    @cached_property
    def as_asked(self) -> "Kind":
        """The kind as blank sheets and forms show it, without its `sheet_only` fields."""
        header, needs = without_sheet_only(self.header, self.needs)
        parts = (without_sheet_only(table.fields, table.needs) for table in self.tables)
        tables = (replace(table, fields=own[0], needs=own[1]) for table, own in zip(self.tables, parts, strict=True))
        return replace(self, header=header, needs=needs, tables=tuple(tables))

    def inputs(self, trial: Trial) -> Inputs:
        return Inputs(self.header, self.tables_by_name, trial)
