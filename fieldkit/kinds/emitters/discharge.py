"""What calibrations and surveys share: a flow read directly or as a timed catch, and the classes of its CV."""

import math

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Choice, Field, either
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.core.quantities import CHOICE, DURATION, FLOW, HEAD, VOLUME, from_si, to_si
from fieldkit.core.results import RatingScale
from fieldkit.kinds import labels
from fieldkit.kinds.inputs import Rows
from fieldkit.methods import Floats, Mask

ROUNDING_ALLOWED = 0.03

FLOW_MISMATCH = check(
    "flow-mismatch",
    "warning",
    N_("The flow written is {written}, but the volume and time give {caught}, which was used."),
    N_("Find which of the three was mistyped."),
    OWN_RULE,
)
CATCH_SUSPECT = check(
    "catch-unit-suspect",
    "warning",
    N_("The volumes and times give flows near {flow}, which no such device delivers."),
    N_("Check that the unit written is the one that was measured."),
    OWN_RULE,
)

FLOW_OR_CATCH = either("flow", "volume + time")
EMITTER_TYPE = Field(
    "emitter_type",
    Label("Emitter type", "Tipo de emisor"),
    CHOICE,
    default="point",
    choices=(
        Choice("point", Label("Point source", "Puntual")),
        Choice("line", Label("Line source (tape)", "Lineal (cinta)")),
    ),
)

_UNACCEPTABLE = Label("unacceptable", "inaceptable")
CV_CLASSES = {
    "point": RatingScale(
        (
            (0.05, Label("excellent", "excelente")),
            (0.07, Label("average", "normal")),
            (0.11, Label("marginal", "marginal")),
            (0.15, Label("poor", "deficiente")),
            (math.inf, _UNACCEPTABLE),
        ),
        N_("Rodrigo et al. (1992), as given by Vázquez-Fernández and Sifuentes-Cabrera (2001)"),
    ),
    "line": RatingScale(
        ((0.10, Label("good", "bueno")), (0.20, Label("fair", "regular")), (math.inf, _UNACCEPTABLE)),
        N_("Reyna (2000), table 15"),
    ),
}


def flow_fields(flow_unit: str, volume_unit: str, time_unit: str, usual_flow: tuple[float, float]) -> tuple[Field, ...]:
    return (
        Field("flow", labels.FLOW, FLOW, flow_unit, minimum=0, usual=usual_flow),
        Field(
            "volume",
            labels.VOLUME,
            VOLUME,
            volume_unit,
            minimum=0,
            shared_by="time",
            hint=N_("Write 0 where nothing flows; leave it blank only where it was not measured."),
        ),
        Field("time", labels.TIME, DURATION, time_unit, above=0, shared_by="volume"),
    )


def has_flow(rows: Rows) -> Mask:
    return rows.filled("flow") | rows.filled("volume", "time")


def flows_of(rows: Rows, out: Outcome, unit: str) -> Floats:
    """Each reading's flow. A catch is the raw reading, so it wins over a flow worked out beside it."""
    caught, written = rows["volume"] / rows["time"], rows["flow"]
    for at in np.flatnonzero(np.abs(caught - written) > ROUNDING_ALLOWED * np.fmax(caught, written)):
        out.add_finding(
            FLOW_MISMATCH, [rows.row_numbers[at]], written=Amount(written[at], unit), caught=Amount(caught[at], unit)
        )
    return np.where(np.isnan(caught), written, caught)


def k_in_us(exponent: float, flow_unit: str) -> tuple[float, str]:
    """The factor from k in L/h at 1 m of head to k in `flow_unit` at 1 psi, and that unit."""
    return from_si(to_si(1.0, "L/h"), flow_unit) * HEAD.to_si(1.0, "psi") ** exponent, f"{flow_unit}/psi^x"
