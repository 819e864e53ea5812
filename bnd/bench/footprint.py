"""A gateway's start and its memory, against a bare Felix."""

import os
import re
import subprocess
import time
from pathlib import Path
from statistics import median

from gateway import HOME, ask, demo, outlets, plugin, prepare, resident_megabytes, running
from report import Figures, say

TARGETS = {
    "start_over_floor": 1.5,
    "memory_over_felix": 1.5,
    "memory_with_outlets_over_felix": 2.3,
}
BARE_BUNDLES = r"org\.apache\.felix\.(scr|gogo)|org\.osgi\.(service\.(component|log)|util)"


def bare_felix(folder: Path, like: subprocess.Popen[str]) -> list[str]:
    """With this gateway's Java, options and malloc, and like it with an archive of its own classes."""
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
    environment = Path(f"/proc/{like.pid}/environ").read_text().split("\0")
    os.environ.update(pair.split("=", 1) for pair in environment if pair.startswith("MALLOC_"))
    return [java, *options, *program]


def seconds_until(command: list[str], wanted: str) -> float:
    began = time.monotonic()
    with running(command) as process:
        for line in process.stdout:
            if re.search(wanted, line):
                return time.monotonic() - began
    raise RuntimeError(f"{command[0]} never printed {wanted}")


def start(folder: Path) -> Figures:
    with running(prepare(folder / "empty", {})) as gateway:
        ask(gateway, "echo 1")
        bare = bare_felix(folder, gateway)
    ours = [*prepare(folder / "ours", demo()), "status"]
    pairs = [(seconds_until(ours, r"^rack .* ok "), seconds_until(bare, "Gogo")) for _ in range(9)]
    gateway, felix = (median(times) for times in zip(*pairs))
    say(f"{gateway:.2f} s, and {felix:.2f} s for Felix")
    return {"start_over_felix": gateway / felix}


def memory(folder: Path) -> Figures:
    with (
        outlets() as files,
        running([*prepare(folder / "off", demo()), "serve"], stderr=subprocess.PIPE) as off,
        running([*prepare(folder / "on", demo() | files), "serve"], stderr=subprocess.PIPE) as on,
    ):
        for gateway in (off, on):
            next(line for line in gateway.stderr if "outputs-closed" in line)
        with running(bare_felix(folder, off)) as felix:
            time.sleep(60)
            sizes = [resident_megabytes(process) for process in (felix, off, on)]
    say("{:.0f} MiB for Felix, {:.0f} without outlets, {:.0f} with all".format(*sizes))
    return {
        "memory_over_felix": sizes[1] / sizes[0],
        "memory_with_outlets_over_felix": sizes[2] / sizes[0],
    }
