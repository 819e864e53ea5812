"""How soon a pack trips, with all outlets in use."""

import re
from collections import Counter
from pathlib import Path

from gateway import ask, prepare, running, string, with_java_options
from load import packs_with_contactors, require_closed
from outlets import outlets
from report import Figures, say

TARGETS = {"trip_over_scan": 2.2, "trip_worst_over_scan": 3.0}
TRIPPING_PACK = """
periodSeconds = 0.001
overvoltageDelaySeconds = 0
chargeLine = probe
autoConnect = true
balance = false
"""
WORST_TRIPS = 500
WORST_SECONDS = 300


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
    environment = with_java_options(f"-Xlog:gc:file={log}")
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
