import pytest

from fieldkit.core.problems import InputError
from fieldkit.designs import all_design_kinds
from fieldkit.designs.syntax import read_toml
from fieldkit.report.design_template import design_template
from tests.support import run


def problems(text):
    with pytest.raises(InputError) as caught:
        read_toml("block.toml", text)
    return [str(each) for each in caught.value.problems]


@pytest.mark.parametrize(
    ("typed", "cause", "write"),
    [
        ("exponent = 0,5  # x", "not a comma", "exponent = 0.5"),
        ("exponent = .5", "starts with a zero", "exponent = 0.5"),
        ("spacing = 0,5 m", "needs quotes around both", 'spacing = "0.5 m"'),
        ('spacing = "0.5" m', "needs quotes around both", 'spacing = "0.5 m"'),
        ("slope = -1%", "needs quotes around both", 'slope = "-1 %"'),
        ("diameter = “13.6 mm”", "curly", 'diameter = "13.6 mm"'),
        ('diameter = "13.6 mm', "quote at each end", 'diameter = "13.6 mm"'),
        ("material = pvc", "quote at each end", 'material = "pvc"'),
        ('size = 2"', "inches", 'size = "2 in"'),
        ('diámetro = "16 mm"', "accents", '"diámetro" = "16 mm"'),
        ("sides: 2", "colon", "sides = 2"),
        ("emitters = 100, 90", "square brackets", "emitters = [100, 90]"),
        ("distances = [0 m, 2,5 m]", "needs quotes around both", 'distances = ["0 m", "2.5 m"]'),
        ("cv = { min = 0,1, max = 0,15 }", "not a comma", "cv = { min = 0.1, max = 0.15 }"),
        ("[lateral", "closing bracket", "[lateral]"),
    ],
)
def test_a_slip_is_named_with_what_to_write(typed, cause, write):
    [said] = problems(f'kind = "block"\r\n{typed}')
    assert said.startswith("block.toml, line 2: ") and cause in said and said.endswith(f"Write: {write}")


def test_all_slips_come_at_once_and_a_doubtful_comma_is_not_guessed():
    said = problems("[lateral]\nsides = 1\nemitters = 1,200\nsides = 2\nslope =\n[lateral]\n")
    expected = ("3: The comma in", "4: sides is already given on line 2", "5: slope has no", "6: The table [lateral]")
    assert all(f"line {part}" in each for part, each in zip(expected, said, strict=True))


def test_what_is_not_understood_still_has_its_line():
    assert problems("a = 1\n???\n")[0].startswith("block.toml, line 2: This is not valid TOML")


def test_templates_are_short_and_say_where_the_other_keys_are():
    assert max(design_template(kind).count("\n") for kind in all_design_kinds().values()) < 30
    assert "fieldkit kinds --design block" in design_template(all_design_kinds()["block"]).replace("\n# ", " ")
    assert "[[manifold.reduction]]" in run("kinds", "--design", "block").output
