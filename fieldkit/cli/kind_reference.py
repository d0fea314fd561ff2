"""What `fieldkit kinds` prints."""

from collections.abc import Iterable, Sequence
from typing import Any

import click

from fieldkit.cli.output import print_table, print_text
from fieldkit.core.fields import GENERAL_FIELDS, Either, Field
from fieldkit.core.language import _
from fieldkit.designs import all_design_kinds
from fieldkit.designs.declaration import DesignKind, Section
from fieldkit.kinds import kinds_by_family
from fieldkit.kinds.declaration import Kind
from fieldkit.report.reference import alternatives, condition, holds, rules


def print_kinds() -> None:
    for label, kinds in kinds_by_family().items():
        _print_group(label, [(kind.name, _(kind.purpose)) for kind in kinds])
    _print_group(_("Designs"), [(kind.name, _(kind.purpose)) for kind in all_design_kinds().values()])
    print_text(_("`fieldkit kinds KIND` lists a kind's fields; `fieldkit template KIND` gives a blank to fill in."))


def print_kind(kind: Kind) -> None:
    click.secho(f"{kind.name}: {kind.label}", bold=True)
    print_text(f"{_(kind.purpose)} {_(kind.procedure)}")
    click.echo()
    _print_fields(_("Header"), kind.header, kind.needs)
    for table in kind.tables:
        _print_fields(f"{table.label} {condition(table.when)}", table.fields, table.needs)
    _print_group(_("Results"), [(output.name, output.label, output.unit) for output in kind.result_specs])
    print_text(_("Every kind also takes: {fields}.").format(fields=", ".join(each.name for each in GENERAL_FIELDS)))


def print_design_kind(kind: DesignKind) -> None:
    click.secho(f"{kind.name}: {kind.label}", bold=True)
    print_text(_(kind.purpose))
    click.echo()
    _print_keys(kind.top, "")
    print_text(_("Every kind also takes: {fields}.").format(fields="name, tolerance, [targets]"))


def _print_keys(section: Section, path: str) -> None:
    heading = f"[[{path}]] " if section.repeated else f"[{path}] " if path else ""
    _print_fields(f"{heading}{section.label}", section.fields, section.needs)
    for child in section.sections:
        _print_keys(child, f"{path}.{child.name}".strip("."))


def _print_fields(title: str, fields: Iterable[Field], needs: Iterable[Either]) -> None:
    _print_group(
        title, [(field.name, field.label, holds(field), rules(field)) for field in fields], alternatives(needs)
    )


def _print_group(title: object, rows: Sequence[Sequence[object]], notes: Iterable[str] = ()) -> None:
    if rows:
        click.secho(str(title), bold=True)
        print_table(rows, indent=2)
        for note in notes:
            print_text(note, 2)
        click.echo()


def kinds_data(kinds: Iterable[Kind]) -> dict[str, Any]:
    def fields(declared: Iterable[Field]) -> list[dict[str, Any]]:
        return [
            {"name": each.name, "unit": each.unit, "required": each.required, "choices": [c.name for c in each.choices]}
            for each in declared
        ]

    return {
        "kinds": [
            {
                "kind": kind.name,
                "header": fields(kind.header),
                "tables": {table.name: fields(table.fields) for table in kind.tables},
                "results": {output.name: output.unit for output in kind.result_specs},
            }
            for kind in kinds
        ],
        "designs": list(all_design_kinds()),
    }
