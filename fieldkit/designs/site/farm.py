"""A site's record as it serves one trial: its facts, and what a better uniformity is worth there."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fieldkit.core.display import Amount, number
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.units import UNITS
from fieldkit.designs.declaration import Design, Settings
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.emitters.emitter_survey import DU_CLASSES
from fieldkit.kinds.sprinklers.uniformity import DU_SCALE
from fieldkit.methods import savings
from fieldkit.methods.intervals import Estimate

# Where the record gives no attainable DU, it is where the best class of the trial's own scale begins.
DU_SCALES = {"emitter-survey": DU_CLASSES, "catch-can": DU_SCALE, "pivot": DU_SCALE, "traveller": DU_SCALE}
FIELD_KINDS = (*DU_SCALES, "furrow")
_FACTS = ("client", "location", "crop", "area", "system", "water_source", "peak_need", "season_need")


class Stake(NamedTuple):
    """What is saved in a season. Each is None where the record lacks its inputs."""

    water: Amount | None = None
    energy: Amount | None = None
    money: Amount | None = None


class PumpTest(NamedTuple):
    """What a pump trial found at its best point."""

    name: str
    head: Estimate
    efficiency: Estimate
    with_motor: bool  # else the efficiency is the pump's alone

    @classmethod
    def of(cls, evaluation: Evaluation) -> "PumpTest | None":
        results, trial = evaluation.results, evaluation.trial
        efficiency = results.get("plant_efficiency") or results.get("best_efficiency")
        if evaluation.has_error or not efficiency or "best_head" not in results:
            return None
        name = f"{trial.name}, {trial.date}" if trial.date else trial.name
        return cls(name, results["best_head"].si, efficiency.si, "plant_efficiency" in results)


@dataclass(frozen=True)
class Farm:
    name: str
    settings: Settings = field(repr=False)
    kind: str | None = None  # of the trial that it serves
    pump: PumpTest | None = None  # stands in for a head or an efficiency that the record lacks
    rate_keys: tuple[str, ...] = ()  # those that the trial still needs for a rate of application

    @property
    def attainable_du(self) -> float | None:
        """A fraction: the record's, else the usual one for the system, if it has one."""
        scale = DU_SCALES.get(self.kind or "")
        return self.settings.get("attainable_du") or (scale.classes[-2][0] if scale else None)

    @property
    def net_volume(self) -> float | None:
        """What the crop needs in a season."""
        need, area = self.settings.get("season_need"), self.settings.get("area")
        return need * area if need and area else None

    @property
    def head(self) -> float | None:
        given = self.settings.get("pumping_head")
        return self.pump.head.value if given is None and self.pump else given

    @property
    def efficiency(self) -> float | None:
        return self.settings.get("pumping_efficiency") or (self.pump.efficiency.value if self.pump else None)

    @property
    def energy_per_volume(self) -> Estimate | None:
        """[J/m3]. A test's efficiency already holds the error of its head, so the two are not joined."""
        if self.head == 0:
            return Estimate(0.0)
        if self.head is None or not self.efficiency:
            return None
        if self.pump and not self.settings.given("pumping_efficiency"):
            return savings.quotient(savings.lifting_energy(1, self.head), self.pump.efficiency)
        head = self.pump.head if self.pump and not self.settings.given("pumping_head") else Estimate(self.head)
        return head.scaled(savings.lifting_energy(1, 1) / self.efficiency)

    @property
    def energy_price(self) -> float | None:
        """Of a joule."""
        price = self.settings.get("energy_price")
        return None if price is None else price / UNITS["kWh"].factor

    def money(self, amount: Estimate | float) -> Amount:
        """The currency is the user's text, and is never taken for a unit: "L" is the lempira."""
        currency = self.settings.word("currency")
        return Amount(amount, currency, currency, 1.0)

    def stake(self, du: Estimate, reached: float) -> Stake:
        """What raising DU to `reached` saves, if the field is watered for its driest quarter. Both are fractions."""
        if not self.net_volume or min(du.value, reached) <= 0:
            return Stake()
        water, per_volume = savings.excess(self.net_volume, du, reached), self.energy_per_volume
        water_price = self.settings.get("water_price")
        worth = None if water_price is None else Estimate(water_price)  # of each m3 saved
        if per_volume and self.energy_price is not None:
            worth = per_volume.scaled(self.energy_price).map(lambda pumping: pumping + (water_price or 0))
        return Stake(
            volume(water),
            Amount(savings.product(water, per_volume), "kWh") if per_volume else None,
            self.money(savings.product(water, worth)) if worth else None,
        )

    def facts(self) -> list[tuple[Label, object]]:
        """What the record says of the farm, for its client."""
        return [(self.settings.fields[key].label, self.shown(key)) for key in _FACTS if self.settings.given(key)]

    def shown(self, key: str) -> object:
        """A value that the record gives, as a message's value."""
        declared = self.settings.fields[key]
        if not declared.quantity.is_numeric:
            return self.settings.word(key)
        if key == "water_price":  # as it was quoted
            price = f"{number(float(self.settings.entries[key].value), 6)} {self.settings.word('currency')}"
            per = self.settings.unit(key)[1:].replace("m3", "m³")
            return Message(N_("{price} per {unit}"), price=price.strip(), unit=per)
        if key in ("energy_price", "repair_cost", "pump_repair_cost"):
            return f"{number(self.settings[key], 6)} {self.settings.word('currency')}".strip()
        return Amount(self.settings[key], declared.unit, declared.us)

    def lacking(self) -> list[Label]:
        """The keys that would give the trial more results."""
        given = self.settings.given
        if self.kind == "pump":
            has_volume = self.net_volume or given("season_volume") or given("pumping_hours")
            wanted = [*([] if has_volume else ["pumping_hours"]), "energy_price"]
            wanted += [] if given("repair_cost") and not self.net_volume else ["pump_repair_cost"]
        elif self.kind in (None, *FIELD_KINDS):
            wanted = [*self.rate_keys, *([] if self.kind == "furrow" else ["peak_need"]), "area", "season_need"]
            wanted += [] if self.attainable_du else ["attainable_du"]
            wanted += [] if self.energy_per_volume else ["pumping_head", "pumping_efficiency"]
            wanted += ["water_price", *([] if self.head == 0 else ["energy_price"]), "repair_cost"]
        else:
            wanted = []
        return [self.settings.fields[key].label for key in dict.fromkeys(wanted) if not given(key)]


def farm_of(design: Design) -> Farm:
    """A record by itself, with no trial and no pump test."""
    return Farm(design.name, design.settings)


def volume(si: Estimate | float) -> Amount:
    return Amount(si, "m3", "acre-in")
