"""An emitter survey as its paper looks: a row for each lateral, a column for each place along it, and one catch time.

Its inputs are `survey` (the catches' unit), `field.time` and `place.N`; and once a lateral, `place.lateral` and
`cell.survey.COLUMN`.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, takewhile, zip_longest
from typing import NamedTuple

from werkzeug.datastructures import MultiDict

from fieldkit.core.entries import is_missing
from fieldkit.core.fields import Field, Table
from fieldkit.core.language import _
from fieldkit.core.spelling import folded
from fieldkit.kinds.emitters.places import share_of
from fieldkit.web.controls import units_of, usual_unit

KIND_NAME = "emitter-survey"
UNIT, TIME, HEAD_UNIT = "survey", "field.time", "unit.survey.head"
LATERAL, SIDE = "place.lateral", "cell.survey.side"
START_HEAD, END_HEAD = "cell.survey.start_head", "cell.survey.end_head"


def usual_places() -> list[str]:
    return [_("first"), "1/3", "2/3", _("last")]


def place_input(column: int) -> str:
    return f"place.{column}"


def catch_input(column: int) -> str:
    return f"cell.survey.{column}"


def place_key(text: str) -> float | str:
    """The same for two ways of writing one place."""
    return folded(text) if (share := share_of(text)) is None else share


class Box(NamedTuple):
    """One input, and the row of the grid that it is in; 0 for those above the rows."""

    input: str
    row: int
    text: str


@dataclass(frozen=True)
class SurveyGrid:
    table: Table
    values: MultiDict[str, str]

    @cached_property
    def contents(self) -> dict[str, Field]:
        """What the cells may hold, by its unit."""
        fields = (self.table.by_name[name] for name in ("volume", "flow"))
        return {unit: field for field in fields for unit in units_of(field, self.values.get(UNIT, ""))}

    @property
    def unit(self) -> str:
        return self.values[UNIT] if self.values.get(UNIT) in self.contents else next(iter(self.contents))

    @property
    def caught(self) -> Field:
        return self.contents[self.unit]

    @property
    def units(self) -> dict[str, str]:
        """Of the fields that have one."""
        inputs = {"time": "unit.time", "head": HEAD_UNIT}
        chosen = {name: self.values.get(key, usual_unit(self.table.by_name[name])) for name, key in inputs.items()}
        return chosen | {self.caught.name: self.unit}

    @cached_property
    def places(self) -> list[Box]:
        names = takewhile(self.values.__contains__, map(place_input, count(1)))
        texts = [self.values[name].strip() for name in names] or usual_places()
        texts += [""] * (self.values.get("action") == "column")
        return [Box(place_input(column), 0, text) for column, text in enumerate(texts, 1)]

    @cached_property
    def rows(self) -> list[dict[str, Box]]:
        """Each lateral's boxes, by input."""
        inputs = [LATERAL, SIDE, START_HEAD, END_HEAD, *self.catch_inputs]
        columns = [self.values.getlist(name) for name in inputs]
        columns[0] = columns[0] or usual_places()
        lines = [*zip_longest(*columns, fillvalue="")]
        lines += [("",) * len(inputs)] * (self.values.get("action") == "rows.survey")
        return [
            {name: Box(name, number, text.strip()) for name, text in zip(inputs, line, strict=True)}
            for number, line in enumerate(lines, 1)
        ]

    @property
    def catch_inputs(self) -> list[str]:
        return [catch_input(column) for column in range(1, len(self.places) + 1)]

    @cached_property
    def gauged(self) -> dict[str, str]:
        """The input of a pressure, by that of the catch which it is kept with: the nearest and the farthest."""
        named = [(name, place.text) for name, place in zip(self.catch_inputs, self.places, strict=True) if place.text]
        order = [name for name, _text in sorted(named, key=lambda each: _distance(each[1]))]
        return {order[-1]: END_HEAD, order[0]: START_HEAD} if order else {}

    def readings(self) -> Iterator[dict[str, Box]]:
        """The boxes of each emitter that has a catch or a pressure, by field."""
        time = {"time": Box(TIME, 0, self.values.get(TIME, "").strip())} if self.caught.name == "volume" else {}
        for row in self.rows:
            for name, place in zip(self.catch_inputs, self.places, strict=True):
                head = {"head": row[self.gauged[name]]} if name in self.gauged else {}
                measured = {self.caught.name: row[name], **head}
                if not all(is_missing(box.text) for box in measured.values()):
                    yield {"lateral": row[LATERAL], "side": row[SIDE], "emitter": place, **measured, **time}

    def gaps(self) -> dict[Box, str]:
        """What keeps a reading from being told from another, or from being used."""
        found: dict[Box, str] = {}
        seen: dict[object, Box] = {}
        for boxes in self.readings():
            lateral, place = boxes["lateral"], boxes["emitter"]
            if is_missing(lateral.text):
                found[lateral] = _("Say which lateral this is: its number, or a fraction such as 1/2.")
            elif seen.setdefault((place_key(lateral.text), boxes["side"].text), lateral) != lateral:
                found[lateral] = _("Another row is for the same lateral. Change its number, or give its side.")
            if is_missing(place.text):
                found[place] = _("Head each column with its emitter's number, or a fraction such as 1/2.")
            elif seen.setdefault(place_key(place.text), place) != place:
                found[place] = _("Two columns are for the same emitter. Change the heading of one.")
            if "time" in boxes and is_missing(boxes["time"].text):
                found[boxes["time"]] = _("Give the catch time.")
        if END_HEAD not in self.gauged.values():
            ends = (row[END_HEAD] for row in self.rows if row[END_HEAD].text)
            found |= dict.fromkeys(ends, _("The pressure at the end needs a column for the last emitter."))
        return found


