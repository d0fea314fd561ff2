"""Work on all cores.

The workers are plain child interpreters, each fed by a thread. A ProcessPoolExecutor that spawns, as on Windows,
imports the caller's main module again: with 2 workers an unguarded script ran 3 times, and then the pool broke.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from contextvars import ContextVar
from functools import partial, wraps
from types import MappingProxyType
from typing import Any, Generic, ParamSpec, Self, TypeAlias, TypeVar

from fieldkit.core.language import language, unit_system, use_locale

Job = TypeVar("Job")
Reply = TypeVar("Reply")
Arguments = ParamSpec("Arguments")
Child: TypeAlias = "subprocess.Popen[bytes]"

_started_early: ContextVar[Mapping[object, list[Child]]] = ContextVar("started_early", default=MappingProxyType({}))


class Workers(Generic[Job, Reply]):
    """Up to `processes` share the jobs, this one among them. `work` is a module's function, and never returns None."""

    def __init__(self, work: Callable[[Job], Reply], processes: int) -> None:
        self._work = work
        wanted, spare = min(cores(), processes) - 1, _started_early.get().get(work, [])
        self._children = [spare.pop() for _each in range(min(wanted + 1 if wanted > 0 else 0, len(spare)))]
        self._children += _start(work, wanted - len(self._children))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        _stop(self._children)

    def each(self, jobs: Sequence[Job]) -> Iterator[tuple[Job, Reply]]:
        """Each job with its reply, as they are finished. What a child cannot do is done here, errors and all."""
        waiting = deque(jobs)
        finished: queue.SimpleQueue[tuple[Job, Reply | None]] = queue.SimpleQueue()
        locale = language(), unit_system()

        def feed(child: Child) -> None:
            with suppress(IndexError):  # none is left
                while child.poll() is None:
                    job, reply = waiting.popleft(), None
                    try:
                        reply = _ask(child, (*locale, job))
                    finally:
                        finished.put((job, reply))

        feeders = [threading.Thread(target=feed, args=[child], daemon=True) for child in self._children]
        for feeder in feeders:
            feeder.start()

        def next_job() -> tuple[Job, Reply | None]:
            while True:
                has_a_core = sum(feeder.is_alive() for feeder in feeders) < cores()
                with suppress(IndexError, queue.Empty):
                    is_free = waiting and has_a_core and finished.empty()
                    return (waiting.popleft(), None) if is_free else finished.get(timeout=0.1)

        for _each in jobs:
            job, reply = next_job()
            yield job, self._work(job) if reply is None else reply


@contextmanager
def started_early(work: Callable[[Any], object], processes: int, modules: Sequence[str]) -> Iterator[None]:
    """Start the children of a `Workers` that is made later in the block, and let them import `modules` meanwhile.

    Where there is work for more processes than cores, each core gets a child, and this process need not import them.
    """
    children = _start(work, min(cores(), processes - 1) if cores() > 1 else 0, modules)
    before = _started_early.set({work: children})
    try:
        yield
    finally:
        _started_early.reset(before)
        _stop(children)


def helper(modules: Sequence[str]) -> AbstractContextManager[None]:
    """Within the block, `delegated` functions run in a child, which imports `modules` while this process goes on."""
    return started_early(_call, 2, modules)


def delegated(function: Callable[Arguments, Reply]) -> Callable[Arguments, Reply]:
    """For a module's function that changes nothing. It runs here where there is no `helper`, or that fails."""

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Reply:
        for child in _started_early.get().get(_call, ()):
            replies: list[Reply] | None = _ask(child, (language(), unit_system(), partial(call, *args, **kwargs)))
            if replies:
                return replies[0]
        return function(*args, **kwargs)

    return call


def _call(job: Callable[[], Reply]) -> list[Reply]:
    return [job()]


def _start(work: Callable[[Any], object], count: int, modules: Sequence[str] = ()) -> list[Child]:
    """As many of `count` as the system allows."""
    steps = (
        "import gc; gc.set_threshold(100_000)",  # as the command does
        *(f"import {name}" for name in (__name__, work.__module__, *modules)),
        f"{__name__}.serve({work.__module__}.{work.__name__})",
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    children = []
    with suppress(OSError):
        for _each in range(count):
            child = subprocess.Popen(
                [sys.executable, "-P", "-c", "; ".join(steps)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=environment,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            children.append(child)
    return children


def _stop(children: Sequence[Child]) -> None:
    for child in children:
        with suppress(OSError), child:
            child.kill()


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _ask(child: Child, request: object) -> Any:
    """None where the request cannot be sent or the child is lost."""
    assert child.stdin and child.stdout
    with suppress(OSError, EOFError, ValueError, TypeError, AttributeError, pickle.PickleError):
        child.stdin.write(pickle.dumps(request))
        child.stdin.flush()
        return pickle.load(child.stdout)
    return None


def serve(work: Callable[[Any], object]) -> None:
    """In a child: answer each pickled (language, units, job) on standard input, until the parent closes it."""
    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr  # a stray print must not land among the replies
    with suppress(EOFError):
        while True:
            lang, units, job = pickle.load(requests)
            with use_locale(lang, units):
                replies.write(pickle.dumps(work(job)))
            replies.flush()
