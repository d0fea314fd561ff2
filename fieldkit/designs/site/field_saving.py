"""What a field's uneven watering costs in a season."""

from fieldkit.core.display import Amount
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.designs.site.farm import DU_SCALES, Farm
from fieldkit.designs.site.results import add_stake
from fieldkit.kinds.declaration import Evaluation
from fieldkit.methods.intervals import Estimate


def add_field_saving(farm: Farm, du: Estimate, out: Evaluation) -> None:
    if not (reached := farm.attainable_du) or not (stake := farm.stake(du, reached)).water:
        return
    out.add_method(
        N_(
            "The water to save is the season's need of {need} on {area}, times 1/DU − 1/attainable DU, here {reached}. "
            "It is saved only if the field is now watered for its driest quarter; otherwise the gain is crop that no "
            "longer goes short. The ranges come from the measurements; needs and prices are taken as exact."
        ),
        need=farm.shown("season_need"),
        area=farm.shown("area"),
        reached=Amount(reached, "%"),
    )
    if not farm.settings.given("attainable_du"):
        out.add_method(
            N_("The site's record gives no attainable DU, so it is taken where the best class begins ({source})."),
            source=Message(DU_SCALES[out.trial.kind].source),
        )
    if out.trial.kind == "furrow":
        out.add_method(N_("That is water that now sinks below the roots. Runoff at the end of the field is extra."))
    if stake.energy:
        _explain_energy(farm, out)
    if stake.money:
        _explain_money(farm, bool(stake.energy), out)
    add_stake(farm, stake, "repair_cost", out)


def _explain_energy(farm: Farm, out: Evaluation) -> None:
    if not farm.head or not farm.efficiency:
        return

    def origin(key: str) -> Message:
        if farm.settings.given(key) or not farm.pump:
            return Message(N_("from the site's record"))
        return Message(N_('at the best point of the pump test "{trial}"'), trial=farm.pump.name)

    out.add_method(
        N_(
            "The energy to save is ρ g H times that water, over the pumping efficiency. The head H is {head}, "
            "{head_origin}. The efficiency is {efficiency}, {efficiency_origin}."
        ),
        head=Amount(farm.head, "m"),
        head_origin=origin("pumping_head"),
        efficiency=Amount(farm.efficiency, "%"),
        efficiency_origin=origin("pumping_efficiency"),
    )
    if farm.pump and not farm.pump.with_motor and not farm.settings.given("pumping_efficiency"):
        out.add_method(N_("That test rates the pump alone, so the losses of its motor or engine are left out."))


def _explain_money(farm: Farm, has_energy: bool, out: Evaluation) -> None:
    keys = {"water": "water_price", **({"energy": "energy_price"} if has_energy else {})}
    prices = {name: farm.shown(key) for name, key in keys.items() if farm.settings.given(key)}
    if len(prices) == 2:
        out.add_method(N_("The money counts water at {water} and energy at {energy} per kWh."), **prices)
    elif "water" in prices:
        out.add_method(N_("The money counts only the water, at {water}."), **prices)
    else:
        out.add_method(N_("The money counts only the energy, at {energy} per kWh."), **prices)
