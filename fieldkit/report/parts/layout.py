"""The order of a report's trials, designs and summaries, and the links to each."""

from collections.abc import Sequence

from fieldkit.campaign import Assessment
from fieldkit.core.grouping import group_by
from fieldkit.core.language import _
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.designs import all_design_kinds
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds import all_kinds
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Text, joined
from fieldkit.report.parts.trial import description
from fieldkit.summaries.headlines import natural_sort_key
from fieldkit.summaries.over_time import latest


class Layout:
    """The same trials come out in the same order, however they were loaded."""

    def __init__(self, assessment: Assessment) -> None:
        self.evaluations = sorted(assessment.evaluations, key=_trial_order)
        self.present = latest(self.evaluations)  # a trial that was repeated gives way to its repeat
        self.all_predictions = sorted(assessment.predictions, key=lambda each: natural_sort_key(each.design.name))
        # A site's record speaks through its trials' results, so it gets a section only if something is wrong with it.
        self.predictions = [each for each in self.all_predictions if each.design.kind != "site" or each.flags]
        self.summaries = sorted(
            assessment.summaries, key=lambda each: (bool(each.site), natural_sort_key(each.site or ""), str(each.title))
        )
        self.withdrawn = assessment.withdrawn
        self.sites = group_by(self.evaluations, lambda each: each.trial.site or "")
        self._links: dict[int, Text] = {}
        namesakes = group_by(self.evaluations, lambda each: each.trial.name)
        telling = {name: _differences(trials) for name, trials in namesakes.items()}
        for place, evaluation in enumerate(self.evaluations, 1):
            trial = evaluation.trial
            name = joined(trial.name, *(getattr(trial, key) for key in telling[trial.name]))
            self._links[id(evaluation)] = Text(name, link=f"trial-{place}")
        for place, prediction in enumerate(self.predictions, 1):
            name = _('Design "{design}"').format(design=prediction.design.name)
            self._links[id(prediction)] = Text(name, link=f"design-{place}")
        for place, summary in enumerate(self.summaries, 1):
            self._links[id(summary)] = Text(joined(summary.title, summary.site), link=f"summary-{place}")

    @property
    def outcomes(self) -> list[Outcome]:
        return [*self.evaluations, *self.predictions, *self.summaries]

    def link(self, outcome: Outcome) -> Text:
        return self._links[id(outcome)]

    def links(self, outcomes: Sequence[Outcome], most: int) -> list[Text]:
        """The first few, and a count of the rest."""
        rest = [Text(more(len(outcomes) - most))] if len(outcomes) > most else []
        return [*map(self.link, outcomes[:most]), *rest]


def _differences(namesakes: Sequence[Evaluation]) -> list[str]:
    """What tells apart trials of one name."""
    return [key for key in ("site", "date") if len({getattr(each.trial, key) for each in namesakes}) > 1]


def described(outcome: Outcome) -> str:
    """Its kind, and its site and date or its file."""
    if isinstance(outcome, Prediction):
        return joined(all_design_kinds()[outcome.design.kind].label, outcome.design.source.name)
    return description(outcome.trial) if isinstance(outcome, Evaluation) else ""


def counted(sentence: str, count: int) -> str:
    return str(Message(sentence, count=count))


def more(count: int) -> str:
    return _("and {count} more").format(count=count) if count else ""


def _trial_order(evaluation: Evaluation) -> tuple[object, ...]:
    trial = evaluation.trial
    site = trial.site or ""
    kind = list(all_kinds()).index(trial.kind)
    return (not site, natural_sort_key(site), site, kind, natural_sort_key(trial.name), str(trial.date), trial.digest)
