"""A closed table of units, and the spellings used in the field.

A general units library would read `mca` as a microyear, so the table is our own; a test checks it against pint.
"""

import math
import re
from dataclasses import dataclass
from functools import cache, lru_cache

from fieldkit.core.spelling import unaccented
from fieldkit.methods.customary import ACRE, FOOT, GALLON, HORSEPOWER, INCH, POUND

MINUTE, HOUR, DAY = 60.0, 3600.0, 86400.0
METRE_OF_WATER = 9806.65  # [Pa], conventional


@dataclass(frozen=True)
class Unit:
    """SI value = (value + offset) × factor. Temperature alone is kept in °C, and rotation in turns a second."""

    symbol: str
    dimension: str
    factor: float
    spellings: tuple[str, ...] = ()
    offset: float = 0.0


# symbol: (factor, other spellings). Quotients such as `lts/seg` need no entry: see `_spellings`.
_TABLE: dict[str, dict[str, tuple[float, str]]] = {
    "length": {
        "m": (1, "mt mts metro metros meter meters metre metres"),
        "cm": (0.01, "cms centimetro centimetros centimeter centimeters centimetre centimetres"),
        "mm": (0.001, "milimetro milimetros millimeter millimeters millimetre millimetres"),
        "km": (1000, "kms kilometro kilometros kilometer kilometers kilometre kilometres quilometro quilometros"),
        "in": (INCH, "inch inches pulg plg pul pulgada pulgadas \" '' ” ″ pol polegada polegadas"),
        "ft": (FOOT, "foot feet pie pies ' ’ pes"),
        "mi": (5280 * FOOT, "mile miles milla millas milha milhas"),
    },
    "area": {
        "m2": (1, "sqm mts2 metroscuadrados metrosquadrados"),
        "cm2": (1e-4, "sqcm"),
        "mm2": (1e-6, ""),
        "ha": (1e4, "has hectarea hectareas hectare hectares"),
        "in2": (INCH**2, "sqin pulg2 plg2"),
        "ft2": (FOOT**2, "sqft pie2 pies2"),
        "acre": (ACRE, "ac acres"),
    },
    "volume": {
        "L": (1e-3, "lt lts ltr litro litros liter liters litre litres dm3"),
        "mL": (1e-6, "cc cm3 mls mililitro mililitros milliliter milliliters millilitre millilitres"),
        "m3": (1, "mts3 metroscubicos"),
        "gal": (GALLON, "gals galon galones gallon gallons usgal galao galoes"),
        "fl oz": (GALLON / 128, "oz"),
        "ft3": (FOOT**3, "cuft pie3 pies3"),
        "acre-ft": (ACRE * FOOT, "acft acrefeet acrefoot acrepie acrepies"),
        "acre-in": (ACRE * INCH, "acin acreinch acreinches acrepulgada acrepulgadas"),
    },
    "per volume": {  # of a price
        "/m3": (1, "perm3 porm3"),
        "/1000 m3": (1e-3, "per1000m3 por1000m3 /millar pormillar"),
        "/gal": (1 / GALLON, "pergal pergallon porgalon"),
        "/1000 gal": (1e-3 / GALLON, "per1000gal per1000gallons por1000gal /1000gallons /kgal"),
        "/acre-ft": (1 / (ACRE * FOOT), "peracreft peracrefoot poracrepie"),
        "/acre-in": (1 / (ACRE * INCH), "peracrein peracreinch poracrepulgada"),
    },
    "mass": {
        "kg": (1, "kgs kilo kilos kilogramo kilogramos kilogram kilograms quilo quilos quilograma quilogramas"),
        "g": (1e-3, "gr grs gramo gramos gram grams grama gramas"),
        "lb": (POUND, "lbs libra libras pound pounds"),
    },
    "time": {
        "s": (1, "sec secs seg segs segundo segundos second seconds"),
        "min": (MINUTE, "mins minuto minutos minute minutes"),
        "h": (HOUR, "hr hrs hs hora horas hour hours"),
        "d": (DAY, "day days dia dias"),
    },
    "flow": {
        "L/s": (1e-3, "lps ls ls1"),
        "L/min": (1e-3 / MINUTE, "lpm lmin lmin1"),
        "L/h": (1e-3 / HOUR, "lph lh lh1"),
        "L/d": (1e-3 / DAY, "lpd"),
        "mL/s": (1e-6, "mls1"),
        "mL/min": (1e-6 / MINUTE, "mlmin1"),
        "mL/h": (1e-6 / HOUR, ""),
        "m3/s": (1, "cumec cumecs mcs m3s m3s1"),
        "m3/min": (1 / MINUTE, ""),
        "m3/h": (1 / HOUR, "mch m3h m3h1"),
        "m3/d": (1 / DAY, ""),
        "gpm": (GALLON / MINUTE, "gal/min"),
        "gph": (GALLON / HOUR, "gal/h"),
        "cfs": (FOOT**3, "ft3/s cusec cusecs"),
    },
    "velocity": {
        "m/s": (1, "mps ms1 ms"),
        "cm/s": (0.01, "cms1"),
        "m/min": (1 / MINUTE, "mmin1"),
        "m/h": (1 / HOUR, "mh1"),
        "km/h": (1000 / HOUR, "kph kmh kmh1"),
        "ft/s": (FOOT, "fps"),
        "ft/min": (FOOT / MINUTE, "fpm"),
        "ft/h": (FOOT / HOUR, ""),
        "mph": (5280 * FOOT / HOUR, "mi/h"),
        "mm/min": (0.001 / MINUTE, "mmmin1"),
        "cm/min": (0.01 / MINUTE, "cmmin1"),
        "mm/h": (0.001 / HOUR, "mmh mmh1"),
        "cm/h": (0.01 / HOUR, "cmh cmh1"),
        "in/h": (INCH / HOUR, "iph"),
        "mm/d": (0.001 / DAY, ""),
        "in/d": (INCH / DAY, ""),
    },
    "pressure": {
        "kPa": (1e3, ""),
        "Pa": (1, ""),
        "MPa": (1e6, ""),
        "GPa": (1e9, ""),
        "bar": (1e5, "bars bares"),
        "mbar": (100, "hpa"),
        "atm": (101325, "atmosfera atmosferas"),
        "psi": (POUND * 9.80665 / INCH**2, "psig lb/in2 lb/pulg2 lbs/pulg2 lb/plg2"),
        "kg/cm2": (98066.5, "kgf/cm2 kp/cm2 kgcm2 kgfcm2"),
        "mca": (
            METRE_OF_WATER,
            "mh2o mwc mcda mdeagua mdecolumnadeagua metrosdecolumnadeagua "
            "mdecolunadeagua metrosdecolunadeagua mdecolunad'agua metrosdecolunad'agua",
        ),
        "cmca": (METRE_OF_WATER / 100, "cmh2o"),
        "mmHg": (133.322387415, ""),
        "inHg": (133.322387415 * 25.4, "pulghg"),
    },
    "angle": {
        "deg": (math.pi / 180, "° º degree degrees grado grados grau graus"),
        "rad": (1, "radian radians radianes"),
    },
    "fraction": {
        "%": (0.01, "pct percent porciento porcentaje porcento porcentagem"),
        "m/m": (1, "ft/ft fraction fraccion decimal fracao"),
        "m/km": (0.001, "‰ mm/m"),
    },
    "rotation": {"rpm": (1 / MINUTE, "rev/min r/min"), "rev/s": (1, "rps r/s")},
    "pitch": {
        "m/rev": (1, "m/turn m/vuelta m/revolution m/revolucion m/volta"),
        "cm/rev": (0.01, "cm/turn cm/vuelta cm/volta"),
        "ft/rev": (FOOT, "ft/turn ft/revolution"),
    },
    "power": {"kW": (1e3, ""), "W": (1, "watt watts"), "hp": (HORSEPOWER, ""), "CV": (735.49875, "")},
    "energy": {"kWh": (1e3 * HOUR, "")},
    "current": {"A": (1, "amp amps amperio amperios ampere amperes")},
    "voltage": {"V": (1, "volt volts voltio voltios"), "kV": (1e3, "")},
    "conductivity": {
        "dS/m": (0.1, "dsm1"),
        "mS/cm": (0.1, "mmho/cm mmhos/cm mscm1"),
        "uS/cm": (1e-4, "umho/cm umhos/cm micromhos/cm uscm1"),
        "mS/m": (1e-3, ""),
    },
    "density": {
        "mg/L": (1e-3, "ppm mgl1"),
        "g/L": (1, ""),
        "kg/m3": (1, ""),
        "g/cm3": (1e3, "g/cc gr/cm3 gr/cc g/ml t/m3 gcm3"),
        "lb/ft3": (POUND / FOOT**3, ""),
    },
    "equivalents": {"meq/L": (1, "me/l mmolc/l meql1 mmolcl1")},
    "molarity": {"mmol/L": (1, "mol/m3 mmoll1")},
}

