"""What can be wrong with a calibration."""

from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.core.quantities import to_si
from fieldkit.kinds.checks import LEAST_OUTLYING_GAP, OUTLIER, flag_outliers
from fieldkit.kinds.emitters import discharge
from fieldkit.kinds.inputs import Rows
from fieldkit.methods import Floats, Mask
from fieldkit.methods.power_law import PowerLaw, fit_power_law, off_curve

USUAL_FLOW = (0.05, 1e6)  # [L/h]
LEAST_HEADS = 4
MOST_MISFIT = 0.05
MOST_RATED_DEVIATION = 0.07
USUAL_DISCHARGE_COEFFICIENT = (0.3, 1.0)


@dataclass(frozen=True)
class Device:
    """What to expect of a sort of device, and the units in which its users speak of it."""

    exponents: tuple[float, float]
    least_head_ratio: float
    heads: tuple[float, float]  # [m]
    head_unit: str
    flow_unit: str
    us_head_unit: str

    def head(self, si: float) -> Amount:
        return Amount(si, self.head_unit, self.us_head_unit)


DEVICES = {
    "emitter": Device((-0.1, 1.05), 2, (0.05, 70), "m", "L/h", "psi"),
    "sprinkler": Device((0.4, 0.6), 1.5, (3, 120), "m", "L/h", "psi"),
    "siphon": Device((0.4, 0.6), 2, (0.005, 1.5), "cm", "L/s", "in"),
    "gate": Device((0.4, 0.6), 2, (0.005, 6), "cm", "L/s", "in"),
}

ONE_HEAD = check(
    "calibration-one-head",
    "error",
    N_("All the flows were measured at one head, so no curve can be fitted."),
    N_("Measure at {least} or more different heads."),
)
ONLY_VARIATION = check(
    "calibration-variation-only",
    "note",
    N_("All the specimens were measured at one head, which gives their variation but no curve."),
    N_("Measure at {least} or more different heads."),
)
FEW_HEADS = check(
    "calibration-few-heads",
    "warning",
    N_("Only {count} {count:head was|different heads were} tested, too few to show whether a power law fits."),
    N_("Measure at {least} or more different heads."),
    OWN_RULE,
)
NARROW = check(
    "calibration-range-narrow",
    "warning",
    N_("The heads only range from {low} to {high}, so the exponent is poorly defined."),
    N_("Widen the range until the highest head is at least {ratio} times the lowest."),
    OWN_RULE,
)
ZERO = check(
    "calibration-zero",
    "warning",
    N_("{count} {count:reading has|readings have} no head or no flow, and cannot be used to fit the curve."),
    N_("No flow under a head means a clogged device, or one that has not yet opened: find out which."),
)
EXPONENT = check(
    "calibration-exponent",
    "warning",
    N_("The exponent is {x}; this sort of device should lie between {low} and {high}."),
    N_("Check the zero of the head gauge, look for air or leaks, and check that the device is the one named."),
    N_("An orifice's exponent is 0.5 and a laminar path's is 1 (Reyna 2000); the margins are fieldkit's"),
)
MISFIT = check(
    "calibration-misfit",
    "warning",
    N_("The flows depart from the curve by {misfit} on average, so one power law describes them poorly."),
    N_("Look at the figure. If the points bend, calibrate only over the heads that you will use."),
    OWN_RULE,
)
HEADS_SUSPECT = check(
    "calibration-head-suspect",
    "warning",
    N_("The heads lie near {head}; this sort of device works between {low} and {high}."),
    N_("Check that the unit written is the one that was measured."),
    OWN_RULE,
)
OFF_RATING = check(
    "calibration-off-rating",
    "warning",
    N_("At its rated head the device gives {flow}, but the manufacturer states {rated}."),
    N_("Plan the irrigation with the measured flow, and ask the supplier about the difference."),
    OWN_RULE,
    fault=True,
)
RATED_OUTSIDE = check(
    "calibration-rating-extrapolated",
    "note",
    N_("The rated head of {head} lies outside the heads measured, so the flow there is an extrapolation."),
    N_("Add a reading at the rated head."),
)
COEFFICIENT = check(
    "calibration-coefficient",
    "warning",
    N_("The discharge coefficient is {value}, outside the plausible {low} to {high}."),
    N_("Check the diameter, and the units of head and flow."),
    OWN_RULE,
)
VARIABLE = check(
    "calibration-variable",
    "warning",
    N_("The flow varies by {cv} from one unit to another (CV), which is rated unacceptable."),
    N_("Try another batch or brand: these units cannot water evenly in any design."),
    discharge.CV_CLASSES["point"].source,
    fault=True,
)
ALL = (
    *(NARROW, FEW_HEADS, EXPONENT, OUTLIER, MISFIT, OFF_RATING, VARIABLE, COEFFICIENT, HEADS_SUSPECT, ZERO),
    *(RATED_OUTSIDE, ONLY_VARIATION, ONE_HEAD, discharge.FLOW_MISMATCH, discharge.CATCH_SUSPECT),
)


