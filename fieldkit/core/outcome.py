"""What an evaluation, a prediction or a summary comes to, and the calls that fill it in."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from fieldkit.core.findings import Check, Finding, check
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.results import Column, RatingScale, Result, ResultSpec, ResultTable
from fieldkit.methods.intervals import Estimate

OWN_RULE = N_("fieldkit's own rule")

NOT_CHECKED = check(
    "check-not-run",
    "note",
    N_("Not checked: {what}."),
    N_("To check it, record: {needs}."),
)
UNDEFINED = check(
    "result-undefined",
    "warning",
    N_("These readings give no value for: {result}."),
    N_("Look for zeros or repeated values where the readings should differ."),
)


@dataclass(kw_only=True)
class Outcome:
    result_specs: tuple[ResultSpec, ...] = field(default=(), repr=False, compare=False)
    results: dict[str, Result] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    tables: list[ResultTable] = field(default_factory=list, repr=False)
    methods: list[Message] = field(default_factory=list, repr=False)
    # What is not compared is not stored.
    detail: Any = field(default=None, repr=False, compare=False)  # the kind's own working, for its figure
    fingerprint: str = field(default="", repr=False, compare=False)  # of all that it depends on, for caches

    @property
    def has_error(self) -> bool:
        return any(finding.severity == "error" for finding in self.findings)

    @property
    def headlines(self) -> list[Result]:
        return [result for result in self.results.values() if result.spec.headline]

    @property
    def flags(self) -> list[Finding]:
        """Errors and warnings, and the symptoms under a cause; not what a likely slip would explain away."""
        asked = {each.code for each in self.findings if each.check.is_question}
        return [each for each in self.findings if each.check.severity != "note" and each.under not in asked]

    @property
    def flagged_rows(self) -> set[int]:
        return {row for finding in self.flags for row in finding.rows}

    def add_result(
        self,
        name: str,
        si: Estimate | float,
        *,
        scale: RatingScale | None = None,
        unit: str | None = None,
        in_us: tuple[float, str] | None = None,
    ) -> None:
        """Record a declared result from its SI value. `unit` and `in_us` are for a unit outside the table."""
        spec = {spec.name: spec for spec in self.result_specs}[name]
        estimate = si if isinstance(si, Estimate) else Estimate(si)
        if not math.isfinite(estimate.value):
            self.add_finding(UNDEFINED, result=spec.label)
            return
        rating = scale.rate(estimate.value) if scale else None
        converted = spec.from_si(estimate)
        if not math.isfinite(converted.half_width or 0):
            converted = Estimate(converted.value)
        self.results[name] = Result(
            spec,
            converted.value,
            spec.unit if unit is None else unit,
            converted.low,
            converted.high,
            rating,
            scale.source if scale else "",
            in_us,
            scale.spanned(estimate) if scale and converted.half_width else (),
        )

    def order_results(self) -> None:
        """As they are declared, whatever the order in which they were worked out."""
        self.results = {each.name: self.results[each.name] for each in self.result_specs if each.name in self.results}

    def add_finding(self, what: Check, rows: Iterable[int] = (), /, **values: object) -> None:
        self.findings.append(what.found(rows, **values))

    def add_skipped_check(self, what: str, *needs: object) -> None:
        """Say that a check could not run, which is not a pass. `needs` are the missing fields' labels."""
        self.add_finding(NOT_CHECKED, what=Message(what), needs=needs)

    def add_method(self, method: str, /, **values: object) -> None:
        """State a method that was used, with its equation and source."""
        self.methods.append(Message(method, **values))

    def add_table(
        self, name: str, title: str | Message, columns: Iterable[Column], rows: Iterable[Iterable[object]]
    ) -> None:
        heading = Message(title) if isinstance(title, str) else title
        # A NaN equals only itself, so all tables share one.
        cells = (
            tuple(math.nan if isinstance(each, float) and math.isnan(each) else each for each in row) for row in rows
        )
        self.tables.append(ResultTable(name, heading, tuple(columns), tuple(cells)))
