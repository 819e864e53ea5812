import { call } from "../api.js";
import { chartStack, tripLevels, zoomButtons } from "./charts.js";
import { element, facts, fill, panel } from "../dom.js";
import { badge, extremes, moment, packLink, simulated } from "../words.js";

/** A box that stays incomplete for this many looks was cut off by the gateway's end. */
const LOOKS = 8;

function chartsOf(box) {
  const levels = tripLevels(box.limits);
  const column = (name) => box.rows.map((row) => row[box.columns.indexOf(name)] ?? null);
  const band = (pattern) => {
    const found = box.rows.map((row) =>
      extremes(row.filter((_, index) => pattern.test(box.columns[index]))),
    );
    return [
      { label: "highest", values: found.map((each) => each?.high ?? null), edge: true },
      { label: "lowest", values: found.map((each) => each?.low ?? null), edge: true },
    ];
  };
  const culprit = box.cell
    ? [{ label: `cell ${box.cell}`, values: column(`cell${box.cell}_V`), tone: "ink" }]
    : [];
  const cells = {
    title: "Cells, V",
    decimals: 3,
    limits: levels.cells,
    lines: [...band(/^cell/), ...culprit],
  };
  const current = {
    title: "Current, A",
    decimals: 2,
    limits: levels.current,
    lines: [{ label: "current", values: column("current_A") }],
  };
  const heat = {
    title: "Temperatures, °C",
    decimals: 1,
    limits: levels.temperature,
    lines: band(/^sensor/),
  };
  const total = {
    title: "Voltage, V",
    decimals: 2,
    lines: [{ label: "voltage", values: column("voltage_V") }],
  };
  const cause = box.kind.endsWith("temperature")
    ? heat
    : box.kind === "overcurrent"
      ? current
      : cells;
  return [...new Set([cause, cells, current, heat, total])];
}

export function blackBoxView(number) {
  const path = `blackboxes/${encodeURIComponent(number)}`;
  const head = element("section.panel.state-fault");
  const limits = element("div");
  const stack = chartStack(zoom);
  let box = null;
  let range = [-60, 10];
  let timer = 0;

  function zoom(from, to) {
    const times = box?.rows.map((row) => row[0]) ?? [];
    const wanted = [Math.max(from, times[0]), Math.min(to, times.at(-1))];
    if (wanted[1] > wanted[0]) {
      range = wanted;
      stack.show({ range, times, charts: chartsOf(box), trip: true });
    }
  }

  async function load(look) {
    try {
      box = await call(path);
      fill(
        head,
        element(
          "h2.title",
          element("a", { href: packLink(box.pack) }, box.pack),
          simulated(box),
          badge(box.level),
        ),
        element("p", element("b", box.kind), `: ${box.message}`),
        element(
          "p.quiet",
          `${moment(box.time)} · ${box.rows.length} scans${box.complete ? "" : " · not complete"}`,
        ),
        element(
          "p",
          "For replay, download ",
          element("a", { href: `api/${path}/log` }, "the log"),
          " and ",
          element("a", { href: `api/${path}/limits` }, "its limits"),
          ".",
        ),
      );
      fill(limits, facts(Object.entries(box.limits)));
      zoom(-Infinity, Infinity);
      if (!box.complete && look < LOOKS && head.isConnected) {
        timer = setTimeout(load, 2000, look + 1);
      }
    } catch (error) {
      fill(head, element("p", `It cannot be shown: ${error.message}.`));
    }
  }

  load(0);
  return {
    title: `Black box ${number}`,
    node: element(
      "div.stack",
      element("h1", `Black box ${number}`),
      head,
      panel(
        "Every scan around the trip",
        element(
          "div.buttons",
          zoomButtons(() => range, zoom),
        ),
        stack.node,
      ),
      element("details.panel", element("summary", "The limits in force"), limits),
    ),
    close() {
      clearTimeout(timer);
      stack.close();
    },
  };
}
