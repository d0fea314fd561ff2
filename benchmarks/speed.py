"""fieldkit's speed, as six ratios in one run: `python -m benchmarks.speed [start] [sample] [load] [rerun]`.

Every command is a fresh process, timed by the wall clock. The two sides of a ratio take turns, and each figure is
the best of its repeats. The exit status is 1 where a bar is missed.
"""

import argparse
import os
import platform
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from benchmarks.speed_sheets import MAKERS, write_sheet, write_sheets

HERE = Path(__file__).parent
SAMPLE = HERE.parent / "sample_data"
FIELDKIT = ("-m", "fieldkit")
SHEETS, MANY_SHEETS, REPORTED_SHEETS = 1_000, 10_000, 200
MOST_MEMORY = 500e6  # [bytes]


class Ratio(NamedTuple):
    work: str
    seconds: float
    beside: str
    its_seconds: float
    bar: float
    memory: int | None = None

    @property
    def holds(self):
        return self.seconds <= self.bar * self.its_seconds and (self.memory or 0) < MOST_MEMORY

    def __str__(self):
        ratio, bar = f"{self.seconds / self.its_seconds:.2f}", f"{self.bar:g}"
        if self.memory:
            ratio, bar = f"{ratio}, {self.memory / 1e6:.0f} MB", f"{bar}, {MOST_MEMORY / 1e6:.0f} MB"
        cells = (self.work, f"{self.seconds:.2f} s", self.beside, f"{self.its_seconds:.2f} s", ratio, bar)
        return f"| {' | '.join(cells)} | {'yes' if self.holds else 'no'} |"


def timed(*arguments):
    """Seconds that Python takes with these arguments, and what it printed. A command that fails ends the run."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, env=environment, check=False)
    if done.returncode:
        raise SystemExit(f"{arguments} failed:\n{done.stderr.decode(errors='replace')}")
    return time.perf_counter() - start, done.stdout


def start(folder, repeats):
    """`evaluate` is timed on a sheet of each kind, and the slowest is given."""
    pandas, usage, evaluations = [], [], {kind: [] for kind in MAKERS}
    for _ in range(2 * repeats):
        for number, times in enumerate(evaluations.values()):
            times.append(timed(*FIELDKIT, "evaluate", write_sheet(folder, number))[0])
        pandas.append(timed("-c", "import pandas")[0])
        usage.append(timed(*FIELDKIT, "--help")[0])
    seconds, kind = max((min(times), kind) for kind, times in evaluations.items())
    yield Ratio("`fieldkit --help`", min(usage), "`import pandas`", min(pandas), 0.5)
    yield Ratio(f"`evaluate`, slowest kind ({kind})", seconds, "`import pandas`", min(pandas), 2)


def sample(folder, repeats):
    """Each run has a new store and a new report folder, and so draws every figure."""
    pandas, runs = [], []
    for repeat in range(repeats):
        pandas += [timed("-c", "import pandas")[0] for _ in range(2)]
        places = ("--db", folder / f"{repeat}.sqlite", "--out", folder / f"report-{repeat}")
        runs.append(timed(*FIELDKIT, "run", SAMPLE, *places)[0])
    yield Ratio("First `run` of the sample", min(runs), "`import pandas`", min(pandas), 14)


def loaded(sheets, count, db):
    """Seconds and peak memory of a load into a new store."""
    seconds, printed = timed(HERE / "speed_memory.py", "load", sheets, "--db", db)
    with closing(sqlite3.connect(db)) as connection:
        (evaluated,) = connection.execute("SELECT count(DISTINCT trial_id) FROM results").fetchone()
    if evaluated != count:
        raise SystemExit(f"Only {evaluated} of {count} sheets have results.")
    db.unlink()
    return seconds, int(printed.split()[-1])


def load(folder, repeats):
    few, many = write_sheets(folder / "few", SHEETS), write_sheets(folder / "many", MANY_SHEETS)
    plain, small, large = [], [], []
    for repeat in range(2 * repeats):
        plain.append(timed(HERE / "speed_plain.py", few, folder / f"plain-{repeat}.sqlite")[0])
        small.append(loaded(few, SHEETS, folder / "few.sqlite")[0])
        if repeat % 2:
            large.append(loaded(many, MANY_SHEETS, folder / "many.sqlite"))
    times, memories = zip(*large, strict=True)
    yield Ratio(f"`load`, {SHEETS:,} sheets", min(small), "plain script", min(plain), 1.5)
    yield Ratio(f"`load`, {MANY_SHEETS:,} sheets", min(times), f"{SHEETS:,} sheets", min(small), 11, max(memories))


def rerun(folder, repeats):
    sheets, first, again = write_sheets(folder / "sheets", REPORTED_SHEETS), [], []
    for repeat in range(repeats):
        command = (*FIELDKIT, "run", sheets, "--db", folder / f"{repeat}.sqlite", "--out", folder / f"report-{repeat}")
        first.append(timed(*command)[0])
        write_sheet(sheets, list(MAKERS).index("emitter-survey"), version=repeat + 1)
        again.append(timed(*command)[0])
    yield Ratio(f"`run` again, 1 of {REPORTED_SHEETS} sheets changed", min(again), "first run", min(first), 0.15)


def main():
    parts = {part.__name__: part for part in (start, sample, load, rerun)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default, all")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if set(options.parts) - parts.keys() or options.repeats < 1:
        parser.error(f"the parts are {', '.join(parts)}, and --repeats is at least 1")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Time | Compared with | Time | Ratio | Target | Met |\n|---|---|---|---|---|---|---|", flush=True)
    ratios = []
    for name in options.parts or parts:
        with tempfile.TemporaryDirectory() as folder:
            for ratio in parts[name](Path(folder), options.repeats):
                print(ratio, flush=True)
                ratios.append(ratio)
    return int(not all(ratio.holds for ratio in ratios))


if __name__ == "__main__":
    sys.exit(main())
