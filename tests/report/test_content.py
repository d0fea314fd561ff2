import hashlib

import pytest

import fieldkit
from fieldkit.campaign import Assessment
from fieldkit.core.language import use_locale
from fieldkit.report import html
from fieldkit.report.documents import report
from fieldkit.report.parts.outcomes import outcome_alone
from fieldkit.report.parts.readings import MOST_ROWS
from fieldkit.report.parts.references import References
from fieldkit.report.parts.typography import non_breaking
from tests.report.sheets import Page, bucket, page_of, survey, target
from tests.support import assessed, finding

pytestmark = pytest.mark.usefixtures("no_figures")


@pytest.mark.parametrize(("low", "extra"), [(2, "100 %"), (3.2, "25 %"), (0, "no amount is enough")])
def test_uneven_watering_costs_one_over_du_less_one(low, extra):
    assert extra in page_of(survey(low=low)).between("Verdict", "Annex: readings").split("Extra water")[-1]


def test_a_shared_method_is_stated_once_and_every_link_leads_somewhere():
    page = page_of(bucket("One", site="A"), bucket("Two", site="B"), survey(), bucket(design="d"), target("d", 9))
    assert page.text.count("Flow is total volume over total time") == 1
    anchors = page.values("id")
    assert len(anchors) == len(set(anchors))
    assert {link[1:] for link in page.values("href")} <= set(anchors)


def test_readings_stay_as_recorded_with_the_flagged_and_excluded_marked():
    sheet = "kind,volumetric\nvolume (L),time (s),exclude\n20.0,10.50,\n20.0,3.1,\n20.0,77,spilt\n"
    with use_locale(units="us"):
        page = page_of(sheet)
    assert "Row Volume (L) Time (s) 3* 20.0 10.50 4* 20.0 3.1 5 20.0 77" in page.text and "gpm" in page.text
    assert "4*" in page.marked("warning") and "3.1" in page.marked("warning")
    assert page.marked("excluded") == ["20.0", "77"]
    assert "5 Volume 20.0 L; Time 77 s spilt" in page.text.rsplit("Excluded readings", 1)[1]


def test_a_very_long_table_is_cut_but_keeps_its_excluded_readings():
    page = page_of("kind,volumetric\nvolume (L),time (s),exclude\n" + "20,10,\n" * (MOST_ROWS + 5) + "20,77,spilt\n")
    assert "5 more readings are in the exported data." in page.text and "77" in page.marked("excluded")


def test_it_ends_with_the_files_and_the_version():
    sheet = bucket()
    assessment = assessed(sheet)
    digest = hashlib.sha256(assessment.evaluations[0].trial.source.content).hexdigest()
    closing = Page(report(assessment)).text.rsplit("Files and version", 1)[1]
    assert f"file0.csv {digest[:16]}" in closing and f"fieldkit {fieldkit.__version__}" in closing


def test_the_order_of_loading_does_not_matter():
    forward = assessed(bucket("Gate 10", site="Z"), bucket("Gate 2", site="Z"), bucket("Well", site="Álamo"))
    backward = Assessment(forward.evaluations[::-1], [], forward.summaries)
    assert report(forward) == report(backward)
    assert [text for tag, _each, text in Page(report(forward)).runs if tag == "h4"][-3:] == [
        "Well",
        "Gate 2",
        "Gate 10",
    ]


def test_a_trial_renders_on_its_own():
    page = Page(html.fragment(outcome_alone(assessed(survey(low=1)).evaluations[0])))
    assert "Mean flow" in page.text and "Method: " in page.text
    assert {link[1:] for link in page.values("href")} <= set(page.values("id")) != set()


def test_a_prediction_has_the_decimals_of_its_measurement():
    (comparison,) = assessed(bucket(litres=20, design="d"), target("d", 3.7)).evaluations[0].comparisons.values()
    assert str(comparison.result).startswith("2.00 L/s") and str(comparison.row()[2]) == "3.70 L/s"


def test_a_number_is_tied_to_its_unit_in_a_document_only():
    assessment = assessed(bucket(design="d"), target("d", 9))
    assert "the design calls for 9\N{NO-BREAK SPACE}L/s" in report(assessment).decode()
    assert "the design calls for 9 L/s" in finding(assessment.evaluations[0], "off-design").text
    assert non_breaking("3 more, 5 m³ and 4 %") == "3 more, 5\N{NO-BREAK SPACE}m³ and 4\N{NO-BREAK SPACE}%"


@pytest.mark.parametrize("lang", ["en", "es"])
def test_only_the_publications_that_are_cited_are_given_in_full(lang):
    with use_locale(lang):
        text = page_of("kind,weir\nshape,cipolletti\ncrest_length (cm),40\n\nhead (cm)\n4\n").text
    assert "Reyna Cepeda, T. (2000)" in text and "Aguilar" not in text


def test_a_users_word_in_a_method_cites_no_publication():
    (evaluation,) = assessed(bucket()).evaluations
    evaluation.add_method("Measured at {site}.", site="Aguilar")
    page = Page(html.fragment(list(References([evaluation]).sections())))
    assert "Measured at Aguilar." in page.text and "Aguilar Pesantes" not in page.text
