"""Methods and sources, each stated once and cited by its tag."""

from collections import Counter
from collections.abc import Iterator, Sequence

from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.designs import all_design_kinds
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds import all_kinds
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Block, Entries, Heading, Text, paragraph
from fieldkit.report.parts.typography import non_breaking

# Each under the name by which the declarations of methods and sources cite it, in English.
PUBLICATIONS = {
    "Aguilar": "Aguilar Pesantes, A. (1998). Diseño del sistema de riego de la zona de Daular. ESPOL.",
    "Lara Ledesma": "Lara Ledesma, B. (1995). Estudio hidráulico de un tanque de descargas intermitentes. UNAM.",
    "Honduran manual": N_(
        "Honduran manual: the annexes of a manual on small irrigation systems in Honduras. "
        "The copy consulted has no title page."
    ),
    "Reyna": "Reyna Cepeda, T. (2000). Descripción y metodología de diseño de los sistemas de riego. UAAAN.",
    "Sifuentes-Cabrera": (
        "Vázquez-Fernández, E., & Sifuentes-Cabrera, M. (2001). Modelo matemático para el diseño de sistemas de "
        "riego tecnificado de baja carga en parcelas pequeñas."
    ),
}


class References:
    """The methods of these outcomes are numbered by topic; sources are numbered as they are cited.

    A wording that is one outcome's own, such as its fitted curve, gets no number and is given in place.
    """

    def __init__(self, outcomes: Sequence[Outcome] = ()) -> None:
        ordered = sorted(outcomes, key=lambda outcome: _topic(outcome)[0])
        stated = [(_topic(each)[1], method.template, str(method)) for each in ordered for method in each.methods]
        uses = Counter(text for _name, _template, text in stated)
        wordings = Counter(template for template, _text in {each[1:] for each in stated})
        self._templates = list(wordings)
        self._methods: dict[str, int] = {}
        self._topics: dict[str, list[tuple[str, str, str]]] = {}
        self._sources: dict[str, int] = {}
        for topic, template, text in stated:
            if text not in self._methods and (uses[text] > 1 or wordings[template] == 1):
                number = self._methods[text] = len(self._methods) + 1
                self._topics.setdefault(topic, []).append((f"method-{number}", f"M{number}", non_breaking(text)))

    def method(self, method: Message) -> Text:
        number = self._methods.get(str(method))
        return Text(f"M{number}", link=f"method-{number}") if number else Text(non_breaking(str(method)))

    def source(self, source: str) -> Text:
        number = self._sources.setdefault(source, len(self._sources) + 1)
        return Text(f"[{number}]", link=f"source-{number}")

    def sources(self) -> Entries:
        return Entries(
            [(f"source-{number}", f"[{number}]", non_breaking(_(text))) for text, number in self._sources.items()]
        )

    def sections(self) -> Iterator[Block]:
        yield Heading(_("Methods"), 1, "methods", listed=True)
        yield paragraph(
            _(
                "The range after a number is its 95 % interval: 19 out of 20 ranges calculated this way contain the "
                "true value. Numbers are rounded to the digits that the interval supports."
            )
        )
        yield from (Entries(entries, topic) for topic, entries in self._topics.items())
        if self._sources:
            yield Heading(_("Sources of limits and classes"), 1, "sources", listed=True)
            yield self.sources()
        declared = " ".join([*self._templates, *self._sources])  # with no translation and no user's text in them
        if publications := [_(reference) for name, reference in PUBLICATIONS.items() if name in declared]:
            yield Heading(_("Main publications"), 1, "publications", listed=True)
            yield from map(paragraph, publications)


def _topic(outcome: Outcome) -> tuple[tuple[int, int], str]:
    """Where its methods stand among the others, and under what title."""
    if isinstance(outcome, Evaluation):
        kind = outcome.trial.kind
        return (0, list(all_kinds()).index(kind)), str(all_kinds()[kind].label)
    if isinstance(outcome, Prediction):
        kinds, kind = all_design_kinds(), outcome.design.kind
        return (1, list(kinds).index(kind)), f"{_('Design')}: {kinds[kind].label}"
    return (2, 0), _("Trials side by side")
