"""Plans. The blocks are made up, and the machines are the examples of Reyna (2000).

What a plan should say is worked out by hand beside each.
"""

import csv
import io
import math

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner

import fieldkit
from fieldkit.cli import cli
from fieldkit.cli.commands import plan as command
from fieldkit.core.language import use_locale
from fieldkit.core.problems import InputError
from fieldkit.plans import SYSTEMS, plan_from_design, plan_from_sizes
from fieldkit.plans.options import read_option
from fieldkit.report.figures.maps.trial_plan import draw
from fieldkit.report.trial_plan import plan_file
from tests.support import SAMPLES, evaluated, predicted, run

# Compensating emitters, so that each gives just 2 L/h.
BLOCK = """\
kind = "block"
name = "=North, #2"
inlet_head = "15 m"
emitter = { flow = "2 L/h", head = "10 m", exponent = 0, cv = 0.05 }
manifold = { diameter = "50 mm", laterals = 10, spacing = "2 m" }
lateral = { diameter = "16 mm", emitters = 100, spacing = "0.5 m", left = { emitters = 31 } }
"""
SPRINKLERS = """\
kind = "block"
name = "Alfalfa"
inlet_head = "35 m"
emitter = { flow = "1728 L/h", head = "30 m", exponent = 0 }
manifold = { diameter = "150 mm", laterals = 4, spacing = "18 m" }
lateral = { diameter = "50 mm", emitters = 4, spacing = "12 m" }
"""
PIVOT, GUN = (
    (SAMPLES / f"designs/{name}.toml").read_text(encoding="utf-8").partition("\n")[2]
    for name in ("maize-pivot", "cane-gun")
)
LEFT_BLANK = {"reading-incomplete", "can-missing"}


def entries(system, typed):
    fields = {each.name: each for each in (*system.sizes, *system.options)}
    return {name: read_option(fields[name], text) for name, text in typed.items()}


def planned(design, **typed):
    prediction = predicted(design)
    system = SYSTEMS["sprinklers" if design is SPRINKLERS else prediction.design.kind]
    return plan_from_design(system, prediction, entries(system, typed))


def sized(name, **typed):
    return plan_from_sizes(SYSTEMS[name], entries(SYSTEMS[name], typed))


def column(plan, name):
    return [each.entries[name].value for each in plan.places]


