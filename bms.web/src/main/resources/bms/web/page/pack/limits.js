import { element, facts } from "../dom.js";
import { amount } from "../words.js";

const RULES = {
  rating: "by the rating",
  device: "by the battery itself",
  "cell-voltage": "by a cell’s voltage",
  temperature: "by the temperature",
  table: "by the datasheet’s table",
  "soc-window": "by the window for its charge",
  float: "by the float stage",
  sharing: "by how the strings share the current",
  rising: "and rising again",
  starting: "while it starts",
  disconnected: "while disconnected",
};

const STAGES = {
  bulk: "on its way to the charge voltage",
  absorption: "held at the charge voltage while the current falls",
  float: "it has been full, and is held lower",
};

function reason(limit) {
  const cell = limit.string
    ? `, string ${limit.string}, cell\u00a0${limit.string_cell}`
    : `, cell\u00a0${limit.cell}`;
  return (RULES[limit.rule] ?? `because of ${limit.rule}`) + (limit.cell ? cell : "");
}

function line(limit, value, unit, absent = "none is set") {
  return value === null
    ? absent
    : [amount(value, 1, unit), element("span.quiet", ` ${reason(limit)}`)];
}

/** What a charger and a load should keep to, and where the charge stands. */
export function limits(pack) {
  const {
    charge_current: charge,
    discharge_current: discharge,
    charge_voltage: voltage,
    discharge_voltage: floor,
  } = pack.limits;
  const stage = pack.charge_stage;
  const wishes = [
    pack.full_charge_due && "a full charge, which is due",
    pack.charge_requested && "a charge from any source, since it is nearly empty",
  ];
  // A bank takes its voltage from the strings that count, and at times none does.
  const noVoltage = pack.may_charge ? undefined : "none while it may not charge";
  return facts([
    ["Charge current", line(charge, charge.value_A, "A")],
    ["Discharge current", line(discharge, discharge.value_A, "A")],
    ["Charge voltage", line(voltage, voltage.value_V, "V", noVoltage)],
    ["Discharge voltage", floor.value_V !== null && line(floor, floor.value_V, "V")],
    ["Charge stage", stage && [stage, element("span.quiet", `: ${STAGES[stage]}`)]],
    ["Asks for", wishes.filter(Boolean).join("; ")],
  ]);
}
