import { element, facts, fill } from "../dom.js";
import { amount, badge, currentLimits, faults, packLink, permissions, stateOf } from "../words.js";
import { cellBars } from "./cells.js";
import { follow } from "./follow.js";
import { guards } from "./guards.js";
import { perString } from "./per-string.js";
import { sensorTiles } from "./sensors.js";

const SETTINGS_MS = 10000;

/** The cells and sensors of one string, judged by its own settings. */
function readings(name, magnify) {
  const bars = cellBars();
  const sensors = element("div.live");
  let settings = {};
  let shown = null;
  const inForce = follow(name, "settings", SETTINGS_MS, (loaded) => {
    settings = loaded.settings;
    draw();
  });
  const node = element("div.readings", inForce.node, bars.node, sensors);

  function draw() {
    node.hidden = !shown;
    if (shown) {
      bars.update(shown, settings, magnify.checked);
      fill(sensors, sensorTiles(shown, settings));
    }
  }

  function update(pack) {
    shown = pack;
    inForce.update(pack);
    draw();
  }
  magnify.addEventListener("change", draw);
  return { node, update, close: inForce.close };
}

function figures(string) {
  return [
    facts([
      ["Current", amount(string.current_A, 2, "A")],
      ["Voltage", amount(string.voltage_V, 2, "V")],
      ["Charge", amount(string.soc_percent, 0, "%")],
      ...currentLimits(string),
    ]),
    permissions(string),
    faults(string),
    guards(string),
  ];
}

function stringPanel(name, magnify) {
  const [state, present] = [element("span.live"), element("div.live")];
  const cells = readings(name, magnify);
  const link = element("a", { href: packLink(name) }, `String ${name}`);
  const node = element("section", element("h3.title", link, state), present, cells.node);

  function update(string) {
    node.className = `panel string ${!string || string.stopped ? "old" : `state-${string.state}`}`;
    fill(state, badge(string ? stateOf(string) : "not running"));
    fill(present, string && figures(string));
    cells.update(string);
  }
  return { node, update, close: cells.close };
}

function title(pack, hasCells) {
  const hasSensors = pack?.temperatures_C.length > 0;
  if (pack?.strings) {
    return "Strings";
  } else if (hasCells) {
    return hasSensors ? "Cells and temperatures" : "Cells";
  }
  return hasSensors ? "Temperatures" : "";
}

/** A pack's cells and sensors, or a panel for each string of a bank. */
export function strings() {
  const magnify = element("input", { type: "checkbox" });
  const heading = element("h2");
  const option = element("label.option", magnify, " Magnify the differences");
  const list = element("div.stack");
  const node = element("section", element("div.heading", heading, option), list);
  const parts = perString(list, (name, inBank) => (inBank ? stringPanel : readings)(name, magnify));

  function update(pack, packs) {
    parts.update(pack, packs);
    option.hidden = !list.querySelector(".cells li");
    fill(heading, title(pack, !option.hidden));
    node.className = pack?.strings ? "strings" : "panel";
    node.hidden = !heading.textContent;
  }
  return { node, update, close: parts.close };
}
