"""Reading a chain of ATA6870s: a scan against the datasheet, and its SPI frames against C."""

import os
import re
import subprocess
from pathlib import Path
from statistics import median

from gateway import CHECKOUT, ask, prepare, running, string
from report import Figures, say

TARGETS = {"scan_over_datasheet": 1.05, "spi_over_c": 1.3}
TABLE_7_8_MS = [
    9.5,
    10.2,
    10.8,
    11.5,
    12.2,
    17.0,
    18.4,
    19.7,
    21.1,
    36.1,
    38.8,
    41.5,
    44.2,
    46.8,
    49.5,
    52.2,
]
SPI_WARM_UP_TURNS = 10


def scan(folder: Path) -> Figures:
    """The launcher compiles only code that has run 1,000 times, so young and settled scans differ."""
    files = string("default", pack=None)
    for chips in range(1, 17):
        files |= string(f"c{chips}", chips, "checksum = off", pack=None)
    with running(prepare(folder, files, measuring=True)) as gateway:
        ask(gateway, "bench:scan c16", "bench:scan c5", "bench:scan c1")
        [young] = ask(gateway, "bench:scan c1")
        ask(gateway, *["bench:scan c1"] * 60)
        times = [ask(gateway, f"bench:scan c{chips}")[0] for chips in range(1, 17)]
        [with_checksum] = ask(gateway, "bench:scan default")
    say("ms for 1 to 16 chips: " + " ".join(f"{ms:.1f}" for ms in times))
    say(f"{with_checksum:.1f} ms for 16 chips with the default checksum setting")
    return {
        "scan_over_datasheet": max(ms / table for ms, table in zip(times, TABLE_7_8_MS)),
        "scan_young_over_datasheet": young / TABLE_7_8_MS[0],
        "scan_default_over_datasheet": with_checksum / TABLE_7_8_MS[-1],
    }


def spi(folder: Path) -> Figures:
    here = CHECKOUT / "bnd/bench"
    subprocess.run(
        ["gcc", "-O2", "-static", "-o", here / "target/chain", here / "chain.c"], check=True
    )
    environment = os.environ | {"BMS_BUILT": "1", "BMS_GUEST_JOB": "bnd/bench/guest"}
    log = subprocess.run(
        [CHECKOUT / "bnd/kernel/run"], env=environment, stdout=subprocess.PIPE, text=True
    ).stdout
    turns = [
        [float(ms) for ms in turn]
        for turn in re.findall(r"^spi \d+ ([\d.]+) ([\d.]+)", log, re.M)
    ][SPI_WARM_UP_TURNS:]
    if "job ended with 0" not in log or not turns:
        raise RuntimeError(log)
    typical = (median(times) for times in zip(*turns))
    say("{:.3f} ms for C, and {:.3f} for ours".format(*typical))
    return {"spi_over_c": median(ours / c for c, ours in turns)}
