"""The speed of `replay` and `simulate`, and whether ten days fit into the heap of one."""

import math
import os
import subprocess
import time
from pathlib import Path
from typing import NamedTuple

from gateway import CHECKOUT, prepare
from report import Figures, say

TARGETS = {
    "replay_10_over_1_day": 10.5,
    "simulate_10_over_1_day": 10.5,
    "simulate_over_replay": 1.0,
}
EXAMPLE = CHECKOUT / "examples/home-storage"
SIMULATE_OPTIONS = "-Xms64m -Xmx64m -Xmn32m"


class ReplayedPack(NamedTuple):
    cells: int
    middle_volts: float
    swing_volts: float
    java_options: str
    arguments: list[str]


RACK = ReplayedPack(96, 3.7, 0.2, "-Xmx32m", [])
EXAMPLE_STRING = ReplayedPack(
    16, 3.29, 0.02, SIMULATE_OPTIONS, ["--limits", str(EXAMPLE / "bms.pack-a.cfg")]
)


def replay_seconds(folder: Path, days: int, pack: ReplayedPack = RACK) -> float:
    """The log is an hour's swing, over and over."""
    hour = []
    for second in range(3600):
        lowest = pack.middle_volts + pack.swing_volts * math.sin(2 * math.pi * second / 3600)
        cells = [lowest + 0.001 * (cell % 7) for cell in range(pack.cells)]
        hour.append(
            f"{sum(cells):.3f},{20 * math.cos(2 * math.pi * second / 3600):.2f},25,"
            + ",".join(f"{volts:.4f}" for volts in cells)
        )
    command = prepare(folder, {})
    with open(folder / "log.csv", "w") as log:
        print(
            "time_s,voltage_V,current_A,temperature_C",
            *(f"cell{n}_V" for n in range(1, pack.cells + 1)),
            sep=",",
            file=log,
        )
        log.writelines(f"{second},{hour[second % 3600]}\n" for second in range(86_400 * days))
    began = time.monotonic()
    result = subprocess.run(
        [*command, "replay", log.name, *pack.arguments],
        env=os.environ | {"BMS_JAVA_OPTIONS": pack.java_options},
        capture_output=True,
        text=True,
    )
    if f"{86_400 * days}, over" not in result.stdout:
        raise RuntimeError(result.stdout + result.stderr)
    return time.monotonic() - began


def replay(folder: Path) -> Figures:
    one, ten = replay_seconds(folder / "one", 1), replay_seconds(folder / "ten", 10)
    say(f"{one:.1f} s for a day and {ten:.1f} s for ten, in a heap of 32 MB")
    return {"replay_10_over_1_day": ten / one, "replay_rows_per_second": 864_000 / ten}


def simulate_seconds(folder: Path, days: int) -> float:
    """The example's three strings, with its solar household, rules, gauges and the history."""
    example = [*EXAMPLE.glob("*.cfg"), *EXAMPLE.glob("*.inc")]
    command = prepare(folder, {file.name: file.read_text() for file in example})
    began = time.monotonic()
    result = subprocess.run(
        [*command, "simulate", "--step", "1"],
        input=f"sleep {days}d\n",
        env=os.environ | {"BMS_JAVA_OPTIONS": SIMULATE_OPTIONS},
        capture_output=True,
        text=True,
    )
    if result.returncode or "kWh" not in result.stdout:
        raise RuntimeError(result.stdout + result.stderr)
    return time.monotonic() - began


def simulate(folder: Path) -> Figures:
    """Nine days are the difference of two runs, so that neither side counts its start."""
    one, ten = (simulate_seconds(folder / f"site{days}", days) for days in (1, 10))
    short, long = (replay_seconds(folder / f"log{days}", days, EXAMPLE_STRING) for days in (1, 10))
    seconds = 9 * 86_400
    cycle, row = (ten - one) / (3 * seconds), (long - short) / seconds
    say(f"{one:.1f} s for a day and {ten:.1f} s for ten, in a heap of 64 MB")
    say(f"{1e6 * cycle:.1f} µs for a pack's cycle, {1e6 * row:.1f} µs for a replayed row")
    return {
        "simulate_10_over_1_day": ten / one,
        "simulate_over_replay": cycle / row,
        "simulate_days_per_minute": 600 / ten,
    }
