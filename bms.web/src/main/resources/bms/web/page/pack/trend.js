import { amount } from "../words.js";

const [WIDTH, HEIGHT] = [100, 20];

function svgElement(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  return made;
}

/** A scale for these values that spans at least `least`, so that noise does not look like a trend. */
export function trendScale(values, least) {
  const known = values.filter(Number.isFinite);
  const low = known.reduce((a, b) => Math.min(a, b), Infinity);
  const high = known.reduce((a, b) => Math.max(a, b), -Infinity);
  const span = Math.max(high - low, least) || 1;
  return { bottom: (low + high - span) / 2, span };
}

/** "from 280.0 Ah to 275.1 Ah", if at least two values are known. */
export function trendWords(values, decimals, unit) {
  const known = values.filter(Number.isFinite);
  return (
    known.length > 1 &&
    `from ${amount(known[0], decimals, unit)} to ${amount(known.at(-1), decimals, unit)}`
  );
}

/** A small line over the recorded time. An unknown value, or a change of cells, interrupts it. */
export function trendLine(days, values, { bottom, span }, words) {
  const whole = days.slice(1).reduce((sum, day) => sum + day.duration_s, 0) || 1;
  let elapsed = -days[0].duration_s;
  const steps = days.map((day, index) => {
    elapsed += day.duration_s;
    const point = [(WIDTH * elapsed) / whole, HEIGHT * (1 - (values[index] - bottom) / span)]
      .map((each) => each.toFixed(1))
      .join(" ");
    const continues = Number.isFinite(values[index - 1]) && !day.change;
    // The step of no length makes a lone value a dot.
    return Number.isFinite(values[index]) ? (continues ? `L${point}` : `M${point}h0`) : "";
  });
  const line = svgElement("svg", {
    class: "trend",
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    preserveAspectRatio: "none",
    role: "img",
  });
  const title = svgElement("title", {});
  title.textContent = `Trend ${words}`;
  line.append(title, svgElement("path", { d: steps.join("") }));
  return line;
}
