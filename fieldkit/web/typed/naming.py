"""The name of a trial that was typed without one."""

from dataclasses import replace
from itertools import count

from fieldkit.core.trial import Trial
from fieldkit.web.site import site


def free_name(trial: Trial) -> str:
    """Its name, or that with (2), (3)… after it, so that it replaces no other. One sent twice keeps its name."""
    names = (trial.name if number == 1 else f"{trial.name} ({number})" for number in count(1))
    store = site().store
    return next(name for name in names if store.preview([replace(trial, name=name)]).trials[0].state != "revised")
