"""A current meter at verticals across a canal or a stream."""

from fieldkit.core.fields import Choice, Field, either, readings_table
from fieldkit.core.language import N_, Label
from fieldkit.core.quantities import AREA, CHOICE, DURATION, FLOW, LENGTH, NUMBER, RATIO, ROTATION, VELOCITY, Quantity
from fieldkit.core.results import ResultSpec
from fieldkit.kinds import labels
from fieldkit.kinds.declaration import Kind
from fieldkit.kinds.form import Form, caution
from fieldkit.kinds.gauging.current_meter.checks import GAUGING_CHECKS, LEAST_VERTICALS
from fieldkit.kinds.gauging.current_meter.discharge import evaluate
from fieldkit.kinds.gauging.current_meter.uncertainty import ACCURACY_FIELDS
from fieldkit.kinds.gauging.current_meter.verticals import READING_CHECKS
from fieldkit.kinds.gauging.section import DEPTH, SECTION_EMPTY, STATION, STATION_HINT
from fieldkit.kinds.gauging.shared import AREA_RESULT, CANAL_FLOW, GAUGING_POINT, VELOCITY_RESULT

PITCH = Quantity("pitch", {"length": 1, "pitch": 1}, LENGTH.offered)

HEADER = (
    Field(
        "method",
        Label("Method", "Método"),
        CHOICE,
        default="mid-section",
        choices=(
            Choice("mid-section", Label("Mid-section", "Sección central")),
            Choice("mean-section", Label("Mean-section", "Sección media")),
        ),
    ),
    Field(
        "meter_slope",
        Label("Meter's slope", "Pendiente del molinete"),
        PITCH,
        "m",
        above=0,
        usual=(0.02, 1.5),
        hint=N_("Only where turns are counted: a in the meter's rating, v = a n + b, with n in turns a second."),
    ),
    Field(
        "meter_offset",
        Label("Meter's offset", "Ordenada del molinete"),
        VELOCITY,
        "m/s",
        usual=(-0.05, 0.15),
        hint=N_("b in the meter's rating."),
    ),
    Field(
        "edge_factor",
        Label("Edge factor", "Factor de orilla"),
        NUMBER,
        default=0,
        minimum=0,
        maximum=1,
        hint=N_("At a vertical wall: the velocity there, as a fraction of the next vertical's."),
    ),
    Field(
        "instrument_flow",
        Label("Instrument's own flow", "Caudal del instrumento"),
        FLOW,
        "L/s",
        hint=N_("The total that the meter showed, if any, to be checked against its readings."),
    ),
    GAUGING_POINT,
    *ACCURACY_FIELDS,
)

COLUMNS = (
    Field("station", STATION, LENGTH, "m", continues=True, hint=STATION_HINT),
    Field("depth", DEPTH, LENGTH, "m", minimum=0, usual=(0.002, 12)),
    Field(
        "area",
        Label("Segment area", "Área del segmento"),
        AREA,
        "m2",
        minimum=0,
        usual=(0.0002, 100),
        hint=N_("In place of station and depth."),
    ),
    Field(
        "point",
        Label("Point", "Punto"),
        RATIO,
        minimum=0,
        maximum=1,
        choices=(
            Choice("surface", Label("Surface", "Superficie")),
            Choice("bed", Label("Bed", "Fondo")),
        ),
        hint=N_("The fraction of the depth below the surface, such as 0.2, 0.6 or 0.8: a row for each."),
    ),
    Field("velocity", Label("Velocity", "Velocidad"), VELOCITY, "m/s", usual=(-2, 5), repeats=True),
    Field("revolutions", Label("Revolutions", "Revoluciones"), NUMBER, minimum=0),
    Field("time", labels.TIME, DURATION, "s", minimum=0, usual=(5, 600), shared_by="revolutions"),
    Field("rotation", Label("Rotation", "Rotación"), ROTATION, "rpm", minimum=0, usual=(0.5, 4000)),
    Field(
        "correction",
        Label("Correction", "Corrección"),
        NUMBER,
        minimum=-2,
        maximum=2,
        hint=N_("Multiplies the velocity: the cosine of a slanting current. At an edge, it is that edge's factor."),
    ),
    Field(
        "velocity_error",
        Label("Velocity's standard error", "Error estándar de la velocidad"),
        VELOCITY,
        "m/s",
        minimum=0,
        hint=N_("If the meter shows it."),
    ),
)

