// The whole site in three figures. They come from the strings, so no bank counts twice.
import { element } from "../dom.js";
import { amount, energy, naturalOrder, packLink, powerOf, simulated, watts } from "../words.js";

const MOST_NAMES = 4;

export function lowestCell(pack) {
  const read = [...pack.cells_V, pack.min_cell_V].filter(Number.isFinite);
  return read.length ? Math.min(...read) : null;
}

/** In Wh, since the packs' voltages may differ. */
function capacityOf(pack) {
  const { full_capacity_Ah: full, design_capacity_Ah: design } = pack.gauge;
  return (full ?? design) * (pack.gauge.design_voltage_V ?? pack.voltage_V) || null;
}

const sum = (packs, value) => packs.reduce((total, pack) => total + value(pack), 0);

function power(packs) {
  const total = sum(packs, powerOf);
  return [
    watts(total),
    Math.abs(total) < 0.05 ? "at rest" : total > 0 ? "charging" : "discharging",
  ];
}

function charge(packs) {
  const whole = sum(packs, capacityOf);
  const percent = sum(packs, (pack) => pack.soc_percent * capacityOf(pack)) / whole;
  return [amount(percent, 0, "%"), `of about ${energy(whole)}`];
}

function weakest(packs) {
  const pack = packs.reduce((a, b) => (lowestCell(b) < lowestCell(a) ? b : a));
  const cell = pack.cells_V.indexOf(lowestCell(pack)) + 1;
  return [
    amount(lowestCell(pack), 3, "V"),
    [element("a", { href: packLink(pack.name) }, pack.name), cell > 0 && `, cell ${cell}`],
  ];
}

function without(names) {
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : "";
  return `! without ${names.sort(naturalOrder).slice(0, MOST_NAMES).join(", ")}${more}`;
}

/** `configured` names further packs that belong to the site, whether they run or not. */
export function totals(packs, configured) {
  const banks = packs.filter((pack) => pack.strings);
  const names = new Set([
    ...configured,
    ...[...packs, ...banks.flatMap((bank) => bank.strings)].map(({ name }) => name),
  ]);
  banks.forEach(({ name }) => names.delete(name));
  const counted = packs.filter((pack) => !pack.strings && !pack.stopped);

  function figure(title, isKnown, compute, isWhole = isKnown) {
    const known = counted.filter(isKnown);
    const whole = new Set(known.filter(isWhole).map(({ name }) => name));
    const missing = [...names].filter((name) => !whole.has(name));
    const [value, detail] = known.length ? compute(known) : ["–", "not known"];
    const partly = (name) => known.some((pack) => pack.name === name);
    return element(
      "div",
      element("dt", title),
      element(
        "dd",
        element("b", value),
        element("p", detail, " ", simulated({ simulated: known.some((pack) => pack.simulated) })),
        known.length > 0 &&
          missing.length > 0 &&
          element(
            "p.warning",
            without(missing.map((name) => (partly(name) ? `${name}’s unread cells` : name))),
          ),
      ),
    );
  }

  return element(
    "dl",
    figure("Power", (pack) => powerOf(pack) !== null, power),
    figure("Charge", (pack) => pack.soc_percent !== null && capacityOf(pack), charge),
    figure(
      "Weakest cell, by voltage",
      (pack) => lowestCell(pack) !== null,
      weakest,
      (pack) => !pack.cells_V.includes(null),
    ),
  );
}
