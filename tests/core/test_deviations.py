import pytest

from fieldkit.core.comparisons import Comparison
from fieldkit.core.language import Label
from fieldkit.core.results import Result, ResultSpec
from fieldkit.methods.intervals import Estimate


@pytest.mark.parametrize(
    ("unit", "better", "measured", "predicted", "shown"),
    [
        ("", "lower", 0.446, 0.03, "+0.42"),
        ("", "lower", 0.026, 0.03, "-0.004"),
        ("%", "lower", 42.0, 10.0, "+32.0 points"),
        ("%", "higher", 72.0, 90.0, "-20 %"),
        ("L/s", None, 7.0, 2.0, "3.5 times"),
        ("L/s", None, 1.999, 2.0, "0 %"),
    ],
)
def test_a_deviation_is_shown_in_terms_that_suit_its_result(unit, better, measured, predicted, shown):
    result = Result(ResultSpec("made_up", Label("Made up", "Inventado"), unit, better=better), measured, unit)
    assert Comparison(result, Estimate(predicted)).deviation_text == shown
