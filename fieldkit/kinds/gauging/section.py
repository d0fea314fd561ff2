"""A canal's cross-section as a sheet gives it: an area, a trapezoid, or a table of soundings."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, Table
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.core.quantities import AREA, LENGTH, TEXT
from fieldkit.kinds.checks import complete_rows
from fieldkit.kinds.error_budget import (
    ErrorSource,
    accuracy_field,
    instrument_error,
)
from fieldkit.kinds.form import in_step
from fieldkit.kinds.gauging.shared import AREA_RESULT
from fieldkit.kinds.head_gauges import STAFF
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.methods import Floats
from fieldkit.methods.cross_section import trapezoid_outline, wetted_area
from fieldkit.methods.intervals import Uncertainty, combined, standard_error
from fieldkit.methods.traverses import split_traverses

Outline = tuple[Floats, Floats]  # stations and depths

AREA_ERROR = 0.05  # at 95 %: a reach is never quite the section that was measured

SECTION = ErrorSource(
    N_("the section's area"),
    N_("Sound three or more sections along the reach, or choose a lined one and record the area's accuracy."),
)
AREA_ACCURACY = accuracy_field(
    "area_accuracy",
    Label("Area accuracy", "Exactitud del área"),
    N_("How well the section stands for the reach. If blank, ±5 %, and ±5 mm in all the depths."),
)

STATION = Label("Station", "Distancia en la cinta")
DEPTH = Label("Depth", "Tirante")

STATION_HINT = N_("Along a tape across the canal, from one water's edge to the other.")

SECTION_OPTIONS = ("area", "top_width + bottom_width + depth", "section")
SECTION_FIELDS = (
    Field("area", AREA_RESULT.label, AREA, "m2", above=0, usual=(0.002, 300)),
    Field(
        "top_width",
        Label("Top width", "Espejo de agua"),
        LENGTH,
        "m",
        above=0,
        usual=(0.05, 60),
        hint=N_("At the water's surface, not at the top of the banks."),
    ),
    Field("bottom_width", Label("Bottom width", "Ancho del fondo"), LENGTH, "m", minimum=0, usual=(0.03, 50)),
    Field("depth", DEPTH, LENGTH, "m", above=0, usual=(0.01, 6)),
)
SECTION_TABLE = Table(
    "section",
    Label("Cross-section", "Sección transversal"),
    (
        Field("station", STATION, LENGTH, "m", required=True, hint=STATION_HINT),
        Field("depth", DEPTH, LENGTH, "m", required=True, minimum=0, usual=(0.002, 6)),
        Field(
            "cross_section",
            Label("Section", "Sección"),
            TEXT,
            continues=True,
            sheet_only=True,
            hint=N_("Its name, where several sections of the reach were sounded."),
        ),
    ),
    required=False,
    axes=("station", "cross_section"),
)

SECTION_EMPTY = check(
    "section-empty",
    "error",
    N_("The soundings enclose no area."),
    N_("Record depths at several stations, from one water's edge to the other."),
)
SECTIONS_DIFFER = check(
    "section-conflict",
    "warning",
    N_("The section is given in more than one way. {used} was used, but another gives {other}."),
    N_("Keep the one that is right, and remove the other."),
    OWN_RULE,
)
SECTIONS_FOUND = check(
    "section-several",
    "note",
    N_(
        "The stations cross the canal more than once, so they were taken as {count} {count:section|sections}, starting "
        "at these rows."
    ),
    N_("Their mean area is used. To say which soundings go together, name each section in the Section column."),
)
SECTION_CHECKS = (SECTION_EMPTY, SECTIONS_DIFFER, SECTIONS_FOUND)


@dataclass(frozen=True)
class CrossSection:
    area: float
    error: Uncertainty  # of the area, relative
    outlines: tuple[Outline, ...] = ()  # one for each section that was measured
    names: tuple[str, ...] = ()  # of those, where there are several


def reach_length(*, required: bool) -> Field:
    label = Label("Reach length", "Longitud del tramo")
    return Field("length", label, LENGTH, "m", required=required, above=0, usual=(1, 5000))


def cross_section(inputs: Inputs, out: Outcome) -> CrossSection | None:
    """The section, or None with an error. A stated area comes before a trapezoid's, and that before the soundings'."""
    exact = Uncertainty(0.0)
    given = [CrossSection(inputs["area"], exact)] if inputs.given("area") else []
    if all(map(inputs.given, ("top_width", "bottom_width", "depth"))):
        outline = trapezoid_outline(inputs["top_width"], inputs["bottom_width"], inputs["depth"])
        given.append(CrossSection(wetted_area(*outline), exact, (outline,)))
    soundings = inputs.rows("section")
    empty = soundings.row_numbers.tolist()
    if len(soundings) and (sounded := complete_rows(soundings, out, "station", "depth", least=0)):
        sections = _sounded_sections(sounded, out)
        outlines = tuple(_in_order(rows) for _name, rows in sections)
        areas = np.array([wetted_area(*outline) for outline in outlines])
        empty = [row for at in np.flatnonzero(areas <= 0) for row in sections[at][1].row_numbers]
        if empty:
            given.append(CrossSection(0.0, exact))
        else:
            names = tuple(name or str(number) for number, (name, _rows) in enumerate(sections, 1))
            given.append(CrossSection(float(areas.mean()), standard_error(areas / areas.mean()), outlines, names))
    if not given or given[0].area <= 0:
        out.add_finding(SECTION_EMPTY, empty)
        return None
    used, drawn = given[0], next((each for each in given if each.outlines), given[0])
    check_areas_agree(used.area, [each.area for each in given[1:]], out)
    if len(used.outlines) > 1:
        out.add_method(
            N_(
                "The area is the mean of {count} {count:section|sections} ({areas}), and their scatter widens its "
                "interval."
            ),
            count=len(used.outlines),
            areas=[Amount(wetted_area(*outline), "m2") for outline in used.outlines],
        )
    width = np.mean([np.ptp(stations) for stations, _depths in used.outlines] or 0)
    assumed = math.hypot(AREA_ERROR, STAFF.zero * width / used.area)  # a rod's error tells in shallow water
    error = combined(used.error, instrument_error(inputs, out, "area_accuracy", assumed))
    return CrossSection(used.area, error, drawn.outlines, drawn.names)


def check_areas_agree(used: float, others: list[float], out: Outcome) -> None:
    if differing := [area for area in others if abs(area / used - 1) > AREA_ERROR]:
        out.add_finding(SECTIONS_DIFFER, used=Amount(used, "m2"), other=Amount(differing[0], "m2"))


def _sounded_sections(soundings: Rows, out: Outcome) -> list[tuple[str, Rows]]:
    """Each section's name, which may be empty, and its soundings."""
    names = np.array(soundings.words("cross_section"))
    named = [(str(name), soundings.where(names == name)) for name in dict.fromkeys(names)]
    spans = sorted((rows["station"].min(), rows["station"].max()) for _name, rows in named)
    if any(low == high for low, high in spans) and all(left[1] <= right[0] for left, right in pairwise(spans)):
        named = [("", soundings)]  # the column numbers the verticals of one section
    sections = [
        (name, Rows(rows.table, rows.readings[part]))
        for name, rows in named
        for part in split_traverses(rows["station"], rows["depth"])
    ]
    if len(sections) > len(named):
        out.add_finding(SECTIONS_FOUND, [rows.readings[0].row for _name, rows in sections], count=len(sections))
    return sections


def _in_order(soundings: Rows) -> Outline:
    """Two soundings at one station are the top and foot of a wall, so they keep their order along the tape."""
    step = -1 if soundings["station"][0] > soundings["station"][-1] else 1
    stations, depths = soundings["station"][::step], soundings["depth"][::step]
    order = np.argsort(np.round(stations, 9), kind="stable")
    return stations[order], depths[order]


# For a form's closing screen.
SECTION_TERMS = {
    "strip": "abs(section.station - previous(section.station))",
    "wetted": "first(area, (top_width + bottom_width) / 2 * depth, "
    "sum(strip * (section.depth + previous(section.depth)) / 2))",
}
SECTION_SUGGESTED = {"section.station": in_step("section.station")}
