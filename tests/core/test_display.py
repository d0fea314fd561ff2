import json

import pytest

from fieldkit.core.display import Amount, rows_text, worded
from fieldkit.core.findings import Finding
from fieldkit.core.language import Label, system_language, use_locale
from fieldkit.core.messages import Message
from fieldkit.kinds.checks import OUTLIER
from fieldkit.methods.intervals import Estimate


@pytest.mark.parametrize(
    ("estimate", "text"),
    [
        (Estimate(24.6812, 23.91, 25.47), "24.7 L/s (23.9 to 25.5)"),
        (Estimate(2.77444, 2.5796, 2.9693), "2.77 L/s (2.58 to 2.97)"),
        (Estimate(2897.52, 2738.2, 3056.8), "2900 L/s (2740 to 3060)"),
        (Estimate(61.6, 3, 93), "62 L/s (3 to 93)"),
        (Estimate(-0.0004, -0.0504, 0.0496), "0.00 L/s (-0.05 to 0.05)"),
        (Estimate(1234.567), "1235 L/s"),
        (Estimate(0.99993), "0.99993 L/s"),
    ],
)
def test_only_the_digits_that_the_interval_supports(estimate, text):
    assert str(worded(estimate, "L/s")) == text


def test_an_amount_follows_the_unit_system():
    with use_locale(units="us"):
        assert str(Amount(0.3048, "m")) == "1 ft"
        assert str(Amount(7.0307, "m", "psi")) == "10 psi"


def test_runs_of_rows_are_shortened():
    assert rows_text([4, 7, 8, 9, 11, 12]) == "rows 4, 7-9, 11, 12"


def test_a_stored_finding_is_worded_when_shown():
    found = OUTLIER.found([5], value=Amount(Estimate(0.0254, 0.02, 0.03), "cm"), expected=[Label("a", "un"), 2])
    restored = Finding.from_record(json.loads(json.dumps(found.to_record())))
    assert restored == found
    with use_locale("es", "us"):
        assert restored.text.startswith("Una lectura da 1.00 in (0.79 a 1.18), pero las demás indican un, 2.")


def test_a_finding_whose_code_was_retired_keeps_its_wording():
    record = {"code": "gone", "severity": "note", "values": {"n": 2}, "rows": [], "wording": ["Saw {n}.", "Look."]}
    assert Finding.from_record(record).message == "Saw 2. Look."


def test_braces_in_a_users_text_stay_text():
    assert str(Message("Site {site}.", site="{site.__class__}")) == "Site {site.__class__}."


@pytest.mark.parametrize(("name", "language"), [("es_HN.UTF-8", "es"), ("Spanish_Mexico", "es"), ("Estonian", "en")])
def test_the_language_follows_the_locale(monkeypatch, name, language):
    monkeypatch.setenv("FIELDKIT_LANG", name)
    assert system_language() == language


@pytest.mark.parametrize(
    ("count", "text"),
    [(0, "0 cans are"), (1, "1 can is"), (1.0, "1 can is"), (1.5, "1.5 cans are"), (["A"], "A can is")],
)
def test_a_word_agrees_with_its_number(count, text):
    assert (
        str(Message("{count} {count:can is|cans are} {name}", count=count, name="{count:a|b}")) == text + " {count:a|b}"
    )
