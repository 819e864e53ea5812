import { element, facts } from "../dom.js";
import { amount, reason } from "../words.js";

const STAGES = {
  bulk: "on its way to the charge voltage",
  absorption: "held at the charge voltage while the current falls",
  float: "it has been full, and is held lower",
};

function line(limit, value, unit) {
  return value === null
    ? "none is set"
    : [amount(value, 1, unit), element("span.quiet", ` by ${reason(limit)}`)];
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
  return facts([
    ["Charge current", line(charge, charge.value_A, "A")],
    ["Discharge current", line(discharge, discharge.value_A, "A")],
    ["Charge voltage", line(voltage, voltage.value_V, "V")],
    ["Discharge voltage", floor.value_V !== null && line(floor, floor.value_V, "V")],
    ["Charge stage", stage && [stage, element("span.quiet", `: ${STAGES[stage]}`)]],
    ["Asks for", wishes.filter(Boolean).join("; ")],
  ]);
}
