"""The PDF's time and memory, as ratios in one run: `python -m benchmarks.speed_report --released FOLDER`.

FOLDER holds the released version's `fieldkit` package; without it, the long report has no time to be set beside.
Every command is a fresh process that writes to a new folder, so no figure is cached. The exit status is 1 where a
bar is missed.
"""

import argparse
import os
import platform
import random
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from benchmarks.speed_sheets import emitter_survey

TODAY = Path(__file__).parents[1]
SURVEYS_AT_A_SITE = 5
LONG_BAR, FARM_BAR, MOST_MEMORY = 0.5, 5, 800e6
SAMPLING = 0.05  # [s]


class Cost(NamedTuple):
    seconds: float
    memory: int  # [bytes]; 0 where the system does not tell


def write_surveys(folder, count):
    folder.mkdir()
    for number in range(count):
        own, columns, rows = emitter_survey(random.Random(number))
        header = {"kind": "emitter-survey", "trial": f"Block {number}", "campaign": "Benchmark"}
        header |= {"site": f"Farm {number // SURVEYS_AT_A_SITE}", "date": f"2026-03-{1 + number % 28:02}", **own}
        lines = [*(f"{name},{value}" for name, value in header.items()), "", columns, *rows, ""]
        (folder / f"survey-{number:04}.csv").write_text("\n".join(lines), encoding="utf-8")
    return folder


def resident(pid):
    """Bytes held by a process and all its descendants, as Linux gives them."""
    total, process = 0, Path("/proc", str(pid))
    with suppress(OSError):  # it has just ended, or this is not Linux
        total += int((process / "statm").read_bytes().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        for children in process.glob("task/*/children"):
            total += sum(resident(int(child)) for child in children.read_bytes().split())
    return total


def cost(version, folder, *arguments):
    """Of Python with these arguments and that version of fieldkit. A command that fails ends the run."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    command, peak, start = [sys.executable, *map(str, arguments)], 0, time.perf_counter()
    with tempfile.TemporaryFile() as printed:
        child = subprocess.Popen(
            command, cwd=folder, env=environment | {"PYTHONPATH": str(version)}, stdout=printed, stderr=printed
        )
        while child.poll() is None:
            peak = max(peak, resident(child.pid))
            with suppress(subprocess.TimeoutExpired):
                child.wait(SAMPLING)
        if child.returncode:
            printed.seek(0)
            raise SystemExit(f"{arguments} failed:\n{printed.read().decode(errors='replace')}")
    return Cost(time.perf_counter() - start, peak)


def loaded(version, folder, sheets):
    """A folder with a store that this version made itself."""
    folder.mkdir()
    cost(version, folder, "-m", "fieldkit", "load", sheets, "--db", "store.sqlite")
    return folder


def reported(version, folder, *options):
    out = tempfile.mkdtemp(dir=folder)
    command = ("-m", "fieldkit", "report", "--format", "pdf", "--db", "store.sqlite", "--out", out, *options)
    return cost(version, folder, *command)


def row(*cells, holds):
    print(f"| {' | '.join(cells)} | {'yes' if holds else 'no'} |", flush=True)
    return holds


def in_words(costs):
    """The best time, and the most memory."""
    memory = max(each.memory for each in costs)
    return f"{min(costs).seconds:.1f} s" + (f", {memory / 1e6:,.0f} MB" if memory else "")


def long_report(folder, options):
    sheets = write_surveys(folder / "surveys", options.surveys)
    versions = [TODAY, *filter(None, [options.released])]
    stores = [loaded(version, folder / f"long-{place}", sheets) for place, version in enumerate(versions)]
    runs = [list(map(reported, versions, stores)) for _repeat in range(options.repeats)]
    today, *released = zip(*runs, strict=True)
    holds, beside = all(each.memory < MOST_MEMORY for each in today), ("–", "–", "–")
    if released:
        ratio = min(today).seconds / min(released[0]).seconds
        holds, beside = holds and ratio <= LONG_BAR, ("released version", in_words(released[0]), f"{ratio:.2f}")
    work, bar = f"`report --format pdf`, {options.surveys} surveys", f"{LONG_BAR}, {MOST_MEMORY / 1e6:.0f} MB"
    return row(work, in_words(today), *beside, bar, holds=holds)


def farm_report(folder, options):
    store = loaded(TODAY, folder / "farm", write_surveys(folder / "survey", 1))
    runs = [
        (reported(TODAY, store, "--site", "Farm 0").seconds, cost(TODAY, store, "-c", "import pandas").seconds)
        for _repeat in range(5 * options.repeats)
    ]
    farm, pandas = map(min, zip(*runs, strict=True))
    cells = (f"{farm:.2f} s", "`import pandas`", f"{pandas:.2f} s", f"{farm / pandas:.2f}", str(FARM_BAR))
    return row("`report --site --format pdf`, one survey", *cells, holds=farm <= FARM_BAR * pandas)


def main():
    parts = {"farm": farm_report, "long": long_report}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default, all")
    parser.add_argument("--released", type=lambda name: Path(name).resolve(), metavar="FOLDER")
    parser.add_argument("--surveys", type=int, default=500)
    parser.add_argument("--repeats", type=int, default=1)
    options = parser.parse_args()
    if set(options.parts) - parts.keys() or min(options.repeats, options.surveys) < 1:
        parser.error(f"the parts are {', '.join(parts)}, and --repeats and --surveys are at least 1")
    if options.released and not (options.released / "fieldkit" / "__init__.py").is_file():
        parser.error(f"{options.released} holds no fieldkit package")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Time | Compared with | Time | Ratio | Target | Met |\n|---|---|---|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        held = [parts[name](Path(folder), options) for name in options.parts or parts]
    return int(not all(held))


if __name__ == "__main__":
    sys.exit(main())
