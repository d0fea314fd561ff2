"""Keys of a block that contradict each other, and sizes past the limit."""

from collections.abc import Iterator
from itertools import pairwise

from fieldkit.core.language import N_
from fieldkit.core.problems import InputError, refusal
from fieldkit.designs.block.keys import MOST_EMITTERS
from fieldkit.designs.block.reading import bore_of, side_count, side_settings
from fieldkit.designs.declaration import Design, Settings
from fieldkit.designs.emitter_law import validate_law

_RIVALS = (
    ("diameter", "size"),
    ("insertion_loss", "insertion_length"),
    ("slope", "levelling"),
    ("slope", "elevations"),
    ("levelling", "elevations"),
    ("pump_test", "pump_flows"),
)
_ROUGHEST = 0.1  # of the bore; Moody's chart ends at half that


def validate(design: Design) -> None:
    top = design.settings
    refusals = [each for settings in top.walk() for each in _within_table(settings)]
    refusals += [*_laterals(top), *_manifold(top), *_supply(top)]
    try:
        validate_law(top.section("emitter"))
    except InputError as error:
        refusals.append(error)
    if refusals:
        raise InputError(*(problem for each in refusals for problem in each.problems))
    _check_roughness(top)


def _lacks(table: str, key: str, other: str) -> InputError:
    return refusal(
        N_("[{table}] gives {key} without {other}."), N_("Add it to the design."), table=table, key=key, other=other
    )


def _within_table(settings: Settings) -> Iterator[InputError]:
    table = settings.declared.name
    for one, other in _RIVALS:
        if settings.has(one) and settings.has(other):
            yield refusal(
                N_("[{table}] gives both {one} and {other}."), N_("Keep one."), table=table, one=one, other=other
            )
    for key, other in (("size", "material"), ("filter_flow", "filter_loss"), ("sdr", "size")):
        if settings.has(key) and not settings.has(other):
            yield _lacks(table, key, other)
    if settings.has("size") and settings.has("material"):
        try:
            bore_of(settings)
        except InputError as error:
            yield error
    for x, y in (("distances", "elevations"), ("pump_flows", "pump_heads")):
        if settings.has(x) or settings.has(y):
            places = settings.numbers(x)
            if len(places) < 2 or len(places) != len(settings.many(y)) or any(a >= b for a, b in pairwise(places)):
                yield refusal(
                    N_("In [{table}], {x} and {y} do not make a curve."),
                    N_("Give two or more {x}, rising, and as many {y}."),
                    table=table,
                    x=x,
                    y=y,
                )


def _laterals(top: Settings) -> Iterator[InputError]:
    lateral = top.section("lateral")
    laterals = int(top.section("manifold").get("laterals") or 1)
    if lateral.sections("left") and lateral.given("sides") and lateral["sides"] == 1:
        yield refusal(N_("The design has [lateral.left], but sides = 1."), N_("Keep one."))
    sides = [side_settings(lateral, side, "emitters").many("emitters") for side in range(side_count(lateral))]
    for size in {len(counts) for counts in sides} - {1, laterals}:
        yield refusal(
            N_(
                "The list in emitters has {size} {size:number|numbers}, but a side has {laterals} "
                "{laterals:lateral|laterals}."
            ),
            N_("Give one count for all, or one for each lateral."),
            size=size,
            laterals=laterals,
        )
    longest = int(max((float(count) for counts in sides for count in counts), default=0))
    if (size := longest * laterals * len(sides)) > MOST_EMITTERS:
        yield refusal(
            N_("The block has room for {size} {size:emitter|emitters}, and the limit is {limit}."),
            N_("Check the counts, or give each valve's block a design of its own."),
            size=size,
            limit=MOST_EMITTERS,
        )
    profiled = lateral.has("levelling") or lateral.has("elevations")
    left = lateral.section("left")
    if len(sides) == 2 and profiled and not any(left.has(key) for key in ("slope", "levelling", "elevations")):
        yield refusal(
            N_("The ground of the right side is measured, and that of the left side is not given."),
            N_("Add [lateral.left] with its slope, levelling or elevations."),
        )
    yield from _reductions(lateral, longest)


def _reductions(pipe: Settings, outlets: int) -> Iterator[InputError]:
    places = [each["after"] for each in pipe.sections("reduction")]
    if places and any(a >= b for a, b in pairwise([*places, outlets])):
        yield refusal(
            N_("The reductions of [{table}] are out of order, or past its last outlet."),
            N_("List them from the inlet on, each with after below {outlets}."),
            table=pipe.declared.name,
            outlets=outlets,
        )


def _manifold(top: Settings) -> Iterator[InputError]:
    for manifold in top.sections("manifold"):
        laterals, behind = int(manifold["laterals"]), int(manifold["feed_after"])
        if behind >= laterals or (behind and (manifold.get("first") or 0) > manifold["spacing"]):
            yield refusal(
                N_("The centre feed does not lie between two laterals."),
                N_("Make feed_after less than laterals, and first no more than spacing."),
            )
        yield from _reductions(manifold, max(behind, laterals - behind))


def _supply(top: Settings) -> Iterator[InputError]:
    supply = top.section("supply")
    if not top.given("inlet_head") and not any(supply.has(key) for key in ("head", "pump_flows", "pump_test")):
        yield refusal(
            N_("Nothing sets the head at the block's inlet."), N_("Add inlet_head, or a head or a pump in [supply].")
        )
    if top.given("inlet_head") and supply.given("regulator"):
        yield refusal(N_("Both inlet_head and the regulator in [supply] set the inlet head."), N_("Keep one."))
    has_bore = supply.given("diameter") or supply.given("size")
    for key in ("length", "fittings", "fitting_loss"):
        if supply.has(key) and not has_bore:
            yield _lacks("supply", key, "diameter")
    if has_bore and not supply.given("length"):
        yield _lacks("supply", "size" if supply.given("size") else "diameter", "length")
    if len(heads := supply.numbers("pump_heads")) > 1 and heads[-1] >= heads[-2]:
        yield refusal(
            N_("The pump's curve does not fall at its end."), N_("Check the order of pump_heads, or add a point.")
        )


def _check_roughness(top: Settings) -> None:
    friction = top.section("friction")
    bores = [bore_of(each) for each in top.walk() if each.has("diameter") or each.has("size")]
    if friction["roughness"] > _ROUGHEST * min(bore.diameter for bore in bores):
        raise refusal(
            N_("The roughness is more than a tenth of a pipe's diameter."), N_("Check the value and its unit.")
        )
