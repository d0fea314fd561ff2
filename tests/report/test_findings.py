"""How findings, classes and verdicts reach the reader. The sheets are made up."""

from dataclasses import replace

import pytest

import fieldkit
from fieldkit.cli.output import print_evaluation
from fieldkit.core.findings import Check
from fieldkit.core.language import Label, use_locale
from fieldkit.core.outcome import Outcome
from fieldkit.core.results import RatingScale, ResultSpec
from fieldkit.core.verdicts import TrialVerdict
from fieldkit.methods.intervals import Estimate
from fieldkit.report.documents import report
from fieldkit.report.json_data import evaluation_data
from fieldkit.store.evaluations import StoredTrial
from fieldkit.web.phones.messages import result_text
from tests.report.sheets import Page, bucket, page_of, target
from tests.support import assessed, evaluated, finding

pytestmark = pytest.mark.usefixtures("no_figures")

CAUSE = Check("kink", "warning", "A pipe is kinked.", "Straighten it.", fault=True)
SYMPTOM = Check("weak", "warning", "It is weak.", "Add a pump.", fault=True)
GRID = "kind,catch-can\ncan_diameter (cm),10\ngrid,volume (mL)\n92,81,80,77\n84,86,0,83\n79,81,85,83\n90,84,89,78\n"


def survey(dry, laterals="1234"):
    places = [(lateral, emitter) for lateral in laterals for emitter in (1, 6, 12, 18)]
    rows = (f"{a},{b},{0 if at in dry else 4 + at % 3 / 10}\n" for at, (a, b) in enumerate(places))
    return "kind,emitter-survey\nlateral,emitter,flow (L/h)\n" + "".join(rows)


@pytest.fixture
def diagnosed():
    assessment = assessed(bucket())
    found = [replace(SYMPTOM.found(), under="kink"), replace(CAUSE.found(), probability=0.9)]
    assessment.evaluations[0].findings[:0] = found
    return assessment


def test_a_symptom_stands_under_its_cause_without_its_advice(diagnosed, capsys):
    (evaluation,) = diagnosed.evaluations
    print_evaluation(evaluation)
    assert "  warning: A pipe is kinked. Straighten it.\n      - It is weak.\n" in capsys.readouterr().out
    assert result_text(StoredTrial("1", 1, evaluation), False).endswith("Straighten it.\n  - It is weak.")
    page = Page(report(diagnosed))
    assert page.text.count("Straighten it. It is weak.") == 1 == page.text.count("It is weak.")
    assert "Add a pump" not in page.text


def test_the_probability_is_the_last_column_and_no_other_has_moved(diagnosed):
    frame = fieldkit.findings_frame(diagnosed.evaluations)
    assert list(frame.columns[5:10]) == ["severity", "code", "rows", "message", "submission"]
    assert frame.columns[-1] == "probability" and frame["probability"][1] == 0.9 and frame["under"][0] == "kink"


def test_a_trial_with_a_fault_does_not_meet_its_design():
    assessment = assessed(bucket("Leaky", design="d"), target("d", 2))
    assert assessment.evaluations[0].verdict == "meets-design"
    assessment.evaluations[0].add_finding(CAUSE)
    text = Page(report(assessment)).text
    assert text.count(TrialVerdict.NEEDS_MENDING.text) == 2 and "Meets its design" not in text


@pytest.mark.parametrize(
    ("low", "value", "high", "text"),
    [
        (2.1, 2.5, 2.9, "good"),
        (1.9, 2.5, 2.9, "good or fair"),
        (1.1, 1.9, 2.5, "fair or good"),
        (0.5, 2.5, 2.9, "good, but could be poor"),
        (0.5, 1.5, 2.9, "fair, but could be poor or good"),
        (None, 1.5, None, "fair"),
    ],
)
def test_a_class_that_the_interval_does_not_settle_says_so(low, value, high, text):
    ends = {1: "poor", 2: "fair", float("inf"): "good"}
    out = Outcome(result_specs=(ResultSpec("x", Label("x", "x")),))
    out.add_result(
        "x", Estimate(value, low, high), scale=RatingScale(tuple((e, Label(n, n)) for e, n in ends.items()), "")
    )
    assert out.results["x"].rating_text == text and text.startswith(out.results["x"].rating.en)


@pytest.mark.parametrize(
    ("dry", "where"),
    [
        ([10], "lateral 3, emitter 12 (row 13)"),
        ([0, 10], "lateral 1, emitter 1; lateral 3, emitter 12 (rows 3, 13)"),
        ([4, 5, 6, 7], "lateral 2 (rows 7-10)"),
        (
            [0, 5, 10, 13, 15],
            "lateral 1, emitter 1; lateral 2, emitter 6; lateral 3, emitter 12; and 2 more (rows 3, 8, 13, 16, 18)",
        ),
    ],
)
def test_emitters_are_named_by_their_place(dry, where):
    assert finding(evaluated(survey(dry)), "emitter-clogged").where == where


def test_one_can_of_a_grids_row_is_named_and_marked():
    evaluation = evaluated(GRID)
    (dry,) = (each for each in evaluation_data(evaluation)["findings"] if each["code"] == "can-dry")
    assert dry["rows"] == [5] and dry["readings"] == [{"row": 5, "column": 3, "name": "grid row 2, column 3"}]
    with use_locale("es"):
        assert finding(evaluation, "can-dry").where == "hilera 2, columna 3 (fila 5)"
    assert page_of(GRID).marked("warning")[-2:] == ["5*", "0"]


def test_a_logged_reading_is_named_by_its_time():
    sheet = "kind,weir\nshape,v-notch\nclock,head (cm)\n8:00,10\n8:30,10.2\n9:00,51\n9:30,10.1\n10:00,10\n"
    assert finding(evaluated(sheet), "reading-outlier").where == "clock 09:00 (row 6)"


def test_a_users_name_for_a_lateral_stays_text():
    page = page_of(survey([10], ["A", "B", "<b>{North}", "D"]))
    assert "Lateral <b>{North}, emitter 12 (row 13)" in page.text


def test_cans_in_a_row_are_named_by_their_ends():
    rows = "".join(f"{radius},{'' if radius in (30, 40, 50) else 9}\n" for radius in range(10, 130, 10))
    missing = finding(evaluated("kind,pivot\nradius (m),depth (mm)\n" + rows), "can-missing")
    assert missing.where == "radius 30 m to 50 m (rows 5-7)"
