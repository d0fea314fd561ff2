"""What the field maps draw, against made-up fields whose faults are known."""

import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from fieldkit.core.language import use_locale
from fieldkit.diagnosis.causes import CHECKS
from fieldkit.report.figures import field_map
from fieldkit.report.figures.maps import drawing_of
from fieldkit.report.figures.maps.emitter_survey import LABELS
from fieldkit.report.figures.maps.scale import SHADES, classes
from tests.designs.block.support import design
from tests.report.sheets import bucket
from tests.support import assessed, evaluated


class Map:
    """A drawing read back. Places are in points from its top left corner."""

    def __init__(self, subject):
        drawing = drawing_of(subject)
        self.figure, self.caption = drawing.figure, drawing.caption
        self.texts = [(each.get_text(), each.get_position()) for each in self.figure.texts]
        self.words = [text for text, _place in self.texts]
        self.marks = [each.get_gid() for each in self.figure.artists if ":" in (each.get_gid() or "")]

    def named(self, name):
        return [each for each in self.figure.artists if each.get_gid() == name]

    def box(self, name):
        (artist,) = self.named(name)
        return artist.get_path().get_extents()

    def spots(self, *names):
        return np.vstack([each.get_offsets() for name in names for each in self.named(name)])

    def place(self, text):
        (found,) = (place for each, place in self.texts if each == text)
        return found

    def numbers_in(self, name):
        box = self.box(name)
        return [text for text, place in self.texts if re.fullmatch(r"[\d.]+", text) and box.contains(*place)]


def survey(odd, laterals=(1, 2, 3, 4), emitters=(1, 10, 20, 40), sides=("",), header=""):
    """Emitters of 4 L/h, give or take 0.1, but for the `odd` ones by lateral, side and emitter."""
    places = [(lateral, side, emitter) for lateral in laterals for side in sides for emitter in emitters]
    rows = (f"{a},{b},{c},{odd.get((a, b, c), (3.9, 4, 4.1)[i % 3])}\n" for i, (a, b, c) in enumerate(places))
    return f"kind,emitter-survey\n{header}lateral,side,emitter,flow (L/h)\n" + "".join(rows)


def cans(header, columns, rows):
    return f"{header}\n{columns}\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def test_classes_keep_their_limits_and_differ_in_grey():
    assert classes(np.array([0, 7.4, 7.5, 8.9, 9, 11, 11.1]), 10).tolist() == [0, 0, 1, 1, 2, 2, 3]
    greys = sorted(np.dot(to_rgb(each.fill), (0.299, 0.587, 0.114)) for each in SHADES)
    assert np.diff(greys).min() > 0.1


def test_the_clogged_emitter_is_the_marked_one_and_lies_where_the_sheet_says():
    drawn = Map(evaluated(survey({(3, "", 20): 1.2})))
    assert drawn.marks == ["fault: clogged"] and drawn.numbers_in("fault: clogged") == ["1.2"]
    ((x, y),) = drawn.spots("very-dry")
    assert x == pytest.approx(drawn.place("Emitter 20")[0], abs=1)
    assert y == pytest.approx(drawn.place("Lateral 3")[1], abs=5)
    assert len(drawn.spots("right")) == 15 and "not to scale" in drawn.caption


def test_a_slip_is_a_question_and_leaves_the_others_their_colour():
    drawn = Map(evaluated(survey({(2, "", 10): 41})))
    assert drawn.marks == ["question: misread?"] and drawn.numbers_in("question: misread?") == ["41"]
    assert len(drawn.spots("right")) == 15 and "leaving out" in drawn.caption


