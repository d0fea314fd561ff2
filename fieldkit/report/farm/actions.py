"""What to do, in order, each with what it gains."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fieldkit.campaign import OFF_DESIGN
from fieldkit.core.display import capitalised
from fieldkit.core.grouping import group_by
from fieldkit.core.language import _
from fieldkit.designs.declaration import Prediction
from fieldkit.report.content import Remark, Text, joined
from fieldkit.report.farm.gains import UNEVEN, gains
from fieldkit.report.farm.visit import Visit
from fieldkit.report.parts.priorities import Concern
from fieldkit.report.parts.typography import non_breaking

_VAGUE = (OFF_DESIGN.code, *UNEVEN)  # they say that something is wrong, and give way to a finding that says what
MOST_TOLD = 2  # of the findings that one action answers


def actions(visit: Visit) -> list[Remark]:
    """Findings of one trial that share their advice are one action."""
    found = [each for each in visit.concerns() if is_action(each)]
    explained = {id(each.outcome) for each in found if each.finding.code not in _VAGUE}
    by_design = {each.outcome.design.name for each in found if isinstance(each.outcome, Prediction)}
    explained |= {id(each) for each in visit.present if each.design_kind == "canal" and each.design in by_design}
    told = (each for each in found if each.finding.code not in _VAGUE or id(each.outcome) not in explained)
    alike = group_by(told, lambda each: (id(each.outcome), each.finding.code, each.finding.advice))
    is_plain = all(own[0].outcome is visit.lead or isinstance(own[0].outcome, Prediction) for own in alike.values())
    return [_action(place, own, visit, is_plain) for place, own in enumerate(alike.values(), 1)]


def is_action(concern: Concern) -> bool:
    finding = concern.finding
    return concern.is_fault or finding.check.is_question or finding.severity == "error"


def _action(place: int, alike: Sequence[Concern], visit: Visit, is_plain: bool) -> Remark:
    """`is_plain` where every action is about the first page's trial, which then needs no naming."""
    outcome, finding, _notes = alike[0]
    about = "" if is_plain else visit.name(outcome)
    if isinstance(outcome, Prediction) and outcome is not visit.lead:
        about = _("In the design")
    if finding.probability is None:
        seen, why = joined(*_seen(alike), finding.advice, separator=" "), ""
    else:  # a diagnosed cause: its name, then the work, then the evidence
        about = joined(about, f"{finding.values['cause']} ({finding.values['likelihood']})")
        seen = replace(finding, values={**finding.values, "mended": ""}).advice.strip()
        why = str(finding.values["evidence"])
    gain = joined(*gains(alike, visit.farm), separator=" ")
    return Remark(
        "error" if finding.severity == "error" else "warning",
        str(place),
        non_breaking(seen),
        non_breaking(why),
        [Text(non_breaking(about))] if about else [],
        [Text(non_breaking(gain), "good")] if gain else [],
    )


def _seen(alike: Sequence[Concern]) -> Iterator[str]:
    for _outcome, finding, _notes in alike[:MOST_TOLD]:
        where = finding.where if finding.check.is_question or finding.severity == "error" else str(finding.named or "")
        yield joined(capitalised(where), finding.brief, separator=": ")
    if len(alike) > MOST_TOLD:
        yield _("The annex lists more like it.")
