"""A canal from its head to its tail, as thick as its flow, with what each reach turns out and loses."""

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.language import _
from fieldkit.designs.canal.losses import GAINS, LEAKY, Balance
from fieldkit.designs.declaration import Prediction
from fieldkit.report.figures.canvas import Drawing
from fieldkit.report.figures.maps.marks import Mark, draw_heading, draw_marks
from fieldkit.report.figures.maps.scale import DRY, KEY_HEIGHT, RIGHT, VERY_DRY, WET, Shade, draw_key
from fieldkit.report.figures.maps.sketch import QUIET, WATER, WIDTH, Box, Sketch, polygon, shortened

BED, DEEPEST = 112.0, 44.0  # [pt]
BRANCH_GAP = 12.0  # before a reach that does not go on from the last
MOST_REACHES = 12


def draw(prediction: Prediction) -> Drawing | None:
    balances: list[Balance] = prediction.detail
    if len(balances) > MOST_REACHES:
        return None
    sketch = Sketch()
    draw_heading(sketch, _("Flow along the canal"))
    lengths = np.array([each.length or np.nan for each in balances])
    shares = np.ones(len(balances)) if np.isnan(lengths).any() else np.maximum(lengths / lengths.mean(), 0.7)
    edges = 2 + (WIDTH - 4) * np.append(0, shares.cumsum()) / shares.sum()
    per_flow = DEEPEST / max(max(each.inflow.value, each.outflow.value) for each in balances)
    found = {(each.check, each.values.get("reach")) for each in prediction.findings}
    marks, gauged = [], []
    for place, (balance, left, right) in enumerate(zip(balances, edges[:-1], edges[1:], strict=True)):
        goes_on = place > 0 and balances[place - 1].reach.downstream == balance.reach.upstream
        reach = Box(left + BRANCH_GAP * (place > 0 and not goes_on), BED - DEEPEST, right, BED + 7)
        is_leaky = (LEAKY, balance.name) in found
        shade = VERY_DRY if is_leaky else DRY if (balance.loss.low or 0) > 0 else RIGHT
        words = _draw_reach(sketch, balance, reach, per_flow, shade)
        gauged += [] if goes_on else [(reach.left, balance.inflow.value, 0.0)]
        gauged.append((reach.right, balance.outflow.value, 1.0))
        if is_leaky:
            marks.append(Mark(words, _("leaks")))
        elif (GAINS, balance.name) in found:
            marks.append(Mark(words, _("gains water?"), is_question=True))
    for x, flow, align in (gauged[0], gauged[-1], *gauged[1:-1]):
        top = BED - DEEPEST
        sketch.lines([[(x, BED), (x, top - 4)]], QUIET, 0.8)
        sketch.text_if_free(x, top - 12, _flow(flow), align, WATER)
    key = (
        (VERY_DRY, _("Loses too much"), _("more than the design allows")),
        (DRY, _("Loses some"), _("a measured loss")),
        (RIGHT, _("No clear loss"), _("too small to measure")),
    )
    draw_key(sketch, key)
    draw_marks(sketch, marks)
    caption = _("The canal from left to right, as thick as its flow, with the water that each reach loses on the way.")
    return Drawing(sketch.figure, caption)


def _flow(flow: float) -> str:
    return str(Amount(flow, "L/s", "cfs"))


def _draw_reach(sketch: Sketch, balance: Balance, reach: Box, per_flow: float, shade: Shade) -> Box:
    """The sheets do not say where its turnouts lie, so they are drawn at its middle. Returns the box of its loss."""
    middle, is_roomy = reach.centre[0], reach.width > 125
    before = balance.inflow.value - balance.loss.value / 2
    flows = np.array([balance.inflow.value, before, max(before - balance.turned_out, 0), balance.outflow.value])
    x = [reach.left, middle - 3, middle + 3, reach.right]
    sketch.shapes([polygon([*x, reach.right, reach.left], [*(BED - flows * per_flow), BED, BED])], WET.fill)
    bed = Box(reach.left + 0.7, BED, reach.right - 0.7, reach.bottom)
    sketch.shapes([bed.path()], shade.fill, shade.edge, name=shade.name)
    sketch.occupy(Box(reach.left, BED - flows.min() * per_flow, reach.right, reach.bottom), 0.1)
    if balance.turned_out:
        width = float(np.clip(balance.turned_out * per_flow, 1.5, 6))
        sketch.arrow((middle, BED - flows[2] * per_flow), (middle, reach.top - 24), WET.fill, width)
        text = _("{flow} to turnouts") if is_roomy else "{flow}"
        sketch.text_if_free(middle, reach.top - 39, text.format(flow=_flow(balance.turned_out)), 0.5, WATER)
    if shade is not RIGHT:
        width = float(np.clip(balance.loss.value * per_flow, 1.5, 5))
        for at in np.linspace(reach.left, reach.right, 5)[1:-1] if is_roomy else [middle]:
            sketch.arrow((at, reach.bottom), (at, reach.bottom + 17), shade.fill, width / (1 + is_roomy) + 0.7)
    share = f"{abs(100 * (1 - balance.efficiency.value)):.0f} %"
    text = _("loses {flow} ({share})") if balance.loss.value >= 0 else _("gains {flow} ({share})")
    amount = (
        text.format(flow=_flow(abs(balance.loss.value)), share=share)
        if is_roomy
        else f"{'−' if balance.loss.value > 0 else '+'}{share}"
    )
    if shade is RIGHT and (balance.loss.high or 0) >= 0:
        amount = _("no clear loss") if is_roomy else "–"
    name = shortened(balance.name, (reach.width - 14) / 1.15)
    top = sketch.height - KEY_HEIGHT - 36
    above, below = sketch.text(middle, top, name, 0.5, bold=True), sketch.text(middle, top + 12, amount, 0.5)
    return Box(min(above.left, below.left) - 3, above.top, max(above.right, below.right) + 3, below.bottom).grown(2)
