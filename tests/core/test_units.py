import pint
import pytest
from pytest import approx

from fieldkit.core.quantities import FLOW, HEAD, TEMPERATURE, from_si, to_si
from fieldkit.core.units import UNITS, US_COUNTERPARTS

IN_PINT = {
    "fl oz": "floz", "acre-ft": "acre*ft", "gpm": "gal/min", "gph": "gal/h", "cfs": "ft**3/s", "kg/cm2": "kgf/cm**2",
    "mca": "meter_H2O", "cmca": "cm_H2O", "rpm": "1/min", "rev/s": "1/s", "CV": "metric_horsepower", "": "1",
    "meq/L": "mmol/L", "%": "percent", "m/rev": "m", "cm/rev": "cm", "ft/rev": "ft", "acre-in": "acre*inch",
    "/m3": "1/m**3", "/1000 m3": "1/dam**3", "/gal": "1/gal", "/1000 gal": "1/kilogallon", "/acre-ft": "1/acre/ft",
    "/acre-in": "1/acre/inch",
}  # fmt: skip


def test_every_factor_agrees_with_pint():
    registry = pint.UnitRegistry()
    for symbol, unit in UNITS.items():
        if unit.dimension != "temperature":
            name = IN_PINT.get(symbol) or symbol.replace("2", "**2").replace("3", "**3")
            assert unit.factor == approx(registry.Quantity(1, name).to_base_units().magnitude, rel=1e-5), symbol


def test_fahrenheit():
    assert TEMPERATURE.to_si(68, "F") == approx(20)
    assert from_si(100, "F") == approx(212)


def test_a_head_may_be_a_height_or_a_pressure():
    assert HEAD.to_si(1, "kg/cm2") == approx(10)
    assert HEAD.to_si(1, "mca") == HEAD.to_si(100, "cm") == to_si(9.80665, "kPa") == 1


@pytest.mark.parametrize(
    ("spelling", "symbol"), [("lps", "L/s"), ("Lts./seg.", "L/s"), ("m³/h", "m3/h"), ("LPH", "L/h")]
)
def test_the_fields_own_spellings(spelling, symbol):
    assert FLOW.symbol(spelling) == symbol


def test_us_counterparts_measure_the_same_thing():
    assert [si for si, us in US_COUNTERPARTS.items() if UNITS[si].dimension != UNITS[us].dimension] == []
