"""The flows of installed emitters, sampled across a block."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Choice, Field, either, readings_table
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import CHOICE, COUNT, FLOW, to_si
from fieldkit.core.results import RatingScale, ResultSpec
from fieldkit.kinds import labels
from fieldkit.kinds.checks import OUTLIER, flag_outliers, usable_rows
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.emitters import discharge, repeats, sample_limits, survey_errors, variation_parts
from fieldkit.kinds.emitters.places import places_of
from fieldkit.kinds.error_budget import LARGEST_ERROR
from fieldkit.kinds.fields import pressure_field
from fieldkit.kinds.form import Form, caution, in_step, too_few
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.kinds.uniformity import CU, DU
from fieldkit.methods import Floats, Mask
from fieldkit.methods.block_trend import median
from fieldkit.methods.intervals import Estimate, mean_of
from fieldkit.methods.outliers import find_outliers
from fieldkit.methods.series import range_variation
from fieldkit.methods.whole_block import Blocks, Places, block_cu, block_cv, block_du, draw_blocks

CLOGGED_BELOW = 0.5  # of the median flow
OUTLYING_GAP = 0.25  # of the median flow
USUAL_SAMPLE = 16
LOWEST_GOOD_DU = 0.80
MOST_HEAD_VARIATION = 0.20  # it moves the flow of a turbulent emitter by 10 %
USUAL_FLOW = (0.1, 20_000)  # [L/h], from tape to sprinklers

DU_CLASSES = RatingScale(
    (
        (0.70, Label("poor", "deficiente")),
        (LOWEST_GOOD_DU, Label("fair", "regular")),
        (0.90, Label("good", "buena")),
        (math.inf, Label("excellent", "excelente")),
    ),
    N_("The customary classes, credited to Merriam and Keller (1978)"),
    ends_inclusive=False,
)

CLOGGED = check(
    "emitter-clogged",
    "warning",
    N_(
        "{count} of {total} {total:emitter|emitters} {count:is|are} clogged, giving less than half the typical flow "
        "({dry} completely dry)."
    ),
    N_("Clean or replace the clogged emitters, flush the laterals and check the filter."),
    OWN_RULE,
    fault=True,
)
LOW = check(
    "emitter-low",
    "warning",
    N_(
        "{count} of {total} {total:emitter|emitters} {count:gives|give} far less than the rest: {low}, compared with a "
        "typical {typical}."
    ),
    N_("Check the weak emitters for clogging, and their laterals for a kink or a leak."),
    OUTLIER.source,
    fault=True,
)
ALL_DRY = check(
    "survey-dry",
    "error",
    N_("No emitter gave any water, so the uniformity cannot be calculated."),
    N_("Check that the block was running, and repeat the survey."),
)
SMALL_SAMPLE = check(
    "survey-small",
    "warning",
    N_("Only {count} {count:emitter was|emitters were} measured, too few to represent a block."),
    N_("Measure at least {least}: four along each of four laterals, from the nearest to the farthest."),
    OWN_RULE,
)
REPEATED_PLACE = check(
    "emitter-repeated",
    "note",
    N_("The same lateral and emitter appear more than once; each reading counts as one emitter."),
    N_(
        "Correct the numbers if they are a mistake. If they are repeats of one emitter, number them in the Repeat "
        "column."
    ),
)
UNEVEN = check(
    "survey-uneven",
    "warning",
    N_("The quarter of the emitters that give the least water deliver only {du} of the average flow."),
    N_(
        "Measure the pressure at the start and end of several laterals. If it is even, clean or replace the weak "
        "emitters; if not, correct the pressure first."
    ),
    DU_CLASSES.source,
    fault=True,
)
HEADS_UNEVEN = check(
    "survey-heads-uneven",
    "warning",
    N_("The pressure at the emitters ranges from {low} to {high}, a variation of {variation}."),
    N_(
        "Even out the pressure with regulators, shorter laterals or larger pipes, unless the emitters are "
        "pressure-compensating."
    ),
    OWN_RULE,
    fault=True,
)


@dataclass(frozen=True)
class Survey:
    """`rows` and `flows` have one item for each emitter."""

    rows: Rows
    flows: Floats
    places: Places
    catch_error: float  # relative, of one flow
    inlet_head: float | None
    inflow: float | None
    clogged: Mask
    doubtful: Mask
    first_lateral: int = 1  # the number from which the sheet counts them: 0 or 1
    first_emitter: int = 1


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    catches = usable_rows(inputs.rows(), out, discharge.has_flow(inputs.rows()), "flow", "volume", "time")
    rows, flows = repeats.average_repeats(catches, discharge.flows_of(catches, out, "L/h"), out)
    places, catch_error = places_of(rows), survey_errors.catch_error(catches, len(flows))
    blocks = draw_blocks(flows, places, catch_error)
    out.add_result("emitters", len(flows))
    survey_errors.add_mean_flow(inputs, rows, flows, blocks, out)
    if not flows.any():
        raise FindingError(ALL_DRY)
    out.add_result("min_flow", flows.min())
    out.add_result("max_flow", flows.max())
    du = _add_uniformity(flows, blocks, out) if len(flows) > 1 else None
    if len(flows) < USUAL_SAMPLE:
        out.add_finding(SMALL_SAMPLE, count=len(flows), least=USUAL_SAMPLE)
    clogged, doubtful = _check_flows(rows, flows, out)
    if du and blocks:
        sample_limits.flag_sample_limits(len(flows), du, DU_CLASSES, not clogged.any(), out)
    firsts = _first_number(inputs, "lateral"), _first_number(inputs, "emitter")
    gauged = inputs.get("inlet_head"), inputs.get("inflow")
    out.detail = Survey(rows, flows, places, catch_error, *gauged, clogged, doubtful, *firsts)
    _check_heads(rows, out)
    variation_parts.split_by_heads(flows, rows["head"], places, catch_error, clogged | doubtful, out)
    _check_places(rows, out)


def _first_number(inputs: Inputs, name: str) -> int:
    """A 0 that was set aside, or has no flow, still shows how the others are numbered."""
    entries = (reading.entries.get(name) for _table, reading in inputs.trial.readings())
    return 0 if any(entry and entry.value == 0 for entry in entries) else 1


def _add_uniformity(flows: Floats, blocks: Blocks | None, out: Evaluation) -> Estimate:
    """Returns DU, whose class is the survey's. The classes of CV are for new emitters at one head."""
    cv, du = block_cv(flows, blocks), block_du(flows, blocks)
    out.add_result("cv", cv)
    out.add_result("cu", block_cu(flows, blocks))
    out.add_result("du", du, scale=DU_CLASSES)
    out.add_result("us", cv.map(lambda value: 1 - value))
    out.add_method(
        N_(
            "CV is the standard deviation (n − 1) of the flows over their mean, and Us = 1 − CV. "
            "CU = 1 − Σ|q − mean| / Σq (Christiansen 1942). DU is the mean of the lowest quarter over the mean of all. "
            "The values are those of the readings. The intervals are for the whole block: they come from seeded draws "
            "of a trend over the places, a scatter about it less the error of the catch, and a clogged share."
        )
    )
    if round(du.value, 12) < LOWEST_GOOD_DU:
        out.add_finding(UNEVEN, du=Amount(du, "%"))
    return du


