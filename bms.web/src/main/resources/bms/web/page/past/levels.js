import { call, packPath } from "../api.js";

/** The trip levels of each quantity that all these settings agree on. */
export function tripLevels(...all) {
  const shared = (...keys) =>
    keys
      .map((key) => [...new Set(all.map((settings) => parseFloat(settings[key])))])
      .map((values) => (values.length === 1 ? values[0] : NaN));
  const [charge, discharge] = shared("chargeCurrentTripAmperes", "dischargeCurrentTripAmperes");
  return {
    cells: shared("overvoltageTripVolts", "undervoltageTripVolts"),
    current: [charge, -discharge],
    temperature: shared(
      "chargeHotTripCelsius",
      "chargeColdTripCelsius",
      "dischargeHotTripCelsius",
      "dischargeColdTripCelsius",
    ),
  };
}

/** A bank has no levels of its own, and no string's current is the bank's. */
export async function levelsInForce(name) {
  const { settings, strings } = await call(packPath(name, "settings"));
  if (!strings.length) {
    return tripLevels(settings);
  }
  const each = [];
  for (const string of strings) {
    each.push((await call(packPath(string, "settings"))).settings);
  }
  const { cells, temperature } = tripLevels(...each);
  const outlines = each
    .map((one) => tripLevels(one))
    .map((levels) => `${levels.cells} ${levels.temperature}`);
  return { cells, temperature, differ: new Set(outlines).size > 1 };
}
