"""Telling a caller how far long work has come."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeAlias, TypeVar

Item = TypeVar("Item")
Progress: TypeAlias = Callable[[int, int], None]  # called with the number done and the total


def counted(items: Collection[Item], progress: Progress | None) -> Iterator[Item]:
    """The items, each reported once it has been dealt with."""
    for done, item in enumerate(items, 1):
        yield item
        if progress:
            progress(done, len(items))


def stage(progress: Progress | None, start: int, end: int) -> Progress | None:
    """For one of several stages, which takes `progress` from `start` to `end` per cent."""
    if progress is None:
        return None
    return lambda done, total: progress(start + (end - start) * done // total, 100)
