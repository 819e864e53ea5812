"""A gateway under load: how soon a pack trips, and what 100 packs cost."""

import time
from pathlib import Path

from gateway import ask, cpu_seconds, outlets, prepare, running, string
from report import Figures, say

TARGETS = {
    "trip_over_scan": 2.2,
    "trip_worst_over_scan": 3.0,
    "cpu_100_over_10_packs": 10.5,
    "cpu_100_packs_cores": 1.0,
    "cpu_100_packs_late_percent": 0.1,
}


def trip(folder: Path) -> Figures:
    pack = "periodSeconds = 0.001\novervoltageDelaySeconds = 0\nchargeLine = probe\nautoConnect = true\nbalance = false"
    with (
        outlets() as files,
        running(prepare(folder, string("rack", pack=pack) | files, True)) as gateway,
    ):
        ask(gateway, "sleep 3", "bench:cadence")
        [reaction] = ask(gateway, "bench:trip")
        one_scan = ask(gateway, "bench:cadence")[1]
    say(f"{reaction:.1f} ms to open, {one_scan:.1f} ms for a scan")
    return {"trip_over_scan": reaction / one_scan}


def load(folder: Path, packs: int) -> tuple[float, float]:
    """The cores that are busy, and the percentage of cycles that are late or missing."""
    files = {"bms.history.cfg": "enabled = false"}
    for number in range(packs):
        files |= string(f"p{number}")
    with running(prepare(folder, files, measuring=True)) as gateway:
        ask(gateway, "sleep 15", "bench:cadence")
        began, used = time.monotonic(), cpu_seconds(gateway)
        count, _, longest, late = ask(gateway, "sleep 25", "bench:cadence")
        seconds, used = time.monotonic() - began, cpu_seconds(gateway) - used
    due = 10 * packs * seconds
    say(
        f"{packs} packs: {used / seconds:.3f} cores, {count:.0f} of {due:.0f} cycles, {late:.0f} late, longest {longest:.0f} ms"
    )
    return used / seconds, 100 * max(late, due - packs - count) / due


def cpu(folder: Path) -> Figures:
    few, _ = load(folder / "few", 10)
    many, late = load(folder / "many", 100)
    return {
        "cpu_100_over_10_packs": many / few,
        "cpu_100_packs_cores": many,
        "cpu_100_packs_late_percent": late,
    }
