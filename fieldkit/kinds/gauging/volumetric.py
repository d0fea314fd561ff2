"""A container and a stopwatch."""

import math

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, either, readings_table
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import DURATION, MASS, VOLUME
from fieldkit.core.results import ResultSpec
from fieldkit.kinds import labels
from fieldkit.kinds.checks import NOT_REPEATED, OUTLIER, SCATTERED, check_agreement, usable_rows
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.error_budget import (
    CONTAINER,
    SCATTER,
)
from fieldkit.kinds.form import Form, caution, repeats
from fieldkit.kinds.gauging.errors import (
    MASS_ACCURACY,
    SCALE,
    add_flow,
    scale_error,
)
from fieldkit.kinds.gauging.shared import FLOW_RESULT, GAUGING_POINT
from fieldkit.kinds.inputs import Inputs
from fieldkit.kinds.timed_catch import TIMING, catch_fields, container_error, timing_error
from fieldkit.methods import Floats, water
from fieldkit.methods.intervals import Uncertainty, from_half_width, larger, standard_error

STOPWATCH_ERROR = 0.4  # [s] at 95 %, for a start and a stop by hand
SHORTEST_FILL = 5.0  # [s]
MASS_AGREEMENT = 0.05

FILL_SHORT = check(
    "volumetric-fill-short",
    "warning",
    N_("The container filled in as little as {time}, so the stopwatch alone may be off by {error}."),
    N_("Use a container that takes at least {least} to fill."),
    OWN_RULE,
)
MASS_DIFFERS = check(
    "volumetric-mass-conflict",
    "warning",
    N_("The mass of a fill does not match its volume. The volume was used."),
    N_("Check the container's volume, and that its own weight was taken off."),
    OWN_RULE,
)


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    rows = inputs.rows()
    timed = rows.filled("volume", "time") | rows.filled("mass", "time")
    fills = usable_rows(rows, out, timed, "volume", "time")
    volumes = np.where(fills.filled("volume"), fills["volume"], fills["mass"] / water.DENSITY)
    times = fills["time"]
    out.add_method(
        N_("Flow is total volume over total time. The repeats are taken to scatter by no less than {stopwatch}."),
        stopwatch=Amount(STOPWATCH_ERROR, "s"),
    )
    budget = {SCATTER: _random_error(volumes, times), TIMING: timing_error(inputs, out).scaled(1 / times.mean())}
    if (measured := fills.filled("volume")).any():
        budget[CONTAINER] = container_error(inputs, out).scaled(volumes[measured].sum() / volumes.sum())
    if not measured.all():
        scale = scale_error(inputs, out)
        budget[SCALE] = scale.scaled(volumes[~measured].sum() / volumes.sum())
    add_flow(out, volumes.sum() / times.sum(), budget)
    out.add_result("repeats", len(fills))
    out.detail = volumes / times, fills.row_numbers.tolist()

    check_agreement(fills, volumes / times, "L/s", out)
    if (differs := np.abs(fills["mass"] / water.DENSITY / volumes - 1) > MASS_AGREEMENT).any():
        out.add_finding(MASS_DIFFERS, fills.row_numbers[differs])
    if (short := times < SHORTEST_FILL).any():
        out.add_finding(
            FILL_SHORT,
            fills.row_numbers[short],
            time=Amount(times.min(), "s"),
            error=Amount(STOPWATCH_ERROR / times.min(), "%"),
            least=Amount(SHORTEST_FILL, "s"),
        )


def _random_error(volumes: Floats, times: Floats) -> Uncertainty:
    """The ratio's relative standard error; a few fills that happen to agree cannot beat the stopwatch."""
    scatter = standard_error(volumes / volumes.mean() - times / times.mean())
    stopwatch = from_half_width(STOPWATCH_ERROR / times.mean() / math.sqrt(len(times)))
    return larger(scatter, stopwatch)


FORM = Form(
    suggested={"volume": "previous(volume)"},
    terms={"caught": f"first(volume, mass / {water.DENSITY})"},
    results={"flow": "sum(caught + 0 * time) / sum(time + 0 * caught)"},
    cautions=(
        *repeats("caught / time"),
        caution(f"min(time) < {SHORTEST_FILL}", N_("The container fills too fast to time. Use a larger one.")),
    ),
)

KIND = Kind(
    name="volumetric",
    label=Label("Volumetric gauging", "Aforo volumétrico"),
    purpose=N_("A small flow, from the time it takes to fill a container."),
    procedure=N_(
        "Catch the whole flow in a container of known volume, or weigh it, and time the fill. Repeat 3 to 5 times."
    ),
    header=(
        GAUGING_POINT,
        *catch_fields(N_("If blank, ±5 % for a bucket's nominal volume, or ±1 % for a calibrated container.")),
        MASS_ACCURACY,
    ),
    tables=(
        readings_table(
            Field("volume", labels.VOLUME, VOLUME, "L", above=0, usual=(0.01, 1e6), shared_by="time"),
            Field(
                "mass",
                Label("Mass", "Masa"),
                MASS,
                "kg",
                above=0,
                usual=(0.01, 2000),
                hint=N_("Of the water alone, without the container."),
            ),
            Field(
                "time",
                labels.TIME,
                DURATION,
                "s",
                repeats=True,
                required=True,
                above=0,
                usual=(1, 86400),
                shared_by="volume",
            ),
            needs=(either("volume", "mass"),),
        ),
    ),
    result_specs=(
        FLOW_RESULT,
        ResultSpec("repeats", Label("Repeats", "Repeticiones")),
    ),
    checks=(MASS_DIFFERS, SCATTERED, FILL_SHORT, OUTLIER, NOT_REPEATED),
    evaluate=evaluate,
    form=FORM,
)
