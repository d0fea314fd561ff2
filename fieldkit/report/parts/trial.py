"""What is known of a trial besides its readings."""

from collections.abc import Iterator

from fieldkit.core.fields import GENERAL_FIELDS, by_name
from fieldkit.core.language import _
from fieldkit.core.trial import Trial
from fieldkit.kinds import find_kind
from fieldkit.report.content import Block, Facts, Text, joined, paragraph
from fieldkit.report.parts.readings import header_facts


def description(trial: Trial) -> str:
    return joined(find_kind(trial.kind).label, trial.site if trial.site != trial.name else "", trial.date)


def fact_blocks(trial: Trial, *more: tuple[str, Text]) -> Iterator[Block]:
    located = trial.latitude is not None and trial.longitude is not None
    general = {
        str(by_name(GENERAL_FIELDS)["operator"].label): trial.operator,
        _("Location"): f"{trial.latitude:.5f}, {trial.longitude:.5f}" if located else "",
        _("File"): trial.place,
    }
    yield Facts([*header_facts(trial), *((label, Text(value)) for label, value in general.items() if value), *more])
    if trial.notes:
        yield paragraph(trial.notes, small=True)
