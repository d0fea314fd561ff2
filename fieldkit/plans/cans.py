"""What the plans of can tests share: the cans, their catches, and how to read them."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.trial import Entry
from fieldkit.core.values import Values
from fieldkit.kinds.sprinklers.catches import MOST_WIND, SMALLEST_CAN
from fieldkit.kinds.sprinklers.errors import USUAL_DIAMETER
from fieldkit.methods import Floats
from fieldkit.methods.cross_section import circle_area
from fieldkit.plans.declaration import Place
from fieldkit.plans.round_numbers import entry_in, rounded_up

MOST_CANS = 200
USUAL_CV = 0.10  # from can to can, with each can's own error
ANY_DEPTH = 0.01  # [m]; uniformity does not depend on it
LEAST_HEIGHT = 0.12  # [m], against splash
WEATHER = ("wind", "evaporation_volume")


@dataclass(frozen=True)
class Cans:
    """The size is put on the sheet only if the user gave it: an assumed one would falsify every depth."""

    diameter: float
    is_given: bool

    @classmethod
    def of(cls, options: Values) -> "Cans":
        return cls(options.get("can_diameter") or rounded_up(USUAL_DIAMETER, "cm"), options.given("can_diameter"))

    @property
    def header(self) -> dict[str, Entry]:
        return {"can_diameter": entry_in(self.diameter, "cm")} if self.is_given else {}

    @property
    def figure(self) -> tuple[str, Amount]:
        return N_("Can diameter"), Amount(self.diameter, "cm")

    def places(
        self, entries: Sequence[Mapping[str, Entry]], name: Callable[[int], Message], depths: Floats | None
    ) -> list[Place]:
        if depths is None:
            return [Place(each, name(at)) for at, each in enumerate(entries)]
        return [
            Place(each, name(at), volume=depth * circle_area(self.diameter), depth=depth)
            for at, (each, depth) in enumerate(zip(entries, depths.tolist(), strict=True))
        ]

    def before(self, depths: Floats | None) -> Message:
        height = max(LEAST_HEIGHT, 0 if depths is None else 2 * float(np.max(depths)))
        return Message(
            N_(
                "Use identical cans {diameter} across and at least {height} tall, standing level and clear of the "
                "crop. Measure their opening and write it down: the expected volumes are for this size."
            ),
            diameter=Amount(self.diameter, "cm"),
            height=Amount(rounded_up(height, "cm"), "cm"),
        )

    def after(self) -> Iterator[Message]:
        if self.diameter < SMALLEST_CAN - 1e-9:
            yield Message(N_("If you can, use cans at least {least} across."), least=Amount(SMALLEST_CAN, "cm"))
        yield Message(
            N_(
                "Test in a wind under {wind}, and measure each can as soon as the spray has left it. Write 0 for a dry "
                "can, and leave a lost one blank."
            ),
            wind=Amount(MOST_WIND, "m/s", "mph"),
        )
        yield Message(N_("Leave one can outside the spray with a usual catch in it, and note how much evaporates."))


def assumption(cv: float) -> Message:
    return Message(
        N_("It assumes that the catches vary by {cv} (CV) from can to can. Wind makes it less precise."),
        cv=Amount(cv, "%"),
    )


def distance(metres: float) -> Message:
    """A can's name, with every digit that its row of the sheet has."""
    entry = entry_in(metres, "m")
    return Message("{text}", text=f"{entry.value:g} {entry.unit}")


def minutes(seconds: float) -> Amount:
    """Up to the next five."""
    return Amount(300 * math.ceil(seconds / 300), "min")
