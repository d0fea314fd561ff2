"""JBS AquaCalc 5000 and Pro: labelled lines, then a row for each point that was read."""

import re
from collections import Counter
from decimal import Decimal
from itertools import takewhile

from fieldkit.core.entries import Notation
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.trial import Source
from fieldkit.readers.draft import Cell, Draft
from fieldkit.readers.importers.instruments import drafts
from fieldkit.readers.result import ReadOptions
from fieldkit.readers.text import decoded

SIGNATURE = re.compile(rb"\A\W*(?:csv>\W*)?AquaCalc (?:5000|Pro)[^\r\n]*JBS")

UNDER_ICE = check(
    "instrument-under-ice",
    "note",
    N_(
        "{count} {count:reading was|readings were} taken under ice. The depths are those below the ice, and the "
        "meter's coefficients were applied."
    ),
    N_("The uncertainty is worked out as for open water, so it may be too small."),
)

_OF_5000 = {"OB", "DIST", "DEPTH", "ICE", "COS:VF", "LOC", "COEF", "VEL"}
_OF_PRO = {"VERT", "DIST", "IDRFT", "EDPTH", "OBS", "HC:VF", "OVEL", "VVEL"}
_LENGTH_UNITS = {"sae": "ft", "metric": "m", "si": "m"}
_POINTS = {"S": "surface", "B": "bed"} | {str(tenths): f"0.{tenths}" for tenths in range(1, 10)}
_WALL = "W"

Points = dict[int, dict[str, str]]  # each row's cells, by its number


def read(source: Source, options: ReadOptions) -> Draft:
    text = decoded(source.content, options.encoding)
    lines = [[cell.strip(' "') for cell in line.split(",")] for line in text.split("\n")]
    top = next((place for place, cells in enumerate(lines) if set(cells) >= _OF_5000 or set(cells) >= _OF_PRO), None)
    if top is None:
        raise drafts.incomplete(N_("the table of stations, with its English headings"))
    stated = {cells[0].strip(":# ").lower(): cells[1] for cells in lines[:top] if len(cells) > 1}
    if not (length := _LENGTH_UNITS.get((stated.get("meas. system") or stated.get("measure standard", "")).lower())):
        raise drafts.incomplete(N_("its units"))
    draft = drafts.started(
        source,
        Notation(".", options.date_order or "mdy"),  # as the meter writes its dates
        "mid-section",
        date=stated.get("date") or stated.get("beg time", ""),
        site=stated.get("gage id") or stated.get("sect id", ""),
        operator=stated.get("user id", ""),
    )
    drafts.add_total(draft, f"{stated.get('total discharge') or stated.get('section q', '')} {length}3/s")
    if set(lines[top]) >= _OF_PRO:
        points = _points(lines, top, "OVEL")
        drafts.check_count(len({cells["VERT"] for cells in points.values()}), stated.get("vertical count", ""))
        _add_of_pro(draft, points, length)
    else:
        points = _points(lines, top, "VEL")
        drafts.check_count(len(points), stated.get("total stations", ""))
        _add_of_5000(draft, points, length)
    if iced := [row for row, cells in points.items() if drafts.number_in(cells.get("ICE") or cells.get("IDRFT", ""))]:
        draft.remarks.append(UNDER_ICE.found(iced, count=len(iced)))
    return draft


def _points(lines: list[list[str]], top: int, last_of_point: str) -> Points:
    names = lines[top]
    rows = dict(enumerate(takewhile(lambda cells: cells[0].isdecimal(), lines[top + 1 :]), top + 2))
    for row, cells in rows.items():
        # Only a vertical's last row goes on to its totals.
        goes_on = rows.get(row + 1, [""])[0] == cells[0]
        if len(cells) < (names.index(last_of_point) + 1 if goes_on else len(names) - 1):  # the flags may be absent
            raise drafts.incomplete(N_("part of this row"), row)
    return {row: dict(zip(names, cells, strict=False)) for row, cells in rows.items()}


def _add_of_5000(draft: Draft, points: Points, length: str) -> None:
    """Its velocities are printed before their two factors, and its depths include the ice."""
    for row, cells in points.items():
        depth, ice, cosine, coefficient = (_exact(cells[name], row) for name in ("DEPTH", "ICE", "COS:VF", "COEF"))
        below_ice = max(depth - ice, Decimal(0)) if ice else depth
        reading = {"station": Cell(cells["DIST"], length), "depth": Cell(str(below_ice), length)}
        if below_ice:
            reading["correction"] = Cell(str(cosine * coefficient))  # at a wall, the share of the next velocity
            if cells["LOC"] != _WALL:
                reading["point"] = Cell(_POINTS.get(cells["LOC"], cells["LOC"]))
                reading["velocity"] = Cell(cells["VEL"], f"{length}/s")
        drafts.add_reading(draft, row, **reading)


def _add_of_pro(draft: Draft, points: Points, length: str) -> None:
    """Its effective depths and observed velocities are already corrected."""
    in_vertical = Counter(cells["VERT"] for cells in points.values())
    for row, cells in points.items():
        reading = {"station": Cell(cells["DIST"], length), "depth": Cell(cells["EDPTH"], length)}
        point, mean = cells["OBS"].removeprefix("o").upper(), cells.get("VVEL", "")
        if cells["OVEL"] and (in_vertical[cells["VERT"]] > 1 or point == "6"):
            reading["point"] = Cell(_POINTS.get(point, point))
            reading["velocity"] = Cell(cells["OVEL"], f"{length}/s")
        elif point == _WALL and cells["HC:VF"]:
            reading["correction"] = Cell(cells["HC:VF"])
        elif point in (_WALL, "E") and not drafts.number_in(mean):
            reading["correction"] = Cell("0")
        else:
            reading["velocity"] = Cell(mean, f"{length}/s")
        drafts.add_reading(draft, row, **reading)


def _exact(text: str, row: int) -> Decimal:
    if drafts.number_in(text) is None:
        raise drafts.incomplete(N_("part of this row"), row)
    return Decimal(text)