def test_a_design_gives_the_distances_and_a_pinched_lateral_has_one_outline():
    pinched = {(3, "", emitter): 2.4 for emitter in (1, 10, 20, 40)}
    sheet = survey(pinched, laterals=(1, 2, 3, 6), header="design,plot\ninlet_head,10 m\n")
    drawn = Map(evaluated(sheet, design(emitter={"cv": 0.03})))
    assert drawn.marks == ["fault: pinched"] and drawn.numbers_in("fault: pinched") == ["2.4"] * 4
    x, y = (np.unique(each.round(3)) for each in drawn.spots("very-dry", "right", "wet").T)
    assert np.diff(x) / np.ptp(x) == pytest.approx(np.array([9, 10, 20]) / 39, abs=0.001)
    assert np.diff(y) / np.ptp(y) == pytest.approx(np.array([1, 1, 3]) / 5, abs=0.02)  # spots keep apart


def test_left_is_on_the_left_looking_downstream():
    drawn = Map(evaluated(survey({(4, "left", 40): 1.0}, sides=("left", "right"))))
    ((x, y),), inlet = drawn.spots("very-dry"), drawn.box("inlet")
    assert y < inlet.ymin and x < inlet.xmin  # the water runs up the page


def test_six_hundred_emitters_each_have_a_spot_of_their_own():
    drawn = Map(evaluated(survey({(7, "", 9): 0}, range(1, 21), range(1, 31))))
    spots = drawn.spots("very-dry", "right")
    assert len(np.unique(spots.round(), axis=0)) == 600
    ring = drawn.box("fault: clogged")
    assert [ring.contains(*each) for each in spots] == [True] + [False] * 599


def test_a_bare_list_has_no_pipes():
    drawn = Map(evaluated("kind,emitter-survey\nflow (L/h)\n" + "3.9\n4\n4.1\n" * 5 + "1\n"))
    assert not drawn.named("manifold") and "no places" in drawn.caption
    assert drawn.numbers_in("fault: clogged") == ["1.0"]


def test_the_picture_is_legible_in_spanish_and_us_units_and_names_stay_text():
    evaluation = evaluated(survey({("Sur", "", 1): 1.9}, laterals=("<b>$a$&", "Centro", "Sur", "Fin")))
    with use_locale("es", "us"):
        image = field_map(evaluation)
    svg = ElementTree.fromstring(image.content)
    assert {"<b>$a$&", "tapado", "0.50", "Caudal de cada emisor (gph)"} <= set(svg.itertext())
    assert float(svg.get("height").removesuffix("pt")) <= 216
    assert min(map(float, re.findall(r"font[^;}]*?([\d.]+)px", image.content.decode()))) >= 9.5


def test_a_pivots_dry_stretch_is_a_ring_at_its_radii():
    rows = [(radius, 6 if 150 <= radius <= 180 else 10 + radius % 3 / 10) for radius in range(20, 300, 5)]
    drawn = Map(evaluated(cans("kind,pivot", "radius (m),depth (mm)", rows)))
    assert drawn.marks == ["fault: dry, 150 to 180 m", "fault: "]
    assert drawn.box("ring very-dry").width / drawn.box("ring right").width == pytest.approx(182.5 / 297.5)
    (painted,) = drawn.named("ring right")
    centre, edge = drawn.box("ring right").get_points().mean(0), drawn.box("ring right").width / 2
    nearest = np.hypot(*(np.vstack(painted.get_path().to_polygons()) - centre).T).min()
    assert nearest / edge == pytest.approx(17.5 / 297.5, rel=0.05)  # no can stood nearer


def test_a_dry_can_is_marked_and_a_lost_one_is_not_painted():
    odd = {(0, 9): 0, (6, 3): ""}
    rows = [(x, y, odd.get((x, y), 7 + x / 30)) for x in range(0, 12, 3) for y in range(0, 12, 3)]
    drawn = Map(evaluated(cans("kind,catch-can", "x (m),y (m),depth (mm)", rows)))
    assert drawn.numbers_in("fault: no water") == ["0"]
    assert sum(len(each.get_path().to_polygons()) for shade in SHADES for each in drawn.named(shade.name)) == 15
    assert drawn.box("very-dry").min == pytest.approx(drawn.box("right").min)  # the top left corner


