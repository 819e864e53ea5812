"""Runs the shipped gateway on a configuration of a benchmark's own."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
HOME = CHECKOUT / "bnd/gateway/target/bms"
Files = dict[str, str]


def plugin() -> Path:
    return next((CHECKOUT / "bnd/bench/target").glob("bms.bench-*.jar"))


def demo() -> Files:
    """The demo's packs, with every outlet off."""
    files = {file.name: file.read_text() for file in (HOME / "examples/demo").iterdir()}
    del files["bms.web.cfg"]
    return files | {"bms.history.cfg": "enabled = false"}


def string(name: str, chips: int = 16, driver: str = "", pack: str | None = "") -> Files:
    """A simulated chain under its usual load, with its driver, and a pack unless that is None."""
    files = {
        f"bms.sim.ata6870-{name}.cfg": f"chips = {chips}",
        f"bms.ata6870-{name}.cfg": f"chips = {chips}\nirqLine = {name}.irq\n"
        f"powerLine = {name}.pd\n{driver}",
    }
    if pack is not None:
        files[f"bms.pack-{name}.cfg"] = (
            f"chemistry = nmc\ncapacityAh = 40\ncurrentSensor = {name}.current\n"
            f"maxChargeAmperes = 40\nmaxDischargeAmperes = 80\n{pack}"
        )
    return files


def prepare(folder: Path, files: Files, measuring: bool = False) -> list[str]:
    """Writes a configuration, and returns the command that runs a gateway on it."""
    config = folder / "config"
    (config / "plugins").mkdir(parents=True)
    for name, text in files.items():
        (config / name).write_text(text)
        (config / name).chmod(0o600)
    if measuring:
        shutil.copy(plugin(), config / "plugins")
    return [str(HOME / "bin/bms"), "--config", str(config), "--data", str(folder / "data")]


@contextmanager
def running(command: list[str], **options: object) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1, **options
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


def answers(gateway: subprocess.Popen[str], *lines: str) -> list[str]:
    """Types the lines, and returns the lines that they print."""
    print(*lines, "echo done", sep="\n", file=gateway.stdin)
    printed: list[str] = []
    for line in gateway.stdout:
        if line.strip() == "done":
            return printed
        printed.append(line)
    raise RuntimeError(f"the gateway has ended at: {lines}")


def ask(gateway: subprocess.Popen[str], *lines: str) -> list[float]:
    """Types the lines, and returns the numbers that the last one prints."""
    return [float(word) for line in answers(gateway, *lines)[-1:] for word in line.split()]


def with_java_options(options: str) -> dict[str, str]:
    """This environment, with more options for a gateway's Java."""
    return os.environ | {"BMS_JAVA_OPTIONS": f"{os.environ.get('BMS_JAVA_OPTIONS', '')} {options}"}


def resident_megabytes(process: subprocess.Popen[str]) -> float:
    if process.poll() is not None:
        raise RuntimeError(f"{process.args} has ended")
    pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20


def cpu_seconds(process: subprocess.Popen[str]) -> float:
    fields = Path(f"/proc/{process.pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
