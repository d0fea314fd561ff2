"""Planning a trial: where to measure, how many places, for how long, and what to expect."""

from collections.abc import Mapping
from dataclasses import replace

from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError, Problem, refusal
from fieldkit.core.trial import Entry
from fieldkit.core.values import Values
from fieldkit.designs import all_design_kinds
from fieldkit.designs.declaration import Design, Prediction
from fieldkit.plans import can_grid, emitters, pivot, traveller
from fieldkit.plans.declaration import System, TrialPlan

SYSTEMS = {each.name: each for each in (emitters.SYSTEM, can_grid.SYSTEM, pivot.SYSTEM, traveller.SYSTEM)}
# The usual trial, where it is not the first that the design kind compares.
_CHECKED_BY = {"canal": "current-meter", "demand": "soil-moisture"}


def plan_from_sizes(system: System, given: Mapping[str, Entry]) -> TrialPlan:
    """`given` holds the system's sizes and any options, each from `read_option`."""
    return system.plan(Values((*system.sizes, *system.options), given), None)


def plan_from_design(
    system: System, prediction: Prediction, given: Mapping[str, Entry], campaign: str | None = None
) -> TrialPlan:
    design = prediction.design
    options = Values(system.options, given)
    if errors := [each for each in prediction.findings if each.severity == "error"]:
        raise InputError(
            *(Problem(_said(each.text), _said(each.advice), design.source.name) for each in errors),
        )
    return replace(system.plan(options, prediction), design=design.name, campaign=campaign)


def _said(text: str) -> Message:
    return Message("{text}", text=text)


def blank_sheet_for(design_kind: str) -> str | None:
    """The kind of trial that usually checks a design which has no plan."""
    return _CHECKED_BY.get(design_kind) or next(iter(all_design_kinds()[design_kind].compare), None)


def system_for(design_kind: str, wanted: str | None) -> System | None:
    """A block may be tested with cans, in place of its usual plan."""
    return can_grid.SYSTEM if design_kind == "block" and wanted == can_grid.SYSTEM.name else SYSTEMS.get(design_kind)


def system_of(design: Design, wanted: str | None = None) -> System:
    """Raises InputError, naming the blank sheet to use, for a design that has no places to choose."""
    if system := system_for(design.kind, wanted):
        return system
    kind = all_design_kinds()[design.kind]
    sheet = blank_sheet_for(kind.name)
    raise refusal(
        N_('"{name}" ({kind}) has no plan: plans are for blocks, center pivots and traveling guns.'),
        N_("Use the blank sheet that this command gives: fieldkit template {sheet}")
        if sheet
        else N_("Name the design of the system to be tested, or take a blank sheet with: fieldkit template KIND"),
        name=design.name,
        kind=kind.label,
        sheet=sheet,
    )
