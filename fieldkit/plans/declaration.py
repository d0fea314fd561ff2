"""What a plan holds, and what a system that can be planned declares."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field
from fieldkit.core.language import Label
from fieldkit.core.messages import Message
from fieldkit.core.trial import Entry
from fieldkit.core.values import Values
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds.declaration import Kind


@dataclass(frozen=True)
class Place:
    """One row of the sheet. Only its `entries` are written as cells; what is expected never is."""

    entries: Mapping[str, Entry]
    name: Message  # within its group
    group: Message | None = None  # its lateral, or its row of cans
    volume: float | None = None  # expected, as is the rest
    depth: float | None = None

    @property
    def title(self) -> Message:
        return Message("{group}, {name}", group=self.group, name=self.name) if self.group else self.name


class Gauge(NamedTuple):
    """Where to read the pressure, and the head to expect there."""

    where: Message
    head: float | None = None


@dataclass(frozen=True, kw_only=True)
class TrialPlan:
    kind: Kind
    places: Sequence[Place]
    precision: float  # of DU, as a fraction either way
    layout: Any  # for the map
    figures: Sequence[tuple[str, Amount | int]]  # the few that a crew must know, each after its catalogue entry
    steps: Sequence[Message]
    assumed: Message  # what the precision rests on
    gauges: Sequence[Gauge]
    to_record: Sequence[str]  # the header fields that the sheet asks for
    columns: Mapping[str, str]  # the columns that it leaves blank, each with its metric unit
    header: Mapping[str, Entry] = field(default_factory=dict)
    wanted: float | None = None  # the precision that was asked for
    design: str | None = None
    campaign: str | None = None

    @property
    def falls_short(self) -> bool:
        return self.wanted is not None and self.precision > self.wanted


@dataclass(frozen=True)
class System:
    """One that is named as a design kind is that kind's usual plan. `sizes` stand in for a design."""

    name: str
    label: Label
    sizes: tuple[Field, ...]
    options: tuple[Field, ...]
    plan: Callable[[Values, Prediction | None], TrialPlan]