UNITS = {
    symbol: Unit(symbol, dimension, factor, tuple(spellings.split()))
    for dimension, units in _TABLE.items()
    for symbol, (factor, spellings) in units.items()
} | {
    "C": Unit("C", "temperature", 1, ("°c", "ºc", "degc", "celsius")),
    "F": Unit("F", "temperature", 5 / 9, ("°f", "ºf", "degf", "fahrenheit"), offset=-32),
    "": Unit("", "number", 1, ("1", "adimensional")),
}

US_COUNTERPARTS = {
    "m": "ft", "cm": "in", "mm": "in", "km": "mi", "m2": "ft2", "cm2": "in2", "ha": "acre",
    "L": "gal", "mL": "fl oz", "m3": "ft3", "kg": "lb", "g": "lb",
    "L/s": "gpm", "L/min": "gpm", "L/h": "gph", "m3/h": "gpm", "m3/s": "cfs",
    "m/s": "ft/s", "m/min": "ft/min", "m/h": "ft/h", "km/h": "mph", "mm/h": "in/h", "cm/h": "in/h", "mm/d": "in/d",
    "kPa": "psi", "bar": "psi", "mca": "psi", "kW": "hp", "C": "F", "g/cm3": "lb/ft3",
}  # fmt: skip


def _key(spelling: str) -> str:
    plain = unaccented(spelling.replace("º", "°")).replace("μ", "u")
    return re.sub(r"[\s.^*·−-]", "", re.sub(r"\s(per|por)\s|_", "/", plain))


