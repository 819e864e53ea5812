"""Every outlet of a gateway, with clients that keep them in use."""

import json
import os
import shutil
import socket
import subprocess
import threading
import time
import urllib.request
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from gateway import Files, running, string

NAMES = {"stream", "modbus", "metrics", "mqtt", "history", "inverter", "rule"}
# Each outlet must have worked this shortly before the end, which includes the gateway's stop.
RECENT_SECONDS = 20
HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))
READ_SUNSPEC = bytes.fromhex("0001 0000 0006 01 03 9C86 0040")


def free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        servers = [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)
        ]
        return [server.getsockname()[1] for server in servers]


def inverter_and_rule() -> Files:
    """They have a string of their own, since the inverters' frames cannot hold 96 cells' voltage."""
    files = string("house", chips=2)
    files["bms.sim.ata6870-house.cfg"] += "\noutputs = fan"
    return files | {
        "bms.sim.can-can0.cfg": "",
        "bms.inverter-inverter.cfg": "pack = house\nbus = can0\nprotocol = pylontech",
        "bms.rule-rule.cfg": "pack = house\nline = house.fan\ntrigger = Temperature > 30",
    }


@contextmanager
def outlets() -> Iterator[Files]:
    """With a broker, a browser's stream, and a scrape and a Modbus poll each second."""
    web, modbus, broker = free_ports(3)
    stop = threading.Event()
    worked: dict[str, float] = {}

    def stream() -> None:
        while not stop.wait(0.5):
            with suppress(OSError), HTTP.open(f"http://127.0.0.1:{web}/api/live") as events:
                while not stop.is_set() and events.readline():
                    worked["stream"] = time.monotonic()

    def poll() -> None:
        while not stop.wait(1):
            with suppress(OSError), socket.create_connection(("127.0.0.1", modbus)) as line:
                line.sendall(READ_SUNSPEC)
                if len(line.recv(256)) > 128:
                    worked["modbus"] = time.monotonic()
                if HTTP.open(f"http://127.0.0.1:{web}/metrics").read():
                    worked["metrics"] = time.monotonic()

    def watch_devices() -> None:
        """No inverter answers, so that outlet works if it sends more frames."""
        sent = 0
        while not stop.wait(5):
            with suppress(OSError):
                for device in json.load(HTTP.open(f"http://127.0.0.1:{web}/api/system"))["devices"]:
                    if device["name"] == "inverter":
                        before, sent = sent, device["counters"]["frames_sent"]
                        works = sent > before
                    else:
                        works = device["status"] == "ok"
                    if works:
                        worked[device["name"]] = time.monotonic()

    def watch_broker() -> None:
        for line in server.stderr:
            if "Received PUBLISH" in line:
                worked["mqtt"] = time.monotonic()

    mosquitto = shutil.which("mosquitto", path=f"{os.environ['PATH']}:/usr/sbin") or "mosquitto"
    with running([mosquitto, "-v", "-p", str(broker)], stderr=subprocess.PIPE) as server:
        for client in (stream, poll, watch_devices, watch_broker):
            threading.Thread(target=client, daemon=True).start()
        time.sleep(0.2)
        try:
            yield inverter_and_rule() | {
                "bms.history.cfg": "",
                "bms.web.cfg": f"port = {web}",
                "bms.sunspec.cfg": f"port = {modbus}",
                "bms.mqtt.cfg": f"url = tcp://127.0.0.1:{broker}\nperiodSeconds = 1",
            }
        finally:
            stop.set()
    since = time.monotonic() - RECENT_SECONDS
    if missing := {name for name in NAMES if worked.get(name, since) <= since}:
        raise RuntimeError(f"these outlets did not work until the end: {missing}")
