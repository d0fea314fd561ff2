"""A ring's curves, its long-term rate, and what a careful engineer would check."""

import math
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import to_si
from fieldkit.core.results import Column, RatingScale
from fieldkit.core.units import HOUR, MINUTE
from fieldkit.kinds import labels
from fieldkit.kinds.checks import OUTLIER, flag_outliers
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.error_budget import LARGEST_ERROR, ErrorSource, flag_largest_error
from fieldkit.kinds.inputs import Inputs
from fieldkit.kinds.surface.double_ring import textures
from fieldkit.kinds.surface.double_ring.record import READING_SLACK, Record, read_record
from fieldkit.methods.customary import INCH
from fieldkit.methods.infiltration import Lewis, basic_time, fit_horton, fit_kostiakov, fit_kostiakov_lewis, fit_philip
from fieldkit.methods.intervals import Estimate, Uncertainty, with_uncertainty
from fieldkit.methods.long_term_rate import LongTerm, long_term_rate
from fieldkit.methods.outliers import find_outliers
from fieldkit.methods.power_law import PowerLaw, fit_power_law
from fieldkit.methods.ring_errors import RingErrors, RingLaw, ring_errors

MILLIMETRE = 0.001
STEADY_WINDOW = 30 * MINUTE
STEADY_FALL = 0.10
TEXTURE_MARGIN = 2.0
LEAST_INTERVALS = 5  # for the three-parameter curves, and to tell an outlier
OUTLYING_RATIO = 1.8

INTAKE_CLASSES = RatingScale(
    (
        (round(to_si(15.0, "mm/h"), 12), Label("low", "baja")),
        (round(to_si(50.0, "mm/h"), 12), Label("medium", "media")),
        (math.inf, Label("high", "alta")),
    ),
    N_("Tidemann (1996), as quoted in the Freie Universität Berlin's Geolearning glossary"),
)

NOT_STEADY = check(
    "ring-not-steady",
    "warning",
    N_("The rate was still falling at the end: from {earlier} to {later} over the last two spans of {window}."),
    N_("Run the ring until readings half an hour apart give the same rate; until then, design on the low side."),
    N_("Honduran manual, Annex H, for the half hour; the limit of 10 % is fieldkit's own"),
)
EXTRAPOLATED = check(
    "ring-basic-extrapolated",
    "note",
    N_("The basic rate is the curve's value at {time}, but the trial ended at {duration}, at a rate of {final}."),
    N_("It is the manual's convention, and often lies below the soil's own rate. Design with the long-term rate."),
    N_("Honduran manual, Annex H"),
)
NOT_FALLING = check(
    "ring-rate-not-falling",
    "warning",
    N_("The exponent of the depth curve is {exponent}; only one between 0 and 1 gives a rate that settles."),
    N_("Use the final rate. Look for a leak under the ring, a crack or burrow, or soil that was already wet."),
)
FEW_INTERVALS = check(
    "ring-readings-few",
    "warning",
    N_(
        "Only {count} {count:interval was|intervals were} measured, too few for the Lewis and Horton curves or to spot "
        "a mistake."
    ),
    N_("Read at 1, 3, 5, 10, 15, 20 and 30 minutes, then every 10 to 30 minutes for two hours."),
    OWN_RULE,
)
ODD_FOR_TEXTURE = check(
    "ring-texture-mismatch",
    "note",
    N_('The long-term rate is {rate}, far from the {low} to {high} usual for the texture "{texture}".'),
    N_("Cracks, roots or a leak raise it; a crust or a compacted layer lowers it. Repeat the trial at another spot."),
    textures.SOURCE,
)
CHECKS = (NOT_STEADY, EXTRAPOLATED, NOT_FALLING, FEW_INTERVALS, ODD_FOR_TEXTURE, OUTLIER, LARGEST_ERROR)

COURSE = ErrorSource(
    N_("the choice among curves that fit the readings equally well but diverge later"),
    N_("A longer run would narrow it most: most soils take three to five hours to settle."),
)
SCALE = ErrorSource(
    N_("reading the scale"),
    N_("Use a hook gauge, or measure the volume added, and run the ring for longer."),
)
WAVERING = ErrorSource(
    N_("an intake that fluctuates from one reading to the next"),
    N_("Hold the water at a steady level in both rings, and run them for longer."),
)