def _spellings(unit: Unit) -> set[str]:
    """Every way to write a unit, with each side of a quotient in any of its own spellings."""
    found = {unit.symbol, *unit.spellings}
    for quotient in list(found):
        above, _slash, below = quotient.partition("/")
        if above in UNITS and below and below in UNITS:
            found |= {f"{a}/{b}" for a in _spellings(UNITS[above]) for b in _spellings(UNITS[below])}
    return found


@cache
def _by_spelling(dimension: str) -> dict[str, Unit]:
    units = (unit for unit in UNITS.values() if unit.dimension == dimension)
    return {_key(spelling): unit for unit in units for spelling in _spellings(unit)}


@lru_cache(maxsize=4096)
def find_unit(spelling: str, dimension: str) -> Unit | None:
    return _by_spelling(dimension).get(_key(spelling))


def is_unit(spelling: str) -> bool:
    dimensions = (*_TABLE, "temperature")
    return any(find_unit(spelling, dimension) for dimension in dimensions)


def printed(symbol: str) -> str:
    """A symbol as it is typeset: m³/h for `m3/h`."""
    if special := {"deg": "°", "C": "°C", "F": "°F", "uS/cm": "µS/cm"}.get(symbol):
        return special
    return re.sub(r"\b(m|cm|mm|in|ft)([23])\b", lambda hit: hit[1] + "²³"[int(hit[2]) - 2], symbol)
