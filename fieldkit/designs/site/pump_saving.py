"""What a poor pump costs in a season, on the water that is left once the field waters evenly."""

from dataclasses import replace

from fieldkit.core.display import Amount
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.designs.site.farm import Farm, PumpTest, Stake, volume
from fieldkit.designs.site.results import add_stake
from fieldkit.kinds.declaration import Evaluation
from fieldkit.methods import savings
from fieldkit.methods.pumps import SOUND_MOTOR, SOUND_PUMP


def add_pump_saving(farm: Farm, field: Evaluation | None, out: Evaluation) -> None:
    """`field` is the site's latest test of uniformity."""
    test, pumped = PumpTest.of(out), _pumped(farm, field, out)
    if not test or not pumped:
        return
    now, origin = pumped
    left = _left_after_repairs(farm, field, now)
    plant = farm.settings.get("attainable_efficiency") or SOUND_PUMP * SOUND_MOTOR
    reached = plant if test.with_motor else min(plant / SOUND_MOTOR, 1)
    out.add_result("season_energy", savings.quotient(savings.lifting_energy(now, test.head.value), test.efficiency))
    energy = savings.excess(savings.lifting_energy(left, test.head.value), test.efficiency, reached)
    out.add_method(
        N_(
            "The pump lifts {volume} in a season, {origin}. The energy to save is ρ g H V times 1/efficiency − "
            "1/attainable efficiency, here {efficiency} and {reached} ({source}). It takes the pump to work at its "
            "best point; at any other it uses more."
        ),
        volume=volume(now),
        origin=origin,
        efficiency=Amount(test.efficiency.value, "%"),
        reached=Amount(reached, "%"),
        source=Message(
            N_("from the site's record")
            if farm.settings.given("attainable_efficiency")
            else N_("Nebraska Pumping Plant Performance Criteria")
        ),
    )
    if not test.with_motor:
        out.add_method(N_("That test rates the pump alone, so the losses of its motor or engine are left out."))
    if field and left < now:
        out.add_method(
            N_('V is the {left} left after the water saving of "{trial}", so the two savings can be added.'),
            left=volume(left),
            trial=field.trial.name,
        )
    money = None if farm.energy_price is None else farm.money(energy.scaled(farm.energy_price))
    if money:
        out.add_method(N_("The money counts only the energy, at {energy} per kWh."), energy=farm.shown("energy_price"))
    # Where the site has only a pump, there is nothing else that the repairs could be for.
    cost_key = "pump_repair_cost" if field or farm.settings.given("pump_repair_cost") else "repair_cost"
    add_stake(farm, Stake(None, Amount(energy, "kWh"), money), cost_key, out)


def _pumped(farm: Farm, field: Evaluation | None, pump: Evaluation) -> tuple[float, Message] | None:
    """A season's volume as things are, and where it comes from."""
    if metered := farm.settings.get("season_volume"):
        return metered, Message(N_("from the site's record"))
    if (hours := farm.settings.get("pumping_hours")) and (flow := pump.results.get("best_flow")):
        return hours * flow.si.value, Message(N_("in {hours} at its best flow"), hours=farm.shown("pumping_hours"))
    if not farm.net_volume:
        return None
    if not field:
        return farm.net_volume, Message(N_("which is the crop's net need, with nothing added for losses"))
    origin = Message(N_('which is the crop\'s need over the DU of "{trial}"'), trial=field.trial.name)
    return farm.net_volume / field.results["du"].si.value, origin


def _left_after_repairs(farm: Farm, field: Evaluation | None, pumped: float) -> float:
    """A farm that already pumps less than an even field would need has no water to save."""
    if not field or not farm.net_volume or not (reached := replace(farm, kind=field.trial.kind).attainable_du):
        return pumped
    saved = savings.excess(farm.net_volume, field.results["du"].si, reached).value
    return max(pumped - saved, min(pumped, farm.net_volume / reached))