def test_sprinklers_too_far_apart_leave_dry_ground_between_them():
    rows = [(x, y, round(max(8 - math.hypot(x, y), 0), 1)) for x in range(-9, 10, 2) for y in range(-9, 10, 2)]
    sheet = cans("kind,catch-can\npattern,single", "x (m),y (m),depth (mm)", rows)
    assert field_map(evaluated(sheet)) is None
    drawn = Map(evaluated(sheet.replace("single", "single\nsprinkler_spacing,14 m\nlateral_spacing,16 m")))
    dry, sprinklers = drawn.box("fault: no water"), drawn.named("sprinklers")[-1].get_path().get_extents()
    assert dry.get_points().mean(0) == pytest.approx(sprinklers.get_points().mean(0), abs=0.1)
    assert dry.height < sprinklers.height / 2


def test_a_guns_strip_adds_the_two_passes():
    rows = zip(range(-25, 26, 10), (2, 10, 30, 31, 20, 5), strict=True)
    drawn = Map(evaluated(cans("kind,traveller\nlane_spacing,40 m", "offset (m),depth (mm)", rows)))
    strip = sorted((place, text) for text, place in drawn.texts if text in {"31", "22", "15", "30"})
    assert [text for _place, text in strip] == ["31", "22", "15", "30"]  # 31 + 0, 20 + 2, 5 + 10, 0 + 30


def test_the_end_of_a_furrow_that_the_water_never_reached_is_short():
    header = "kind,furrow\nlength,200 m\ninflow,1 L/s\nflow_area,50 cm2\nspacing,1 m\ncutoff,120 min\n"
    rows = [(0, 0, 125), (50, 15, 130), (100, 45, 135), (150, 90, 140)]
    sheet = cans(header + "required_depth,20 mm", "distance (m),advance (min),recession (min)", rows)
    drawn = Map(evaluated(sheet))
    head, end = drawn.place("0")[0], drawn.place("200 m")[0]
    for name in ("dry", "fault: water never got here"):
        assert (drawn.box(name).intervalx - head) / (end - head) == pytest.approx((0.75, 1), abs=0.01)
    assert drawn.box("wet").ymin == pytest.approx(drawn.box("dry").ymax)  # both meet at the need


def test_a_pumps_energy_adds_up():
    """30 L/s through 34 m is 10 kW, or 40 % of 25; a sound plant, at 66 %, would draw 61 % as much."""
    sheet = "kind,pump\nmotor_efficiency,88 %\nflow (L/s),suction (m),discharge (m),power (kW)\n30,-4,30,25\n"
    drawn = Map(evaluated(sheet))
    assert drawn.words[1:7:2] == ["40 %", "21 %", "39 %"]
    assert drawn.box("fault: check the pump").contains(*drawn.place("39 %"))
    assert field_map(evaluated(sheet.replace("power (kW)", "current (A)"))) is None


def test_a_gauging_is_mapped_as_its_canal_with_the_reach_that_leaks():
    reach = '[[reach]]\nname = "{}"\nupstream = "{}"\ndownstream = "{}"\nefficiency = "90 %"\n'
    canal = 'kind = "canal"\nname = "Main"\n' + reach.format("Lined", "A", "B") + reach.format("Earth", "B", "C")
    gaugings = (bucket(name, litres, design="Main") for name, litres in zip("ABC", (200, 200, 120), strict=True))
    drawn = Map(assessed(canal, *gaugings).evaluations[0])
    assert drawn.marks == ["fault: leaks"]
    assert all(drawn.box("fault: leaks").contains(*drawn.place(text)) for text in ("Earth", "loses 8 L/s (40 %)"))
    assert field_map(evaluated(bucket())) is None


def test_every_cause_that_is_a_fault_has_a_label():
    assert {each.code for each in CHECKS.values() if each.fault} <= set(LABELS)
