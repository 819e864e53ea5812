import { element, facts } from "../dom.js";
import {
  amount,
  badge,
  currentLimits,
  duration,
  faults,
  packLink,
  permissions,
  power,
  simulated,
  span,
  stateOf,
} from "../words.js";

/** The figures that a card and a pack's page share. */
export function summary(pack, more = []) {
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
      ...more,
    ]),
    pack.identity && element("p.quiet", pack.identity),
    permissions(pack),
    faults(pack),
  ];
}

function card(pack, heading = "h2") {
  return element(
    `article.panel.card.${pack.stopped ? "old" : `state-${pack.state}`}`,
    element(
      `${heading}.title`,
      element("a", { href: packLink(pack.name) }, pack.name),
      pack.strings && element("span.tag", "bank"),
      simulated(pack),
      badge(stateOf(pack)),
    ),
    summary(pack, currentLimits(pack)),
  );
}

/** A card for each pack. A bank has a row of its own, with its strings. */
export function cards(groups) {
  return groups.map(({ pack, strings }) =>
    strings.length
      ? element(
          "section.bank-group.cards",
          { "aria-label": `Bank ${pack.name} and its strings` },
          card(pack),
          strings.map((string) => card(string, "h3")),
        )
      : card(pack),
  );
}
