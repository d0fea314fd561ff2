"""Work on all cores.

The workers are plain child interpreters, each fed by a thread. A ProcessPoolExecutor that spawns, as on Windows,
imports the caller's main module again: with 2 workers an unguarded script ran 3 times, and then the pool broke.
"""

import gc
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, Generic, Self, TypeVar

from fieldkit.core.language import language, unit_system, use_locale

Job = TypeVar("Job")
Reply = TypeVar("Reply")


class Workers(Generic[Job, Reply]):
    """Up to `processes` share the jobs, this one among them. `work` is a module's function, and never returns None."""

    def __init__(self, work: Callable[[Job], Reply], processes: int) -> None:
        self._work = work
        self._children: list[subprocess.Popen[bytes]] = []
        program = f"import {work.__module__} as module, {__name__} as workers; workers.serve(module.{work.__name__})"
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
        with suppress(OSError):
            for _each in range(min(cores(), processes) - 1):
                child = subprocess.Popen(
                    [sys.executable, "-P", "-c", program],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=environment,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
                self._children.append(child)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        for child in self._children:
            with suppress(OSError), child:
                child.kill()

    def each(self, jobs: Sequence[Job]) -> Iterator[tuple[Job, Reply]]:
        """Each job with its reply, as they are finished. What a child cannot do is done here, errors and all."""
        waiting = deque(jobs)
        finished: queue.SimpleQueue[tuple[Job, Reply | None]] = queue.SimpleQueue()
        locale = language(), unit_system()

        def feed(child: "subprocess.Popen[bytes]") -> None:
            with suppress(IndexError):  # none is left
                while child.poll() is None:
                    job, reply = waiting.popleft(), None
                    try:
                        reply = _ask(child, (*locale, job))
                    finally:
                        finished.put((job, reply))

        for child in self._children:
            threading.Thread(target=feed, args=[child], daemon=True).start()
        for _each in jobs:
            try:
                job, reply = (waiting.popleft(), None) if finished.empty() else finished.get()
            except IndexError:
                job, reply = finished.get()
            yield job, self._work(job) if reply is None else reply


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _ask(child: "subprocess.Popen[bytes]", request: object) -> Any:
    """None where the request cannot be sent or the child is lost."""
    assert child.stdin and child.stdout
    with suppress(OSError, EOFError, ValueError, TypeError, AttributeError, pickle.PickleError):
        child.stdin.write(pickle.dumps(request))
        child.stdin.flush()
        return pickle.load(child.stdout)
    return None


def serve(work: Callable[[Any], object]) -> None:
    """In a child: answer each pickled (language, units, job) on standard input, until the parent closes it."""
    gc.set_threshold(100_000)  # as the command does
    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr  # a stray print must not land among the replies
    with suppress(EOFError):
        while True:
            lang, units, job = pickle.load(requests)
            with use_locale(lang, units):
                replies.write(pickle.dumps(work(job)))
            replies.flush()
