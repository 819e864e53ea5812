import { element, facts, fill } from "../dom.js";
import {
  amount,
  badge,
  duration,
  faults,
  packLink,
  permissions,
  power,
  simulated,
  span,
} from "../words.js";

/** The figures that a card and a pack's page share. */
export function summary(pack) {
  const { time_to_empty_s: empty, time_to_full_s: full } = pack.gauge;
  return [
    element(
      "p.charge",
      element("b", amount(pack.soc_percent, 0, "%")),
      pack.soc_percent === null
        ? element("span.quiet", "charge not known")
        : element("meter", {
            max: 100,
            value: Math.round(pack.soc_percent),
            "aria-label": "State of charge",
          }),
    ),
    facts([
      ["Power", power(pack)],
      ["Voltage", amount(pack.voltage_V, 2, "V")],
      ["Current", amount(pack.current_A, 2, "A")],
      [
        "Cells",
        span(
          [...pack.cells_V, ...[pack.min_cell_V, pack.max_cell_V].filter(Number.isFinite)],
          3,
          "V",
        ),
      ],
      ["Temperature", span(pack.temperatures_C, 1, "°C")],
      ["Health", pack.soh_percent !== null && amount(pack.soh_percent, 0, "%")],
      ["Empty in", empty !== null && duration(empty)],
      ["Full in", full !== null && duration(full)],
      ["Battery", pack.identity],
    ]),
    permissions(pack),
    faults(pack),
  ];
}

function card(pack) {
  return element(
    `article.panel.state-${pack.state}`,
    element(
      "h2.title",
      element("a", { href: packLink(pack.name) }, pack.name),
      simulated(pack),
      badge(pack.state),
    ),
    summary(pack),
  );
}

export function overview() {
  const cards = element("div.cards.live");
  const none = "No pack is running. A file bms.pack-NAME.cfg in the configuration makes one.";
  return {
    title: "Overview",
    node: element("div", element("h1", "Overview"), cards),
    update: (packs) => fill(cards, packs.length ? packs.map(card) : element("p", none)),
  };
}
