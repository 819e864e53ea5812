"""What 100 packs cost."""

import json
import subprocess
import time
from pathlib import Path

from gateway import Files, answers, ask, cpu_seconds, prepare, running, string
from report import Figures, say

TARGETS = {
    "cpu_100_over_10_packs": 10.5,
    "cpu_100_packs_cores": 1.0,
    "cpu_100_packs_late_percent": 0.1,
    "cpu_100_packs_history_losses": 0,
}
CONTACTORS = """
mainLine = ${name}.main
prechargeLine = ${name}.precharge
feedbackLine = ${name}.feedback
linkSensor = ${name}.link
autoConnect = true
"""
CPU_WARM_UP_SECONDS = 25
# The history writes its samples once a minute, so this time holds one such write.
CPU_SECONDS = 60


def packs_with_contactors(count: int) -> Files:
    files = {}
    for number in range(count):
        files |= string(f"p{number}", pack=CONTACTORS)
        files[f"bms.sim.ata6870-p{number}.cfg"] += "\nswitches = contactors"
    return files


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
