"""The water, energy and money at stake."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fieldkit.core.display import Amount, number
from fieldkit.core.language import N_, _, unit_system
from fieldkit.core.messages import Message
from fieldkit.core.quantities import from_si
from fieldkit.core.verdicts import TrialVerdict
from fieldkit.designs.site.results import MAY_NOT_PAY, OPEN_ENDED
from fieldkit.kinds.declaration import Evaluation
from fieldkit.methods.intervals import Estimate
from fieldkit.report.content import Block, Heading, Table, Text, Tiles, cells, joined, paragraph
from fieldkit.report.farm.visit import Visit
from fieldkit.report.parts.outcomes import result_text, tile
from fieldkit.report.parts.typography import non_breaking

_CAVEATS = (OPEN_ENDED, MAY_NOT_PAY)
SAVINGS = {
    "water_saving": N_("Water"),
    "energy_saving": N_("Energy"),
    "money_saving": N_("Money"),
    "payback": N_("Seasons to pay back"),
}


def saving_blocks(visit: Visit) -> Iterator[Block]:
    settled = [each for each in visit.present if each.verdict is not TrialVerdict.IN_DOUBT]
    priced = [each for each in settled if SAVINGS.keys() & each.results]
    saving = [each for each in priced if any(each.results[name].value for name in SAVINGS.keys() & each.results)]
    if saving:
        yield Heading(_("What can be saved in a season"), 1)
        yield _figures(saving)
        yield paragraph(non_breaking(joined(*_assumptions(saving), separator=" ")))
    elif priced:
        yield Heading(_("What can be saved in a season"), 1)
        yield paragraph(_("The system already does as well as can be expected, so these tests show nothing to save."))
    elif uneven := next((each for each in settled if "du" in each.results and each.results["du"].value > 0), None):
        text = N_("For the driest quarter to get what it needs, the whole field must be given {extra} more than that.")
        du = uneven.results["du"].si
        extra = (du if du.low else Estimate(du.value)).map(lambda each: 1 / each - 1)
        told = joined(visit.name(uneven), Message(text, extra=Amount(extra, "%")), separator=": ")
        yield Heading(_("What uneven watering costs"), 1)
        yield paragraph(non_breaking(joined(told, _driest_quarter(), separator=" ")))


def _figures(saving: Sequence[Evaluation]) -> Block:
    names = [name for name in SAVINGS if any(name in each.results and each.results[name].value for each in saving)]
    if len(saving) == 1:
        return Tiles([replace(tile(saving[0].results[name]), label=_(SAVINGS[name])) for name in names])
    rows = [
        cells(each.trial.name, *(result_text(each.results[n].worded) if n in each.results else Text("") for n in names))
        for each in saving
    ]
    return Table([_("Test"), *(_(SAVINGS[name]) for name in names)], rows)


def _assumptions(saving: Sequence[Evaluation]) -> Iterator[object]:
    fields = [each for each in saving if "water_saving" in each.results]
    if fields and (farm := fields[0].farm):
        text = N_("This is what raising the DU to {du} would save on {area}.")
        yield Message(text, du=Amount(farm.attainable_du or 1.0, "%"), area=farm.shown("area"))
        if len(fields) == 1 and unit_system() == "us":
            gallons = from_si(fields[0].results["water_saving"].si.value, "gal")
            yield Message(N_("That is about {millions} million gallons."), millions=number(gallons / 1e6, 2))
        if len(fields) > 1:
            yield _("Each test of the field is taken to stand for all of that area, so do not add them up.")
        if fields[0].trial.kind == "furrow":
            yield _("Whatever is saved in runoff comes on top of it.")
        yield _driest_quarter()
    yield from dict.fromkeys(each.text for test in saving for each in test.findings if each.check in _CAVEATS)
    if len(fields) < len(saving):
        yield _("For the pump, the saving is what one in good condition would not use in lifting the same water.")


def _driest_quarter() -> str:
    return _(
        "Better uniformity saves water only if you now irrigate long enough for the driest quarter. "
        "If you do not, what you gain is a crop that no longer goes short."
    )
