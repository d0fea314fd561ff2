"""How far a water restricts irrigation: by salinity, infiltration, toxicity and clogging."""

import math
from dataclasses import dataclass

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.quantities import to_si
from fieldkit.core.results import Column, RatingScale
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.inputs import Inputs
from fieldkit.methods.water_quality import infiltration_restriction, restriction

GUIDELINES = N_("Ayers and Westcot (1985), FAO paper 29; for clogging, Nakayama and Bucks (1986)")

MODERATE = check(
    "water-restriction-moderate",
    "note",
    N_("{hazard}: the water has a slight to moderate restriction on use, due to {causes}."),
    "{remedy}",
    GUIDELINES,
)
SEVERE = check(
    "water-restriction-severe",
    "warning",
    N_("{hazard}: the water has a severe restriction on use, due to {causes}."),
    "{remedy}",
    GUIDELINES,
    fault=True,
)
CHECKS = (MODERATE, SEVERE)

DEGREES = (Label("none", "ninguna"), Label("slight to moderate", "ligera a moderada"), Label("severe", "severa"))
CLOGGING_CLASSES = RatingScale(
    ((1, Label("low", "baja")), (2, Label("moderate", "moderada")), (math.inf, Label("severe", "severa"))), GUIDELINES
)


@dataclass(frozen=True)
class Hazard:
    """`limits` gives, for a field or a result, its unit and where the restriction turns slight and then severe."""

    label: Label
    remedy: str
    limits: dict[str, tuple[str, float, float]]


SALINITY = Hazard(
    Label("Salinity", "Salinidad"),
    N_("Apply extra water to leach the salts, keep the soil drained, and choose salt-tolerant crops."),
    {"conductivity": ("dS/m", 0.7, 3)},
)
INFILTRATION = Hazard(
    Label("Loss of infiltration", "Pérdida de infiltración"),
    N_("Watch for crusting and ponding, and treat them with gypsum in the water or on the soil."),
    {},
)
SODICITY = Hazard(
    Label("Sodium build-up in the soil", "Acumulación de sodio en el suelo"),
    N_("Neutralise the bicarbonate with acid, or add gypsum."),
    {"rsc": ("meq/L", 1.25, 2.5)},
)
TOXICITY = Hazard(
    Label("Toxicity through the roots", "Toxicidad por las raíces"),
    N_("Avoid sensitive crops, such as most fruit trees, or blend with better water."),
    {"sar": ("", 3, 9), "chloride": ("meq/L", 4, 10), "boron": ("mg/L", 0.7, 3)},
)
SPRINKLING = Hazard(
    Label("Scorch or deposits under sprinklers", "Quemaduras o depósitos por aspersión"),
    N_("If sprinklers wet the leaves, run them at night."),
    {"sodium": ("meq/L", 3, math.inf), "chloride": ("meq/L", 3, math.inf), "bicarbonate": ("meq/L", 1.5, 8.5)},
)
CLOGGING = Hazard(
    Label("Clogging of drip emitters", "Taponamiento de goteros"),
    N_(
        "Flush the laterals and filter the water. Treat it with acid against scale, and oxidise any iron and manganese "
        "before the filter."
    ),
    {
        "suspended_solids": ("mg/L", 50, 100),
        "ph": ("", 7, 8),
        "tds": ("mg/L", 500, 2000),
        "iron": ("mg/L", 0.1, 1.5),
        "manganese": ("mg/L", 0.1, 1.5),
        "hydrogen_sulfide": ("mg/L", 0.5, 2),
    },
)


def rate_hazards(inputs: Inputs, out: Evaluation) -> None:
    table = []
    for hazard in (SALINITY, INFILTRATION, SODICITY, TOXICITY, SPRINKLING, CLOGGING):
        if not (rated := _infiltration(inputs, out) if hazard is INFILTRATION else _rated(hazard, inputs, out)):
            continue
        table += [(hazard.label, cause, DEGREES[degree]) for degree, cause in rated]
        worst = max(degree for degree, _cause in rated)
        if worst:
            causes = [cause for degree, cause in rated if degree == worst]
            out.add_finding(CHECKS[worst - 1], hazard=hazard.label, causes=causes, remedy=Message(hazard.remedy))
        if hazard is CLOGGING:
            out.add_result("clogging_class", worst + 1, scale=CLOGGING_CLASSES)
    columns = (Label("Hazard", "Riesgo"), Label("Measure", "Medida"), Label("Restriction", "Restricción"))
    out.add_table("restrictions", N_("Restrictions on use"), map(Column, columns), table)
    for what, names in (
        (N_("some causes of clogging"), ("ph", "suspended_solids", "iron", "manganese")),
        (N_("some causes of toxicity"), ("chloride", "boron")),
    ):
        if lacking := inputs.missing_labels(*names):
            out.add_skipped_check(what, *lacking)


def _rated(hazard: Hazard, inputs: Inputs, out: Evaluation) -> list[tuple[int, Message]]:
    rated = []
    for name, (unit, slight, severe) in hazard.limits.items():
        if result := out.results.get(name):
            label, value = result.label, result.si.value
        elif name in inputs.fields and inputs.given(name):
            label, value = inputs.fields[name].label, inputs[name]
        else:
            continue
        degree = restriction(value, to_si(slight, unit), to_si(severe, unit))
        rated.append((degree, Message("{name} {value}", name=label, value=Amount(value, unit))))
    return rated


def _infiltration(inputs: Inputs, out: Evaluation) -> list[tuple[int, Message]]:
    if not (sar := out.results.get("sar")):
        return []
    conductivity = inputs["conductivity"]
    cause = Message(N_("SAR {sar} at {conductivity}"), sar=sar.value, conductivity=Amount(conductivity, "dS/m"))
    return [(infiltration_restriction(sar.value, conductivity), cause)]