@dataclass(frozen=True)
class Curves:
    record: Record
    kostiakov: PowerLaw
    lewis: Lewis | None
    long_term: LongTerm | None


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    record = read_record(inputs, out)
    errors = ring_errors(record.times, record.increments, record.measured, record.shared, record.trend)
    _add_measured(record, errors, out)
    kostiakov = _add_kostiakov(record, errors, out)
    _add_rate_law(record, errors, out)
    lewis = _add_bounded_curves(record, out)
    long_term = _add_long_term(record, out) if "basic_rate" in out.results else None
    out.detail = Curves(record, kostiakov, lewis, long_term)
    _tabulate(record, out)

    _check_steady(record, out)
    _check_texture(inputs, out)
    if lewis:
        _check_outliers(record, lewis, out)


def _add_measured(record: Record, errors: RingErrors, out: Evaluation) -> None:
    last = np.flatnonzero(record.measured)[-1]
    gradient = (np.arange(len(record.rates)) == last) / np.diff(record.times)
    out.add_result("final_rate", with_uncertainty(float(record.rates[last]), errors.of(gradient)).clipped(0))
    out.add_result("total_depth", float(record.depths[-1]))
    out.add_result("duration", float(record.times[-1]))


def _add_kostiakov(record: Record, errors: RingErrors, out: Evaluation) -> PowerLaw:
    times, wet = record.times[1:], record.depths > 1e-9
    law = fit_kostiakov(times[wet], record.depths[wet]).line
    a, fitted = law.slope, RingLaw(law, times, record.depths, wet, errors, cumulative=True)
    _add_depth_coefficient("kostiakov_k", fitted.at(MINUTE), "in/min^a", out)
    out.add_result("kostiakov_a", fitted.exponent)
    out.add_result("r2", law.r2)
    out.add_method(
        N_(
            "Kostiakov's Z = k t^a is fitted to cumulative depth by least squares on logarithms, with t in minutes. "
            "The manual's basic rate is its slope at t = 600 (1 - a), when that falls by a tenth in an hour. The "
            "intervals allow for errors in reading the scale and for real fluctuation, which cumulative depths share."
        )
    )
    if not 1e-6 < a < 1 - 1e-6:
        out.add_finding(NOT_FALLING, exponent=a)
        return law
    out.add_result("basic_rate", fitted.basic_rate(), scale=INTAKE_CLASSES)
    out.add_result("basic_time", basic_time(a - 1))
    if basic_time(a - 1) > record.times[-1]:
        out.add_finding(
            EXTRAPOLATED,
            time=Amount(basic_time(a - 1), "min"),
            duration=Amount(record.times[-1], "min"),
            final=Amount(out.results["final_rate"].si.value, "mm/h"),
        )
    return law


def _add_long_term(record: Record, out: Evaluation) -> LongTerm:
    found = long_term_rate(record.times, record.increments, record.measured, record.shared, record.trend)
    out.add_result("long_term_rate", found.rate, scale=INTAKE_CLASSES)
    out.add_method(
        N_(
            "The long-term rate is the soil's rate when it falls by a tenth in an hour. It is the median over the "
            "curves of Green-Ampt, Smith-Parlange, Philip, Kostiakov, Kostiakov-Lewis and Horton, each weighed by "
            "how well it fits the readings. Its interval spans them, but not a layer that the water had yet to reach."
        )
    )
    parts = {COURSE: found.extrapolation, SCALE: found.misreading, WAVERING: found.wavering}
    flag_largest_error(out, "long_term_rate", {source: Uncertainty(sigma) for source, sigma in parts.items()})
    return found


def _add_rate_law(record: Record, errors: RingErrors, out: Evaluation) -> None:
    times, used = record.times[1:], record.measured & (record.increments > 0)
    if used.sum() < 2:
        return
    law = fit_power_law(times[used], record.rates[used])
    fitted = RingLaw(law, times, record.increments, used, errors, cumulative=False)
    out.add_result("rate_k", fitted.at(MINUTE))
    out.add_result("rate_n", fitted.exponent)
    if law.slope < -1e-6:
        out.add_result("basic_rate_from_rates", fitted.basic_rate())
    out.add_method(
        N_(
            "I = K t^n is fitted on logarithms to each interval's rate, where above zero, at the time the interval "
            "ends; its basic rate is K (-600 n)^n (Honduran manual, Annex H)."
        )
    )