def check_magnitudes(rows: Rows, flows: Floats, device: Device, out: Outcome) -> None:
    head, flow = float(np.median(rows["head"])), float(np.median(flows))
    if not device.heads[0] <= head <= device.heads[1]:
        low, high = map(device.head, device.heads)
        out.add_finding(HEADS_SUSPECT, head=device.head(head), low=low, high=high)
    if not rows.has("flow") and not to_si(USUAL_FLOW[0], "L/h") <= flow <= to_si(USUAL_FLOW[1], "L/h"):
        out.add_finding(discharge.CATCH_SUSPECT, flow=Amount(flow, device.flow_unit))


def check_curve(rows: Rows, flows: Floats, law: PowerLaw, device: Device, out: Outcome) -> Mask:
    """Flag what is doubtful in the curve, and return which readings lie off it."""
    heads = rows["head"]
    distinct, level = np.unique(heads.round(9), return_inverse=True)
    if len(distinct) < LEAST_HEADS:
        out.add_finding(FEW_HEADS, count=len(distinct), least=LEAST_HEADS)
    if round(heads.max() / heads.min(), 9) < device.least_head_ratio:
        out.add_finding(
            NARROW, low=device.head(heads.min()), high=device.head(heads.max()), ratio=device.least_head_ratio
        )
    if not device.exponents[0] <= law.slope <= device.exponents[1]:
        out.add_finding(EXPONENT, x=Amount(law.exponent, ""), low=device.exponents[0], high=device.exponents[1])

    own = _specimen_factors(rows, flows / law.curve(heads))
    doubtful = off_curve(heads, flows / own, LEAST_OUTLYING_GAP)
    expected = own * fit_power_law(heads[~doubtful], (flows / own)[~doubtful]).curve(heads)
    flag_outliers(rows.row_numbers, doubtful, flows, expected, device.flow_unit, out)
    # Averaged at each head, so that the variation between specimens does not pass for a bad fit.
    residuals = np.log(flows / expected)[~doubtful]
    counts = np.bincount(level[~doubtful])
    means = np.bincount(level[~doubtful], residuals)[counts > 0] / counts[counts > 0]
    if (misfit := float(np.sqrt(np.mean(means**2)))) > MOST_MISFIT:
        out.add_finding(MISFIT, misfit=Amount(misfit, "%"))
    return doubtful


def _specimen_factors(rows: Rows, ratios: Floats) -> Floats:
    """How much each reading's specimen gives over the curve: a generous specimen is no slip of the pen."""
    specimens = np.array(rows.words("specimen"))
    factors = np.ones(len(rows))
    for specimen in np.unique(specimens):
        if (own := specimens == specimen).sum() >= 3:
            factors[own] = np.median(ratios[own])
    return factors
