import { call } from "../api.js";
import { element, facts, fill, panel } from "../dom.js";
import { loader } from "../loader.js";
import { badge, packLink, simulated } from "../words.js";
import { chartStack, zoomButtons } from "./charts.js";
import { scanCharts } from "./scans.js";
import { exactTime, secondsOf } from "./time.js";

const LOOK_MS = 2000;
/** A box that stays incomplete for this many looks was cut off by the gateway's end. */
const LOOKS = 15;
const NARROWEST_S = 0.5;
const FARTHEST_S = 3600;

function zoomInAddress() {
  const query = new URLSearchParams(location.hash.split("?")[1]);
  const [from, to] = ["from", "to"].map((key) => parseFloat(query.get(key)));
  return to - from >= NARROWEST_S / 2 && from > -FARTHEST_S && to < FARTHEST_S ? [from, to] : null;
}

function heading(box, path) {
  const around = `${packLink(box.pack)}?last=600&to=${Math.round(secondsOf(box.time)) + 300}`;
  return [
    element(
      "h2.title",
      element("a", { href: packLink(box.pack) }, box.pack),
      simulated(box),
      badge(box.level),
    ),
    element("p", element("b", box.kind), `: ${box.message}`),
    element(
      "p.quiet.extent",
      `${exactTime(secondsOf(box.time))} · ${box.rows.length} scans`,
      box.complete ? " · " : " · not complete · ",
      element("a", { href: around }, "History and events around it"),
    ),
    element(
      "p.downloads",
      "For replay, download ",
      element("a", { href: `api/${path}/log` }, "the log"),
      " and ",
      element("a", { href: `api/${path}/limits` }, "its limits"),
      box.complete ? " into one folder." : " into one folder, once the box has stopped filling.",
    ),
  ];
}

export function blackBoxView(number) {
  const path = `blackboxes/${encodeURIComponent(number)}`;
  const [head, limits, shownRange] = ["section.panel.state-fault", "div", "span.shown"].map(
    (spec) => element(spec),
  );
  const stack = chartStack(zoom);
  const body = element(
    "div.stack",
    { hidden: "" },
    head,
    panel(
      "Every scan around the trip",
      element("div.buttons.choices", zoomButtons(range, zoom), shownRange),
      stack.node,
    ),
    element("details.panel", element("summary", "The limits in force"), limits),
  );
  let [view, zoomed, looks] = [null, zoomInAddress(), 0];

  /** The trip is in view even if no scan came near it. */
  function whole() {
    return [Math.min(-1, view.times[0] ?? 0), Math.max(1, view.times.at(-1) ?? 0)];
  }

  function range() {
    return zoomed ?? whole();
  }

  function zoom(from, to) {
    const [first, last] = whole();
    const length = Math.max(NARROWEST_S, to - from);
    const start = Math.max(first, Math.min(from, last - length));
    zoomed = length < last - first ? [start, start + length] : null;
    const query = zoomed ? `?from=${zoomed[0].toFixed(2)}&to=${zoomed[1].toFixed(2)}` : "";
    history.replaceState(null, "", `#/box/${encodeURIComponent(number)}${query}`);
    draw();
  }

  function draw() {
    const [from, to] = range().map((seconds) => seconds.toFixed(1));
    fill(shownRange, `${from} to ${to} s from the trip`);
    stack.show({ ...view, range: range() });
  }

  const scans = loader({
    load: () => call(path),
    show(box) {
      view = scanCharts(box);
      body.hidden = false;
      fill(head, heading(box, path));
      fill(limits, facts(Object.entries(box.limits)));
      draw();
      if (box.complete || ++looks >= LOOKS) {
        scans.close();
      }
    },
    everyMs: LOOK_MS,
  });
  return {
    title: `Black box ${number}`,
    node: element("div.stack", element("h1", `Black box ${number}`), scans.node, body),
    close() {
      scans.close();
      stack.close();
    },
  };
}