def _check_flows(rows: Rows, flows: Floats, out: Evaluation) -> tuple[Mask, Mask]:
    typical = median(flows[flows > 0])
    clogged = flows < CLOGGED_BELOW * typical * (1 - 1e-9)
    if clogged.any():
        out.add_finding(
            CLOGGED, rows.row_numbers[clogged], count=clogged.sum(), total=len(flows), dry=(flows == 0).sum()
        )
    doubtful = np.zeros_like(clogged)
    doubtful[~clogged] = find_outliers(flows[~clogged], OUTLYING_GAP * typical)
    if (low := doubtful & (flows < typical)).any():  # no slip: it is just what a survey looks for
        amounts = {"low": Amount(float(flows[low].mean()), "L/h"), "typical": Amount(typical, "L/h")}
        out.add_finding(LOW, rows.row_numbers[low], count=low.sum(), total=len(flows), **amounts)
    clogged, doubtful = clogged | low, doubtful & ~low
    flag_outliers(rows.row_numbers, doubtful, flows, typical, "L/h", out)
    if not rows.has("flow") and not to_si(USUAL_FLOW[0], "L/h") <= typical <= to_si(USUAL_FLOW[1], "L/h"):
        out.add_finding(discharge.CATCH_SUSPECT, flow=Amount(typical, "L/h"))
    return clogged, doubtful


def _check_heads(rows: Rows, out: Evaluation) -> None:
    heads = rows["head"][rows.filled("head")]
    if len(heads) < 2 or not heads.any():
        out.add_skipped_check(N_("the variation of pressure between emitters"), rows.label("head"))
        return
    variation = range_variation(heads)
    out.add_result("mean_head", mean_of(heads).clipped(0))
    out.add_result("head_variation", variation)
    if round(variation, 12) > MOST_HEAD_VARIATION:
        low, high = (Amount(head, "m", "psi") for head in (heads.min(), heads.max()))
        out.add_finding(HEADS_UNEVEN, low=low, high=high, variation=Amount(variation, "%"))


def _check_places(rows: Rows, out: Evaluation) -> None:
    places = [(each.row, repeats.place_of(each)) for each in rows.where(rows.filled("lateral", "emitter")).readings]
    counts = Counter(place for _row, place in places)
    if repeated := [row for row, place in places if counts[place] > 1]:
        out.add_finding(REPEATED_PLACE, repeated)


_PLACES = (
    Choice("start", Label("Start", "Inicio")),
    Choice("middle", Label("Middle", "Medio")),
    Choice("end", Label("End", "Final")),
)

