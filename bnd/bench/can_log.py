"""Decoding a CAN log with a DBC file, against canmatrix."""

import json
import math
import random
import subprocess
import time
from pathlib import Path
from typing import Any

from gateway import CHECKOUT, prepare
from report import Figures, say

TARGETS = {"can_over_canmatrix": 0.1}
CAN_SECONDS = 3600
CAN_FRAMES_PER_SECOND = 4000
CAN_SIGNALS = {
    "voltage_V": "Pack.Voltage",
    "current_A": "Pack.Current",
    "soc_percent": "State.Charge",
    "temperature_C": "State.Temperature",
    "charge_current_limit_A": "Limits.Charge",
    "discharge_current_limit_A": "Limits.Discharge",
    **{f"cell{n}_V": f"Cells.Cell{n}" for n in range(1, 7)},
}


def timed_json(command: list[str]) -> tuple[float, dict[str, Any]]:
    began = time.monotonic()
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode:
        raise RuntimeError(result.stdout + result.stderr)
    return time.monotonic() - began, json.loads(result.stdout)


def can(folder: Path) -> Figures:
    """An hour of a full bus. Both whole programs find each signal's last value and range."""
    here = CHECKOUT / "bnd/bench"
    command = prepare(folder, {})
    chance = random.Random(11)
    identifiers = ("100", "101", "100", "102", "18FF5001")
    one_second = [
        f".{number * 1_000_000 // CAN_FRAMES_PER_SECOND:06}) can0"
        f" {identifiers[number % 5]}#{chance.randbytes(8).hex().upper()}\n"
        for number in range(CAN_FRAMES_PER_SECOND)
    ]
    with open(folder / "battery.log", "w") as log:
        for second in range(CAN_SECONDS):
            log.write(f"({1_700_000_000 + second}".join(["", *one_second]))
    dbc = str(here / "battery.dbc")
    signals = [f"{name}={signal}" for name, signal in CAN_SIGNALS.items()]
    options = [f"--signal={signal}" for signal in signals]
    ours, report = timed_json([*command, "inspect", log.name, "--json", "--dbc", dbc, *options])
    theirs, expected = timed_json(
        ["/usr/bin/python3", str(here / "with_canmatrix.py"), log.name, dbc, *signals]
    )
    for name in CAN_SIGNALS:
        found = [report[name], *report["range"][name]]
        if not all(math.isclose(a, b, abs_tol=1e-6) for a, b in zip(found, expected[name])):
            raise RuntimeError(f"{name}: ours gives {found}, and canmatrix {expected[name]}")
    if report["frames"] != CAN_SECONDS * CAN_FRAMES_PER_SECOND:
        raise RuntimeError(f"only {report['frames']} frames were read")
    say(f"{ours:.1f} s, and {theirs:.1f} s for canmatrix")
    return {"can_over_canmatrix": ours / theirs, "can_frames_per_second": report["frames"] / ours}
