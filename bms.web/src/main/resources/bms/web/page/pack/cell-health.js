import { element } from "../dom.js";
import { amount } from "../words.js";
import { sign, spoken } from "./marks.js";
import { trendLine, trendScale, trendWords } from "./trend.js";

/** `worse` is the direction of a flaw, and `least` the smallest span of a trend's scale. */
const FIGURES = [
  {
    title: "Capa\u00adcity",
    name: "capacity",
    suffix: "Ah",
    unit: "Ah",
    worse: -1,
    least: (value) => 0.1 * value,
  },
  {
    title: "Resis\u00adtance",
    name: "resistance",
    suffix: "percent",
    unit: "%",
    decimals: 0,
    worse: 1,
    least: () => 50,
  },
  {
    title: "Self-dis\u00adcharge",
    name: "self_discharge",
    suffix: "percent_per_day",
    unit: "%/day",
    decimals: 2,
    worse: 1,
    least: () => 0.3,
  },
  {
    title: "Charge offset",
    name: "charge_offset",
    suffix: "percent",
    unit: "%",
    decimals: 1,
    worse: -1,
    least: () => 5,
  },
].map((figure) => ({
  ...figure,
  key: `${figure.name}_${figure.suffix}`,
  sigma: `${figure.name}_sigma_${figure.suffix}`,
}));

/** For a capacity, which may be that of a handheld or of a rack. */
export function decimalsOf(capacity) {
  return capacity < 20 ? 2 : 1;
}

/** "280.0 ± 2.1", which may wrap before the sign. A sigma is rounded up, so it never reads as 0. */
export function estimate(value, sigma, decimals) {
  const rounded = Math.ceil(sigma * 10 ** decimals - 1e-9) / 10 ** decimals;
  return [
    `${amount(value, decimals, "").trim()} `,
    element("span.quiet", `±\u00a0${rounded.toFixed(decimals)}`),
  ];
}

export function isLearned(cell) {
  return FIGURES.some(({ key }) => cell[key] !== null);
}

/** The cells with a finding, and the worst by each figure. */
export function notable({ cell_health: cells, findings }) {
  const worst = FIGURES.map(({ key, worse }) =>
    cells
      .filter((cell) => cell[key] !== null)
      .reduce((a, b) => (a && worse * (a[key] - b[key]) >= 0 ? a : b), null),
  );
  return cells.filter(
    (cell) => worst.includes(cell) || findings.some((it) => it.standing && it.cell === cell.cell),
  );
}

function entry(cell, figure, days, scale) {
  const value = cell[figure.key];
  const decimals = figure.decimals ?? decimalsOf(value);
  const values = days.map((day) => day.cells[figure.key][cell.cell - 1]);
  const words = trendWords(values, decimals, figure.unit);
  return element(
    "td",
    value === null
      ? element("span.quiet", "not known")
      : estimate(value, cell[figure.sigma], decimals),
    words && trendLine(days, values, scale, words),
  );
}

/** A row for each of these cells. The lines of one column share their scale, so they compare. */
export function healthTable(cells, findings, days) {
  const scales = FIGURES.map(({ key, least }) => {
    const values = days.flatMap((day) => day.cells[key]);
    return trendScale(values, least(values.findLast(Number.isFinite)));
  });
  const row = (cell) => {
    const own = findings.filter((it) => it.standing && it.cell === cell.cell);
    return element(
      "tr",
      element(
        "th",
        { scope: "row" },
        cell.cell,
        own.length > 0 && [" ", sign("warning"), spoken(own.map((it) => it.kind).join(", "))],
      ),
      FIGURES.map((figure, index) => entry(cell, figure, days, scales[index])),
    );
  };
  const headings = FIGURES.map(({ title, unit }) =>
    element("th", { scope: "col" }, `${title} `, element("span.quiet", unit)),
  );
  return element(
    "table.cell-health",
    element("thead", element("tr", element("th", { scope: "col" }, "Cell"), headings)),
    element("tbody", cells.map(row)),
  );
}
