"""A gateway under load: how soon a pack trips, and what 100 packs cost."""

import json
import os
import re
import subprocess
import time
from collections import Counter
from pathlib import Path

from gateway import Files, answers, ask, cpu_seconds, outlets, prepare, running, string
from report import Figures, say

TARGETS = {
    "trip_over_scan": 2.2,
    "trip_worst_over_scan": 3.0,
    "cpu_100_over_10_packs": 10.5,
    "cpu_100_packs_cores": 1.0,
    "cpu_100_packs_late_percent": 0.1,
    "cpu_100_packs_history_losses": 0,
}
TRIPPING_PACK = """
periodSeconds = 0.001
overvoltageDelaySeconds = 0
chargeLine = probe
autoConnect = true
balance = false
"""
CONTACTORS = """
mainLine = ${name}.main
prechargeLine = ${name}.precharge
feedbackLine = ${name}.feedback
linkSensor = ${name}.link
autoConnect = true
"""
WORST_TRIPS = 500
WORST_SECONDS = 300
CPU_WARM_UP_SECONDS = 25
# The history writes its samples once a minute, so this time holds one such write.
CPU_SECONDS = 60


def packs_with_contactors(count: int) -> Files:
    files = {}
    for number in range(count):
        files |= string(f"p{number}", pack=CONTACTORS)
        files[f"bms.sim.ata6870-p{number}.cfg"] += "\nswitches = contactors"
    return files


def trip(folder: Path) -> Figures:
    with (
        outlets() as files,
        running(prepare(folder, string("rack", pack=TRIPPING_PACK) | files, True)) as gateway,
    ):
        ask(gateway, "sleep 3", "bench:cadence rack")
        _, reaction, _ = ask(gateway, "bench:trip 200 0")
        one_scan = ask(gateway, "bench:cadence rack")[1]
    say(f"{reaction:.1f} ms to open, {one_scan:.1f} ms for a scan")
    return {"trip_over_scan": reaction / one_scan}


def pauses(log: str) -> list[tuple[str, float]]:
    """The kind and the milliseconds of each pause in the collector's log."""
    return [(kind, float(ms)) for kind, ms in re.findall(r"Pause (\w+).* ([\d.]+)ms", log)]


def worst(folder: Path) -> Figures:
    """One of 20 packs trips again and again, while the other 19 run as on a site."""
    packs = string("rack", pack=TRIPPING_PACK) | packs_with_contactors(19)
    log = folder / "gc.log"
    options = f"{os.environ.get('BMS_JAVA_OPTIONS', '')} -Xlog:gc:file={log}"
    environment = os.environ | {"BMS_JAVA_OPTIONS": options}
    with (
        outlets() as files,
        running(prepare(folder, packs | files, True), env=environment) as gateway,
    ):
        ask(gateway, "sleep 10")
        require_closed(gateway, 20)
        ask(gateway, "bench:cadence rack")
        before = len(log.read_text())
        trips, _, slowest = ask(gateway, f"bench:trip {WORST_TRIPS} {WORST_SECONDS}")
        met = pauses(log.read_text()[before:])
        one_scan = ask(gateway, "bench:cadence rack")[1]
    say(f"{slowest:.1f} ms for the slowest of {trips:.0f} trips, {one_scan:.1f} ms for a scan")
    for kind, count in Counter(kind for kind, _ in met).items():
        longest = max(ms for each, ms in met if each == kind)
        say(f"{count} pauses of the kind {kind}, the longest of {longest:.1f} ms")
    # G1 ends each marking of the whole heap with a Remark.
    if not any(kind in ("Full", "Remark") for kind, _ in met):
        raise RuntimeError("the trips met no collection of the whole heap")
    return {
        "trip_worst_over_scan": slowest / one_scan,
        "trip_worst_pause_ms": max(ms for _, ms in met),
    }


def require_closed(gateway: subprocess.Popen[str], packs: int) -> None:
    status = json.loads("".join(answers(gateway, "status --json")))
    closed = sum(pack["connection"] == "closed" for pack in status)
    if closed != packs:
        raise RuntimeError(f"only {closed} of {packs} packs have their contactors closed")


def history_losses(gateway: subprocess.Popen[str]) -> int:
    """All that the history and the queue before it have lost or failed at since the start."""
    devices = json.loads("".join(answers(gateway, "devices --json")))
    counters = {device["name"]: device["counters"] for device in devices}
    return sum(
        count
        for part in ("history", "history-feed")
        for name, count in counters[part].items()
        if name.startswith(("lost", "fail"))
    )


def load(folder: Path, packs: int) -> tuple[float, float, int]:
    """The busy cores, the percentage of cycles that are late or missing, and the history's losses."""
    with running(prepare(folder, packs_with_contactors(packs), measuring=True)) as gateway:
        ask(gateway, f"sleep {CPU_WARM_UP_SECONDS}")
        require_closed(gateway, packs)
        lost_at_start = history_losses(gateway)
        ask(gateway, "bench:cadence")
        began, used = time.monotonic(), cpu_seconds(gateway)
        count, _, longest, late = ask(gateway, f"sleep {CPU_SECONDS}", "bench:cadence")
        seconds, used = time.monotonic() - began, cpu_seconds(gateway) - used
        require_closed(gateway, packs)
        losses = history_losses(gateway) - lost_at_start
    due = 10 * packs * seconds
    say(
        f"{packs} packs: {used / seconds:.3f} cores, {count:.0f} of {due:.0f} cycles,"
        f" {late:.0f} late, longest {longest:.0f} ms"
    )
    say(f"the history's losses: {lost_at_start} during the start, and {losses} afterwards")
    return used / seconds, 100 * max(late, due - packs - count) / due, losses


def cpu(folder: Path) -> Figures:
    few, _, _ = load(folder / "few", 10)
    many, late, losses = load(folder / "many", 100)
    return {
        "cpu_100_over_10_packs": many / few,
        "cpu_100_packs_cores": many,
        "cpu_100_packs_late_percent": late,
        "cpu_100_packs_history_losses": losses,
    }
