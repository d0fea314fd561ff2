"""A likely slip as a question, with the results both ways. What hangs on the answer stands under it."""

from collections.abc import Callable
from dataclasses import replace

from fieldkit.core.findings import Finding, NamedReading, by_severity
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.recorded import recorded
from fieldkit.core.results import Result
from fieldkit.kinds.checks import OUTLIER
from fieldkit.kinds.declaration import Evaluation, IfCorrected
from fieldkit.kinds.slips import Slip, are_of_one_reading, find_doubts, may_be_real
from fieldkit.methods.intervals import Estimate

# Other wordings of `reading-outlier`. The brief one leaves out the results, for where a table gives them.
_ASKS = replace(OUTLIER, text="{question} {both_ways}", brief="{question}", is_question=True)
SLIP = replace(
    _ASKS, advice=N_("Check the field notes, and correct the sheet if so. Until then it counts as it is written.")
)
WILD = replace(
    _ASKS,
    advice=N_("Check the field notes or measure it again. It counts until it is corrected, or excluded with a reason."),
)
LOW = replace(
    OUTLIER,
    advice=N_("It may be real, so it counts. Look for a clog or a blocked spray there, and measure it again."),
)
LOW_SLIP = replace(
    _ASKS,
    advice=N_("Correct the sheet only if the field notes say so. Otherwise look for a clog or a blocked spray there."),
)
MOST_RESULTS = 3  # in a sentence


def ask_about_slips(out: Evaluation, own: Evaluation, complete: Callable[[Evaluation], Evaluation]) -> None:
    """`own` is `out` before its design had a say, and `complete` gives the design its say on a corrected trial."""
    if not any(each.check is OUTLIER for each in out.findings):
        return
    doubts = find_doubts(own)
    questions: list[Finding] = []
    if doubts:
        then = complete(doubts.corrected)
        heading = _heading([slip for _outlier, slip in doubts.asked])
        results = tuple(then.headlines or then.results.values())
        out.if_corrected = IfCorrected(heading, results, then.verdict.value, doubts.may_be_real)
        questions = [_question(outlier, slip, doubts.may_be_real) for outlier, slip in doubts.asked]
        questions.sort(key=lambda each: each.rows)
        questions[-1] = replace(questions[-1], values={**questions[-1].values, "both_ways": _both_ways(out)})
        asked = [outlier for outlier, _slip in doubts.asked]
        out.findings = [each for each in out.findings if not _is_among(each, asked)]
        if not doubts.may_be_real:
            _put_in_doubt(out, then)
    out.findings = by_severity([*questions, *(_never_to_exclude(each, out) for each in out.findings)])


def _heading(slips: list[Slip | None]) -> Message:
    if len(slips) > 1:
        return Message(N_("If corrected") if any(slips) else N_("Without them"))
    (slip,) = slips
    return Message(N_("With {meant}"), meant=recorded(slip.field, slip.meant)) if slip else Message(N_("Without it"))


def _is_among(finding: Finding, outliers: list[Finding]) -> bool:
    return finding.check is OUTLIER and any(are_of_one_reading(finding, each) for each in outliers)


def _never_to_exclude(finding: Finding, out: Evaluation) -> Finding:
    return replace(finding, check=LOW) if finding.check is OUTLIER and may_be_real(finding, out.trial) else finding


def _question(outlier: Finding, slip: Slip | None, is_low: bool) -> Finding:
    values = {**outlier.values, "both_ways": ""}
    if not slip:
        text = N_("Is this reading right? It gives {value}, but the others suggest {expected}.")
        return replace(outlier, check=WILD, values=values | {"question": Message(text, **outlier.values)})
    question = Message(
        N_("{field} is written as {written}, far from the other readings. Was {meant} meant?"),
        field=slip.field.label,
        written=recorded(slip.field, slip.written),
        meant=recorded(slip.field, slip.meant),
    )
    values |= {"question": question, "field": slip.field.name, "meant": slip.meant.value, "unit": slip.meant.unit}
    cell = NamedReading(slip.reading.row, slip.reading.column)
    return Finding(LOW_SLIP if is_low else SLIP, values, (cell.row,), readings=(cell,) if cell.column else ())


def _both_ways(out: Evaluation) -> Message | str:
    assert out.if_corrected
    pairs = [(out.results.get(each.spec.name), each) for each in out.if_corrected.results]
    changes = [
        Message(N_("{result} {then} instead of {now}"), result=b.short_label.lowered, then=_bare(b), now=_bare(a))
        for a, b in pairs
        if a and a.value != b.value
    ]
    text = "{heading}: {changes}."
    return Message(text, heading=out.if_corrected.heading, changes=changes[:MOST_RESULTS]) if changes else ""


def _bare(result: Result) -> object:
    return result.amount(Estimate(result.value))


def _put_in_doubt(out: Evaluation, then: Evaluation) -> None:
    """Mark the classes and comparisons that would change, and make notes of the findings that would go."""
    for name, result in out.results.items():
        meant = then.results.get(name)
        if result.rating and not (meant and (meant.rating, meant.ratings) == (result.rating, result.ratings)):
            out.results[name] = replace(result, in_doubt=True)
    for name, comparison in out.comparisons.items():
        other = then.comparisons.get(name)
        if not other or (other.verdict, other.outside) != (comparison.verdict, comparison.outside):
            out.comparisons[name] = replace(comparison, in_doubt=True)
    twins = [each if each.severity == "error" or each.check is OUTLIER else _twin(each, then) for each in out.findings]
    parents = {twin.code for twin in twins if twin and not twin.under}
    out.findings = [
        replace(each, under=(twin.under if twin.under in parents else "") if twin else OUTLIER.code)
        for each, twin in zip(out.findings, twins, strict=True)
    ]


def _twin(finding: Finding, then: Evaluation) -> Finding | None:
    """The corrected trial's like finding: of the same result, and in the same place where it has one."""
    alike = (each for each in then.findings if each.code == finding.code)
    alike = (each for each in alike if each.values.get("result") == finding.values.get("result"))
    return next((each for each in alike if not (each.rows and finding.rows) or are_of_one_reading(each, finding)), None)
