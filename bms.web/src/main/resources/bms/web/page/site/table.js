import { element, fill } from "../dom.js";
import {
  amount,
  badge,
  naturalOrder,
  packLink,
  power,
  powerOf,
  simulated,
  stateOf,
} from "../words.js";
import { lowestCell } from "./totals.js";

const STATES = ["fault", "offline", "stopped", "warning", "starting", "ok"];

function hottest(pack) {
  const read = pack.temperatures_C.filter(Number.isFinite);
  return read.length ? Math.max(...read) : null;
}

function measured(title, value, decimals, unit) {
  return { title, value, show: (pack) => amount(value(pack), decimals, unit) };
}

const COLUMNS = [
  {
    title: "Pack",
    value: (pack) => pack.name,
    show: (pack) => [
      element("a", { href: packLink(pack.name) }, pack.name),
      pack.strings && element("span.tag", "bank"),
      simulated(pack),
    ],
  },
  {
    title: "State",
    value: (pack) => STATES.indexOf(stateOf(pack)),
    show: (pack) => badge(stateOf(pack)),
  },
  measured("Charge", (pack) => pack.soc_percent, 0, "%"),
  { title: "Power", value: powerOf, show: power },
  measured("Lowest cell", lowestCell, 3, "V"),
  measured("Hottest", hottest, 1, "°C"),
  measured("Charge limit", (pack) => pack.limits.charge_current.value_A, 1, "A"),
  measured("Discharge limit", (pack) => pack.limits.discharge_current.value_A, 1, "A"),
];

/** It outlasts a visit to another view. */
const order = { column: COLUMNS[0], sign: 1 };

/** A missing value comes last in either direction. */
function compare(a, b) {
  const [x, y] = [order.column.value(a), order.column.value(b)];
  if (x === null || y === null) {
    return (x === null) - (y === null);
  }
  return order.sign * (typeof x === "string" ? naturalOrder(x, y) : x - y);
}

function row(pack, kind) {
  const [name, ...rest] = COLUMNS;
  return element(
    `tr.${kind}.${pack.stopped ? "old" : ""}`,
    element("th", { scope: "row" }, name.show(pack)),
    rest.map((column) => element("td", column.show(pack))),
  );
}

/** One row for each pack. Strings stay under their bank, and are sorted among themselves. */
export function packTable() {
  const body = element("tbody");
  const heads = COLUMNS.map((column) =>
    element(
      "th",
      { scope: "col" },
      element("button", { type: "button", onclick: () => sortBy(column) }, column.title),
    ),
  );
  let shown = [];

  function sortBy(column) {
    Object.assign(order, { column, sign: order.column === column ? -order.sign : 1 });
    update(shown);
  }

  function update(groups) {
    shown = groups;
    const direction = order.sign > 0 ? "ascending" : "descending";
    heads.forEach((head, at) => (head.ariaSort = COLUMNS[at] === order.column ? direction : null));
    fill(
      body,
      groups
        .toSorted((a, b) => compare(a.pack, b.pack))
        .flatMap(({ pack, strings }) => [
          row(pack, ""),
          ...strings.toSorted(compare).map((string) => row(string, "of-bank")),
        ]),
    );
  }

  const head = element("thead", element("tr", heads));
  const table = element("table", { "aria-label": "Packs" }, head, body);
  return { node: element("section.panel.pack-table.live", table), update };
}
