"""Which trials a page or a report is about."""

import datetime
from dataclasses import dataclass
from typing import Protocol

from fieldkit.core.spelling import folded


class Listed(Protocol):
    """A trial, or its line in an index."""

    @property
    def campaign(self) -> str | None: ...
    @property
    def site(self) -> str | None: ...
    @property
    def kind(self) -> str: ...
    @property
    def date(self) -> datetime.date | None: ...


@dataclass(frozen=True)
class Selection:
    """What is None is not filtered by. A trial with no date lies in no period."""

    campaign: str | None = None
    site: str | None = None
    kind: str | None = None
    first_day: datetime.date | None = None
    last_day: datetime.date | None = None

    @property
    def is_whole_campaigns(self) -> bool:
        return self == Selection(self.campaign)

    def holds(self, trial: Listed) -> bool:
        if self.campaign not in (None, trial.campaign) or self.kind not in (None, trial.kind):
            return False
        if self.site and folded(self.site) != folded(trial.site or ""):
            return False
        if not (self.first_day or self.last_day):
            return True
        return trial.date is not None and (self.first_day or trial.date) <= trial.date <= (self.last_day or trial.date)
