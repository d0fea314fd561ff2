"""In US units nothing derived is metric. Readings stay as recorded, and a published formula keeps its own units."""

import re

import pytest
from pytest import approx

from fieldkit.core.display import shown_unit
from fieldkit.core.findings import CHECKS
from fieldkit.core.language import LANGUAGES, use_locale
from fieldkit.designs import all_design_kinds
from fieldkit.kinds import all_kinds
from fieldkit.report.figures import pictures
from tests.support import assessed, evaluated, metric_in, metric_in_pictures

PSI, GALLON, CUBIC_FOOT, MILE = 0.703070, 3.785412, 28.31685, 1.609344  # in m of water, L, L and km
SAYS_ITS_UNITS = re.compile(r"in m and (m³/s|s)|with q in .+ and h in|in mm, L/s and m|mm \(USDA\)")


def derived_texts(outcome):
    for name, result in outcome.results.items():
        if name != "k_as_recorded":
            yield f"{result.label}: {result}"
    for table in outcome.tables:
        yield from (str(table.title), *(column.title for column in table.columns))
        yield from (str(cell) for row in table.cells() for cell in row)
    yield from (finding.message for finding in outcome.findings)
    for method in outcome.methods:
        with use_locale("en"):
            is_formula = SAYS_ITS_UNITS.search(str(method))
        if not is_formula:
            yield str(method)


def own_names(assessed_sample):
    """What the users called things, such as "Flume at km 0", and the unit of a price that they gave."""
    reaches = (
        row[0] for each in assessed_sample.predictions for t in each.tables if t.name == "reaches" for row in t.rows
    )
    return [
        *(each.trial.name for each in assessed_sample.evaluations),
        *reaches,
        "Impact 4 mm",
        "MXN per m³",
        "MXN por m³",
    ]


@pytest.mark.parametrize("language", LANGUAGES)
def test_nothing_derived_from_the_sample_is_metric(assessed_sample, language):
    outcomes = [*assessed_sample.evaluations, *assessed_sample.predictions, *assessed_sample.summaries]
    with use_locale(language, "us"):
        texts = [text for outcome in outcomes for text in derived_texts(outcome)]
    assert metric_in(texts, own_names(assessed_sample)) == []
    with use_locale(language, "si"):
        assert len(metric_in(text for outcome in outcomes for text in derived_texts(outcome))) > 200


def test_no_figure_of_a_design_or_a_summary_is_metric(assessed_sample):
    """Those of trials are searched where every kind is drawn."""
    one_of_each = {each.design.kind: each for each in assessed_sample.predictions} | {
        each.name: each for each in assessed_sample.summaries
    }
    with use_locale("en", "us"):
        drawn = [picture for subject in one_of_each.values() for picture in pictures(subject)]
    assert drawn
    assert metric_in_pictures(drawn, own_names(assessed_sample)) == []


def test_no_declared_result_or_finding_is_metric():
    specs = [spec for kind in (*all_kinds().values(), *all_design_kinds().values()) for spec in kind.result_specs]
    with use_locale("en", "us"):
        texts = [
            f"{spec.label}" if spec.unconverted else f"{spec.label} ({shown_unit(spec.unit, spec.us)})"
            for spec in specs
        ]
    advice = (each.advice for each in CHECKS.values() if each.fault)  # other advice may show how to write a sheet
    texts += [*(each.text for each in CHECKS.values()), *advice]
    assert metric_in(texts) == []


def dripper(date, k, x):
    """A made-up dripper that gives k gph at 1 psi."""
    rows = "".join(f"{psi},{k * psi**x}\n" for psi in (5, 10, 15, 20, 30))
    return f"kind,calibration\ntrial,D\nsite,S\ndate,{date}\ndevice,emitter\nhead (psi),flow (gph)\n{rows}"


def test_k_is_the_flow_at_one_psi():
    k = evaluated(dripper("2026-01-01", 0.25, 0.5)).results["k"]
    assert k.value == approx(0.25 * GALLON / PSI**0.5, rel=1e-5)
    with use_locale("en", "us"):
        shown, unit = k.presented()
        assert (str(k.label), shown.value, unit) == ("Flow at 1 psi, k", approx(0.25), "gph/psi^x")
        assert str(k.amount()) == str(k)


def test_a_change_in_k_is_that_of_the_values_shown():
    """At 1 m of head this k rises, from 1.02 to 1.06 L/h, and at 1 psi it falls."""
    summaries = assessed(dripper("2025-01-01", 0.25, 0.2), dripper("2026-01-01", 0.22, 0.7)).summaries
    (table,) = (table for each in summaries for table in each.tables if table.name == "k")
    with use_locale("en", "us"):
        assert float(str(table.cells()[1][3]).split()[0]) == approx(-0.03, abs=0.005)
    assert float(str(table.cells()[1][3]).split()[0]) == approx(0.05, abs=0.02)


def test_a_canal_loses_by_the_mile(assessed_sample):
    canal = next(each for each in assessed_sample.predictions if "loss_per_km" in each.results)
    loss, table = canal.results["loss_per_km"], canal.tables[0]
    with use_locale("en", "us"):
        assert loss.presented()[0].value == approx(loss.value * MILE / CUBIC_FOOT, rel=1e-5)
        assert table.columns[-1].title == "Loss per mile (cfs)"
        assert float(table.cells()[0][-1].value) == approx(table.rows[0][-1].value * 1000 * MILE / CUBIC_FOOT, rel=0.1)
