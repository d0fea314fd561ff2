"""The comments of a design's file, carried into the revision that its form writes."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from fieldkit.designs.declaration import Design, DesignKind, Section
from fieldkit.designs.parsing import GENERAL_KEYS, find_named
from fieldkit.designs.syntax import code_of
from fieldkit.readers.text import decoded


@dataclass
class Comments:
    """By the name of the input that they stand above or beside. A table's name is its inputs' prefix."""

    above: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    beside: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, kind: DesignKind, design: Design | None) -> "Comments":
        found, rows = cls(), Counter[str]()
        section: Section | None = kind.top
        prefix, name, waiting = "", "", list[str]()
        for line in decoded(design.source.content, strict=False).split("\n") if design else []:
            code, comment = code_of(line)
            if not code:
                waiting += [comment] if comment else []
                continue
            key = code.partition("=")[0].strip(" \t\"'")
            if heading := re.fullmatch(r"\[+([^\]=,]+)\]+", code):
                section, prefix = _table(kind.top, heading[1], rows)
                name = prefix
            elif "=" in code and section:
                declared = find_named(key, section.fields)
                name = f"{prefix}field.{declared.name if declared else GENERAL_KEYS.get(key, key)}"
            elif "=" in code:
                rows["targets"] += key != "tolerance"
                name = f"targets.{rows['targets']}.field.result" if key != "tolerance" else prefix
            found.above[name] += waiting
            waiting = []
            if comment and name in found.beside:
                found.above[name].append(comment)
            elif comment:
                found.beside[name] = comment
        found.above["end"] = waiting
        return found

    def around(self, lines: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
        """Lines, each with its input's name. Comments whose key has gone come last."""
        above, beside = dict(self.above), dict(self.beside)
        for name, line in lines:
            yield from (("", comment) for comment in above.pop(name, []))
            yield name, f"{line}  {beside.pop(name)}" if name in beside else line
        if left := [*(comment for comments in above.values() for comment in comments), *beside.values()]:
            yield from (("", line) for line in ("", *left))


def _table(top: Section, heading: str, rows: Counter[str]) -> tuple[Section | None, str]:
    """The one table that no kind declares is that of the targets."""
    section, prefix = top, ""
    for name in heading.split("."):
        if (child := find_named(name.strip(" \t\"'"), section.sections)) is None:
            return None, "targets."
        section, prefix = child, f"{prefix}{child.name}."
    rows[prefix] += 1
    return section, f"{prefix}{rows[prefix]}." if section.repeated else prefix
