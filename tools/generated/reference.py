"""docs/kinds.md and the pages under docs/kinds/."""

import re
from collections.abc import Iterable, Iterator, Sequence

import fieldkit.campaign  # noqa: F401  (it declares checks)
from fieldkit.core.discovery import declared_in
from fieldkit.core.fields import EXCLUDE, GENERAL_FIELDS, NOTE, Either, Field
from fieldkit.core.findings import CHECKS, Check
from fieldkit.designs import all_design_kinds
from fieldkit.designs.declaration import DesignKind, Section
from fieldkit.kinds import all_kinds
from fieldkit.kinds.declaration import FAMILIES, Kind
from fieldkit.report.reference import alternatives, condition, holds, rules

NOTICE = "<!-- Made from the declarations by `make generated`. -->"


def files() -> dict[str, bytes]:
    pages = {"docs/kinds.md": _index(), "docs/kinds/designs.md": _designs()}
    pages |= {f"docs/kinds/{family}.md": _family(family) for family in {kind.family for kind in all_kinds().values()}}
    return {name: ("\n\n".join(filter(None, (NOTICE, *parts))) + "\n").encode() for name, parts in pages.items()}


def _table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object]) -> str:
        return "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |"

    body = [line(row) for row in rows]
    return "\n".join([line(heading), "|---" * len(heading) + "|", *body]) if body else ""


def _fields(title: str, fields: Iterable[Field], needs: Iterable[Either] = ()) -> Iterator[str]:
    rows = (
        (f"`{each.name}`", each.label.en, each.label.es, holds(each), ". ".join(filter(None, (rules(each), each.hint))))
        for each in fields
    )
    yield _table((title, "English", "Spanish", "Holds", "Notes"), rows)
    yield from (f"{text}." for text in alternatives(needs))


def _findings(checks: Iterable[Check]) -> str:
    rows = ((f"`{each.code}`", each.severity, _without_values(each.text), each.source) for each in checks)
    return _table(("Finding", "Severity", "What it says", "Source of its limit"), rows)


def _results(kind: Kind | DesignKind) -> str:
    rows = ((f"**`{o.name}`**" if o.headline else f"`{o.name}`", o.label.en, o.unit) for o in kind.result_specs)
    return _table(("Result", "Meaning", "Unit in JSON"), rows)


def _index() -> Iterator[str]:
    for package in ("readers", "summaries"):  # importing their modules declares their checks
        declared_in(f"fieldkit.{package}", "__name__")
    kinds, designs = all_kinds().values(), all_design_kinds().values()
    yield "# Kinds"
    yield "A field's unit is its usual one; any other of the same quantity is read too. Headline results are bold."
    rows = ((f"[`{k.name}`](kinds/{k.family}.md#{k.name})", k.label.es, k.purpose) for k in kinds)
    yield _table(("Trial", "Spanish", "Gives"), rows)
    rows = ((f"[`{d.name}`](kinds/designs.md#{d.name})", d.label.es, d.purpose) for d in designs)
    yield _table(("Design", "Spanish", "Gives"), rows)
    yield "## Fields of every kind"
    yield from _fields("Header", GENERAL_FIELDS)
    yield from _fields("Column", (NOTE, EXCLUDE))
    yield "## Findings of any kind, and of trials taken together"
    own = {check.code for kind in (*kinds, *designs) for check in kind.checks}
    yield _findings(CHECKS[code] for code in sorted(CHECKS) if code not in own)


def _family(family: str) -> Iterator[str]:
    yield f"# {FAMILIES[family].en}"
    if family != "other":
        yield f"The equations and their sources are in [the methods](../methods/{family}.md)."
    for kind in all_kinds().values():
        if kind.family == family:
            yield from (f"## {kind.name}", f"{kind.purpose} {kind.procedure}")
            yield from _fields("Header", kind.header, kind.needs)
            for table in kind.tables:
                yield from _fields(
                    f"Column of {table.name} {condition(table.when)}".rstrip(), table.fields, table.needs
                )
            yield from (_results(kind), _findings(kind.checks))


def _designs() -> Iterator[str]:
    yield "# Design kinds"
    yield "[Designs](../designs.md) says how to write one; `fieldkit template --design KIND` gives one to start from."
    for kind in all_design_kinds().values():
        compared = f" Compared with: {', '.join(f'`{name}`' for name in kind.compare)}." if kind.compare else ""
        yield from (f"## {kind.name}", kind.purpose + compared)
        yield from _section(kind.top, "")
        yield from (_results(kind), _findings(kind.checks))


def _section(section: Section, path: str) -> Iterator[str]:
    heading = f"`[[{path}]]`" if section.repeated else f"`[{path}]`"
    title = (heading if section.required else f"{heading}, optional") if path else "Key"
    yield from _fields(title, section.fields, section.needs)
    for child in section.sections:
        yield from _section(child, f"{path}.{child.name}".strip("."))


def _without_values(template: str) -> str:
    """`… readings are blank`, from `{count} {count:reading is|readings are} blank`."""
    return re.sub(r"{\w+(?::[^|}]*\|([^}]*))?}", lambda hit: hit[1] or "…", template)