FORM = Form(
    follows={"point": ("station",), "meter_slope": ("revolutions", "rotation"), "meter_offset": ("meter_slope",)},
    suggested={
        "station": "previous(station) if previous(point) == 0.2 else blank",
        "depth": "previous(depth) if previous(point) == 0.2 else blank",
        "point": "0.8 if previous(point) == 0.2 else blank",
        "time": "previous(time)",
    },
    # Mid-section, for up to three points a vertical. Each row of a vertical corrects what the row before gave it.
    terms={
        "turns": "first(rotation, revolutions / time)",
        "rated": "meter_slope * turns + (first(meter_offset, 0) if turns > 0 else 0)",
        "speed": "first(velocity, rated) * first(correction, 1)",
        "at": "first(station, previous(station), previous(station, 2))",
        "gap": "abs(at - previous(at))",
        "nth": "1 if not gap == 0 else 2 if not previous(gap) == 0 else 3 if not previous(gap, 2) == 0 else 4",
        "vertical": "speed if nth == 1 else (speed + previous(speed)) / 2 if nth == 2 "
        "else (speed + 2 * previous(speed) + previous(speed, 2)) / 4",
        "unit_flow": "first(vertical * first(depth, previous(depth, nth - 1)), 0)",
        "part": "gap * (unit_flow + previous(unit_flow)) / 2 if nth == 1 "
        "else previous(gap, nth - 1) * (unit_flow - previous(unit_flow)) / 2",
    },
    results={"flow": "blank if max(nth) > 3 else first(sum(area * speed), sum(part))"},
    cautions=(
        caution(
            f"count(speed if nth == 1 else blank) < {LEAST_VERTICALS}",
            N_("Measure at least {least} verticals."),
            least=LEAST_VERTICALS,
        ),
        caution("last(depth) > 0 and last(first(speed, 0)) > 0", N_("End at the water's edge.")),
    ),
)

KIND = Kind(
    name="current-meter",
    label=Label("Current meter", "Molinete"),
    purpose=N_("A canal's or a stream's flow, from depths and velocities across it."),
    procedure=N_(
        "Stretch a tape across a straight reach. Record both water's edges and about 20 verticals, closer where the "
        "water is deep and fast. Hold the meter for 40 s at 0.6 of the depth below the surface; in water deeper "
        "than 0.5 m, at 0.2 and 0.8."
    ),
    header=HEADER,
    tables=(
        readings_table(
            *COLUMNS,
            needs=(either("station + depth", "area"), either("velocity", "revolutions + time", "rotation")),
            axes=("station", "point"),
        ),
    ),
    result_specs=(
        CANAL_FLOW,
        AREA_RESULT,
        VELOCITY_RESULT,
        ResultSpec("width", Label("Width", "Ancho"), "m"),
        ResultSpec("verticals", Label("Verticals", "Verticales")),
        ResultSpec("uncertainty_iso", Label("Standard uncertainty, ISO 748", "Incertidumbre estándar, ISO 748"), "%"),
        ResultSpec(
            "uncertainty_ive",
            Label("Standard uncertainty, IVE", "Incertidumbre estándar, IVE"),
            "%",
            symbol=Label("IVE", "IVE"),
        ),
    ),
    checks=(*GAUGING_CHECKS, *READING_CHECKS, SECTION_EMPTY),
    evaluate=evaluate,
    form=FORM,
)
