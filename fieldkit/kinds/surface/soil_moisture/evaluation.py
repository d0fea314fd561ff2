"""The depth that an irrigation left in the root zone."""

import math
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.results import Column
from fieldkit.kinds.checks import complete_rows
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.error_budget import LARGEST_ERROR, flag_largest_error
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.kinds.surface.efficiency import (
    APPLICATION_SOURCE,
    GOOD_APPLICATION,
    STORED_DEPTH,
    UNDER_IRRIGATED,
    check_storage,
)
from fieldkit.kinds.surface.soil_moisture.errors import SAMPLE_ERROR, Errors, errors_of
from fieldkit.methods import Floats
from fieldkit.methods.intervals import Estimate, combined, with_uncertainty
from fieldkit.methods.series import group_means
from fieldkit.methods.water import NOMINAL_DENSITY

GRAIN_DENSITY = 2650.0  # [kg/m3], as soil laboratories take it
DEEPEST_DEPLETION = 0.65

LAYERS_WRONG = check(
    "soil-layers-overlap",
    "error",
    N_("These layers overlap others, or do not end below their top."),
    N_("Write each layer's top and bottom as depths from the surface, the same in every hole."),
)
LAYERS_APART = check(
    "soil-layers-gap",
    "warning",
    N_("{gap} of the profile was not sampled, and the water stored there is not counted."),
    N_("Widen each layer to the depths that its sample stands for."),
)
LIMITS_CROSSED = check(
    "soil-limits-crossed",
    "warning",
    N_("The wilting point is not below the field capacity, so it was not used."),
    N_("Check both; they may be swapped."),
)
OVERFULL = check(
    "soil-over-saturated",
    "warning",
    N_("A sample holds {water} of water by volume, more than the {pores} of pores that its bulk density leaves."),
    N_('If the water contents are by volume, set "Water content by" to "Volume". Otherwise check the bulk density.'),
    OWN_RULE,
)
DRIER = check(
    "soil-drier-after",
    "warning",
    N_("The soil is drier after the irrigation than before it. The loss is kept in the depth stored."),
    N_("Check that the two columns are not swapped, and that both samples came from one spot."),
    OWN_RULE,
)
DRAINING = check(
    "soil-above-capacity",
    "warning",
    N_("The profile holds {excess} more than field capacity. That will drain, and the efficiencies leave it out."),
    N_("Sample one to three days after irrigating. If that was done, check the field capacity."),
    OWN_RULE,
)
ALREADY_FULL = check(
    "soil-already-full",
    "warning",
    N_("The soil was already at field capacity before the irrigation, so it could not store more water."),
    N_("Wait longer between irrigations, or have the soil's field capacity checked."),
    fault=True,
)
MORE_THAN_APPLIED = check(
    "soil-gain-exceeds-applied",
    "warning",
    N_("The soil gained {stored}, more than the {applied} applied."),
    N_(
        "The holes may lie where the water gathers, or it rained. Sample across the field, and check the depth applied."
    ),
)
LOST = check(
    "soil-application-low",
    "warning",
    N_("The root zone kept {efficiency} of the water applied; {lost} ran off, evaporated or drained below the roots."),
    N_("Apply about {deficit}, which is what the soil had room for, and watch for runoff."),
    APPLICATION_SOURCE,
    fault=True,
)
LATE = check(
    "soil-irrigated-late",
    "warning",
    N_("The crop had used {depletion} of the available water before this irrigation. Most crops are stressed by then."),
    N_("Irrigate more often."),
    OWN_RULE,
    fault=True,
)
CHECKS = (
    *(LAYERS_WRONG, LAYERS_APART, LIMITS_CROSSED, OVERFULL, DRIER, DRAINING),
    *(ALREADY_FULL, MORE_THAN_APPLIED, LOST, LATE, UNDER_IRRIGATED, LARGEST_ERROR),
)


@dataclass(frozen=True)
class Profile:
    """Layers from the surface down, with their mean water contents by volume."""

    tops: Floats
    bottoms: Floats
    before: Floats
    after: Floats
    capacity: Floats
    wilting: Floats  # NaN where it is not known

    def depth(self, content: Floats) -> float:
        return float(content @ (self.bottoms - self.tops))


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    rows = complete_rows(inputs.rows(), out, "top", "bottom", "before", "after")
    bounds, layer = np.unique(np.round(np.stack([rows["top"], rows["bottom"]], 1), 9), axis=0, return_inverse=True)
    tops, bottoms, layer = bounds[:, 0].astype(np.float64), bounds[:, 1].astype(np.float64), layer.ravel()
    if (wrong := (bottoms <= tops) | (tops < np.append(0, bottoms[:-1]))).any():
        raise FindingError(LAYERS_WRONG, rows.row_numbers[wrong[layer]])
    by_mass = inputs.word("basis") == "mass"
    density = _by_layer(inputs, rows, "bulk_density")
    to_volume = density / NOMINAL_DENSITY if by_mass else np.ones(len(rows))
    limits = (_by_layer(inputs, rows, name) for name in ("field_capacity", "wilting_point"))
    before, after, capacity, wilting = (to_volume * each for each in (rows["before"], rows["after"], *limits))
    means = (group_means(layer, each) for each in (before, after, capacity, wilting))
    out.detail = profile = Profile(tops, bottoms, *means)

    errors = errors_of(inputs, before, after, layer, bottoms - tops, profile.depth(profile.capacity), out)
    _add_results(inputs, profile, errors, out)
    _tabulate(profile, out)
    _check_samples(rows, before, after, density, out)
    _check_depletion(inputs, profile, out)
    if (gap := float(bottoms[-1] - (bottoms - tops).sum())) > 1e-6:
        out.add_finding(LAYERS_APART, gap=Amount(gap, "cm"))


