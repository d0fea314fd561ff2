"""Made-up sheets of the nine common kinds, in turn, at usual sizes. No two have the same readings."""

import math
import random
from pathlib import Path

SHEETS_AT_A_SITE = 20


def volumetric(rng):
    time = rng.uniform(10, 60)
    return {}, "volume (L),time (s)", [f"20,{rng.gauss(time, 0.3):.2f}" for _ in range(5)]


def float_run(rng):
    header = {"length (m)": 25, "top_width (m)": 0.9, "bottom_width (m)": 0.4}
    header["depth (m)"] = round(rng.uniform(0.2, 0.5), 3)
    time = rng.uniform(30, 60)
    return header, "time (s)", [f"{rng.gauss(time, 1):.2f}" for _ in range(5)]


def current_meter(rng):
    deepest, fastest, rows = rng.uniform(0.6, 1.2), rng.uniform(0.3, 0.9), ["0,0,,"]
    for vertical in range(1, 21):
        shape = math.sin(math.pi * vertical / 21) ** 0.5
        depth = deepest * shape * rng.gauss(1, 0.02)
        for point, share in ((0.2, 1.15), (0.8, 0.85)) if depth > 0.75 else ((0.6, 1),):
            rows.append(f"{vertical / 5},{depth:.2f},{point},{fastest * shape * share * rng.gauss(1, 0.04):.3f}")
    return {}, "station (m),depth (m),point,velocity (m/s)", [*rows, "4.2,0,,"]


def pitot(rng):
    head = rng.uniform(8, 30)
    shares = {6.6: 0.58, 22: 0.82, 44.4: 1, 105.6: 1, 128: 0.82, 143.4: 0.58}
    rows = [f"{position},{head * share * rng.gauss(1, 0.02):.1f}" for position, share in shares.items()]
    return {"diameter (mm)": 150}, "position (mm),head (cm)", rows


def weir(rng):
    header = {"shape": "rectangular", "crest_length (cm)": 100, "crest_height (cm)": 60, "channel_width (cm)": 220}
    head = rng.uniform(10, 28)
    return rng.choice([header, {"shape": "v-notch"}]), "head (cm)", [f"{rng.gauss(head, 0.1):.2f}" for _ in range(3)]


def calibration(rng):
    k, x, heads = rng.uniform(0.6, 2.5), rng.uniform(0.45, 0.6), range(3, 27, 2)
    rows = [f"{head},{k * head**x * rng.gauss(1, 0.02):.3f}" for head in heads]
    return {"device": "emitter"}, "head (m),flow (L/h)", rows


def emitter_survey(rng):
    mean, cv, laterals = rng.uniform(2, 8), rng.uniform(0.04, 0.15), rng.choice([4, 9])
    places = [(lateral, emitter) for lateral in range(1, laterals + 1) for emitter in (1, 20, 40, 60)]
    rows = [f"{lateral},{emitter},{mean * rng.gauss(1, cv):.2f}" for lateral, emitter in places]
    return {"inlet_head (m)": 10}, "lateral,emitter,flow (L/h)", rows


def catch_can(rng):
    mean, cv, side = rng.uniform(40, 120), rng.uniform(0.08, 0.2), rng.choice([4, 6, 6, 10])
    rows = [",".join(f"{mean * rng.lognormvariate(0, cv):.0f}" for _ in range(side)) for _ in range(side)]
    return {"duration (min)": 90, "can_diameter (cm)": 10, "can_spacing (m)": 3}, "grid,volume (mL)", rows


def double_ring(rng):
    k, a, steady = rng.uniform(3, 8), rng.uniform(0.35, 0.55), rng.uniform(0.05, 0.3)
    times = (1, 2, 3, 5, 10, 15, 20, 30, 45, 60, 75, 90, 105, 120)
    rows = [f"{time},{k * time**a + steady * time + rng.gauss(0, 0.2):.1f}" for time in times]
    return {"inner_diameter (cm)": 30}, "time (min),infiltrated (mm)", rows


MAKERS = {
    "volumetric": volumetric,
    "float": float_run,
    "current-meter": current_meter,
    "pitot": pitot,
    "weir": weir,
    "calibration": calibration,
    "emitter-survey": emitter_survey,
    "catch-can": catch_can,
    "double-ring": double_ring,
}


def write_sheet(folder: Path, number: int, version: int = 0) -> Path:
    """Another `version` is the same trial with other readings."""
    kind = list(MAKERS)[number % len(MAKERS)]
    own, columns, rows = MAKERS[kind](random.Random(f"{number} {version}"))
    header = {"kind": kind, "trial": f"Trial {number}", "campaign": "Benchmark"}
    header |= {"site": f"Site {number // SHEETS_AT_A_SITE}", "date": f"2026-03-{1 + number % 28:02}", **own}
    path = folder / f"trial-{number:05}.csv"
    lines = [*(f"{name},{value}" for name, value in header.items()), "", columns, *rows, ""]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def write_sheets(folder: Path, count: int) -> Path:
    folder.mkdir()
    for number in range(count):
        write_sheet(folder, number)
    return folder
