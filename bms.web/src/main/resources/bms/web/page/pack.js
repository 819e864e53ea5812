import { actions } from "./actions.js";
import { call, packPath } from "./api.js";
import { cellBars, temperatures } from "./cells.js";
import { element, facts, fill, panel } from "./dom.js";
import { summary } from "./site/overview.js";
import { eventList, historyCharts } from "./past.js";
import { amount, badge, moment, packLink, reason, simulated } from "./words.js";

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
  const [title, figures, bounds, sensors, events, strings] = [
    "h1.title.live",
    "div.live",
    "div.live.limits",
    "div.live",
    "div.scroll",
    "p",
  ].map((spec) => element(spec));
  const bars = cellBars();
  const history = historyCharts(name);
  const orders = actions(name);
  const lastTrip = element("p");
  const head = element("section.panel", figures, lastTrip, strings, orders.node);
  const cells = panel("Cells", element("div.live", bars.node));
  const heat = panel("Temperatures", sensors);
  const past = panel("History", history.node);
  const body = element(
    "div.stack",
    element(
      "div.pair",
      head,
      element("div.stack", panel("Limits", bounds), panel("Events", events)),
    ),
    cells,
    heat,
    past,
  );
  let settings = {};
  let outline = "";
  let refreshed = -REFRESH_MS;
  events.tabIndex = 0;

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
      // The first string's cell and temperature levels hold for a bank, but not its currents.
      history.refresh(
        Object.fromEntries(
          Object.entries(settings).filter(([key]) => !first || !key.endsWith("Amperes")),
        ),
      );
      const happened = await call(packPath(name, "events"));
      // A latch is told again at each start, so the first event of a box has the trip's time.
      const box = Math.max(...happened.map((event) => event.black_box ?? 0));
      const trip = happened.find((event) => event.black_box === box);
      fill(events, eventList(happened, name));
      fill(
        lastTrip,
        trip && [
          "Last trip: ",
          element("a", { href: `#/box/${trip.black_box}` }, `${trip.kind}, ${moment(trip.time)}`),
        ],
      );
    } catch (error) {
      fill(events, element("p.trip", `No events: ${error.message}.`));
    }
  }

  function update(packs, returned) {
    const pack = packs.find((each) => each.name === name);
    body.hidden = !pack;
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

  return { title: name, node: element("div", title, body), update, close: history.close };
}
