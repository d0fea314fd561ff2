"""The efficiencies that a furrow trial and a soil sampling both give, and their checks."""

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.core.results import ResultSpec

GOOD_APPLICATION = 0.65
GOOD_STORAGE = 0.90

APPLICATION_EFFICIENCY = ResultSpec(
    "application_efficiency",
    Label("Application efficiency", "Eficiencia de aplicación"),
    "%",
    headline=True,
    better="higher",
)
STORAGE_EFFICIENCY = ResultSpec(
    "storage_efficiency", Label("Storage efficiency", "Eficiencia de almacenamiento"), "%", better="higher"
)
STORED_DEPTH = Label("Depth stored", "Lámina almacenada")
APPLIED_DEPTH = Label("Depth applied", "Lámina aplicada")

UNDER_IRRIGATED = check(
    "root-zone-short",
    "warning",
    N_("The irrigation replaced {share} of the water that the root zone needed, leaving it {depth} short."),
    N_("Irrigate for longer or more often, unless the deficit is intended."),
    OWN_RULE,
    fault=True,
)
APPLICATION_SOURCE = N_("Reyna (2000), after Israelsen: 65 % is good for surface irrigation")


EROSION_SOURCE = N_("Marr (1967), as given by Lara Ledesma (1995), Annex A")


def check_storage(stored: float, required: float, out: Outcome) -> None:
    if stored < GOOD_STORAGE * required * (1 - 1e-9):
        out.add_finding(UNDER_IRRIGATED, share=Amount(stored / required, "%"), depth=Amount(required - stored, "mm"))
