"""Dependable rainfall, from a station's yearly totals or its monthly record."""

import math
from dataclasses import dataclass, replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Choice, Field, Table, readings_table
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import COUNT, LENGTH, PERCENT
from fieldkit.core.results import Column, ResultSpec
from fieldkit.kinds.checks import OUTLIER, TOO_FEW, complete_rows
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.error_budget import LARGEST_ERROR, ErrorSource, accuracy_field, flag_largest_error, instrument_error
from fieldkit.kinds.form import Form, too_few
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.methods import Floats, Mask
from fieldkit.methods.intervals import NORMAL_95, Estimate, from_half_width, standard_error, with_uncertainty
from fieldkit.methods.outliers import find_outliers
from fieldkit.methods.rainfall import dependable_rainfall, hazen_positions

GAUGE_ERROR = 0.02  # at 95 %, of the funnel and the measure; what the wind takes from the catch is not put back
PERSISTENCE = 0.1  # assumed between one year and the next, since a short record cannot show it
SPELLS = math.sqrt((1 + PERSISTENCE) / (1 - PERSISTENCE))  # by which that widens the error of a mean
LEAST_YEARS, ENOUGH_YEARS = 3, 10
MOST_MISMATCH = 0.10

REPEATED = check(
    "rainfall-period-repeated",
    "error",
    N_("The same year or month is given more than once."),
    N_("Keep one row for each. For a monthly record, give both a year and a month column."),
)
YEAR_PARTIAL = check(
    "rainfall-year-partial",
    "warning",
    N_("These years lack a month, so they have no total and were left out: {years}."),
    N_("Fill in the missing months; write 0 for a month with no rain."),
)
MONTHS_PARTIAL = check(
    "rainfall-months-partial",
    "warning",
    N_("The monthly means lack: {months}."),
    N_("Fill in the missing months; write 0 for a month with no rain."),
)
SHORT = check(
    "rainfall-record-short",
    "warning",
    N_("The record covers only {count} {count:year|years}, so it may miss the dry ones."),
    N_("Use at least {least} years."),
    OWN_RULE,
)
BEYOND_RECORD = check(
    "rainfall-beyond-record",
    "warning",
    N_("A probability of {probability} lies beyond this record, so its most extreme year is given."),
    N_("Use at least {least} years."),
)
MISMATCH = check(
    "rainfall-months-mismatch",
    "warning",
    N_("The monthly means add up to {months}, but the yearly mean is {years}."),
    N_("Check that both come from the same station and period."),
    OWN_RULE,
)

YEARS = ErrorSource(N_("the differences between years"), N_("Only a longer record would narrow it."))
GAUGE = ErrorSource(N_("the rain gauge"), N_("Check its funnel and its measure, and record its accuracy."))

MONTHS = tuple(
    Choice(en.lower(), Label(en, es))
    for en, es in (
        ("January", "Enero"),
        ("February", "Febrero"),
        ("March", "Marzo"),
        ("April", "Abril"),
        ("May", "Mayo"),
        ("June", "Junio"),
        ("July", "Julio"),
        ("August", "Agosto"),
        ("September", "Septiembre"),
        ("October", "Octubre"),
        ("November", "Noviembre"),
        ("December", "Diciembre"),
    )
)
MONTH = Label("Month", "Mes")
RAIN = Label("Rain", "Precipitación")
DEPENDABLE = Label("Dependable rain", "Precipitación confiable")


@dataclass(frozen=True)
class Record:
    totals: Floats  # wettest first
    flagged: Mask
    probability: float
    months: Floats  # twelve means; NaN where unknown
    dependable_months: Floats


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    by_month = inputs.rows().has("month")
    rows = complete_rows(inputs.rows(), out, "year", *(["month"] if by_month else []), "depth")
    if _repeats(rows, rows["year"] * 12 + (_months(rows) if by_month else 0), out):
        return
    rows = _whole_years(rows, out) if by_month else rows
    years, groups = np.unique(rows["year"], return_inverse=True)
    if len(years) < LEAST_YEARS:
        raise FindingError(TOO_FEW, count=len(years), least=LEAST_YEARS)
    totals, probability = np.bincount(groups, rows["depth"]).astype(float), inputs["probability"]
    mean, reached = totals.mean(), dependable_rainfall(totals, probability)
    gauge = instrument_error(inputs, out, "depth_accuracy", GAUGE_ERROR)
    down, up = (math.hypot(SPELLS * reach, NORMAL_95 * gauge.sigma * reached.value) for reach in reached.reaches)
    out.add_result("dependable", Estimate(reached.value, reached.value - down, reached.value + up).clipped(0))
    budget = {YEARS: from_half_width(SPELLS * (reached.half_width or 0)), GAUGE: gauge.scaled(reached.value)}
    flag_largest_error(out, "dependable", budget)
    out.add_result(
        "mean", with_uncertainty(float(mean), standard_error(totals).scaled(SPELLS), gauge.scaled(mean)).clipped(0)
    )
    out.add_result("index", reached.value / mean)
    out.add_result("years", len(years))
    out.add_method(
        N_(
            "The years are ranked by Hazen's (2m − 1)/2N, and the rain reached with a probability of {probability} is "
            "interpolated. Its ratio to the mean, the index, scales each month (Honduran manual, Annex F)."
        ),
        probability=Amount(probability, "%"),
    )
    flagged = _check_record(rows, totals, groups, probability, out)
    months = _monthly_means(inputs.rows("months") or (rows if by_month else None), float(mean), out)
    order = np.argsort(-totals, kind="stable")
    out.detail = record = Record(
        totals[order], flagged[order], probability, months, months * reached.value / (mean or 1)
    )
    if np.isfinite(months).any():
        columns = (Column(MONTH), Column(Label("Mean rain", "Precipitación media"), "mm"), Column(DEPENDABLE, "mm"))
        table = zip((month.label for month in MONTHS), months, record.dependable_months, strict=True)
        out.add_table("months", N_("Rain by month"), columns, table)