_TURN = "(place - 1) % round"
FORM = Form(
    asked=("inlet_head", "lateral", "emitter"),
    minimums={"lateral": 1, "emitter": 1},
    alternatives=(either("volume + time", "flow"),),
    round=Field(
        "round",
        Label("Emitters measured on each lateral", "Emisores medidos en cada lateral"),
        COUNT,
        minimum=1,
        default=3,
        hint=N_("Each reading then proposes its lateral and emitter; change them where they are wrong."),
    ),
    suggested={
        "lateral": f"1 if place == 1 else previous(lateral) if {_TURN} > 0 "
        "else previous(lateral) + first(previous(lateral) - previous(lateral, round + 1), 1)",
        "emitter": f"first(previous(emitter, round) if place > round else {in_step('emitter')}, "
        f"'start' if place == 1 or {_TURN} == 0 "
        f"else 'end' if {_TURN} == round - 1 else 'middle' if round == 3 else blank)",
        "time": "previous(time)",
    },
    terms={"caught": "first(flow, volume / time)"},
    results={"mean_flow": "mean(caught)", "cu": "cu(caught)"},
    cautions=(
        too_few("caught", USUAL_SAMPLE),
        caution(
            f"min(caught) < {CLOGGED_BELOW} * mean(caught) or max(caught) > 2 * mean(caught)",
            N_("A reading is far from the others. Measure it again; if it holds, keep it."),
        ),
    ),
)

KIND = Kind(
    name="emitter-survey",
    label=Label("Emitter survey", "Aforo de emisores"),
    purpose=N_("The mean flow and uniformity of a drip or micro-sprinkler block."),
    procedure=N_(
        "With the block at its working pressure, note the inlet head. Catch the flow of at least 16 emitters for "
        "a measured time, spread from the first lateral to the last and from start to end. Do not skip dry ones."
    ),
    header=(
        pressure_field(
            "inlet_head",
            labels.INLET_HEAD,
            above=0,
            usual=(0.2, 100),
            hint=N_("At the block's inlet, while the emitters are measured."),
        ),
        Field(
            "inflow",
            Label("Block's inflow", "Caudal de entrada a la sección"),
            FLOW,
            "m3/h",
            us="gpm",
            above=0,
            hint=N_("From its water meter, if it has one. With a design, it shows a leak."),
        ),
        discharge.EMITTER_TYPE,
        *survey_errors.FIELDS,
    ),
    tables=(
        readings_table(
            Field(
                "lateral",
                Label("Lateral", "Lateral"),
                COUNT,
                minimum=0,
                or_text=True,
                continues=True,
                hint=N_("Counted from the inlet."),
            ),
            Field(
                "side",
                Label("Side", "Lado"),
                CHOICE,
                choices=(
                    Choice("left", Label("Left", "Izquierda")),
                    Choice("right", Label("Right", "Derecha")),
                ),
                hint=N_("Only where laterals leave the manifold on both sides; looking downstream."),
            ),
            Field(
                "emitter",
                labels.EMITTER,
                COUNT,
                minimum=0,
                or_text=True,
                choices=_PLACES,
                hint=N_("Its number along the lateral, counted from the manifold; or start, middle or end."),
            ),
            Field(
                "repeat",
                Label("Repeat", "Repetición"),
                COUNT,
                minimum=0,
                or_text=True,
                sheet_only=True,
                hint=N_("Tells apart several catches of one emitter, which are averaged."),
            ),
            *discharge.flow_fields("L/h", "mL", "min", USUAL_FLOW),
            pressure_field(
                "head", labels.HEAD, minimum=0, usual=(0.05, 100), hint=N_("At the emitter, if you have a gauge.")
            ),
            needs=(discharge.FLOW_OR_CATCH,),
            axes=("lateral", "emitter", "repeat"),
            single_pass=True,
        ),
    ),
    result_specs=(
        ResultSpec("mean_flow", Label("Mean flow", "Caudal medio"), "L/h", headline=True),
        DU,
        CU,
        ResultSpec(
            "cv",
            Label("Coefficient of variation, CV", "Coeficiente de variación, CV"),
            symbol=Label("CV", "CV"),
            headline=True,
            better="lower",
        ),
        ResultSpec(
            "us",
            Label("Statistical uniformity, Us", "Uniformidad estadística, Us"),
            "%",
            symbol=Label("Us", "Us"),
            better="higher",
        ),
        *variation_parts.PARTS,
        ResultSpec("min_flow", Label("Lowest flow", "Caudal mínimo"), "L/h"),
        ResultSpec("max_flow", Label("Highest flow", "Caudal máximo"), "L/h"),
        ResultSpec("mean_head", Label("Mean head", "Carga media"), "m", us="psi"),
        ResultSpec("head_variation", Label("Head variation", "Variación de carga"), "%"),
        ResultSpec("emitters", Label("Emitters measured", "Emisores medidos")),
    ),
    checks=(
        CLOGGED,
        LOW,
        UNEVEN,
        HEADS_UNEVEN,
        OUTLIER,
        SMALL_SAMPLE,
        *sample_limits.CHECKS,
        LARGEST_ERROR,
        REPEATED_PLACE,
        *repeats.CHECKS,
        ALL_DRY,
        discharge.FLOW_MISMATCH,
        discharge.CATCH_SUSPECT,
    ),
    evaluate=evaluate,
    surveyed=("volume", "time", "flow"),
    form=FORM,
)