def _distance(place: str) -> float:
    """Only to find the two ends: numbers lie between the start and the end, in their own order."""
    share = share_of(place)
    if share is None:
        return float(place) if place.isdecimal() else 1.5
    return -1 if share == 0 else math.inf if share == 1 else 1 + share


def as_grid(table: Table, values: MultiDict[str, str]) -> MultiDict[str, str]:
    """A form's inputs with a survey's list laid out as the grid, where that loses nothing; otherwise as they are."""
    cells, units = (f"{each}.{table.name}." for each in ("cell", "unit"))
    columns = {name.removeprefix(cells): texts for name, texts in values.lists() if name.startswith(cells)}
    if "lateral" not in table.by_name:
        return values
    words = {str(each.label): each.name for name in ("side", "emitter") for each in table.by_name[name].choices}
    readings = [
        {
            name: words.get(text, text) if name in ("side", "emitter") else text
            for name, text in zip(columns, row, strict=True)
            if text
        }
        for row in zip_longest(*columns.values(), fillvalue="")
    ]
    grid = _grid_of(table, readings, {each.name: values.get(units + each.name, "") for each in table.fields})
    if grid is None:
        return values
    grid.update([(name, text) for name, text in values.items(multi=True) if not name.startswith((cells, units))])
    return grid


def _grid_of(
    table: Table, readings: Sequence[Mapping[str, str]], units: Mapping[str, str]
) -> MultiDict[str, str] | None:
    """The inputs of a grid that gives just these readings, in their order; None if there is no such grid.

    Each reading is its texts by field, and `units` are those of the fields.
    """
    if not readings or not all({"lateral", "emitter"} <= each.keys() for each in readings):
        return None
    caught = "volume" if any("volume" in each for each in readings) else "flow"
    laterals = list(dict.fromkeys((each["lateral"], each.get("side", "")) for each in readings))
    places = _columns([[each["emitter"] for each in readings if _lateral(each) == own] for own in laterals])
    if len(laterals) * len(places) > 4 * max(len(readings), 4):  # each lateral has its own emitters
        return None
    values: MultiDict[str, str] = MultiDict({UNIT: units[caught], "unit.time": units["time"], HEAD_UNIT: units["head"]})
    values[TIME] = readings[0].get("time", "")
    values.setlist(LATERAL, [name for name, _side in laterals])
    values.setlist(SIDE, [side for _name, side in laterals])
    by_place = {(_lateral(each), each["emitter"]): each for each in readings}
    shown = {"start": _("first"), "middle": _("middle"), "end": _("last")}
    columns = {}
    for column, place in enumerate(places, 1):
        values[place_input(column)] = shown.get(place, place)
        columns[catch_input(column)] = [by_place.get((lateral, place), {}) for lateral in laterals]
    for name, own in columns.items():
        values.setlist(name, [each.get(caught, "") for each in own])
    for name, head in SurveyGrid(table, values).gauged.items():
        values.setlist(head, [each.get("head", "") for each in columns[name]])
    grid = SurveyGrid(table, values)
    again = [{name: box.text for name, box in boxes.items() if box.text} for boxes in grid.readings()]
    fits = list(map(_compared, again)) == list(map(_compared, readings))
    return values if fits and not grid.gaps() else None


def _lateral(reading: Mapping[str, str]) -> tuple[str, str]:
    return reading["lateral"], reading.get("side", "")


def _compared(reading: Mapping[str, str]) -> dict[str, object]:
    return {**reading, "emitter": place_key(reading["emitter"])}


def _columns(laterals: Sequence[Sequence[str]]) -> list[str]:
    """Every place, in an order that suits the laterals which lack some."""
    places: list[str] = []
    for own in sorted(laterals, key=len, reverse=True):
        for at, place in enumerate(own):
            if place not in places:
                places.insert(next((places.index(each) for each in own[at:] if each in places), len(places)), place)
    return places
