"""The flow of an emitter, sprinkler, siphon or gate against its head."""

from dataclasses import replace

from fieldkit.core.fields import Choice, Field, either, readings_table
from fieldkit.core.language import N_, Label, UnitLabel
from fieldkit.core.quantities import CHOICE, FLOW, HEAD, LENGTH, TEXT
from fieldkit.core.results import ResultSpec
from fieldkit.kinds import labels
from fieldkit.kinds.declaration import Kind
from fieldkit.kinds.emitters import discharge
from fieldkit.kinds.emitters.calibration import checks
from fieldkit.kinds.emitters.calibration.checks import LEAST_HEADS
from fieldkit.kinds.emitters.calibration.fitting import evaluate
from fieldkit.kinds.emitters.calibration.uncertainty import ACCURACY_FIELDS
from fieldkit.kinds.fields import pressure_field
from fieldkit.kinds.form import Form, caution, line_slope, too_few

_DEVICES = (
    Choice("emitter", labels.EMITTER),
    Choice("sprinkler", Label("Sprinkler", "Aspersor")),
    Choice("siphon", Label("Siphon", "Sifón")),
    Choice("gate", labels.GATE),
)

FORM = Form(
    alternatives=(either("volume + time", "flow"),),
    suggested={"time": "previous(time)"},
    terms={"caught": "first(flow, volume / time)"},
    results={"x": "blank if max(head) == min(head) else " + line_slope("log(head)", "log(caught)")},
    cautions=(
        too_few("head + caught", LEAST_HEADS),
        caution("max(head) < 2 * min(head)", N_("The heads are much alike. Test lower and higher ones.")),
    ),
)

KIND = Kind(
    name="calibration",
    label=labels.CALIBRATION,
    purpose=N_("The law q = k·h^x of an emitter, sprinkler, siphon or gate."),
    procedure=N_(
        "Set at least five heads across the working range. At each, let the flow steady, then catch it for a "
        "measured time. For the variation of manufacture, measure several numbered specimens at the same heads."
    ),
    header=(
        Field("device", Label("Device", "Dispositivo"), CHOICE, required=True, choices=_DEVICES),
        Field(
            "diameter",
            Label("Diameter", "Diámetro"),
            LENGTH,
            "mm",
            above=0,
            usual=(0.2, 400),
            hint=N_("Inside the tube, nozzle or opening; it gives the discharge coefficient."),
        ),
        Field(
            "rated_flow",
            Label("Rated flow", "Caudal nominal"),
            FLOW,
            "L/h",
            above=0,
            hint=N_("As the maker states it."),
        ),
        pressure_field("rated_head", Label("Rated head", "Carga nominal"), above=0, usual=(0.01, 120)),
        discharge.EMITTER_TYPE,
        *ACCURACY_FIELDS,
    ),
    tables=(
        readings_table(
            Field(
                "head",
                labels.HEAD,
                HEAD,
                "m",
                required=True,
                minimum=0,
                usual=(0.005, 120),
                hint=N_("For a siphon: from the canal's surface down to the outlet, or to the water that covers it."),
            ),
            *(
                replace(field, repeats=field.name == "time")
                for field in discharge.flow_fields("L/h", "L", "s", checks.USUAL_FLOW)
            ),
            Field(
                "specimen",
                Label("Specimen", "Ejemplar"),
                TEXT,
                continues=True,
                hint=N_("Its number, where several are tested."),
            ),
            needs=(discharge.FLOW_OR_CATCH,),
            axes=("head", "specimen"),
        ),
    ),
    result_specs=(
        ResultSpec("x", Label("Exponent, x", "Exponente, x"), headline=True, comparable=True),
        ResultSpec(
            "k",
            UnitLabel(
                "Flow at 1 m of head, k", "Caudal a 1 m de carga, k", Label("Flow at 1 psi, k", "Caudal a 1 psi, k")
            ),
            "L/h",
            symbol=Label("k", "k"),
            headline=True,
        ),
        ResultSpec("k_as_recorded", Label("k in the sheet's units", "k en las unidades de la hoja"), unconverted=True),
        ResultSpec("r2", Label("r² of the logarithms", "r² de los logaritmos")),
        ResultSpec("flow_at_rated_head", Label("Flow at the rated head", "Caudal a la carga nominal"), "L/h"),
        ResultSpec("rated_deviation", Label("Deviation from the rated flow", "Desviación del caudal nominal"), "%"),
        ResultSpec("cv_manufacturing", Label("Manufacturing CV", "CV de fabricación"), headline=True, better="lower"),
        ResultSpec("discharge_coefficient", Label("Discharge coefficient", "Coeficiente de descarga")),
    ),
    checks=checks.ALL,
    evaluate=evaluate,
    form=FORM,
)
