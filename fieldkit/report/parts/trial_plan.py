"""A trial's plan, for a screen and as a field sheet."""

import math
from collections.abc import Iterator, Sequence

from fieldkit.core.display import Amount, number, shown, titled
from fieldkit.core.fields import GENERAL_FIELDS, by_name
from fieldkit.core.grouping import group_by
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.quantities import HEAD
from fieldkit.plans.declaration import Place, TrialPlan
from fieldkit.report.content import (
    Blanks,
    Block,
    Box,
    Boxes,
    Heading,
    Image,
    Remark,
    Remarks,
    Table,
    Tile,
    Tiles,
    cells,
    joined,
    paragraph,
)

MOST_ACROSS = 10  # boxes
CANS_ACROSS = 7
GAUGES_ACROSS = 4


def plan_title(plan: TrialPlan) -> str:
    return joined(_("Trial plan"), plan.design, separator=": ")


def plan_tiles(plan: TrialPlan) -> list[Tile]:
    points = _("±{points} points").format(points=number(100 * plan.precision))
    return [*(Tile(_(label), str(value)) for label, value in plan.figures), Tile(_("Precision of DU"), points)]


def shortfall(plan: TrialPlan) -> str:
    if plan.wanted is None or not plan.falls_short:
        return ""
    text = N_(
        "No practical sample gives DU to ±{wanted} {wanted:point|points}. This plan comes closest, with ±{points}."
    )
    return str(Message(text, wanted=100 * plan.wanted, points=100 * plan.precision))


def basis(plan: TrialPlan) -> str:
    """What the precision and the expected values mean."""
    said = [_("The precision is half the width of the 95 % interval that DU should have."), str(plan.assumed)]
    if any(each.depth is not None for each in plan.places):
        said.append(
            _("The expected catches leave out wind and evaporation; real ones are lower, most of all at the edge.")
        )
    return " ".join(said)


def expected_catch(plan: TrialPlan, place: Place) -> str:
    if place.volume is None:
        return ""
    volume = str(Amount(place.volume, plan.columns["volume"]))
    return f"{volume} ({Amount(place.depth, 'mm')})" if place.depth else volume


def places_table(plan: TrialPlan) -> Table:
    """A place is named as its row of the sheet is."""
    fields = plan.kind.tables[0].by_name
    names = [name for name in plan.places[0].entries if name != "time"]
    heading = [titled(fields[name].label, fields[name].unit) for name in names]
    rows = [
        [
            choice.label if (choice := fields[name].choice(value) if isinstance(value, str) else None) else f"{value:g}"
            for name, value in ((name, place.entries[name].value) for name in names)
        ]
        for place in plan.places
    ]
    if plan.places[0].volume is not None:
        heading.append(_("Expected catch"))
        rows = [[*row, expected_catch(plan, place)] for row, place in zip(rows, plan.places, strict=True)]
    return Table(heading, [cells(*row) for row in rows], numeric=range(len(heading)), dense=True, parts=2)


def gauges_table(plan: TrialPlan) -> Table:
    rows = [cells(each.where, "–" if each.head is None else Amount(each.head, "m", "psi")) for each in plan.gauges]
    return Table([_("Where"), _("Expected pressure")], rows, numeric=[1], dense=True)


def screen_blocks(plan: TrialPlan, picture: Image) -> list[Block]:
    return [
        *_overview(plan, picture),
        Heading(_("Where to read the pressure"), 2),
        gauges_table(plan),
        Heading(_("Where to measure"), 2),
        places_table(plan),
    ]


def paper_blocks(plan: TrialPlan, picture: Image) -> Iterator[Block]:
    yield from _overview(plan, picture)
    general, header = by_name(GENERAL_FIELDS), by_name(plan.kind.header)
    lines = [(str(general[name].label), "") for name in ("site", "date", "operator")]
    asked = (header[name] for name in plan.to_record if name not in plan.header and header[name].quantity is not HEAD)
    yield Blanks([*lines, *((titled(each.label, each.unit, each.us), "") for each in asked)])
    gauges = [Box(str(each.where), _bare(each.head, "m", "psi")) for each in plan.gauges]
    yield Boxes(
        titled(_("Pressure"), "m", "psi"),
        [("", row) for row in _in_rows(gauges, GAUGES_ACROSS)],
        _("The gray number is what to expect.") if plan.gauges[0].head is not None else "",
    )
    unit, rows = plan.columns["volume"], []
    for group, places in group_by(plan.places, lambda each: str(each.group or "")).items():
        labels = [_box_label(each, len(places)) for each in places]
        boxes = [Box(label, _bare(each.volume, unit)) for label, each in zip(labels, places, strict=True)]
        rows += [
            (group, row) for row in _in_rows(boxes, MOST_ACROSS if "emitter" in places[0].entries else CANS_ACROSS)
        ]
    hint = _("The gray number is what to expect.") if plan.places[0].volume is not None else ""
    yield Boxes(titled(_("Water caught"), unit), rows, hint)


def _overview(plan: TrialPlan, picture: Image) -> Iterator[Block]:
    if plan.falls_short:
        yield Remarks([Remark("warning", _("warning"), shortfall(plan))])
    yield Tiles(plan_tiles(plan))
    yield paragraph(basis(plan), small=True)
    yield picture
    yield Remarks([Remark("", str(count), str(step)) for count, step in enumerate(plan.steps, 1)])


def _box_label(place: Place, in_row: int) -> str:
    crowded = "emitter" in place.entries and in_row >= CANS_ACROSS
    return f"#{place.entries['emitter'].value:g}" if crowded else str(place.name)


def _bare(si: float | None, unit: str, us: str | None = None) -> str:
    return "" if si is None else f"≈{number(shown(si, unit, us))}"


def _in_rows(boxes: Sequence[Box], most: int) -> list[Sequence[Box]]:
    """Of equal length, as far as may be."""
    across = math.ceil(len(boxes) / math.ceil(len(boxes) / most))
    return [boxes[start : start + across] for start in range(0, len(boxes), across)]
