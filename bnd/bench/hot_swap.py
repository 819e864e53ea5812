"""The gap in a pack's readings while its driver is swapped."""

import random
from pathlib import Path

from gateway import ask, prepare, running, string
from report import Figures, say

TARGETS = {"swap_gap_over_period": 2.0}
PERIOD_MS = 100


def swap(folder: Path) -> Figures:
    """PD_N is wired, so the pack holds it high between the two drivers."""
    chance = random.Random(11)
    gaps = []
    with running(prepare(folder, string("rack"), measuring=True)) as gateway:
        ask(gateway, "status", "sleep 2", "bench:cadence")
        for _ in range(100):
            pause = f"sleep {chance.uniform(0.1, 0.2):.3f}"
            _, _, longest_ms, _ = ask(gateway, "swap bms.ata6870", pause, "bench:cadence")
            gaps.append(longest_ms)
    gaps.sort()
    say(f"gaps of {gaps[49]:.0f} ms in the median, and {gaps[98]:.0f} ms at the 99th percentile")
    return {"swap_gap_over_period": gaps[98] / PERIOD_MS}
