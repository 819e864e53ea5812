import { element, facts, fill, panel } from "../dom.js";
import { amount, badge, duration } from "../words.js";
import { follow } from "./follow.js";

const REFRESH_MS = 2000;
/** Limits go out each second, so older ones are no longer being sent. */
const FRESH_S = 3;

function told({ age_s: age, charge_current_A, charge_voltage_V, discharge_current_A }) {
  const ago = age < 60 ? `${Math.round(age)} s` : duration(age);
  return [
    `charge with ${amount(charge_current_A, 1, "A")} up to ${amount(charge_voltage_V, 1, "V")}, `,
    `discharge with ${amount(discharge_current_A, 1, "A")}`,
    age > FRESH_S && element("b.warning", ` ! ${ago} ago`),
  ];
}

function link(inverter) {
  return element(
    "li",
    element("h3.title", inverter.name, badge(inverter.status)),
    inverter.reason && element("p", inverter.reason),
    facts([
      ["Protocol", inverter.protocol],
      ["Answers", inverter.answers ? "yes" : "no"],
      ["Last told", inverter.told ? told(inverter.told) : "no limits yet"],
    ]),
  );
}

/** The inverters that follow a pack. The panel shows only if there is one, or if that is unknown. */
export function inverters(name) {
  const list = element("ul.live.loaded.limits");
  const links = follow(name, "inverters", REFRESH_MS, (all) => fill(list, all.map(link)));
  const node = panel("Inverter", links.node, list);
  node.classList.add("inverters");
  return { ...links, node };
}
