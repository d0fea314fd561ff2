"""One open design form: what it holds, what it offers from the store, and the design that it comes to."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from fieldkit.campaign import nearest
from fieldkit.core.fields import Field
from fieldkit.core.grouping import group_by
from fieldkit.core.language import _, unit_system
from fieldkit.core.spelling import folded
from fieldkit.core.units import printed
from fieldkit.designs.declaration import Design, DesignKind, Prediction
from fieldkit.kinds import all_kinds
from fieldkit.store.index import IndexedTrial
from fieldkit.web.site import site
from fieldkit.web.typed import design_catalogue as catalogue
from fieldkit.web.typed import design_layout as layout
from fieldkit.web.typed.design import TARGETS, TypedDesign, form_values, target_values
from fieldkit.web.typed.design_files import named_file


def first_values(kind: DesignKind, design: Design | None) -> dict[str, str]:
    """Of a form as it opens. A block's pressures start in the unit of catalogues and gauges."""
    pressure = "psi" if unit_system() == "us" else "bar"
    values = {"unit.inlet_head": pressure, "emitter.unit.head": pressure} if kind.name == "block" else {}
    if design:
        values |= form_values(design.settings) | target_values(design) | {"field.name": design.name}
    return catalogue.as_catalogued(values) if kind.name == "block" else values


@dataclass
class DesignForm:
    kind: DesignKind
    values: dict[str, str]
    campaign: str | None
    before: Design | None = None  # the design that is edited or copied
    problems: dict[str, str] = field(default_factory=dict)  # by input
    blanks: set[str] = field(default_factory=set)

    def design(self) -> Design | None:
        """None, with `problems`, unless the form holds a whole design."""
        name = self.values.get("field.name", "").strip()
        keys, clashes = catalogue.as_keys(self.values)
        typed = TypedDesign(keys, self.problems | clashes)
        if not folded(name):
            typed.problems["field.name"] = _("Give the design a name.")
        beside = partial(named_file, values=self.values, before=self.before, scratch=site().scratch)
        design = typed.design(self.kind, name, self.before, beside)
        self.problems = catalogue.at_their_boxes(typed.problems, self.values)
        self.blanks = {box for box in self.problems if box in typed.blanks or box not in typed.problems}
        self.blanks -= {box for box in self.blanks if self.values.get(box, "").strip()}
        if design and self.before and self._is_as_before(design, self.before):
            design = self.before
        return replace(design, campaigns=(self.campaign,)) if design else None

    def _is_as_before(self, design: Design, before: Design) -> bool:
        """A form that was only looked at leaves the file as its author wrote it."""
        files = [{name: file.digest for name, file in each.files.items()} for each in (design, before)]
        return first_values(self.kind, design) == first_values(self.kind, before) and files[0] == files[1]

    def prediction(self) -> Prediction | None:
        design = self.design()
        return next(iter(site().store.preview([], [design]).predictions), None) if design else None

    def groups(self, *, first: bool) -> list[layout.Group | layout.AddRow]:
        return layout.groups(self.kind, self.values, first=first)

    def targets(self) -> list[layout.Group | layout.AddRow]:
        section = replace(TARGETS, required=self.kind.name == "targets")
        return list(layout.rows(section, "", str(TARGETS.label), self.values))

    def is_used(self, groups: list[layout.Group | layout.AddRow]) -> bool:
        """Whether any of their boxes is filled or at fault, so that they must not be folded away."""
        own = [each for each in groups if isinstance(each, layout.Group)]
        boxes = [f"{group.prefix}field.{key.name}" for group in own for key in group.keys]
        return any(group.row for group in own) or any(self.values.get(box) or box in self.problems for box in boxes)

    @cached_property
    def _trials(self) -> list[IndexedTrial]:
        """Those that their name alone would find."""
        namesakes = group_by(site().store.index(), lambda each: folded(each.name)).values()
        found = (nearest(each, self.campaign, lambda trial: trial.campaign) for each in namesakes)
        return [each[0] for each in found if len(each) == 1]

    def trials_for(self, key: Field) -> dict[str, str]:
        kinds = layout.kinds_named_by(self.kind, key)
        return {each.name: each.name for each in sorted(self._trials, key=lambda t: t.name) if each.kind in kinds}

    def results(self) -> dict[str, dict[str, str]]:
        """What a target may be set for, by the label of each kind of trial."""
        kinds = [kind for name, kind in all_kinds().items() if name in self.kind.compare or not self.kind.compare]
        return {
            str(kind.label): {
                spec.name: f"{spec.label} ({printed(spec.unit)})" if spec.unit else str(spec.label)
                for spec in kind.result_specs
            }
            for kind in sorted(kinds, key=lambda kind: str(kind.label))
        }
