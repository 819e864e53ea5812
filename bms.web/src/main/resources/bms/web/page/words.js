import { element } from "./dom.js";

/** A sign beside each colour, for those who cannot tell colours apart. */
const SIGNS = { ok: "✓", info: "·", warning: "!", trip: "✕" };
const LEVELS = {
  ok: "ok",
  info: "info",
  starting: "info",
  asleep: "info",
  warning: "warning",
  degraded: "warning",
};

export function amount(value, decimals, unit) {
  if (value === null || value === undefined) {
    return "–";
  }
  const sign = Number(value.toFixed(decimals)) < 0 ? "−" : "";
  return `${sign}${Math.abs(value).toFixed(decimals)}\u00a0${unit}`;
}

export function watts(value) {
  return Math.abs(value) < 1000 ? amount(value, 1, "W") : amount(value / 1000, 2, "kW");
}

export function energy(wattHours) {
  return wattHours < 1000 ? amount(wattHours, 0, "Wh") : amount(wattHours / 1000, 1, "kWh");
}

export function powerOf(pack) {
  return pack.voltage_V === null || pack.current_A === null
    ? null
    : pack.voltage_V * pack.current_A;
}

export function power(pack) {
  return powerOf(pack) === null ? "–" : watts(powerOf(pack));
}

/** The two current limits, as pairs for `facts`. */
export function currentLimits({ limits }) {
  const limit = ({ value_A }) => value_A !== null && amount(value_A, 1, "A");
  return [
    ["Charge limit", limit(limits.charge_current)],
    ["Discharge limit", limit(limits.discharge_current)],
  ];
}

export function stateOf(pack) {
  return pack.stopped ? "stopped" : pack.state;
}

/** The lowest and highest of the values that were read, with their numbers from 1. */
export function extremes(values) {
  const read = values.filter((value) => value !== null);
  const [low, high] = [Math.min(...read), Math.max(...read)];
  return read.length
    ? { low, high, lowAt: values.indexOf(low) + 1, highAt: values.indexOf(high) + 1 }
    : null;
}

export function span(values, decimals, unit) {
  const found = extremes(values);
  if (!found) {
    return values.length ? "not read" : "";
  }
  const high = amount(found.high, decimals, unit);
  return found.low === found.high ? high : `${amount(found.low, decimals, "").trim()} to ${high}`;
}

export function duration(seconds) {
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function moment(time) {
  return new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" });
}

export function badge(word, level = LEVELS[word] ?? "trip") {
  return element(
    `span.badge.${level}`,
    element("span", { "aria-hidden": "true" }, SIGNS[level]),
    ` ${word}`,
  );
}

export function simulated(thing) {
  return thing.simulated && element("span.tag", "simulated");
}

/** A tripped pack is still meant to close, but "waiting" would suggest that it soon does. */
function connection(pack) {
  const tripped = pack.faults.some((fault) => fault.level === "trip");
  return pack.connection === "waiting" && tripped ? "open after a trip" : pack.connection;
}

export function permissions(pack) {
  const word = (may, what) => element(may ? "span" : "b.trip", `may ${may ? "" : "not "}${what}`);
  return element(
    "p.permissions",
    word(pack.may_charge, "charge"),
    " · ",
    word(pack.may_discharge, "discharge"),
    pack.connection !== "none" && ` · outputs ${connection(pack)}`,
  );
}

export function faults(pack) {
  const items = pack.faults.map((fault) =>
    element(
      "li",
      badge(fault.level),
      element("span", element("b", fault.kind), `: ${fault.message}`),
    ),
  );
  const told = pack.faults.some((fault) => fault.message.includes(pack.device.reason));
  if (pack.device.status !== "ok" && !told) {
    items.push(element("li", badge(pack.device.status), element("span", pack.device.reason)));
  }
  return element("ul.faults", items);
}

export function packLink(name) {
  return `#/pack/${encodeURIComponent(name)}`;
}

/** Compares names as people do: `rack-2` comes before `rack-10`. */
export const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;
