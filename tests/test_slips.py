"""A slip of the pen is a question, not a fault. The sheets are made up, and each slip is put in on purpose."""

import json
from dataclasses import replace

import pytest

import fieldkit
from fieldkit import campaign
from fieldkit.core.language import use_locale
from fieldkit.kinds import slips
from fieldkit.report.documents import certificate
from fieldkit.report.json_data import evaluation_data
from fieldkit.store.evaluations import StoredTrial
from fieldkit.web.phones.messages import result_text
from tests.report.sheets import page_of, pdf_pages
from tests.support import codes, evaluated, finding, run

CATCHES = [99, 97, 96, 95, 101, 98, 97, 94, 98, 97, 95, 93, 100, 96, 97, 94]
PLAN = 'kind = "targets"\nname = "plan"\n[targets]\nmean_flow = "2.9 L/h"\ndu = {min = "90 %"}\n'
CANS = "kind,catch-can\ncan_diameter (cm),10\ngrid,volume (mL)\n92,81,80,77\n84,86,{},83\n79,81,85,83\n90,84,89,78\n"


def survey(seventh=97, **others):
    """The seventh catch is of lateral 2, emitter 3, on row 10. `others` are such as `at12=20`."""
    catches = [others.get(f"at{at}", seventh if at == 6 else each) for at, each in enumerate(CATCHES)]
    rows = "".join(f"{at // 4 + 1},{at % 4 + 1},{each},2\n" for at, each in enumerate(catches))
    return "kind,emitter-survey\ndesign,plan\nlateral,emitter,volume (mL),time (min)\n" + rows


def meant(evaluation):
    return [each["meant"] for each in evaluation_data(evaluation)["findings"] if "meant" in each]


def warnings(evaluation):
    return [each.code for each in evaluation.findings if each.severity == "warning"]


@pytest.mark.parametrize(("written", "true"), [(970, 97), (9700, 97), (977, 97), (997, 97), (190, 109)])
def test_the_value_that_was_meant_is_found(written, true):
    assert meant(evaluated(survey(written), PLAN)) == [{"field": "volume", "value": true, "unit": "mL"}]


@pytest.mark.parametrize(
    ("sheet", "field", "true"),
    [
        ("kind,volumetric\nvolume (L),time (s)\n20,10.7\n20,10.5\n20,1.06\n20,10.8\n", "time", 10.6),
        ("kind,volumetric\nvolume (L),time (s)\n20,107\n20,105\n20,16\n20,108\n20,106\n", "time", 106),
        ("kind,volumetric\nvolume (L),time (s)\n20,10.7\n20,10.5\n200,10.6\n20,10.8\n", "volume", 20),
        ("kind,weir\nshape,v-notch\nhead (cm)\n12.0\n12.1\n21.0\n11.9\n", "head", 12),
        ("kind,calibration\ndevice,emitter\nhead (m),flow (L/h)\n1,1\n4,2\n9,3\n1.6,4\n25,5\n36,6\n49,7\n", "head", 16),
        (CANS.format(780), "volume", 78),
    ],
)
def test_it_serves_every_kind_and_finds_the_cell(sheet, field, true):
    assert [(each["field"], each["value"]) for each in meant(evaluated(sheet))] == [(field, true)]


def test_a_slip_in_one_repeat_of_an_emitter_is_traced_to_that_repeat():
    rows = "".join(
        f"1,{at + 1},{n},{970 if (at, n) == (6, 2) else q},2\n" for at, q in enumerate(CATCHES) for n in (1, 2)
    )
    evaluation = evaluated("kind,emitter-survey\nlateral,emitter,repeat,volume (mL),time (min)\n" + rows)
    assert evaluation.findings[0].rows == (16,) and warnings(evaluation) == ["reading-outlier"]


