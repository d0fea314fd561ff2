"""What `inspect` prints: a tab's cells, and then what was made of them."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

import click

from fieldkit.api.inspection import InspectedTab, Inspection
from fieldkit.cli.base import say
from fieldkit.cli.output import print_findings, print_heading, print_table, print_text
from fieldkit.cli.sheet_grid import print_grid
from fieldkit.core.findings import by_severity
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.trial import Trial, place
from fieldkit.kinds import find_kind
from fieldkit.readers.ranges import Range, column_letters
from fieldkit.readers.recipes.recipe import Binding, Fixed, Numbering, Recipe
from fieldkit.report.json_data import finding_data

_Item = TypeVar("_Item")
_FEW, _MANY = 8, 25


def print_inspection(inspection: Inspection, chosen: InspectedTab | None, whole: bool, with_others: bool) -> None:
    if not chosen:
        if inspection.read_result.trials or inspection.read_result.designs:
            print_heading(inspection.path)
            print_text(_("This file has a format of its own, and is not read cell by cell."))
            _print_trials(inspection.read_result.trials, whole)
        return
    print_heading(place(chosen.views[0].file, chosen.tab.name))
    if chosen.views[0].is_log:
        print_text(_("This is a logger's file. Its records are shown as a table of times and channels."))
    print_grid(chosen.tab, chosen.roles if chosen.recipes else None, whole)
    for view in _first(chosen.views, whole):
        if view.recipe and view.recipe.bindings:
            click.echo()
            print_heading(find_kind(view.recipe.kind).label, None if view.is_proposed else _("by a recipe"))
            print_table(_first(list(_meanings(view.recipe)), whole, _MANY), indent=2)
    _print_trials(chosen.trials, whole)
    if with_others and len(inspection.tabs) > 1:
        click.echo()
        print_text(_("--tab shows another of the file's {count} filled tabs:").format(count=len(inspection.tabs)))
        rows = [
            (number, each.tab.name, len(each.tab.rows), len(each.trials))
            for number, each in enumerate(inspection.tabs, 1)
        ]
        print_table(_first(rows, whole, _MANY), ("N", _("Tab"), _("Rows"), _("Trials")), indent=2)


def _first(items: Sequence[_Item], whole: bool, most: int = _FEW) -> Sequence[_Item]:
    return items if whole else items[:most]


def _meanings(recipe: Recipe) -> Iterator[tuple[str, str]]:
    if fields := [_meaning(each) for each in recipe.fields if each.name]:
        yield "fields", ", ".join(fields)
    for block in recipe.readings:
        parts = [_meaning(each) for each in block.bindings if each.name]
        skipped = [*map(str, sorted(block.skip_rows)), *map(column_letters, sorted(block.skip_columns))]
        parts += [_("without {lines}").format(lines=" ".join(skipped[:_MANY]))] if skipped else []
        yield block.table or "trials", ", ".join(parts)
    if results := [_meaning(each) for each in recipe.results if each.name]:
        yield "results", ", ".join(results[:_FEW] + ["..."] * (len(results) > _FEW))


def _meaning(binding: Binding) -> str:
    match binding.origin:
        case Fixed(text):
            return f'{binding.title} = "{text}"'
        case Numbering(direction):
            order = _("1, 2, 3 down") if direction == "down" else _("1, 2, 3 across")
            return f"{binding.title} = {order}"
    return f"{binding.title} = {binding.cells}"


def _print_trials(trials: list[Trial], whole: bool) -> None:
    if not trials:
        return
    click.echo()
    rows = [(each.name, each.site or "", each.date or "", _count(each)) for each in _first(trials, whole)]
    print_table(rows, (_("Trial"), _("Site"), _("Date"), _("Readings")))
    if len(rows) < len(trials):
        print_text(str(Message(N_("There {count:is|are} {count} {count:trial|trials} in all."), count=len(trials))))
    findings = {(each.message, each.rows): each for trial in trials for each in trial.remarks}
    print_findings(_first(by_severity(findings.values()), whole, _MANY))


def _count(trial: Trial) -> int:
    return sum(map(len, trial.tables.values()))


def report_messages(inspection: Inspection, chosen: InspectedTab | None, whole: bool) -> None:
    """Those of the tab that is shown come first, since a workbook may have the same problem in every tab."""
    own = chosen and place(chosen.views[0].file, chosen.tab.name)
    problems = sorted(inspection.read_result.problems, key=lambda each: each.file != own)
    for messages in (inspection.read_result.notices, problems):
        shown = _first(list(map(str, messages)), whole)
        for message in shown:
            say(message)
        if len(shown) < len(messages):
            rest = N_("There {count:is|are} {count} more {count:message|messages}. Add --all to see {count:it|them}.")
            say(Message(rest, count=len(messages) - len(shown)))


def inspection_data(inspection: Inspection, only: InspectedTab | None) -> dict[str, Any]:
    return {
        "file": str(inspection.path),
        "tabs": [_tab_data(each) for each in ([only] if only else inspection.tabs)],
        "trials": [
            {
                "trial": each.name,
                "kind": each.kind,
                "tab": each.tab,
                "readings": _count(each),
                "findings": [finding_data(finding) for finding in each.remarks],
            }
            for each in (only.trials if only else inspection.read_result.trials)
        ],
        "problems": [{"file": e.file, "row": e.row, "message": str(e)} for e in inspection.read_result.problems],
    }


def _tab_data(inspected: InspectedTab) -> dict[str, Any]:
    return {
        "tab": inspected.tab.name,
        "kind": find_kind(inspected.recipes[0].kind).name if inspected.recipes else None,
        "cells": [
            {"cell": str(Range.cell(*at)), "text": inspected.tab.at(*at), "role": use.role, "name": use.name or None}
            for at, use in inspected.roles.items()
        ],
    }
