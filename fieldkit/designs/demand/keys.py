"""The keys of a demand design."""

from fieldkit.core.fields import Choice, Field, either
from fieldkit.core.language import N_, Label
from fieldkit.core.quantities import (
    AREA,
    CHOICE,
    CONDUCTIVITY,
    COUNT,
    DATE,
    DENSITY,
    DURATION,
    FILE_NAME,
    LENGTH,
    NUMBER,
    PERCENT,
    TRIAL_NAME,
)
from fieldkit.designs.declaration import Section
from fieldkit.designs.demand.climate import MOST_EVAPOTRANSPIRATION
from fieldkit.designs.demand.crops import CROPS, TOLERANCES
from fieldkit.designs.keys import DAILY_DEPTH, share_key
from fieldkit.kinds import labels


def _factor(name: str, label: Label, least: float, example: float, hint: str) -> Field:
    return Field(name, label, NUMBER, minimum=least, maximum=2, default=1, example=example, hint=hint)


CROP = Section(
    "crop",
    Label("Crop", "Cultivo"),
    (
        Field(
            "name",
            Label("Name", "Nombre"),
            CHOICE,
            choices=tuple(crop.choice for crop in CROPS.values()),
            example="tomato",
            hint=N_("Brings the crop's coefficients, stages and salt tolerance; the keys below replace them."),
        ),
        Field(
            "kc",
            Label("Crop coefficient", "Coeficiente de cultivo"),
            NUMBER,
            many=True,
            above=0,
            maximum=2,
            example=(0.6, 1.15, 0.8),
            hint=N_("One value, or three: initial, mid-season and final."),
        ),
        Field(
            "planting",
            Label("Planting date", "Siembra"),
            DATE,
            example="2026-02-15",
            hint=N_("Without it, the crop is taken at its highest coefficient all year."),
        ),
        Field(
            "stages",
            Label("Stages", "Fases"),
            DURATION,
            "d",
            many=True,
            minimum=1,
            maximum=1000,
            example=(30, 40, 40, 25),
            hint=N_("Initial, development, mid-season and late."),
        ),
        share_key("shade", Label("Shaded ground", "Sombra"), 90, 100, N_("Only for drip and micro-sprinklers.")),
        Field(
            "salinity_threshold",
            Label("Salinity threshold", "Umbral de salinidad"),
            CONDUCTIVITY,
            "dS/m",
            above=0,
            maximum=30,
            example=2.5,
            hint=N_("Of the soil's saturation extract, up to which the crop yields in full."),
        ),
        Field(
            "salt_tolerance",
            Label("Salt tolerance", "Tolerancia a sales"),
            CHOICE,
            choices=TOLERANCES,
            example="sensitive",
        ),
    ),
    needs=(either("name", "kc"),),
)
CLIMATE = Section(
    "climate",
    Label("Climate", "Clima"),
    (
        Field(
            "evapotranspiration",
            Label("Reference evapotranspiration", "Evapotranspiración"),
            DAILY_DEPTH,
            "mm/d",
            many=True,
            minimum=0,
            maximum=MOST_EVAPOTRANSPIRATION,
            example=(4.75,),
            hint=N_("One value for the month of greatest need, or twelve from January."),
        ),
        Field(
            "climwat",
            Label("CLIMWAT file", "Archivo CLIMWAT"),
            FILE_NAME,
            example="station.cli",
            hint=N_("A station's .cli file beside this design. It also gives the rain, unless a key below does."),
        ),
        Field(
            "rain",
            Label("Rain", "Lluvia"),
            LENGTH,
            "mm",
            many=True,
            minimum=0,
            maximum=3000,
            example=(10,),
            hint=N_("Dependable rain in a month: one value, or twelve from January."),
        ),
        Field("rainfall", Label("Rainfall trial", "Prueba de lluvia"), TRIAL_NAME, example="Station rainfall"),
        _factor(
            "peak_factor",
            Label("Peak factor", "Variación climática"),
            1,
            1.2,
            N_("Kvc: the hottest days over the month's mean."),
        ),
        _factor(
            "advection_factor",
            Label("Advection factor", "Advección"),
            0.5,
            0.9,
            N_("Ka: for the wind and the size of the field."),
        ),
    ),
    needs=(either("evapotranspiration", "climwat"),),
)
WATER = Section(
    "water",
    Label("Water", "Agua"),
    (
        Field(
            "conductivity",
            labels.CONDUCTIVITY,
            CONDUCTIVITY,
            "dS/m",
            minimum=0,
            maximum=60,
            example=0.35,
        ),
        Field("sample", Label("Water sample", "Muestra"), TRIAL_NAME, example="Well water"),
        Field(
            "formula",
            Label("Leaching formula", "Fórmula de lavado"),
            CHOICE,
            default="aguilar",
            example="rhoades",
            choices=(Choice("aguilar", Label("Aguilar", "Aguilar")), Choice("rhoades", Label("Rhoades", "Rhoades"))),
        ),
    ),
    needs=(either("conductivity", "sample"),),
    required=False,
)
SOIL = Section(
    "soil",
    Label("Soil", "Suelo"),
    (
        share_key(
            "field_capacity",
            Label("Field capacity", "Capacidad de campo"),
            28,
            hint=N_("By volume; by weight if you give the bulk density."),
        ),
        share_key("wilting_point", Label("Wilting point", "Punto de marchitez"), 14),
        Field(
            "bulk_density",
            Label("Bulk density", "Densidad aparente"),
            DENSITY,
            "g/cm3",
            minimum=0.1,
            maximum=2.2,
            example=1.3,
        ),
        Field(
            "root_depth", Label("Root depth", "Profundidad de raíces"), LENGTH, "m", above=0, maximum=10, example=0.6
        ),
        share_key("depletion", Label("Allowed depletion", "Abatimiento"), 50, 50),
        share_key("wetted", Label("Wetted ground", "Porcentaje mojado"), 80, 100),
        Field(
            "storage",
            Label("Usable storage", "Lámina almacenable"),
            LENGTH,
            "mm",
            above=0,
            maximum=1000,
            example=35,
            hint=N_("In place of all the above: the net depth that one irrigation may replace."),
        ),
    ),
    needs=(either("field_capacity + wilting_point + root_depth", "storage"),),
    required=False,
)
SYSTEM = Section(
    "system",
    Label("System", "Sistema"),
    (
        Field(
            "uniformity",
            Label("Uniformity", "Uniformidad"),
            PERCENT,
            "%",
            required=True,
            minimum=10,
            maximum=100,
            example=85,
            hint=N_("The low-quarter uniformity that the design counts on."),
        ),
        _factor(
            "transpiration_ratio",
            Label("Transpiration ratio", "Relación de transpiración"),
            1,
            1.1,
            N_("Rt: the allowance for percolation and evaporation."),
        ),
        Field("interval", Label("Interval", "Intervalo"), DURATION, "d", above=0, maximum=120, example=3),
        Field(
            "trial",
            labels.TRIAL,
            TRIAL_NAME,
            example="Block 1",
            hint=N_("The catch-can, pivot or emitter survey whose rate and uniformity give the hours to run."),
        ),
        Field(
            "emitter_area",
            Label("Area per emitter", "Área por emisor"),
            AREA,
            "m2",
            above=0,
            example=0.8,
            hint=N_("For an emitter survey: plant spacing times row spacing, over the emitters per plant."),
        ),
        Field(
            "revolution",
            Label("Time of a revolution", "Tiempo por vuelta"),
            DURATION,
            "h",
            above=0,
            example=24,
            hint=N_("For a pivot: at the speed at which it was tested."),
        ),
        Field(
            "daily_hours",
            Label("Hours available each day", "Horas disponibles"),
            DURATION,
            "h",
            default=24,
            above=0,
            maximum=24,
            example=18,
        ),
        Field("sets", Label("Sets watered in turn", "Turnos"), COUNT, default=1, minimum=1, example=4),
    ),
)
