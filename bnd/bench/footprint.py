"""A gateway's start and its memory, against a bare Felix."""

import re
import subprocess
import time
from pathlib import Path
from statistics import median

from chain import TABLE_7_8_MS
from gateway import HOME, demo, plugin, prepare, resident_megabytes, running, with_java_options
from outlets import outlets
from report import Figures, say

TARGETS = {
    "start_over_floor": 1.5,
    "memory_over_felix": 1.5,
    "memory_with_outlets_over_felix": 2.3,
}
BARE_BUNDLES = r"org\.apache\.felix\.(scr|gogo)|org\.osgi\.(service\.(component|log)|util)"


def bare_felix(folder: Path, like: subprocess.Popen[str]) -> list[str]:
    """With this gateway's Java and options, and like it with an archive of its own classes."""
    java, *words = Path(f"/proc/{like.pid}/cmdline").read_text().split("\0")
    options = [word for word in words[: words.index("-cp")] if "SharedArchiveFile" not in word]
    jars = [
        str(jar) for jar in sorted((HOME / "bundles").iterdir()) if re.match(BARE_BUNDLES, jar.name)
    ]
    path = f"{HOME}/lib/org.apache.felix.framework.jar:{plugin()}"
    program = ["-cp", path, "bms.bench.rival.BareFelix", str(folder / "cache"), *jars]
    if any("SharedArchiveFile" in word for word in words):
        subprocess.run(
            [java, *options, f"-XX:ArchiveClassesAtExit={folder}/bare.jsa", *program],
            input="",
            stdout=subprocess.DEVNULL,
            check=True,
        )
        options.append(f"-XX:SharedArchiveFile={folder}/bare.jsa")
    return [java, *options, *program]


def environment_of(process: subprocess.Popen[str]) -> dict[str, str]:
    """It has the settings of malloc that bin/bms adds."""
    pairs = Path(f"/proc/{process.pid}/environ").read_text().split("\0")
    return dict(pair.split("=", 1) for pair in pairs if "=" in pair)


def chips_start_seconds(chips: int = 16, sck_hertz: float = 62_500) -> float:
    """From a chain in an unknown state to its first calibrated scan, by the datasheet."""
    # Table 7-1: PD_N takes 10 ms to power down, and 3 ms for each chip to power up. Table 7-14: reset.
    power_ms = 10 + 3 * chips + 0.8
    # Ctrl, Discharge, the threshold, the mask and Ctrl again go to all chips at once. From each
    # chip, Status is read and the last four are read back. A frame has three bytes before its data.
    data_bytes = [1, 1, 2, 1, 1] + chips * [1, 1, 2, 1, 1]
    set_up_ms = sum(1000 * 8 * (3 + count) / sck_hertz for count in data_bytes)
    offsets_ms = scan_ms = TABLE_7_8_MS[chips - 1]
    return (power_ms + set_up_ms + offsets_ms + scan_ms) / 1000


def seconds_until(command: list[str], wanted: str, **options: object) -> float:
    began = time.monotonic()
    with running(command, stderr=subprocess.STDOUT, **options) as process:
        for line in process.stdout:
            if wanted in line:
                return time.monotonic() - began
    raise RuntimeError(f"{command[0]} never printed {wanted}")


def start(folder: Path) -> Figures:
    ours = [*prepare(folder / "ours", demo()), "serve"]
    with running(ours, stderr=subprocess.PIPE) as gateway:
        next(line for line in gateway.stderr if "outputs-closed" in line)
        bare, alike = bare_felix(folder, gateway), environment_of(gateway)
    logging = with_java_options("-Dorg.slf4j.simpleLogger.log.bms.start=debug")
    whole = "rack: first whole reading, of 96 cells"
    pairs = [
        (seconds_until(ours, whole, env=logging), seconds_until(bare, "Gogo", env=alike))
        for _ in range(9)
    ]
    gateway, felix = (median(times) for times in zip(*pairs))
    chips = chips_start_seconds()
    say(f"{gateway:.2f} s; Felix takes {felix:.2f} s, and the chips {chips:.2f} s")
    return {"start_over_floor": gateway / (felix + chips)}


def memory(folder: Path) -> Figures:
    """Each side has run Gogo's lb once."""
    with outlets() as files:
        commands = [prepare(folder / "off", demo()), prepare(folder / "on", demo() | files)]
        with (
            running([*commands[0], "serve"], stderr=subprocess.PIPE) as off,
            running([*commands[1], "serve"], stderr=subprocess.PIPE) as on,
        ):
            for gateway, command in zip((off, on), commands):
                next(line for line in gateway.stderr if "outputs-closed" in line)
                subprocess.run([*command, "lb"], stdout=subprocess.DEVNULL, check=True)
            with running(bare_felix(folder, off), env=environment_of(off)) as felix:
                time.sleep(60)
                sizes = [resident_megabytes(process) for process in (felix, off, on)]
    say("{:.0f} MiB for Felix, {:.0f} without outlets, {:.0f} with all".format(*sizes))
    return {
        "memory_over_felix": sizes[1] / sizes[0],
        "memory_with_outlets_over_felix": sizes[2] / sizes[0],
    }