def _add_depth_coefficient(name: str, at_a_minute: Estimate, us_unit: str, out: Evaluation) -> None:
    out.add_result(name, at_a_minute.scaled(1 / MILLIMETRE), in_us=(MILLIMETRE / INCH, us_unit))


def _add_bounded_curves(record: Record, out: Evaluation) -> Lewis | None:
    times, depths = record.times[1:], record.depths
    philip = fit_philip(times, depths)
    _add_depth_coefficient("philip_s", Estimate(philip.k * MINUTE**philip.a), "in/min^0.5", out)
    out.add_result("philip_a", philip.f0)
    out.add_method(
        N_(
            "Philip's Z = S √t + A t, Kostiakov-Lewis' Z = k t^a + f0 t and Horton's I = fc + (f0 - fc) exp(-k t) "
            "are fitted by least squares on cumulative depth, with no term below zero."
        )
    )
    if (count := int(record.measured.sum())) < LEAST_INTERVALS:
        out.add_finding(FEW_INTERVALS, count=count)
        return None
    lewis, horton = fit_kostiakov_lewis(times, depths), fit_horton(times, depths)
    _add_depth_coefficient("lewis_k", Estimate(lewis.k * MINUTE**lewis.a), "in/min^a", out)
    out.add_result("lewis_a", lewis.a)
    out.add_result("lewis_f0", lewis.f0)
    out.add_result("horton_f0", horton.f0)
    out.add_result("horton_fc", horton.fc)
    out.add_result("horton_k", horton.k * HOUR)
    return lewis


def _tabulate(record: Record, out: Evaluation) -> None:
    columns = (
        Column(labels.TIME, "min"),
        Column(Label("Depth in the interval", "Lámina parcial"), "mm"),
        Column(Label("Cumulative depth", "Lámina acumulada"), "mm"),
        Column(Label("Rate", "Velocidad de infiltración"), "mm/h"),
    )
    cells = (record.times[1:], record.increments, record.depths, np.where(record.measured, record.rates, np.nan))
    out.add_table("infiltration", N_("Infiltration, interval by interval"), columns, np.stack(cells, 1).tolist())


def _check_steady(record: Record, out: Evaluation) -> None:
    duration = float(record.times[-1])
    window = min(STEADY_WINDOW, duration / 4)
    window = min(max(window, duration - float(record.times[-2])), duration / 2)  # no shorter than the last interval
    ends = duration - window * np.array([2, 1, 0])
    earlier, later = np.diff(np.interp(ends, record.times, np.append(0, record.depths))).tolist()
    if earlier - later > max(STEADY_FALL * earlier, MILLIMETRE) + 1e-9:
        out.add_finding(
            NOT_STEADY,
            earlier=Amount(earlier / window, "mm/h"),
            later=Amount(later / window, "mm/h"),
            window=Amount(window, "min"),
        )


def _check_texture(inputs: Inputs, out: Evaluation) -> None:
    field = inputs.fields["texture"]
    if "long_term_rate" not in out.results:
        return
    if not (texture := field.choice(inputs.word("texture"))):
        out.add_skipped_check(N_("whether the rate suits the soil's texture class"), field.label)
        return
    rate = out.results["long_term_rate"].si.value
    low, high = (to_si(float(end), "mm/h") for end in textures.USUAL_RATES[texture.name])
    if not low / TEXTURE_MARGIN <= rate <= high * TEXTURE_MARGIN:
        rates = {name: Amount(value, "mm/h") for name, value in (("rate", rate), ("low", low), ("high", high))}
        out.add_finding(ODD_FOR_TEXTURE, texture=texture.label, **rates)


def _check_outliers(record: Record, lewis: Lewis, out: Evaluation) -> None:
    """The first interval is passed over: dry soil and the filling of the ring often make it odd."""
    tested = np.flatnonzero(record.measured[1:]) + 1
    expected, taken = np.diff(lewis.depth(record.times))[tested], np.maximum(record.increments[tested], 0)
    ratios = np.log((taken + MILLIMETRE) / (expected + MILLIMETRE))
    odd = find_outliers(ratios, math.log(OUTLYING_RATIO)) & (np.abs(taken - expected) > 1.5 * READING_SLACK)
    usual = expected / np.diff(record.times)[tested]
    flag_outliers(record.rows[tested], odd, record.rates[tested], usual, "mm/h", out)
