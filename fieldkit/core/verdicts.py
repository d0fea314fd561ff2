"""The one verdict on a trial, which every page, list and document gives."""

from collections.abc import Collection
from enum import StrEnum

from fieldkit.core.comparisons import Comparison
from fieldkit.core.findings import Finding
from fieldkit.core.language import N_, _


class TrialVerdict(StrEnum):
    """The values are those of the JSON."""

    ERROR = "error"
    IN_DOUBT = "in-doubt"
    MISSES_DESIGN = "misses-design"
    NEEDS_MENDING = "needs-mending"
    TOO_CLOSE = "too-close"
    MEETS_DESIGN = "meets-design"
    CHECK_MEASUREMENT = "check-measurement"
    NO_FAULT = "no-fault"

    @property
    def text(self) -> str:
        return _(_TEXTS[self])


_TEXTS = {
    TrialVerdict.ERROR: N_("Has an error in its data"),
    TrialVerdict.IN_DOUBT: N_("In doubt until a reading is checked"),
    TrialVerdict.MISSES_DESIGN: N_("Does not meet its design"),
    TrialVerdict.NEEDS_MENDING: N_("Has a fault to fix"),
    TrialVerdict.TOO_CLOSE: N_("Too close to the design limit to tell"),
    TrialVerdict.MEETS_DESIGN: N_("Meets its design"),
    TrialVerdict.CHECK_MEASUREMENT: N_("Check the measurement"),
    TrialVerdict.NO_FAULT: N_("No fault found"),
}


def decide_verdict(findings: Collection[Finding], comparisons: Collection[Comparison], in_doubt: bool) -> TrialVerdict:
    """The first that holds. So a trial with a fault does not meet its design, however good its averages."""
    warnings = [each for each in findings if each.severity == "warning"]
    holds = {
        TrialVerdict.ERROR: any(each.severity == "error" for each in findings),
        TrialVerdict.IN_DOUBT: in_doubt,
        TrialVerdict.MISSES_DESIGN: any(each.falls_short for each in comparisons),
        TrialVerdict.NEEDS_MENDING: any(each.check.fault for each in warnings),
        TrialVerdict.TOO_CLOSE: any(each.outside and not each.favourable for each in comparisons),
        TrialVerdict.MEETS_DESIGN: bool(comparisons),
        TrialVerdict.CHECK_MEASUREMENT: bool(warnings),
    }
    return next((verdict for verdict, does in holds.items() if does), TrialVerdict.NO_FAULT)
