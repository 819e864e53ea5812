import { actions } from "./actions/actions.js";
import { call, packPath } from "./api.js";
import { cellBars, temperatures } from "./cells.js";
import { element, facts, fill, panel } from "./dom.js";
import { summary } from "./site/cards.js";
import { pastPanel } from "./past/past.js";
import { amount, badge, packLink, reason, simulated } from "./words.js";

const REFRESH_MS = 15000;

function limits(pack) {
  const line = (limit, value, unit) =>
    value === null
      ? "none is set"
      : [amount(value, 1, unit), element("span.quiet", ` by ${reason(limit)}`)];
  const {
    charge_current: charge,
    discharge_current: discharge,
    charge_voltage: voltage,
    discharge_voltage: floor,
  } = pack.limits;
  const charging = [
    pack.charge_stage,
    pack.full_charge_due && "a full charge is due",
    pack.charge_requested && "nearly empty, asks to be charged",
  ].filter(Boolean);
  return facts([
    ["Charge current", line(charge, charge.value_A, "A")],
    ["Discharge current", line(discharge, discharge.value_A, "A")],
    ["Charge voltage", line(voltage, voltage.value_V, "V")],
    ...(floor.value_V === null ? [] : [["Discharge voltage", line(floor, floor.value_V, "V")]]),
    ...(charging.length === 0 ? [] : [["Charging", charging.join(", ")]]),
  ]);
}

export function packView(name) {
  const [title, figures, bounds, sensors, strings] = [
    "h1.title.live",
    "div.live",
    "div.live.limits",
    "div.live",
    "p",
  ].map((spec) => element(spec));
  const bars = cellBars();
  const past = pastPanel(name);
  const orders = actions(name);
  const head = element("section.panel", figures, strings, orders.node);
  const cells = panel("Cells", element("div.live", bars.node));
  const heat = panel("Temperatures", sensors);
  const body = element(
    "div.stack",
    element("div.pair", head, panel("Limits", bounds)),
    cells,
    heat,
  );
  let settings = {};
  let outline = "";
  let refreshed = -REFRESH_MS;

  async function refresh() {
    refreshed = performance.now();
    try {
      const inForce = await call(packPath(name, "settings"));
      const first = inForce.strings[0];
      settings = first ? (await call(packPath(first, "settings"))).settings : inForce.settings;
      fill(
        strings,
        first && "Its strings: ",
        inForce.strings.flatMap((each) => [element("a", { href: packLink(each) }, each), " "]),
      );
    } catch (error) {
      fill(strings, element("span.trip", `No settings: ${error.message}.`));
    }
  }

  function update(packs, returned) {
    const pack = packs.find((each) => each.name === name);
    body.hidden = !pack;
    past.update(pack, returned);
    if (!pack) {
      fill(title, `No pack called “${name}” is running`);
      return;
    }
    fill(title, element("span", name), simulated(pack), badge(pack.state));
    fill(figures, summary(pack));
    fill(bounds, limits(pack));
    fill(sensors, temperatures(pack));
    bars.update(pack, settings);
    orders.update(pack);
    head.className = `panel state-${pack.state}`;
    cells.hidden = !pack.cells_V.length;
    heat.hidden = !pack.temperatures_C.length;
    const now = JSON.stringify([
      pack.connection,
      pack.faults.map((fault) => [fault.kind, fault.level]),
    ]);
    if (returned || now !== outline || performance.now() - refreshed > REFRESH_MS) {
      outline = now;
      refresh();
    }
  }

  return { title: name, node: element("div", title, body, past.node), update, close: past.close };
}