def _months(rows: Rows) -> Floats:
    """From 0 for January, whether written as a number or a name."""
    places = {month.name: place for place, month in enumerate(MONTHS)}
    return np.array(
        [places.get(word, number - 1) for word, number in zip(rows.words("month"), rows["month"], strict=True)], float
    )


def _repeats(rows: Rows, periods: Floats, out: Evaluation) -> bool:
    _periods, groups, counts = np.unique(periods, return_inverse=True, return_counts=True)
    if (repeated := counts[groups] > 1).any():
        out.add_finding(REPEATED, rows.row_numbers[repeated])
    return bool(repeated.any())


def _whole_years(rows: Rows, out: Evaluation) -> Rows:
    years, groups, counts = np.unique(rows["year"], return_inverse=True, return_counts=True)
    if (partial := counts < 12).any():
        out.add_finding(YEAR_PARTIAL, rows.row_numbers[partial[groups]], years=[int(year) for year in years[partial]])
    return rows.where(~partial[groups])


def _check_record(rows: Rows, totals: Floats, groups: np.ndarray, probability: float, out: Evaluation) -> Mask:
    if len(totals) < ENOUGH_YEARS:
        out.add_finding(SHORT, count=len(totals), least=ENOUGH_YEARS)
    if (tail := min(probability, 1 - probability)) < hazen_positions(len(totals))[0] - 1e-9:
        out.add_finding(BEYOND_RECORD, probability=Amount(probability, "%"), least=int(np.ceil(0.5 / tail - 1e-9)))
    # Wet and dry years are the subject here, so only one beyond half or double the usual can be a slip.
    usual = float(np.median(totals))
    flagged = find_outliers(np.cbrt(totals)) & ((totals < usual / 2) | (totals > 2 * usual))
    for year in np.flatnonzero(flagged):
        out.add_finding(
            OUTLIER, rows.row_numbers[groups == year], value=Amount(totals[year], "mm"), expected=Amount(usual, "mm")
        )
    return flagged


def _monthly_means(rows: Rows | None, yearly: float, out: Evaluation) -> Floats:
    unknown = np.full(12, np.nan)
    if not rows or not (rows := complete_rows(rows, out, "month", "depth", least=0)):
        return unknown
    places = _months(rows).astype(int)
    if rows.table.name == "months" and _repeats(rows, places.astype(float), out):
        return unknown
    means = np.bincount(places, rows["depth"], 12) / np.bincount(places, minlength=12)
    if np.isnan(means).any():
        out.add_finding(MONTHS_PARTIAL, months=[MONTHS[place].label for place in np.flatnonzero(np.isnan(means))])
    elif abs(means.sum() - yearly) > MOST_MISMATCH * yearly:
        out.add_finding(MISMATCH, rows.row_numbers, months=Amount(means.sum(), "mm"), years=Amount(yearly, "mm"))
    return means


def _depth(most: float) -> Field:
    return Field("depth", RAIN, LENGTH, "mm", required=True, minimum=0, usual=(0, most))


_MONTH = Field("month", MONTH, COUNT, minimum=1, maximum=12, choices=MONTHS)

FORM = Form(
    suggested={
        "year": "previous(year) + (1 if not previous(month) < 12 else 0)",
        "month": "previous(month) % 12 + 1",
        "months.month": "place",
    },
    results={"mean": "mean(depth) * (12 if count(month) > 0 else 1)"},
    cautions=(too_few("depth", 10),),
)

KIND = Kind(
    name="rainfall",
    label=Label("Dependable rainfall", "Precipitación confiable"),
    purpose=N_("The rain that can be counted on in most years."),
    procedure=N_(
        "Copy ten or more yearly totals from the nearest station, and its twelve monthly means if you have them. "
        "A record month by month also serves."
    ),
    header=(
        Field(
            "probability",
            Label("Probability", "Probabilidad"),
            PERCENT,
            "%",
            default=75,
            minimum=1,
            maximum=99,
            unit_implied=True,
            hint=N_("The share of years in which the rain is to be reached."),
        ),
        accuracy_field(
            "depth_accuracy", Label("Rain gauge's accuracy", "Exactitud del pluviómetro"), N_("If blank, ±2 %.")
        ),
    ),
    tables=(
        readings_table(
            Field("year", Label("Year", "Año"), COUNT, required=True, minimum=0),
            replace(_MONTH, hint=N_("Only for a record month by month.")),
            _depth(12000),
            axes=("year", "month"),
        ),
        Table(
            "months",
            Label("Monthly means", "Promedios mensuales"),
            (replace(_MONTH, required=True), _depth(3000)),
            required=False,
            axes=("month",),
        ),
    ),
    result_specs=(
        ResultSpec("dependable", DEPENDABLE, "mm", headline=True, comparable=True),
        ResultSpec(
            "mean", Label("Mean yearly rain", "Precipitación media anual"), "mm", headline=True, comparable=True
        ),
        ResultSpec("index", Label("Rainfall index", "Índice de precipitación")),
        ResultSpec("years", Label("Years", "Años")),
    ),
    checks=(REPEATED, YEAR_PARTIAL, MONTHS_PARTIAL, SHORT, BEYOND_RECORD, MISMATCH, OUTLIER, LARGEST_ERROR),
    evaluate=evaluate,
    form=FORM,
)
