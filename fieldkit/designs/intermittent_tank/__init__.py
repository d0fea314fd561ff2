"""A tank that gathers a small stream and lets it go in pulses through a gated pipe (Lara Ledesma 1995)."""

from fieldkit.core.fields import Field, either
from fieldkit.core.language import N_, Label
from fieldkit.core.problems import refusal
from fieldkit.core.quantities import AREA, COUNT, FLOW, LENGTH, RATIO
from fieldkit.core.results import ResultSpec
from fieldkit.designs.declaration import Design, DesignKind, Section
from fieldkit.designs.emitter_law import LAW_CHECKS, law_section, validate_law
from fieldkit.designs.intermittent_tank import comparison, prediction
from fieldkit.designs.intermittent_tank.tank import MOST_GATES
from fieldkit.designs.keys import required_length, slope_key
from fieldkit.kinds import labels
from fieldkit.kinds.surface.tank_cycle import FILL_TIME, GATES


def _validate(design: Design) -> None:
    settings = design.settings
    validate_law(settings.section("gate"))
    if settings.given("ratio") and (settings.given("gates") or settings.given("closing_level")):
        raise refusal(N_("The design gives ratio, and also gates or closing_level."), N_("Keep one."))
    if not settings.given("ratio") and settings["closing_level"] >= settings["opening_level"]:
        raise refusal(N_("closing_level is not below opening_level."), N_("Check the value and its unit."))


_CLOSING_LEVEL = Label("Closing level", "Tirante de cierre")


_KEYS = (
    Field("inflow", labels.INFLOW, FLOW, "L/s", required=True, above=0, example=3),
    Field("area", Label("Tank's floor area", "Área del tanque"), AREA, "m2", required=True, above=0, example=8),
    Field(
        "opening_level",
        Label("Opening level", "Tirante de abertura"),
        LENGTH,
        "m",
        required=True,
        minimum=0.05,
        maximum=10,
        hint=N_("The water's height above the pipe's inlet when the valve opens."),
        example=0.75,
    ),
    Field(
        "ratio",
        Label("Ratio", "Relación"),
        RATIO,
        minimum=0.01,
        maximum=5,
        hint=N_("Emptying time over filling time. The gates and the closing level are then sized."),
        example=0.6,
    ),
    Field("gates", GATES, COUNT, minimum=1, maximum=MOST_GATES, example=13),
    Field("closing_level", _CLOSING_LEVEL, LENGTH, "cm", minimum=0, example=3.3),
)

_PIPE = Section(
    "pipe",
    Label("Gated pipe", "Tubería"),
    (
        Field(
            "diameter", Label("Bore", "Diámetro"), LENGTH, "mm", required=True, minimum=10, maximum=1000, example=152
        ),
        Field(
            "spacing",
            Label("Gate spacing", "Separación"),
            LENGTH,
            "m",
            required=True,
            minimum=0.1,
            maximum=50,
            example=1,
        ),
        slope_key(20, N_("Positive uphill from the tank."), example=-0.1),
        Field(
            "length",
            labels.LENGTH,
            LENGTH,
            "m",
            above=0,
            hint=N_("Of the whole header, to have it checked."),
            example=65,
        ),
        Field(
            "roughness",
            Label("Wall roughness", "Rugosidad"),
            LENGTH,
            "mm",
            default=0.0015,
            minimum=0,
            maximum=5,
        ),
    ),
)

_FURROWS = Section(
    "furrows",
    Label("Furrows", "Surcos"),
    (
        required_length("length", labels.LENGTH, example=100),
        Field("depth", Label("Net depth", "Lámina"), LENGTH, "mm", required=True, above=0, example=100),
        Field(
            "efficiency",
            Label("Application efficiency", "Eficiencia"),
            RATIO,
            "%",
            default=70,
            minimum=10,
            maximum=100,
        ),
        Field("slope", labels.SLOPE, RATIO, "%", minimum=-20, maximum=20, example=-0.4),
    ),
    required=False,
)

_RESULT_SPECS = (
    ResultSpec("gates", GATES, headline=True),
    ResultSpec("closing_level", _CLOSING_LEVEL, "cm"),
    ResultSpec("fill_time", FILL_TIME, "min", headline=True),
    ResultSpec("empty_time", Label("Emptying time, sizing", "Vaciado, dimensionamiento"), "min", headline=True),
    ResultSpec("simulated_empty_time", Label("Emptying time, simulated", "Vaciado, simulado"), "min", headline=True),
    ResultSpec(
        "gate_flow", Label("Gate flow at opening, sizing", "Caudal inicial por compuerta, dimensionamiento"), "L/s"
    ),
    ResultSpec(
        "simulated_gate_flow", Label("Gate flow at opening, simulated", "Caudal inicial por compuerta, simulado"), "L/s"
    ),
    ResultSpec(
        "cycle_volume", Label("Volume of a pulse, sizing", "Volumen por descarga, dimensionamiento"), "m3", us="gal"
    ),
    ResultSpec(
        "simulated_cycle_volume",
        Label("Volume of a pulse, simulated", "Volumen por descarga, simulado"),
        "m3",
        us="gal",
    ),
    ResultSpec(
        "flow_variation",
        Label("Variation between gates at opening", "Variación inicial entre compuertas"),
        "%",
        better="lower",
    ),
    ResultSpec(
        "volume_variation",
        Label("Variation between gates over a pulse", "Variación de volumen entre compuertas"),
        "%",
        better="lower",
    ),
    ResultSpec("least_diameter", Label("Least bore of the pipe", "Diámetro mínimo de la tubería"), "mm"),
    ResultSpec("longest_header", Label("Longest header", "Longitud máxima de cabecera"), "m"),
    ResultSpec("groups", Label("Groups of gates along it", "Grupos de compuertas en ella")),
    ResultSpec(
        "longest_filled_header",
        Label("Header that holds a quarter tank", "Cabecera que aloja un cuarto del tanque"),
        "m",
    ),
    ResultSpec("cycles", Label("Cycles for the depth, sizing", "Ciclos para la lámina, dimensionamiento")),
    ResultSpec("simulated_cycles", Label("Cycles for the depth, simulated", "Ciclos para la lámina, simulados")),
    ResultSpec("set_time", Label("Time to irrigate one group", "Tiempo de riego por grupo"), "h"),
)

DESIGN_KIND = DesignKind(
    name="intermittent-tank",
    label=Label("Intermittent tank", "Tanque de descargas intermitentes"),
    purpose=N_("The cycle, gates and header of a tank that irrigates furrows in pulses."),
    keys=_KEYS,
    needs=(either("ratio", "gates + closing_level"),),
    sections=(
        law_section("gate", labels.GATE, flow_unit="L/s", example=(0.21, 0.01, 0.42)),
        _PIPE,
        _FURROWS,
    ),
    result_specs=_RESULT_SPECS,
    checks=(*prediction.CHECKS, *comparison.CHECKS, *LAW_CHECKS),
    validate=_validate,
    predict=prediction.predict,
    compare={"tank-cycle": comparison.compare},
)