def _by_layer(inputs: Inputs, rows: Rows, name: str) -> Floats:
    own, general = rows[f"layer_{name}"], inputs.get(name)
    return np.where(np.isnan(own), np.nan if general is None else general, own)


def _add_results(inputs: Inputs, profile: Profile, errors: Errors, out: Evaluation) -> None:
    gain, deficit = profile.depth(profile.after - profile.before), profile.depth(profile.capacity - profile.before)
    budget = errors.of_gain(gain)
    stored = with_uncertainty(gain, *budget.values())
    out.add_result("stored_depth", stored)
    flag_largest_error(out, "stored_depth", budget)
    out.add_result("required_depth", with_uncertainty(deficit, errors.of_deficit(deficit)).clipped(0))
    out.add_method(
        N_(
            "The depth stored is the rise in water content by volume times each layer's thickness. Up to the deficit "
            "below field capacity, it is divided by the depth applied and by that deficit for the two efficiencies "
            "(Reyna 2000). The intervals take the scatter of three or more holes, or else at least {core} by volume "
            "on each sample. They add the errors that all samples share: of the balance or probe, the bulk density, "
            "the field capacity and the depth applied."
        ),
        core=Amount(SAMPLE_ERROR, "%"),
    )
    kept = max(min(gain, deficit), 0.0)
    if deficit > 1e-9:
        out.add_result("storage_efficiency", _share_filled(gain, deficit, errors))
        check_storage(kept, deficit, out)
    else:
        out.add_finding(ALREADY_FULL)
    if gain - deficit > max(errors.gain.sigma, 0.05 * deficit):
        out.add_finding(DRAINING, excess=Amount(gain - deficit, "mm"))
    if not (applied := inputs.get("applied_depth")):
        out.add_skipped_check(N_("how much of the water the root zone kept"), inputs.fields["applied_depth"].label)
        return
    # The root zone keeps the lesser of the two, at either end of their intervals too.
    gained, room = (
        with_uncertainty(depth, error, errors.applied.scaled(depth))
        for depth, error in ((gain, combined(*budget.values())), (deficit, errors.of_deficit(deficit)))
    )
    low, high = (min(gain + sign * gained.reaches[0], deficit + sign * room.reaches[0]) for sign in (-1, 1))
    efficiency = Estimate(kept, min(low, kept), max(high, kept)).scaled(1 / applied)
    out.add_result("application_efficiency", efficiency.clipped(0, 1))
    if gain > applied * (1 + 1e-9):
        out.add_finding(MORE_THAN_APPLIED, stored=Amount(stored, "mm"), applied=Amount(applied, "mm"))
    elif efficiency.value < GOOD_APPLICATION - 1e-9:
        lost, space = Amount(applied - kept, "mm"), Amount(max(deficit, 0), "mm")
        out.add_finding(LOST, efficiency=Amount(efficiency.value, "%"), lost=lost, deficit=space)


def _share_filled(gain: float, deficit: float, errors: Errors) -> Estimate:
    """The errors of scale cancel. That of the field capacity divides, so it reaches further up than down."""
    share = gain / deficit
    sampled = (
        with_uncertainty(0.0, errors.gain.as_normal(), errors.before.as_normal().scaled(1 - share)).reaches[0] / deficit
    )
    doubt = with_uncertainty(0.0, errors.capacity).reaches[0] / deficit
    down, up = (math.hypot(sampled, share * doubt / max(1 + sign * doubt, 1e-9)) for sign in (1, -1))
    return Estimate(share, share - down, share + up).clipped(0, 1)


def _tabulate(profile: Profile, out: Evaluation) -> None:
    thickness = profile.bottoms - profile.tops
    columns = (
        Column(Label("From", "Desde"), "cm", digits=2),
        Column(Label("To", "Hasta"), "cm", digits=2),
        Column(Label("Deficit before", "Déficit previo"), "mm"),
        Column(STORED_DEPTH, "mm"),
    )
    depths = (np.round((each - profile.before) * thickness, 12) for each in (profile.capacity, profile.after))
    cells = np.stack([profile.tops, profile.bottoms, *depths], 1)
    out.add_table("layers", N_("Water in each layer"), columns, cells.tolist())


def _check_samples(rows: Rows, before: Floats, after: Floats, density: Floats, out: Evaluation) -> None:
    wettest, pores = np.maximum(before, after), 1 - density / GRAIN_DENSITY
    if (overfull := wettest > pores + SAMPLE_ERROR).any():
        water, room = Amount(wettest[overfull][0], "%"), Amount(pores[overfull][0], "%")
        out.add_finding(OVERFULL, rows.row_numbers[overfull], water=water, pores=room)
    if (drier := before - after > SAMPLE_ERROR + 1e-9).any():
        out.add_finding(DRIER, rows.row_numbers[drier])


def _check_depletion(inputs: Inputs, profile: Profile, out: Evaluation) -> None:
    if np.isnan(profile.wilting).any():
        out.add_skipped_check(N_("whether the irrigation came in time"), inputs.fields["wilting_point"].label)
    elif (profile.wilting >= profile.capacity).any():
        out.add_finding(LIMITS_CROSSED)
    else:
        available = profile.depth(profile.capacity - profile.wilting)
        depletion = max(profile.depth(profile.capacity - profile.before), 0) / available
        out.add_result("available_water", available)
        out.add_result("depletion", depletion)
        if depletion > DEEPEST_DEPLETION + 1e-9:
            out.add_finding(LATE, depletion=Amount(depletion, "%"))
