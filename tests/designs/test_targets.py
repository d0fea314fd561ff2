import json

import pytest
from pytest import approx

from tests.support import SAMPLES, codes, evaluated, refusal_of, run

# 2 L/s, give or take 0.05.
KIT = "volume_accuracy (%),1\ntime_accuracy (s),0"
SHEET = f"kind,volumetric\ndesign,aims\n{KIT}\nvolume (L),time (s)\n20,10\n20,10\n20,10"


def design(line, top=""):
    return f'kind = "targets"\nname = "Aims"\n{top}\n[targets]\n{line}\n'


@pytest.mark.parametrize(
    ("line", "verdict", "found"),
    [
        ('flow = "2.1 L/s"', "agrees", set()),
        ('flow = "2,5 lps"', "below", {"off-design"}),
        ('flow = "3.6 m3/h"', "above", {"off-design"}),
        ('flow = { value = "2.1 L/s", tolerance = "2 %" }', "below", {"off-design"}),
        ('flow = { min = "1 L/s" }', "agrees", set()),
        ('flow = { min = "2.1 L/s" }', "below", {"off-design"}),
        ('flow = { min = "2.02 L/s" }', "agrees", {"comparison-inconclusive"}),
        ('flow = { min = "1 L/s", max = "1.5 L/s" }', "above", {"off-design"}),
    ],
)
def test_a_verdict_weighs_the_tolerance_and_the_interval(line, verdict, found):
    evaluation = evaluated(SHEET, design(line))
    assert evaluation.comparisons["flow"].verdict == verdict
    assert codes(evaluation) == found


def test_the_deviation_is_a_share_of_the_prediction():
    assert evaluated(SHEET, design('flow = "2.5 L/s"')).comparisons["flow"].deviation == approx(-20)


def test_the_designs_tolerance_serves_all_its_targets():
    assert evaluated(SHEET, design('flow = "2.5 L/s"', 'tolerance = "25 %"')).comparisons["flow"].verdict == "agrees"


def test_a_design_that_is_named_but_absent_is_a_finding():
    assert codes(evaluated(SHEET)) == {"design-missing"}


def test_a_design_that_says_nothing_of_the_trial_is_a_finding():
    assert codes(evaluated(SHEET, design("cv = { max = 0.15 }"))) == {"design-not-compared"}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('flwo = "2 L/s"', 'line 5: "flwo" is not a known key here. Did you mean "flow"?'),
        ("flow = 2", 'line 5: The target "2" does not suit flow.'),
        ("cu = { min = 84 }", '"84 %"'),
        ('flow = "1,200 L/h"', "decimal or a thousands mark"),
        ('flow = { mim = "2 L/s" }', '"mim" is not a known key'),
        ("flow = 2 L/s", "line 5: A number with a unit needs quotes"),
    ],
)
def test_a_faulty_target_is_refused_at_its_line(line, message):
    assert message in refusal_of(design(line))


def test_beating_an_expected_uniformity_is_no_shortfall():
    survey = "kind,emitter-survey\ndesign,aims\nflow (L/h)\n" + "3.9\n4.1\n" * 8
    evaluation = evaluated(survey, design('du = "70 %"'))
    assert (evaluation.comparisons["du"].verdict, evaluation.comparisons["du"].verdict_text) == ("above", "better")
    assert "off-design" not in codes(evaluation)


@pytest.mark.parametrize(("tolerance", "verdict"), [("25 %", "agrees"), ("5 %", "below")])
def test_the_tolerance_may_stand_among_the_targets(tolerance, verdict):
    design = f'kind = "targets"\nname = "aim"\n[targets]\nflow = "2.5 L/s"\ntolerance = "{tolerance}"'
    sheet = "kind,volumetric\ndesign,aim\nvolume (L),time (s)\n200,100\n200,100\n200,100"
    assert evaluated(sheet, design).comparisons["flow"].verdict == verdict


def test_a_target_on_a_fitted_coefficient_is_worded_when_shown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "120")  # so that no cell wraps
    (tmp_path / "aims.toml").write_text(design("kostiakov_k = { min = 254 }"), encoding="utf-8")
    given = (SAMPLES / "honduras" / "double-ring.csv", "--design", "aims.toml")
    (stored,) = json.loads(run("load", *given, "--json").stdout)["trials"]
    for command in (("evaluate", *given), ("show", stored["id"])):
        text = " ".join(run(*command, "--lang", "es", "--units", "us").stdout.split())
        assert text.count("al menos 10 in/min^a") == 2  # in the table, and in the finding
        assert "mm/min" not in text and " to " not in text
