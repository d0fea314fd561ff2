"""One line a site, worst first: the trial that speaks for it, and the first thing to do there."""

from collections.abc import Sequence
from dataclasses import dataclass

from fieldkit.campaign import OFF_DESIGN
from fieldkit.core.grouping import group_by
from fieldkit.core.language import N_, _
from fieldkit.core.results import Result
from fieldkit.core.verdicts import TrialVerdict
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Table, Text, cells, joined
from fieldkit.report.parts import outcomes, savings
from fieldkit.report.parts.actions import SHORT_ACTIONS
from fieldkit.report.parts.layout import Layout, counted
from fieldkit.report.parts.priorities import concerns, first_miss, shortfall
from fieldkit.report.parts.typography import non_breaking

FAULTY = (TrialVerdict.MISSES_DESIGN, TrialVerdict.NEEDS_MENDING)
UNSETTLED = (TrialVerdict.IN_DOUBT, TrialVerdict.ERROR, TrialVerdict.TOO_CLOSE, TrialVerdict.CHECK_MEASUREMENT)

_ACTIONS = {
    TrialVerdict.IN_DOUBT: N_("Check the reading in doubt"),
    TrialVerdict.ERROR: N_("Correct the field sheet"),
    TrialVerdict.TOO_CLOSE: N_("Take more readings"),
    TrialVerdict.CHECK_MEASUREMENT: N_("Review or repeat the test"),
}


@dataclass(frozen=True)
class SiteLine:
    """A site's trials, worst first; or, where `site` is empty, a trial that has a line to itself."""

    site: str
    trials: Sequence[Evaluation]

    @property
    def worst(self) -> Evaluation:
        return self.trials[0]


def site_lines(present: Sequence[Evaluation]) -> list[SiteLine]:
    """A trial with no site has its own line, and so has each trial where all are of one site."""
    several = len({each.trial.site or "" for each in present}) > 1
    ordered = sorted(present, key=_urgency)
    groups = group_by(ordered, lambda each: (several and each.trial.site) or id(each))
    return [SiteLine(key if isinstance(key, str) else "", trials) for key, trials in groups.items()]


def _urgency(evaluation: Evaluation) -> tuple[int, float]:
    """Faults, then what is not settled, then the rest; each by how far it falls short."""
    verdict = evaluation.verdict
    rank = -1 if verdict in FAULTY else UNSETTLED.index(verdict) if verdict in UNSETTLED else len(UNSETTLED)
    return rank, -shortfall(evaluation)


def site_table(lines: Sequence[SiteLine], layout: Layout) -> Table:
    """A column that would be blank is left out."""
    named = {bool(line.site) for line in lines}
    first = _("Site or trial") if len(named) > 1 else _("Site") if True in named else _("Trial")
    columns = {
        first: [_name(line, layout) for line in lines],
        _("What was tested"): [_tested(line) for line in lines],
        _("Main result"): [_main_result(line.worst) for line in lines],
        _("Verdict"): [outcomes.verdict_text(line.worst) for line in lines],
        _("First step"): [Text(_first_step(line.worst, layout)) for line in lines],
        _("At stake each season"): [savings.at_stake(line.trials) for line in lines],
    }
    kept = {title: column for title, column in columns.items() if any(cell.text for cell in column)}
    return Table(list(kept), [cells(*row) for row in zip(*kept.values(), strict=True)])


def _name(line: SiteLine, layout: Layout) -> Text:
    trial = layout.link(line.worst)
    return Text(line.site or trial.text, link=trial.link)


def _tested(line: SiteLine) -> Text:
    others = len(line.trials) - 1
    rest = counted(N_("+ {count} {count:trial|trials}"), others) if others else ""
    return Text(str(find_kind(line.worst.trial.kind).label), aside=rest)


def _main_result(evaluation: Evaluation) -> Text:
    """DU where it has a class; or else the result that misses the design, or the first headline."""
    du, miss = evaluation.results.get("du"), first_miss(evaluation)
    if du and du.rating:
        return _with_class(du)
    if miss:
        return Text(_stated(miss.result), aside=_("design: {goal}").format(goal=non_breaking(miss.row()[2].value)))
    shown = evaluation.headlines or list(evaluation.results.values())
    return _with_class(shown[0]) if shown else Text(_("No results"))


def _with_class(result: Result) -> Text:
    """A line has no room to list three classes that the interval reaches into."""
    is_open = result.rating_text and len(result.ratings) > 2 and not result.in_doubt
    rating = _("{rating} (approx.)").format(rating=result.rating) if is_open else result.rating_text
    return Text(joined(_stated(result), rating, separator=", "))


def _stated(result: Result) -> str:
    return f"{result.short_label} {outcomes.result_text(result.worded, tied=True).text}"


def _first_step(evaluation: Evaluation, layout: Layout) -> str:
    if evaluation.verdict not in FAULTY:
        return _(_ACTIONS[evaluation.verdict]) if evaluation.verdict in _ACTIONS else ""
    faults = [each.finding for each in concerns([evaluation]) if each.is_fault and each.finding.check != OFF_DESIGN]
    if faults:
        return _(SHORT_ACTIONS[faults[0].code]) if faults[0].code in SHORT_ACTIONS else faults[0].advice
    # A canal's leak is found on its design, which joins the gaugings.
    designs = (each for each in layout.predictions if each.design.name == evaluation.design)
    known = (SHORT_ACTIONS[code] for each in concerns(designs) if (code := each.finding.code) in SHORT_ACTIONS)
    return _(next(known, N_("Find out why it misses its design")))
