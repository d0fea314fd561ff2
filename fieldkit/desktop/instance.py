"""One server for each store, however often its icon is clicked.

The server holds a lock, which the system frees however the process ends. A record that a crash left is not trusted.
"""

import hashlib
import http.client
import json
import os
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from fieldkit.core.language import N_
from fieldkit.core.output import write_atomic
from fieldkit.core.problems import refusal
from fieldkit.desktop.folders import own_folder

PATIENCE = 90  # [s] for a server that is still starting


@dataclass(frozen=True)
class Instance:
    record_file: Path
    last_port: int | None
    running_at: str | None = None  # the address of another process's server; without one, it is for us to start it

    def record(self, port: int, run_id: str) -> None:
        write_atomic(self.record_file, json.dumps({"port": port, "id": run_id}).encode())


@contextmanager
def instance_for(store: Path) -> Iterator[Instance]:
    key = hashlib.sha256(os.fsencode(os.path.normcase(store))).hexdigest()[:16]
    record_file, give_up = own_folder() / f"server-{key}.json", time.monotonic() + PATIENCE
    with record_file.with_suffix(".lock").open("ab") as lock:
        while not _take(lock):
            port, run_id = _read(record_file)
            if port and run_id and _id_at(port) == run_id:
                yield Instance(record_file, port, f"http://127.0.0.1:{port}")
                return
            if time.monotonic() > give_up:
                raise refusal(
                    N_("fieldkit is already running, but it does not answer yet."),
                    N_("After an update it may need some minutes. Try again later, or restart the computer."),
                )
            time.sleep(0.2)
        instance = Instance(record_file, _read(record_file)[0])
        instance.record(instance.last_port or 0, "")  # so that no click asks whatever has that port now
        yield instance


def _take(lock: IO[bytes]) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _read(record_file: Path) -> tuple[int | None, str]:
    with suppress(OSError, ValueError, TypeError, LookupError):
        record = json.loads(record_file.read_bytes())
        if 0 < (port := int(record["port"])) < 65536:
            return port, str(record["id"])
    return None, ""


def _id_at(port: int) -> str | None:
    """By http.client, which uses no proxy and follows no redirect."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=5)
    with suppress(OSError, http.client.HTTPException), closing(connection):
        connection.request("GET", "/computer/id")
        return connection.getresponse().read(100).decode(errors="replace")
    return None
