"""The water and money at stake, at a site and over the campaign."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from fieldkit.core.grouping import group_by
from fieldkit.core.language import N_, _
from fieldkit.core.results import Result
from fieldkit.core.spelling import folded
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Block, Text, Tile, Tiles, joined, paragraph
from fieldkit.report.parts import outcomes
from fieldkit.report.parts.layout import counted

WATER, MONEY = "water_saving", "money_saving"


def site_savings(trials: Iterable[Evaluation]) -> list[Result]:
    """Those of one trial, the latest, since each survey of a site prices its whole area. Of one day's, the first."""
    priced = [each for each in trials if {WATER, MONEY} & set(each.results) and not _in_doubt(each)]
    chosen = max(priced, key=lambda each: (WATER in each.results, str(each.trial.date or "")), default=None)
    return [chosen.results[name] for name in (WATER, MONEY) if name in chosen.results] if chosen else []


def _in_doubt(evaluation: Evaluation) -> bool:
    return evaluation.verdict == "in-doubt" or any(each.in_doubt for each in evaluation.results.values())


def at_stake(trials: Iterable[Evaluation]) -> Text:
    amounts = (outcomes.result_text(each.worded).text for each in site_savings(trials) if each.value > 0)
    return Text(joined(*(each.replace(" ", "\N{NO-BREAK SPACE}") for each in amounts), separator=", "))


def total_blocks(worst_first: Sequence[Evaluation]) -> Iterator[Block]:
    """Water over all sites, and money in each currency. Money whose currency is not named is not added up."""
    sites = group_by(worst_first, lambda each: folded(each.trial.site or ""))
    found = [each for trials in sites.values() for each in site_savings(trials) if each.value > 0]
    alike = group_by((each for each in found if each.unit), lambda each: (each.spec.name, each.unit))
    if any(len(results) > 1 for results in alike.values()):
        yield Tiles([_total(alike[key]) for key in sorted(alike, key=lambda key: (key[0] != WATER, key[1]))])


def _total(results: Sequence[Result]) -> Tile:
    """The sites were measured apart, so their intervals join in quadrature, if each has one."""
    value = sum(each.value for each in results)
    total = replace(results[0], value=value, low=None, high=None)
    if all(each.estimate.half_width for each in results):
        down, up = (math.hypot(*(each.estimate.reaches[side] for each in results)) for side in (0, 1))
        total = replace(total, low=value - down, high=value + up)
    water = N_("Water at stake each season, at {count} {count:site|sites}")
    money = N_("Money at stake each season, at {count} {count:site|sites}")
    return replace(outcomes.tile(total), label=counted(water if total.spec.name == WATER else money, len(results)))


def assumption_blocks(trials: Iterable[Evaluation]) -> Iterator[Block]:
    if any(WATER in each.results and each.results[WATER].value > 0 for each in trials):
        assumed = _(
            "The water and money at stake are saved only if the field is now irrigated long enough for its driest "
            "quarter. If it is not, the gain is a crop that no longer goes short of water."
        )
        yield paragraph(assumed, small=True)