def low_quarter(values):
    return np.sort(values)[..., : values.shape[-1] // 4].mean(-1) / values.mean(-1)


def test_a_block_is_caught_at_its_ends_and_thirds_on_both_sides():
    plan = planned(BLOCK)
    assert sorted(set(column(plan, "lateral"))) == [1, 4, 7, 10]
    assert column(plan, "side")[:8] == ["left"] * 4 + ["right"] * 4
    assert column(plan, "emitter") == [1, 11, 21, 31, 1, 34, 67, 100] * 4
    assert column(plan, "time") == [3] * 32  # 2 L/h for 3 min is 100 mL
    assert [each.volume for each in plan.places] == pytest.approx([100e-6] * 32)
    assert plan.gauges[0].head == 15
    assert all(14 < each.head < 15 for each in plan.gauges[1:])


def test_a_sprinkler_lateral_is_caught_whole_in_a_bucket():
    plan = sized("block", laterals="1", emitters="12", flow="1500")
    assert column(plan, "emitter") == list(range(1, 13))
    assert plan.places[0].volume == pytest.approx(0.0125)  # 25 L/min for 30 s
    assert [str(value) for _label, value in plan.figures] == ["12", "30 s", "20 L"]


def test_cans_expect_the_water_that_the_machine_gives():
    pivot, gun = planned(PIVOT, can_diameter="8"), planned(GUN)
    assert column(pivot, "radius") == list(range(85, 401, 5))
    # 58.22 L/s for 2π 388 / 2 minutes, over π 402² m², is 8.387 mm; a can of 8 cm takes 42.16 mL of it.
    assert pivot.places[0].volume == pytest.approx(42.16e-6, rel=1e-3)
    assert column(gun, "offset") == list(range(-81, 82, 6))
    assert gun.places[0].depth == gun.places[-1].depth == 0
    assert 6 * sum(each.depth for each in gun.places) == pytest.approx(0.0371 * 89, rel=0.01)


def test_cans_fill_the_ground_between_four_inner_sprinklers():
    plan = planned(SPRINKLERS)
    assert column(plan, "x") == [1.5, 4.5, 7.5, 10.5, 13.5, 16.5] * 4
    assert column(plan, "y")[::6] == [1.5, 4.5, 7.5, 10.5]
    assert "between laterals 2 and 3, from sprinkler 2 to 3" in str(plan.steps[1])
    assert plan.places[0].depth == pytest.approx(0.006)  # 1728 L/h over 12 m by 18 m is 8 mm/h, for 45 min


def test_cans_are_not_set_in_step_with_a_pivots_outlets():
    assert planned(PIVOT.replace('"6 m"', '"2.5 m"')).layout.spacing == 4


def test_the_precision_that_is_promised_holds_in_blocks_simulated_apart():
    design = BLOCK.replace("exponent = 0,", "exponent = 0.5,").replace("0.05", "0.08").replace("16 mm", "10 mm")
    plan, random = planned(design, precision="3"), np.random.default_rng(5)
    operation = plan.layout.operation
    assert 32 < len(plan.places) < 200
    assert 0.024 < plan.precision <= 0.03

    rows = [
        int(lateral) - 1 + 10 * (side == "left")
        for lateral, side in zip(column(plan, "lateral"), column(plan, "side"), strict=True)
    ]
    blocks = operation.solution.flows * random.normal(1, 0.08, (400, 20, 100))
    caught = blocks[:, rows, np.array(column(plan, "emitter"), int) - 1] * random.normal(1, 0.015, (400, len(rows)))
    errors = low_quarter(caught) - low_quarter(blocks[:, operation.block.present])
    assert np.mean(abs(errors) <= 0.03) > 0.93

    places = [
        f"{p.entries['lateral'].value:g},{p.entries['side'].value},{p.entries['emitter'].value:g}" for p in plan.places
    ]
    sheets = (
        "kind,emitter-survey\n\nlateral,side,emitter,flow (L/h)\n"
        + "".join(f"{place},{3.6e6 * flow:.4f}\n" for place, flow in zip(places, flows, strict=True))
        for flows in caught[:8]
    )
    widths = [evaluated(sheet).results["du"].si.half_width for sheet in sheets]
    assert np.mean(widths) == pytest.approx(plan.precision, rel=0.25)


def test_a_drip_block_gets_no_cans():
    with pytest.raises(InputError, match="four sprinklers"):
        plan_from_design(SYSTEMS["sprinklers"], predicted(BLOCK), {})


def test_a_pivots_precision_holds_too():
    plan, random = sized("pivot", length="400", precision="5"), np.random.default_rng(5)
    radii = np.array(column(plan, "radius"))
    caught = random.normal(1, 0.1, (400, len(radii)))
    by_area = np.repeat(caught, (radii / 20).round().astype(int), axis=1)
    assert len(radii) > 64
    assert np.mean(abs(low_quarter(by_area) - (1 - 1.271 * 0.1)) <= 0.05) > 0.95


def filled_in(plan, file_format, folder, skip=(2, 5, 6), volumes=True):
    """As a crew would: a catch beside each place but a few."""
    content = plan_file(plan, file_format)
    if file_format == "csv":
        rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    else:
        book = openpyxl.load_workbook(io.BytesIO(content))
        rows = [list(row) for row in book.active.values]
    top = next(at for at, row in enumerate(rows) if len(row) > 2 and row[2])
    at = next(at for at, name in enumerate(rows[top]) if name.lower().startswith("volum"))
    per_unit = 29.5735e-6 if "fl oz" in rows[top][at] else 1e-6
    for count, place in enumerate(plan.places):
        if volumes and count not in skip:
            rows[top + 1 + count][at] = round(place.volume / per_unit * (1 + 0.02 * math.sin(count * 2)), 2)
    path = folder / f"plan.{file_format}"
    if file_format == "csv":
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows(rows)
    else:
        for cells, row in zip(book.active.rows, rows, strict=True):
            for cell, value in zip(cells, row, strict=True):
                if cell.value != value:
                    cell.value = value
        book.save(path)
    return path


@pytest.mark.parametrize(("file_format", "language", "units"), [("csv", "en", "us"), ("xlsx", "es", "si")])
@pytest.mark.parametrize(
    ("design", "result", "expected"),
    [
        (BLOCK, "mean_flow", 2 / 3.6e6),
        (PIVOT, "mean_depth", 0.008387),
        (GUN, "mean_depth", 0.0371),
        (SPRINKLERS, "rate", 0.008 / 3600),
    ],
    ids=["block", "pivot", "gun", "sprinklers"],
)
def test_a_sheet_loads_with_its_readings_and_meets_its_design(
    design, result, expected, file_format, language, units, tmp_path
):
    (tmp_path / "design.toml").write_text(design, encoding="utf-8")
    with use_locale(language, units):
        plan = planned(design, **({} if design is BLOCK else {"can_diameter": "10 cm"}))
        filled_in(plan, file_format, tmp_path)
    (trial,) = fieldkit.read(tmp_path)
    evaluation = fieldkit.evaluate(trial)
    assert trial.remarks == ()
    assert len(trial.tables["readings"]) == len(plan.places)
    assert {each.code for each in evaluation.findings if each.severity != "note" and not each.check.fault} <= LEFT_BLANK
    assert evaluation.results[result].si.value == pytest.approx(expected, rel=0.03)
    assert result in evaluation.comparisons


@pytest.mark.parametrize("design", [BLOCK, PIVOT, GUN], ids=["block", "pivot", "gun"])
def test_a_sheet_holds_no_reading_until_one_is_written(design, tmp_path):
    with pytest.raises(InputError, match="volume"):
        fieldkit.read(filled_in(planned(design), "csv", tmp_path, volumes=False))


def test_the_largest_plan_prints_on_two_pages_and_admits_what_it_cannot_give():
    with use_locale("es", "si"):
        plan = sized("block", laterals="7", emitters="300", sides="2", flow="2", precision="0,5")
        content = plan_file(plan, "pdf")
    assert plan.falls_short
    assert len(plan.places) > 160
    assert b"/Count 2" in content


@pytest.mark.parametrize(("design", "count"), [(PIVOT, 64), (SPRINKLERS, 24)], ids=["pivot", "sprinklers"])
def test_a_map_has_a_dot_for_each_can(design, count):
    (dots,) = (each for each in draw(planned(design)).figure.artists if each.get_gid() == "places")
    assert len(np.unique(dots.get_offsets(), axis=0)) == count


def test_a_stored_design_is_planned_by_name_in_its_campaign(tmp_path):
    db, out = ("--db", tmp_path / "store.sqlite"), tmp_path / "plan.csv"
    assert "neither a file nor a stored design" in run("plan", "cane gun", *db).stderr
    for campaign in ("East", "West"):
        run("load", SAMPLES / "designs/cane-gun.toml", "--campaign", campaign, *db)
    assert "--campaign: East, West" in run("plan", "cane gun", *db).stderr
    assert run("plan", "cane gun", "--campaign", "west", "--out", out, *db).exit_code == 0
    assert {"campaign,West", "design,Cane gun"} <= set(out.read_text(encoding="utf-8").splitlines())
    assert "already exists" in run("plan", "cane gun", "--campaign", "west", "--out", out, *db).stderr


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([], "--laterals --emitters --flow"),
        (["--flow", "2"], "also needs: --laterals, --emitters"),
        (["--length", "400", "--sides", "2"], "does not use --sides"),
        (["--length", "400", "--precision", "0.03"], "cannot be below 0.5"),
        (["--length", "400", "--out", "plan.docx"], ".csv, .xlsx or .pdf"),
        (["--laterals", "1", "--emitters", "3", "--flow", "2"], "at least 4 emitters"),
        ([SAMPLES / "designs/station-pump.toml"], "fieldkit template pump"),
        ([SAMPLES / "designs/low-head.toml", "--system", "pivot"], "does not use --system"),
        (["--wetted-diameter", "60", "--lane-spacing", "90"], "less than the wetted diameter"),
        (["--flow", "900", "--lateral-spacing", "12"], "also needs: --sprinkler-spacing"),
        ([SAMPLES / "designs/orchard.toml"], "Orchard dripper"),
        ([SAMPLES / "designs/maize-pivot.toml", "--length", "9"], "does not use --length"),
    ],
)
def test_what_cannot_be_planned_is_refused_with_what_to_do(arguments, said):
    outcome = run("plan", *arguments)
    assert outcome.exit_code != 0
    assert said in outcome.stderr


def test_a_terminal_is_asked_for_the_sizes_until_they_make_sense(monkeypatch):
    monkeypatch.setattr(command, "_at_terminal", lambda: True)
    outcome = CliRunner().invoke(cli, ["plan"], input="1\nmany\n10\n100\n4,0\n\n")
    assert '"many" is not a number' in outcome.output
    assert outcome.stdout.count("133 mL") == 16  # 4 L/h for 2 min
