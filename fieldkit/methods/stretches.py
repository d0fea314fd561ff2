"""Stretches of a line of cans that stand out from the ripple between nozzles, or from an earlier run.

Deviations are fractions of the line's mean.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fieldkit.methods import Floats, Mask
from fieldkit.methods.can_grid import can_spacing
from fieldkit.methods.intervals import MEDIAN_DEVIATION
from fieldkit.methods.series import inner_medians

OFF_BY = 0.10  # of the mean
WINDOWS = (4.0, 10.0)  # [m] every usual nozzle spacing has a multiple between these
EDGE = 8.0  # [m]
_SIGMAS = 3.5
_MEDIAN_STEP = MEDIAN_DEVIATION * math.sqrt(2)  # of the difference between two
_LEAST_WINDOWS = 6  # along the line, for their scatter to be known
_RESOLVED = 1.5  # [m] cans closer than this follow the ripple, and cannot beat with it
_NOZZLES = 0.03  # one sigma, for the steps in which nozzles are sold
_BEATS = 3.0  # times the median departure, which is twice the height of a steady wave
_LONGEST_BEAT = 0.25  # of the line


@dataclass(frozen=True)
class Stretch:
    cans: slice
    deviation: float
    share: float  # of the area

    def overlaps(self, other: "Stretch") -> bool:
        """On the same side of the mean."""
        return self.deviation * other.deviation > 0 and (
            max(self.cans.start, other.cans.start) < min(self.cans.stop, other.cans.stop)
        )


def stretch_at(cans: slice, radii: Floats, deviations: Floats) -> Stretch:
    return Stretch(
        cans, float(np.average(deviations[cans], weights=radii[cans])), float(radii[cans].sum() / radii.sum())
    )


def running_median(values: Floats) -> Floats:
    """Of each can and its two neighbours, which a lone odd can does not move. An end takes its neighbour's."""
    return np.pad(inner_medians(values), 1, mode="edge")


def ripple_window(radii: Floats, deviations: Floats) -> tuple[int, float]:
    """The number of cans whose mean best cancels the ripple, and the standard deviation of such means."""
    step, longest = can_spacing(radii), max(len(radii) // _LEAST_WINDOWS, 1)
    least = min(math.ceil(WINDOWS[0] / step - 1e-6), longest)
    most = min(max(int(WINDOWS[1] / step), least), longest) if least > 1 else 1
    spreads = {}
    for width in sorted({round(each) for each in np.linspace(least, most, 25)}):
        means = _window_means(deviations, width)
        spreads[width] = float(np.median(np.abs(means[width:] - means[:-width]))) / _MEDIAN_STEP
    width = min(spreads, key=lambda each: round(each * spreads[each], 9))  # a wider one waters a short fault down
    return width, spreads[width]


def smoothed(deviations: Floats, width: int) -> Floats:
    """Without lone cans, and averaged over `width`; near an end, over the last whole window."""
    steady = running_median(deviations)
    for end in (0, -1):  # an end can that is not itself off does not lengthen its neighbours' run
        steady[end] = np.median([steady[end], deviations[end], 0])
    return np.pad(_window_means(steady, width), (width // 2, (width - 1) // 2), mode="edge")


def off_stretches(radii: Floats, deviations: Floats) -> list[Stretch]:
    """Runs of two cans or more, in order along the line, that are over 10 % off once the ripple is averaged out.

    A run must also pass 3.5 standard errors of such averages, and the slow wave that cans show where their spacing
    is near the nozzles'.
    """
    width, sigma = ripple_window(radii, deviations)
    smooth = smoothed(deviations, width)
    usual = float(np.median(smooth))
    if can_spacing(radii) < _RESOLVED:
        # The means differ by what ripple is left in them and by the nozzles' sizes. More is the work of other faults.
        left = float(np.median(np.abs(_window_means(deviations - smooth, width)))) / MEDIAN_DEVIATION
        sigma, wave = min(sigma, math.hypot(_NOZZLES, left)), 0.0
    else:
        wave = _BEATS * float(np.median(np.abs(_window_means(deviations, width) - usual)))
    stretches = []
    for side in (-1, 1):
        level = max(side * usual, 0)  # a deep fault moves the mean, and must not make the rest of the line look off
        for cans in _cores(side * smooth - level, side * deviations - level, width):
            stretch, count = stretch_at(cans, radii, deviations), cans.stop - cans.start
            error = sigma * math.sqrt(width * max(count, width)) / count
            clear = side * stretch.deviation - level > max(_SIGMAS * error, wave * (count < _LONGEST_BEAT * len(radii)))
            if side * stretch.deviation > OFF_BY and clear:
                stretches.append(stretch)
    return sorted(stretches, key=lambda stretch: stretch.cans.start)


def _cores(smooth: Floats, deviations: Floats, width: int) -> Iterator[slice]:
    """Runs above the limit, joined over short dips that stay above half of it, and cut back to cans that are off."""
    above = np.flatnonzero(smooth > OFF_BY + 1e-9)
    recovered = np.cumsum(smooth <= OFF_BY / 2)[above]
    for run in np.split(above, np.flatnonzero((np.diff(recovered) > 0) | (np.diff(above) > 2 * width)) + 1):
        if len(run):
            inside = deviations[run[0] : run[-1] + 1]
            off: Mask = inside > max(OFF_BY, inside.mean() / 2)
            if off.sum() > 1:
                yield slice(int(run[0] + off.argmax()), int(run[-1] + 1 - off[::-1].argmax()))


def _window_means(values: Floats, width: int) -> Floats:
    return np.convolve(values, np.full(width, 1 / width), "valid")


def is_edge(stretch: Stretch, radii: Floats, deviations: Floats) -> bool:
    """Whether the catches only fade out towards an end of the line, within the throw of one nozzle."""
    own, length = deviations[stretch.cans], float(np.ptp(radii[stretch.cans])) + can_spacing(radii)
    outwards = float(own[len(own) // 2 :].mean() - own[: len(own) // 2].mean())
    fades = (stretch.cans.start == 0 and outwards > 0) or (stretch.cans.stop == len(radii) and outwards < 0)
    return stretch.deviation < 0 and fades and length <= EDGE


def earlier_profile(radii: Floats, values: Floats, earlier_radii: Floats, earlier_values: Floats) -> Floats | None:
    """An earlier run's catches at these radii, scaled to this run's speed; NaN where it had no cans.

    None unless it covers half of these cans.
    """
    reach = can_spacing(earlier_radii)
    after = np.clip(np.searchsorted(earlier_radii, radii), 1, len(earlier_radii) - 1)
    near = np.minimum(np.abs(earlier_radii[after] - radii), np.abs(earlier_radii[after - 1] - radii)) <= reach * 1.001
    then = np.where(near, np.interp(radii, earlier_radii, earlier_values), np.nan)
    wet = (then > 0) & (values > 0)
    if wet.sum() < max(len(radii) / 2, 3):
        return None
    return then * float(np.median(values[wet] / then[wet]))  # most nozzles have not changed


def changed_stretches(radii: Floats, change: Floats) -> list[Stretch]:
    """Of this run less the earlier one, in which the ripple that both have is gone. NaN is unknown."""
    known = np.flatnonzero(np.isfinite(change))
    return [
        Stretch(slice(int(known[each.cans][0]), int(known[each.cans][-1]) + 1), each.deviation, each.share)
        for each in off_stretches(radii[known], change[known])
    ]
