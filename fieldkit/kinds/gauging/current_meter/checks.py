"""What a hydrographer looks for in a finished gauging."""

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.kinds.checks import OUTLIER
from fieldkit.kinds.gauging.current_meter.profile import VELOCITY_MISSING, Profile
from fieldkit.kinds.gauging.current_meter.verticals import rows_of
from fieldkit.kinds.gauging.shared import NO_FLOW
from fieldkit.kinds.inputs import Inputs
from fieldkit.methods.outliers import find_outliers
from fieldkit.methods.series import inner_medians

LEAST_VERTICALS = 10
GREATEST_SHARE = 0.10
DEEPEST_FOR_ONE_POINT = 0.5  # [m]
LEAST_OUTLYING_GAP = 0.6  # of the median velocity
INSTRUMENT_AGREEMENT = 0.005
PRINTED_VELOCITY = 0.0005  # [m/s], lost where a file prints three decimals

FLOWTRACKER = N_("SonTek FlowTracker2, default settings")

SEGMENT_LARGE = check(
    "meter-segment-large",
    "warning",
    N_(
        "{count} {count:segment carries|segments each carry} more than {limit} of the flow. The largest carries "
        "{share}."
    ),
    N_("Add verticals where the water is deep and fast."),
    FLOWTRACKER,
)
VERTICALS_FEW = check(
    "meter-verticals-few",
    "warning",
    N_(
        "Only {count} {count:vertical has|verticals have} a velocity; at least {least} are needed to follow the flow "
        "across the section."
    ),
    N_("Use about 20, or as many as the meter's size allows in a narrow canal."),
    OWN_RULE,
)
ONE_POINT_DEEP = check(
    "meter-one-point-deep",
    "note",
    N_("{count} {count:vertical|verticals} deeper than {limit} {count:was|were} read at one point only."),
    N_("Read deep verticals at 0.2 and 0.8 of the depth."),
    FLOWTRACKER,
)
EDGE_MISSING = check(
    "meter-edge-missing",
    "warning",
    N_("The section ends in moving water, at {stations}. Any flow beyond is left out."),
    N_("Add a row for each water's edge, with its station and depth and no velocity."),
)
REVERSED = check(
    "meter-flow-reversed",
    "warning",
    N_("The water runs upstream at {count} {count:vertical|verticals}. That flow is subtracted."),
    N_("If the meter faced backwards, give those rows a correction of -1; if it is an eddy, choose a better section."),
)
INSTRUMENT_DIFFERS = check(
    "meter-instrument-differs",
    "warning",
    N_("The readings give {flow}, but the instrument's own total is {own}: a difference of {gap}."),
    N_("Compare the method, the edge factors, the corrections and any readings set aside with the instrument's."),
    OWN_RULE,
)
GAUGING_CHECKS = (
    SEGMENT_LARGE, VERTICALS_FEW, ONE_POINT_DEEP, EDGE_MISSING, VELOCITY_MISSING, REVERSED, OUTLIER, INSTRUMENT_DIFFERS,
    NO_FLOW,
)  # fmt: skip


def check_gauging(inputs: Inputs, profile: Profile, out: Outcome) -> None:
    measured = profile.measured
    if len(measured) < LEAST_VERTICALS:
        out.add_finding(VERTICALS_FEW, count=len(measured), least=LEAST_VERTICALS)
    _check_shares(profile, out)
    _check_outliers(profile, out)
    if deep := [
        v for v in measured if v.points_named and len(v.points) == 1 and v.depth > DEEPEST_FOR_ONE_POINT + 1e-9
    ]:
        out.add_finding(ONE_POINT_DEEP, rows_of(deep), count=len(deep), limit=Amount(DEEPEST_FOR_ONE_POINT, "m"))
    if backwards := [each for each in measured if each.velocity < 0]:
        out.add_finding(REVERSED, rows_of(backwards), count=len(backwards))
    ends = profile.verticals[0], profile.verticals[-1]
    if profile.widths is not None and (open_ends := [each for each in ends if each.points]):
        out.add_finding(EDGE_MISSING, rows_of(open_ends), stations=[Amount(each.station, "m") for each in open_ends])
    if (own := inputs.get("instrument_flow")) is not None:
        flow = float(profile.flows.sum())
        if abs(flow - own) > max(INSTRUMENT_AGREEMENT * abs(flow), PRINTED_VELOCITY * profile.areas.sum()):
            gap = Amount(abs(own / flow - 1), "%")
            out.add_finding(INSTRUMENT_DIFFERS, flow=Amount(flow, "L/s", "cfs"), own=Amount(own, "L/s", "cfs"), gap=gap)


def _check_shares(profile: Profile, out: Outcome) -> None:
    shares = profile.flows / profile.flows.sum()
    if len(large := np.flatnonzero(shares > GREATEST_SHARE + 1e-9)):
        bounding = {*large, *(large + 1)} if profile.is_mean_section else large
        out.add_finding(
            SEGMENT_LARGE,
            rows_of([profile.verticals[index] for index in bounding]),
            count=len(large),
            share=Amount(shares.max(), "%"),
            limit=Amount(GREATEST_SHARE, "%"),
        )


def _check_outliers(profile: Profile, out: Outcome) -> None:
    """Each velocity against the median of itself and its neighbours. Slow water beside a bank is no slip."""
    measured = profile.measured
    if len(measured) < 4:
        return
    velocities = np.array([each.velocity for each in measured])
    inner = inner_medians(velocities)
    first, last = min(velocities[0], velocities[1:3].max()), min(velocities[-1], velocities[-3:-1].max())
    expected = np.concatenate(([first], inner, [last]))
    gaps = velocities - expected
    for index in np.flatnonzero(find_outliers(gaps, LEAST_OUTLYING_GAP * abs(float(np.median(velocities))))):
        value, usual = Amount(velocities[index], "m/s"), Amount(expected[index], "m/s")
        out.add_finding(OUTLIER, measured[index].rows, value=value, expected=usual)