def test_the_results_stay_as_recorded_and_the_others_are_those_of_the_true_sheet():
    slipped, true = evaluated(survey(970), PLAN), evaluated(survey(), PLAN)
    assert slipped.results["mean_flow"].value == pytest.approx((sum(CATCHES) + 873) / 16 * 0.03)
    assert slipped.if_corrected.results == tuple(true.headlines)
    assert (slipped.verdict, slipped.if_corrected.verdict) == ("in-doubt", "meets-design")
    assert slipped.results["du"].rating_text == "class in doubt" and slipped.comparisons["du"].in_doubt
    assert warnings(slipped) == ["reading-outlier"] and finding(slipped, "survey-uneven").under == "reading-outlier"


def test_a_fault_that_is_there_either_way_stays_a_warning():
    evaluation = evaluated(survey(970, at12=20), PLAN)
    assert any(each.check.fault and 16 in each.rows for each in evaluation.findings if each.severity == "warning")
    assert finding(evaluation, "emitter-clogged").under != "reading-outlier"


def test_a_wild_reading_that_no_slip_explains_is_left_out_of_the_other_results():
    evaluation = evaluated(survey(640), PLAN)
    assert meant(evaluation) == [None] and "Without it: mean flow 2.9 L/h" in evaluation.findings[0].text
    assert evaluation.if_corrected.results[0].value == pytest.approx((sum(CATCHES) - 97) / 15 * 0.03)


def test_a_reading_that_is_only_somewhat_high_is_not_explained_away():
    evaluation = evaluated(survey(145), PLAN)
    assert "reading-outlier" in warnings(evaluation) and not evaluation.if_corrected


@pytest.mark.parametrize("sheet", [CANS.format(7.8), CANS.format(38), CANS.format(12), survey(9.7), survey(0)])
def test_a_low_can_or_emitter_is_never_offered_for_exclusion_nor_its_fault_hidden(sheet):
    evaluation = evaluated(sheet, PLAN)
    assert warnings(evaluation) and evaluation.verdict != "in-doubt"
    assert not any("exclu" in e.message or "Without it:" in e.message for e in evaluation.findings)
    assert not any(each.under == "reading-outlier" for each in evaluation.findings)


def test_a_design_that_draws_on_the_trial_is_worked_out_again():
    gauging = "kind,volumetric\ntrial,{}\ndesign,c\nvolume (L),time (s)\n200,10.1\n200,10\n200,{}\n200,9.9\n"
    canal = 'kind = "canal"\nname = "c"\n[[reach]]\nupstream = "A"\ndownstream = "B"\nefficiency = "90 %"\n'
    evaluation = evaluated(gauging.format("B", 100), gauging.format("A", 10), canal)
    assert evaluation.comparisons["reach_efficiency"].outside and evaluation.if_corrected.verdict == "meets-design"


def test_a_trial_with_no_outlier_is_evaluated_once(monkeypatch):
    calls, evaluate = [], campaign.evaluate_trial
    for module in (campaign, slips):
        monkeypatch.setattr(module, "evaluate_trial", lambda trial: calls.append(trial) or evaluate(trial))
    assert "reading-outlier" not in codes(evaluated(survey(), PLAN)) and len(calls) == 1


def test_the_question_comes_before_any_result_everywhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "block.csv").write_text(survey(970))
    (tmp_path / "plan.toml").write_text(PLAN)
    run("load", ".")
    evaluation = evaluated(survey(970), PLAN)
    page = page_of(survey(970), PLAN).text
    texts = [run(*each).stdout for each in (("evaluate", "."), ("list",), ("show", "block"))]
    texts += [page, page.split("How to read this report")[-1], " ".join(pdf_pages(certificate(evaluation)))]
    for text in (" ".join(each.split()) for each in (*texts, result_text(StoredTrial("1", 1, evaluation), False))):
        assert text.index("Was 97 mL meant?") < min(text.index("L/h"), text.index("In doubt until a reading"))
        assert "ateral 2, emitter 3 (row 10)" in text and "Measure the pressure" not in text
    with fieldkit.open_store() as store, use_locale("es"):
        (stored,) = store.overview()
        assert stored.evaluation == replace(store.get("block").evaluation, trial=stored.trial)
        assert "¿Se quiso escribir 97 mL?" in stored.evaluation.findings[0].text
    assert json.loads(run("list", "--json").stdout)["trials"][0]["findings"][0]["meant"]["value"] == 97
