"""The limits within which a weir's formula holds."""

import math
from collections.abc import Iterator

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import Check, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.kinds.gauging.weir.formulas import Formula
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.methods import Floats, Mask
from fieldkit.methods.weirs import SHEN_ANGLES

_Limit = tuple[Check, Mask | bool, dict[str, Amount]]  # its check, the readings beyond it, and its values

LOWEST_HEAD, HIGHEST_HEAD = 0.05, 0.60  # [m]
FASTEST_APPROACH = 0.15  # [m/s]
CREST_IN_HEADS, CLEARANCE_IN_HEADS = 3, 2
SHORTEST_CREST, LOWEST_CREST = 0.15, 0.10  # [m], for Kindsvater-Carter
_HAIR = 1e-9  # so that a unit conversion cannot tip a value on a limit

HEAD_LOW = check(
    "weir-head-low",
    "warning",
    N_("The head is as low as {head}. Below {limit} the water may cling to the plate, and the formula is unreliable."),
    N_("Use a narrower notch, or gauge with a container."),
    "Reyna (2000)",
)
HEAD_HIGH = check(
    "weir-head-high",
    "warning",
    N_("The head reaches {head}, above the {limit} that the formula is meant for."),
    N_("Use a wider notch, or a flume."),
    "Reyna (2000)",
)
CREST_LOW = check(
    "weir-crest-low",
    "warning",
    N_("The crest stands {height} above the bed, and this head needs {least}. The flow is likely more than shown."),
    N_("Clear the silt before the weir, or raise the crest."),
    N_("Reyna (2000), and the limits of the Kindsvater formulas"),
)
CREST_SHORT = check(
    "weir-crest-short",
    "warning",
    N_("The crest is {length} long, and this head needs {least}."),
    N_("Use a longer crest, or a V-notch."),
    N_("Reyna (2000), and the limits of the Kindsvater formulas"),
)
SIDES_CLOSE = check(
    "weir-sides-close",
    "warning",
    N_("The notch is {clearance} from each bank, and needs {least} to contract fully. The flow is likely more."),
    N_("Widen the pool before the weir, or use a smaller notch."),
    OWN_RULE,
)
NOT_FULL_WIDTH = check(
    "weir-not-full-width",
    "warning",
    N_("The weir is given as full width, but its crest is {length} long in a channel of {width}."),
    N_('If the plate narrows the flow, write "rectangular" as its shape.'),
    OWN_RULE,
)
APPROACH_FAST = check(
    "weir-approach-fast",
    "warning",
    N_("The water nears the weir at {velocity}, above {limit}. The flow is likely more than shown."),
    N_("Deepen or widen the pool before the weir."),
    "Reyna (2000)",
)
ANGLE_UNTESTED = check(
    "weir-angle-untested",
    "warning",
    N_("The notch's angle is {angle}; the coefficients are known from 22.5° to 90°, and the nearest were used."),
    N_("Check the flow once by another method."),
    "Kindsvater-Shen",
)
INSTALLATION_CHECKS = (
    HEAD_LOW, HEAD_HIGH, CREST_LOW, CREST_SHORT, SIDES_CLOSE, NOT_FULL_WIDTH, APPROACH_FAST, ANGLE_UNTESTED
)  # fmt: skip


def valid_heads(inputs: Inputs, formula: Formula) -> tuple[float, float]:
    """The heads that the crest's own length and height allow."""
    highest = min(HIGHEST_HEAD, formula.head_per_height * (inputs.get("crest_height") or math.inf))
    if inputs.word("shape") != "v-notch" and not formula.allows_for_approach:
        highest = min(highest, inputs["crest_length"] / CREST_IN_HEADS)
    return LOWEST_HEAD, highest


def check_installation(inputs: Inputs, rows: Rows, formula: Formula, out: Outcome) -> Mask:
    """Flag each limit that is passed, and return which readings are within them all."""
    heads, sound = rows["head"], np.ones(len(rows), dtype=bool)
    for what, beyond, values in (*_crest_limits(inputs, heads, formula), *_channel_limits(inputs, heads, formula)):
        if (flagged := (heads > 0) & beyond).any():  # a dry weir breaks no limit
            out.add_finding(what, rows.row_numbers[flagged], **values)
            sound &= ~flagged
    wanted = ("crest_height",) if inputs.word("shape") == "suppressed" else ("crest_height", "channel_width")
    if missing := inputs.missing_labels(*wanted):
        out.add_skipped_check(N_("whether the pool before the weir is deep and wide enough"), *missing)
    return sound


def _lengths(**si: float) -> dict[str, Amount]:
    return {name: Amount(length, "cm") for name, length in si.items()}


def _crest_limits(inputs: Inputs, heads: Floats, formula: Formula) -> Iterator[_Limit]:
    lowest = heads.min(where=heads > 0, initial=math.inf)
    yield HEAD_LOW, heads < LOWEST_HEAD - _HAIR, _lengths(head=lowest, limit=LOWEST_HEAD)
    yield HEAD_HIGH, heads > HIGHEST_HEAD + _HAIR, _lengths(head=heads.max(), limit=HIGHEST_HEAD)
    if inputs.word("shape") == "v-notch":
        tested = SHEN_ANGLES[0] - 1e-3 <= inputs["angle"] <= SHEN_ANGLES[-1] + 1e-3
        yield ANGLE_UNTESTED, not tested, {"angle": Amount(inputs["angle"], "deg")}
    else:
        length = inputs["crest_length"]
        least = np.array([SHORTEST_CREST]) if formula.allows_for_approach else CREST_IN_HEADS * heads
        yield CREST_SHORT, least > length + _HAIR, _lengths(length=length, least=least.max())
    if height := inputs.get("crest_height"):
        least = np.maximum(heads / formula.head_per_height, LOWEST_CREST if formula.allows_for_approach else 0)
        yield CREST_LOW, least > height + _HAIR, _lengths(height=height, least=least.max())


def _channel_limits(inputs: Inputs, heads: Floats, formula: Formula) -> Iterator[_Limit]:
    shape, width = inputs.word("shape"), inputs.get("channel_width")
    if shape == "suppressed":
        length = inputs["crest_length"]
        width = width or length
        yield NOT_FULL_WIDTH, width > 1.02 * length, _lengths(length=length, width=width)
    if not width or formula.allows_for_approach:
        return
    if shape != "suppressed":
        clearance, least = np.maximum(width - _notch_width(inputs, heads), 0) / 2, CLEARANCE_IN_HEADS * heads
        yield SIDES_CLOSE, least > clearance + _HAIR, _lengths(clearance=clearance.min(), least=least.max())
    if height := inputs.get("crest_height"):
        approach = formula.law(heads) / (width * (height + heads))
        speeds = {"velocity": Amount(approach.max(), "m/s"), "limit": Amount(FASTEST_APPROACH, "m/s")}
        yield APPROACH_FAST, approach > FASTEST_APPROACH, speeds


def _notch_width(inputs: Inputs, heads: Floats) -> Floats:
    """At the water's surface."""
    if inputs.word("shape") == "v-notch":
        return 2 * math.tan(inputs["angle"] / 2) * heads
    return inputs["crest_length"] + (0.5 if inputs.word("shape") == "cipolletti" else 0.0) * heads
