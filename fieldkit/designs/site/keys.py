"""The keys of a site's record. All are optional."""

from fieldkit.core.fields import Field
from fieldkit.core.language import N_, Label
from fieldkit.core.quantities import COUNT, DURATION, HEAD, LENGTH, NUMBER, RATIO, TEXT, Quantity
from fieldkit.designs.keys import DAILY_DEPTH

FIELD_AREA = Quantity("field area", {"area": 1}, ("ha", "acre", "m2"))
SEASON_DEPTH = Quantity("season depth", {"length": 1}, ("mm", "cm", "in", "ft"))
SEASON_VOLUME = Quantity("season volume", {"volume": 1}, ("m3", "acre-in", "acre-ft", "gal"))
WATER_PRICE = Quantity("water price", {"per volume": 1}, ("/m3", "/1000 m3", "/acre-in", "/acre-ft", "/1000 gal"))


def _share(name: str, label: Label, example: float, hint: str) -> Field:
    return Field(name, label, RATIO, "%", minimum=5, maximum=100, example=example, hint=hint)


def _spacing(name: str, label: Label, example: float, hint: str, us: str) -> Field:
    return Field(name, label, LENGTH, "m", minimum=0.02, maximum=50, us=us, example=example, hint=hint)


FARM = (
    Field("client", Label("Client", "Cliente"), TEXT, example="Rancho El Mezquite"),
    Field("location", Label("Location", "Ubicación"), TEXT, example="Parras, Coahuila"),
    Field("crop", Label("Crop", "Cultivo"), TEXT, example="Pecan"),
    Field("system", Label("Irrigation system", "Sistema de riego"), TEXT, example="Drip, 2 L/h"),
    Field("water_source", Label("Water source", "Fuente de agua"), TEXT, example="Well 2"),
    Field(
        "area",
        Label("Area", "Superficie"),
        FIELD_AREA,
        "ha",
        above=0,
        example=4,
        hint=N_("The irrigated area that the tests stand for."),
    ),
)
NEEDS = (
    Field(
        "peak_need",
        Label("Peak need", "Necesidad máxima"),
        DAILY_DEPTH,
        "mm/d",
        above=0,
        maximum=30,
        example=6,
        hint=N_("What the crop needs from irrigation on a day of its thirstiest month."),
    ),
    Field(
        "season_need",
        Label("Season's need", "Necesidad del ciclo"),
        SEASON_DEPTH,
        "mm",
        above=0,
        maximum=5000,
        example=700,
        hint=N_("The net depth for the whole season, after rain."),
    ),
)
SYSTEM = (
    _spacing(
        "emitter_spacing",
        Label("Emitter spacing", "Espaciamiento entre emisores"),
        0.5,
        N_("For drip. Where emitters are grouped by tree, divide the tree spacing by the emitters per tree."),
        "in",
    ),
    _spacing(
        "lateral_spacing",
        Label("Lateral spacing", "Espaciamiento entre laterales"),
        1.8,
        N_("For drip. With two laterals to a row, give half the row spacing."),
        "ft",
    ),
    Field(
        "revolution",
        Label("Time of a revolution", "Tiempo por vuelta"),
        DURATION,
        "h",
        above=0,
        example=24,
        hint=N_("For a pivot or a traveling gun: the running time to cover the field once, at the speed tested."),
    ),
    Field(
        "sets",
        Label("Sets watered in turn", "Turnos"),
        COUNT,
        default=1,
        minimum=1,
        example=3,
        hint=N_("For drip and set sprinklers."),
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
    _share(
        "attainable_du",
        Label("Attainable DU", "UD alcanzable"),
        92,
        N_("After repairs. If blank, 90 % for drip and 80 % for sprinklers; furrows need a value."),
    ),
)
PUMPING = (
    Field(
        "pumping_head",
        Label("Pumping head", "Carga de bombeo"),
        HEAD,
        "m",
        minimum=0,
        maximum=1500,
        example=45,
        hint=N_("Lift plus pressure; 0 for gravity. If blank, it comes from the site's latest pump test."),
    ),
    _share(
        "pumping_efficiency",
        Label("Pumping efficiency", "Eficiencia de bombeo"),
        60,
        N_("Of pump and motor together. If blank, it comes from the site's latest pump test."),
    ),
    _share(
        "attainable_efficiency",
        Label("Attainable pumping efficiency", "Eficiencia de bombeo alcanzable"),
        66,
        N_("Of pump and motor together, after repairs. If blank, the Nebraska criteria's 66 %."),
    ),
    Field(
        "season_volume",
        Label("Volume pumped in a season", "Volumen bombeado por ciclo"),
        SEASON_VOLUME,
        "m3",
        above=0,
        us="acre-in",
        example=33000,
        hint=N_("For the cost of a poor pump. If blank, it comes from the hours, or from the season's need."),
    ),
    Field(
        "pumping_hours",
        Label("Pumping hours in a season", "Horas de bombeo por ciclo"),
        DURATION,
        "h",
        above=0,
        maximum=8784,
        unit_implied=True,
        example=1200,
    ),
)
PRICES = (
    Field("currency", Label("Currency", "Moneda"), TEXT, example="MXN"),
    Field(
        "water_price",
        Label("Price of water", "Precio del agua"),
        WATER_PRICE,
        "/m3",
        minimum=0,
        unit_implied=True,
        us="/acre-ft",
        example=0.8,
        hint=N_("Without the energy to pump it."),
    ),
    Field("energy_price", Label("Price of a kWh", "Precio del kWh"), NUMBER, minimum=0, example=1.9),
    Field(
        "repair_cost",
        Label("Cost of the repairs", "Costo de las reparaciones"),
        NUMBER,
        minimum=0,
        example=9000,
        hint=N_("Of the work that brings the system to the attainable DU."),
    ),
    Field(
        "pump_repair_cost",
        Label("Cost of the pump's repair", "Costo de reparar la bomba"),
        NUMBER,
        minimum=0,
        example=40000,
    ),
)
GROUPS = (
    (Label("The farm", "El predio"), FARM),
    (Label("The crop's water", "El agua del cultivo"), NEEDS),
    (Label("The system", "El sistema"), SYSTEM),
    (Label("Pumping", "Bombeo"), PUMPING),
    (Label("Prices", "Precios"), PRICES),
)
KEYS = tuple(key for _title, keys in GROUPS for key in keys)
