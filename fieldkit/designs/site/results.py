"""The results and findings that a site's record adds to a trial."""

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.results import ResultSpec
from fieldkit.designs.site.farm import Farm, Stake
from fieldkit.kinds.declaration import Evaluation
from fieldkit.methods import savings
from fieldkit.methods.intervals import Estimate

RESULT_SPECS = (
    ResultSpec("application_rate", Label("Application rate on the field", "Pluviometría en la parcela"), "mm/h"),
    ResultSpec("daily_run_time", Label("Daily run time at peak need", "Riego diario en máxima demanda"), "h"),
    ResultSpec("season_energy", Label("Energy used in a season", "Energía consumida por ciclo"), "kWh"),
    ResultSpec("water_saving", Label("Water to save in a season", "Ahorro de agua por ciclo"), "m3", us="acre-in"),
    ResultSpec("energy_saving", Label("Energy to save in a season", "Ahorro de energía por ciclo"), "kWh"),
    ResultSpec("money_saving", Label("Money to save in a season", "Ahorro de dinero por ciclo"), unconverted=True),
    ResultSpec("payback", Label("Seasons to pay back the repair", "Ciclos para recuperar la inversión")),
)

UNMATCHED = check(
    "site-unmatched",
    "warning",
    N_('No trial is at the site "{site}", so its record is not used yet.'),
    "{advice}",
)
TOO_SLOW = check(
    "site-time-short",
    "warning",
    N_("At peak need the system must run {needed} a day to water its driest quarter, and it has only {available}."),
    N_("Improve the uniformity, raise the flow, or water a smaller area."),
    fault=True,
)
NO_DU = check(
    "site-du-zero",
    "note",
    N_("The driest quarter gets no water, so no run time would be enough and no saving can be worked out."),
    N_("Repair the dry parts and test again."),
)
OPEN_ENDED = check(
    "site-interval-open",
    "note",
    N_("The DU could be close to zero, so the run time and the savings could be above the ranges shown."),
    N_("Take more readings to be sure."),
)
MAY_NOT_PAY = check(
    "site-payback-uncertain",
    "note",
    N_("The saving could be close to zero, so the repair may take longer to pay back than the range shown."),
    N_("Take more readings to be sure."),
)
NO_PAYBACK = check(
    "site-no-payback",
    "note",
    N_("There is no money to save, so a repair of {cost} would not pay for itself in water or energy."),
    N_("Keep up the usual maintenance."),
)
LACKING = check(
    "site-keys-missing",
    "note",
    N_("The site's record lacks what some results need."),
    N_("To have them, record: {needs}."),
)
CHECKS = (UNMATCHED, TOO_SLOW, NO_DU, OPEN_ENDED, MAY_NOT_PAY, NO_PAYBACK, LACKING)


def add_stake(farm: Farm, stake: Stake, cost_key: str, out: Evaluation) -> None:
    """The savings, and the seasons in which they repay the cost that the record gives under `cost_key`."""
    for name, amount in (("water_saving", stake.water), ("energy_saving", stake.energy)):
        if amount:
            out.add_result(name, amount.si)
    if not stake.money:
        return
    out.add_result("money_saving", stake.money.si, unit=stake.money.unit)
    if (cost := farm.settings.get(cost_key)) is None:
        return
    if (money := _estimate(stake.money)).value <= 0:
        out.add_finding(NO_PAYBACK, cost=farm.shown(cost_key))
        return
    out.add_result("payback", savings.quotient(cost, money))
    out.add_method(
        N_("The payback is the repair's cost, {cost}, over a season's saving, with no interest."),
        cost=farm.shown(cost_key),
    )
    if cost and savings.is_open_ended(money):
        out.add_finding(MAY_NOT_PAY)


def _estimate(amount: Amount) -> Estimate:
    return amount.si if isinstance(amount.si, Estimate) else Estimate(amount.si)
