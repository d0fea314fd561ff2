"""The change since the last visit."""

from collections.abc import Iterator

from fieldkit.core.language import _
from fieldkit.core.results import Result
from fieldkit.report.content import Block, Heading, Table, Text, cells, joined
from fieldkit.report.farm.verdict import main_results
from fieldkit.report.farm.visit import Visit
from fieldkit.report.parts.outcomes import result_text
from fieldkit.summaries.over_time import CHANGE, change


def change_blocks(visit: Visit) -> Iterator[Block]:
    pairs = [(before, now) for now in visit.present if (before := visit.before(now))]
    rows = []
    for before, now in pairs:
        shared = [each for each in main_results(now) if each.spec.name in before.results]
        for result in shared[: 1 if len(pairs) > 2 else 2]:
            earlier = before.results[result.spec.name]
            name = joined(now.trial.name if len(pairs) > 1 else "", result.short_label, separator=": ")
            when = joined(before.trial.date, before.trial.name if before.trial.name != now.trial.name else "")
            rows.append(
                cells(name, when, result_text(earlier.worded), result_text(result.worded), _told(earlier, result))
            )
    if rows:
        yield Heading(_("Since the last visit"), 1)
        yield Table([_("Result"), _("Last visit"), _("Before"), _("Now"), CHANGE.title], rows)


def _told(before: Result, now: Result) -> Text:
    difference = change(before.estimate, now.estimate)
    if before.in_doubt or now.in_doubt or difference.low is None or difference.high is None:
        return Text(_("Cannot tell"))
    if difference.low <= 0 <= difference.high:
        return Text(_("No clear change"))
    if not now.spec.better:
        return Text(_("Higher") if difference.value > 0 else _("Lower"))
    is_better = (difference.value > 0) == (now.spec.better == "higher")
    return Text(_("Better"), "good") if is_better else Text(_("Worse"), "warning")
