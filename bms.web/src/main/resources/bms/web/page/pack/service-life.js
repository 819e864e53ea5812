import { facts } from "../dom.js";
import { amount, duration, energy, moment } from "../words.js";

/** What has been counted over a battery's life. */
export function serviceLife(life, totals) {
  const time = (seconds) => seconds !== null && duration(seconds);
  const efficiency = life.round_trip_efficiency_percent;
  return facts([
    ["Serial number", life.serial_number],
    ["In service since", life.in_service_since],
    ["Counted since", life.counted_since && moment(life.counted_since)],
    ["Full cycles", life.equivalent_full_cycles?.toFixed(1)],
    ["Charged", totals.charged_Wh > 0 && energy(totals.charged_Wh)],
    ["Discharged", totals.discharged_Wh > 0 && energy(totals.discharged_Wh)],
    ["Round-trip efficiency", efficiency !== null && amount(efficiency, 1, "%")],
    ["Deep discharges", `${life.deep_discharges}`],
    ["Hot", time(life.hot_s)],
    ["Cold", time(life.cold_s)],
    ["Charged while hot", time(life.hot_charging_s)],
    ["Charged while cold", time(life.cold_charging_s)],
  ]);
}
