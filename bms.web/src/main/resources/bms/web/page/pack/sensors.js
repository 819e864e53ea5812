import { element } from "../dom.js";
import { amount, extremes } from "../words.js";
import { judgeSensor, marks, spoken } from "./marks.js";

function allowed(settings, way) {
  const [cold, hot] = ["Cold", "Hot"].map((end) => settings[`${way}${end}TripCelsius`]);
  return cold && hot && `may ${way} from ${cold.replace("-", "−")} to ${hot} °C`;
}

/** A tile for each temperature sensor of one string, with its marks. */
export function sensorTiles(pack, settings) {
  const found = extremes(pack.temperatures_C);
  const tiles = pack.temperatures_C.map((value, index) => {
    const number = index + 1;
    const findings = judgeSensor(value, number, pack, settings);
    const mark = marks({ value, number, findings, found });
    const hidden = { "aria-hidden": "true" };
    const figure = amount(value, 1, "°C");
    return element(
      "li",
      { class: mark.classes },
      element("span.number", hidden, number),
      element("span.celsius", hidden, figure),
      element("span.mark", hidden, mark.signs),
      findings.length > 0 && element("small", hidden, findings[0].words),
      spoken([`Sensor ${number}`, value !== null && figure, mark.words].filter(Boolean).join(", ")),
    );
  });
  const ranges = ["charge", "discharge"].map((way) => allowed(settings, way)).filter(Boolean);
  return tiles.length
    ? [
        element("ol.sensors", { "aria-label": "Temperatures" }, tiles),
        element("p.quiet.legend", ["Temperature sensors", ...ranges].join(" · ")),
      ]
    : [];
}
