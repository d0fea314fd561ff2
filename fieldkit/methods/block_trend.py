"""A block's sound emitters: a smooth trend over their places, and a scatter about it. Values are over their median."""

import math
from functools import cache

import numpy as np

from fieldkit.methods import Floats, Mask
from fieldkit.methods.block_shapes import EMITTERS, TREND_SIZES, Layout, lattice, layout_of, shapes_at
from fieldkit.methods.draws import gammas, normal_scores, normals, uniforms
from fieldkit.methods.intervals import MEDIAN_DEVIATION, seeded_rng

FAR_OFF = 3.0  # standard deviations from the trend
LEAST_SCATTER = 0.01  # rounding may hide so much
LEAST_SOUND = 4
_OWN_SHAPE = 50  # with so many readings, the shape of their scatter counts as much as the normal curve
_PRIOR = TREND_SIZES[:, None] ** -2


def median(values: Floats) -> float:
    ordered = sorted(values.tolist())  # for a few dozen, numpy's own takes ten times as long
    return float(ordered[len(values) // 2] + ordered[(len(values) - 1) // 2]) / 2


def find_sound(values: Floats, at: Floats) -> Layout:
    """Those near the trend of the others. It starts from the median, so that a faulty end cannot bend it."""
    wet = values > 0

    def near(off: Floats, among: Mask) -> Layout:
        return layout_of(at, wet & (off <= FAR_OFF * max(median(off[among]) / MEDIAN_DEVIATION, LEAST_SCATTER)))

    layout = near(np.abs(values - 1), wet)
    for _ in range(4):
        if len(kept := values[layout.sound]) < LEAST_SOUND:
            break
        terms, gains, spreads = layout.stiff_fit
        before, layout = layout, near(np.abs(values - gains @ (terms @ kept)) / spreads, layout.sound)
        if layout is before:
            break
    return layout


def draw_sound(values: Floats, layout: Layout, reading_error: float) -> tuple[Floats, Floats]:
    """Draws by emitters, and the standard deviation of each draw's trend. This is Bayesian ridge regression."""
    count, (shapes, everywhere, weights) = len(values), layout.axes
    level = values.sum() / count
    values = values - level
    pulls, precisions = values @ shapes, weights + _PRIOR
    squares = np.maximum(values @ values - (1 / precisions) @ pulls**2, count * (LEAST_SCATTER / 4) ** 2)
    evidence = -np.log((precisions / _PRIOR).prod(1)) / 2 - (count - 1) / 2 * np.log(squares)
    best = evidence.argmax()
    odds = np.exp(evidence - evidence[best]).cumsum()
    size = odds.searchsorted(uniforms("trend size")[0] * odds[-1])

    left = np.sort(values - shapes @ (pulls / precisions[best]))
    left /= max(math.sqrt(left @ left / count), 1e-9)
    dof = max((count - 1) * 2 / max(left**2 @ left**2 / count - 1, 2), 1)  # long tails tell less of a variance
    variance = (squares / max(count - 1, 1))[size] / gammas("scatter", dof / 2)
    scatter = np.sqrt(variance)
    sizes = (pulls / precisions).T.take(size, 1)
    sizes += (precisions.T**-0.5).take(size, 1) * scatter * normals("shapes", len(pulls))
    levels = level + normals("level")[0] * np.sqrt(variance / count + _lateral_variance(values, layout))
    # The reading's error is known only roughly, and cannot be the whole of the scatter.
    error = np.minimum((0.3 + 1.4 * uniforms("reading error")[0]) * reading_error, 0.85 * scatter)

    # Single precision halves the time that sorting the emitters takes.
    amounts = np.concatenate([[levels, np.sqrt(variance - error**2)], sizes], dtype=np.float32)
    emitters = amounts.T @ np.concatenate([[np.ones(EMITTERS), _deviates(left)], everywhere.T], dtype=np.float32)
    about = everywhere - everywhere.sum(0) / EMITTERS
    trend = np.sqrt(np.abs(((about.T @ about / EMITTERS) @ sizes * sizes).sum(0)))
    return np.maximum(emitters, 1e-6, out=emitters), trend


def _lateral_variance(values: Floats, layout: Layout) -> Floats | float:
    """Laterals that differ by more than a straight line and the scatter explain are a small sample of their own."""
    if layout.laterals is None:
        return 0.0
    placed, members, line = layout.laterals
    values, count = values[placed], len(members)
    by_lateral, by_line = (float(each @ each) for each in (members @ values, line @ values))
    excess = (by_lateral - by_line) / (count - 2) - float(values @ values - by_lateral) / (len(values) - count)
    return excess / len(values) / gammas("laterals", count / 2) if excess > 0 else 0.0


def _deviates(residuals: Floats) -> Floats:
    """The lattice's scatter, with a deviation of 1: normal, but more like the rising `residuals` the more they are."""
    scores, ranks = _dealt_scatter()
    deviates: Floats = _OWN_SHAPE * scores + len(residuals) * residuals[(ranks * len(residuals)).astype(int)]
    deviates -= deviates.sum() / EMITTERS
    return deviates / math.sqrt(deviates @ deviates / EMITTERS)


@cache
def _dealt_scatter() -> tuple[Floats, Floats]:
    """Normal scores and their ranks, dealt over the lattice so as to follow none of the shapes."""
    scores, deals = normal_scores(EMITTERS), seeded_rng().permuted(np.tile(np.arange(EMITTERS), (500, 1)), axis=1)
    best = deals[((scores[deals] @ shapes_at(lattice())) ** 2).sum(1).argmin()]
    return scores[best], (best + 0.5) / EMITTERS
