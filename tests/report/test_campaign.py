"""The campaign report's first page and its annex. The sheets are made up."""

import re

import pytest

from fieldkit.core.findings import CHECKS, Check, Finding
from fieldkit.core.language import Label, use_locale
from fieldkit.core.results import Result, ResultSpec
from fieldkit.designs import all_design_kinds
from fieldkit.kinds import all_kinds
from fieldkit.report import illustrations
from fieldkit.report.content import Table, Tiles
from fieldkit.report.documents import report
from fieldkit.report.figures import pictures
from fieldkit.report.parts.actions import SHORT_ACTIONS
from fieldkit.report.parts.distribution import du_distribution
from fieldkit.report.parts.report import report_blocks
from tests.report.sheets import Page, bucket, page_of, survey, target
from tests.support import assessed

pytestmark = pytest.mark.usefixtures("no_figures")

SPOILT = "kind,volumetric\ntrial,Spoilt\nsite,A\nvolume (L),time (s),exclude\n20,10,spilt\n"


def first(block_type, assessment):
    return next((each for each in report_blocks(assessment, None, None) if isinstance(each, block_type)), None)


def lines(assessment):
    return [[cell.text.replace("\xa0", " ") for cell in row] for row in first(Table, assessment).rows]


def test_each_site_has_one_line_and_the_worst_comes_first():
    surveys = (
        survey("N", 3.9, site="A"),
        survey("S", 3.0, site="A"),
        survey(low=2.4, site="B"),
        survey(low=3.8, site="C"),
    )
    found = lines(assessed(*surveys, bucket("Loose", 19, design="d"), target("d", 9)))
    assert [line[0] for line in found] == ["Loose", "B", "A", "C"]
    assert found[0][3:] == ["Does not meet its design", "Find out why it misses its design"]
    assert found[1][2].startswith("DU 60 %, poor") and found[2][2].startswith("DU 75 %, fair")
    assert found[3][3:] == ["No fault found", ""]


def test_the_trials_of_a_lone_site_have_a_line_each():
    found = lines(
        assessed(bucket("A little", 16, design="d", site="A"), bucket("Badly", 8, design="d", site="A"), target("d", 2))
    )
    assert [line[0] for line in found] == ["Badly", "A little"]


def test_a_fault_that_a_repeat_shows_fixed_leaves_the_first_page():
    visits = survey(low=2, site="A", date="2026-01-01"), survey(low=3.9, site="A", date="2026-02-01")
    ((name, _kind, _result, verdict),) = lines(assessed(*visits))
    assert "2026-02-01" in name and verdict == "No fault found"


def test_the_first_step_is_that_of_the_first_diagnosed_cause():
    assessment = assessed(bucket(litres=8, design="d"), target("d", 2))
    assessment.evaluations[0].add_finding(Check("lost", "warning", "A reading is lost.", "Find it."))
    for code, chance in (("survey-uneven", None), ("cause-leak", 0.6), ("cause-wear", 0.9)):
        cause = Finding(Check(code, "warning", "It is so.", "Do this.", fault=True), probability=chance)
        assessment.evaluations[0].findings.append(cause)
    assert lines(assessment)[0][-1] == "Find and repair the leaks"


def test_every_fault_of_a_trial_has_a_short_action():
    assert all_design_kinds()
    codes = {check.code for kind in all_kinds().values() for check in kind.checks if check.fault}
    codes |= {code for code, check in CHECKS.items() if check.fault and code.startswith("cause-")}
    assert codes <= set(SHORT_ACTIONS) <= set(CHECKS)


def test_an_error_behind_a_sites_fault_is_still_named():
    page = page_of(survey(low=2, site="A"), SPOILT, bucket(site="B"))
    assert "Results are missing because of an error in: Spoilt" in page.text


@pytest.mark.parametrize(
    ("sites", "english", "spanish"),
    [
        (["A"], "covers 1 trial at A. Trial", "abarca 1 prueba en A. Prueba"),
        ([None, None], "covers 2 trials. The trials found nothing", "abarca 2 pruebas. Las"),
        (["A", "A"], "covers 2 trials at A.", "abarca 2 pruebas en A."),
        (["A", None], "covers 1 trial at 1 site, and 1 with no site.", "abarca 1 prueba en 1 sitio, y 1 sin sitio."),
    ],
)
def test_the_opening_agrees_with_its_numbers(sites, english, spanish):
    assessment = assessed(*(bucket(f"T{place}", site=site) for place, site in enumerate(sites)))
    assert english in Page(report(assessment)).text
    with use_locale("es"):
        assert spanish in Page(report(assessment)).text


def test_savings_count_one_survey_of_each_site_and_keep_currencies_apart():
    given = [("A", 1, 9000, "MXN"), ("A", 2, 100, "MXN"), ("B", 1, 200, "MXN"), ("C", 1, 400, "USD")]
    assessment = assessed(*(survey(f"{site}{day}", site=site, date=f"2026-01-0{day}") for site, day, *_rest in given))
    for each, (_site, _day, water, currency) in zip(assessment.evaluations, given, strict=True):
        for name, value, unit in (("water_saving", water, "m3"), ("money_saving", 2 * water, currency)):
            spec = ResultSpec(name, Label(name, name), unit, unconverted=unit != "m3")
            each.results[name] = Result(spec, value, unit)
    assert [tile.value for tile in first(Tiles, assessment).tiles] == ["700 m³", "600 MXN", "800 USD"]
    assert lines(assessment)[0][-1] == "100 m³, 200 MXN"


def test_the_distribution_counts_each_site_once_in_the_class_of_its_lowest_du():
    lows = [("A", 2.0), ("A", 3.9), ("B", 3.0), ("C", 3.1), ("D", 3.7)]  # DU is a quarter of each
    evaluations = assessed(*(survey(f"S{low}", low, site=site) for site, low in lows)).evaluations
    (figure,) = pictures(du_distribution(evaluations))
    assert re.findall(r">(\w+ \(\d\))<", figure.content.decode()) == [
        "poor (1)",
        "fair (2)",
        "good (0)",
        "excellent (1)",
    ]
    assert du_distribution(evaluations[:3]) is None


def test_without_the_annex_no_link_dangles_and_the_report_says_what_is_missing(monkeypatch):
    drawn = []
    monkeypatch.setattr(illustrations, "pictures", lambda subject, *given: drawn.append(subject) or [])
    assessment = assessed(survey(low=2, site="B"), SPOILT, bucket(design="d"), target("d", 9))
    page = Page(report(assessment, annex=False))
    assert {link[1:] for link in page.values("href")} <= set(page.values("id"))
    assert "This copy leaves out the annex" in page.text and "1 reading was excluded" in page.text
    assert drawn and not any(each is assessment.predictions[0] for each in drawn)


def test_the_whole_report_gives_every_result_and_each_finding_once():
    assessment = assessed(survey(low=2, design="d"), 'kind = "targets"\nname = "d"\n[targets]\ndu = {min = "90 %"}')
    (evaluation,) = assessment.evaluations
    text = Page(report(assessment)).text.replace("\xa0", " ")
    assert {each.severity for each in evaluation.findings} == {"warning", "note"}
    assert {text.count(each.brief if each.under else each.text) for each in evaluation.findings} == {1}
    assert all(str(each.label) in text for each in evaluation.results.values())
