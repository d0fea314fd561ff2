import math

import numpy as np
from pytest import approx

from fieldkit.methods.draws import normal_scores
from tests.support import codes, evaluated, finding


def survey(rows, columns="flow (L/h)", header=""):
    return evaluated("\n".join([f"kind,emitter-survey{header}", columns, *map(str, rows)]))


def bell(count, cv, mean=4.0):
    return mean * (1 + cv * np.random.default_rng(1).permutation(normal_scores(count)))


def advice(evaluation, code):
    return str(finding(evaluation, code).values["remedy"])


def test_the_cylinder_is_shared_and_can_be_stated():
    flows = bell(400, 0.01)
    usual, stated = survey(flows), survey(flows, header="\nvolume_accuracy (%),5")
    assert usual.results["mean_flow"].estimate.half_width == approx(0.02 * 4, rel=0.05)
    assert stated.results["mean_flow"].estimate.half_width == approx(0.05 * 4, rel=0.05)
    assert usual.results["du"] == stated.results["du"]
    assert "container" in str(finding(usual, "uncertainty-largest").values["source"])


def test_the_timer_counts_in_short_catches_and_the_sample_in_uneven_blocks():
    short = survey([f"{volume},5" for volume in bell(16, 0.02, 500)], "volume (mL),time (s)")
    flow = short.results["mean_flow"]
    assert flow.estimate.half_width / flow.value == approx(math.hypot(0.3 / 5, 0.02, 0.011), rel=0.1)
    assert "timer" in str(finding(short, "uncertainty-largest").values["source"])
    assert "more of them" in advice(survey(bell(16, 0.1)), "uncertainty-largest")


def test_only_a_clean_sample_says_what_it_could_have_missed():
    assert "17 %" in str(finding(survey(bell(16, 0.02)), "survey-clogging-unseen").values["share"])  # 0.83^16 = 0.05
    clogged = codes(survey([*bell(15, 0.02), 0]))
    assert "survey-clogging-unseen" not in clogged and "survey-class-open" in clogged


def test_the_readings_that_are_asked_for_settle_the_class():
    first = survey(bell(16, 0.12))  # a DU of 85 %
    more = finding(first, "survey-clogging-unseen").values["remedy"].values["more"]
    assert survey(bell(16 + more // 3, 0.12)).results["du"].low < 80
    settled = survey(bell(16 + more * 5 // 4, 0.12))
    assert 80 < settled.results["du"].low < settled.results["du"].high < 90
    assert "settle" not in advice(settled, "survey-clogging-unseen")


def test_a_du_on_a_boundary_cannot_be_settled():
    assert "too close to the limit" in advice(survey([3.2, 4, 4.2, 4.6] * 4), "survey-clogging-unseen")


def test_words_and_running_numbers_place_readings_as_numbers_do():
    flows = (bell(18, 0.02) * np.tile([1.2, 1, 0.9], 6)).round(2)
    found = [
        survey([f"{at // 3 + 1},{name(at)},{flow}" for at, flow in enumerate(flows)], "lateral,emitter,flow (L/h)")
        for name in (lambda at: (1, 31, 61)[at % 3], lambda at: ("start", "middle", "end")[at % 3], lambda at: at + 1)
    ]
    assert found[0].results["cv"] == found[1].results["cv"] == found[2].results["cv"] != survey(flows).results["cv"]


def test_heads_at_the_ends_alone_allow_for_the_loss_along_the_laterals():
    def head(across, along):
        return 12 - 0.8 * across - 3 * (1 - (1 - along) ** 2.75)

    made, rows = iter(bell(60, 0.02, 1)), []
    for lateral in range(12):
        for place in range(5):
            own = head(lateral / 11, place / 4)
            rows.append(f"{lateral + 1},{1 + 20 * place},{own**0.5 * next(made)},{own if place == 4 else ''}")
    results = survey(rows, "lateral,emitter,flow (L/h),head (m)").results
    whole = head(*np.meshgrid(*[np.linspace(0, 1, 81)] * 2)) ** 0.5
    assert results["cv_pressure"].low < whole.std() / whole.mean() < results["cv_pressure"].high < 0.07
    assert results["cv_emitters"].low < 0.02 < results["cv_emitters"].high
