// Turns the scans of a black box into charts.
import { extremes } from "../words.js";
import { hasValues } from "./charts.js";
import { tripLevels } from "./levels.js";

/** A pause of this many usual steps between two scans is a gap. */
const GAP_STEPS = 5;

function withGaps(rows) {
  const steps = rows.slice(1).map((row, index) => row[0] - rows[index][0]);
  const usual = steps.toSorted((one, other) => one - other)[steps.length >> 1];
  return rows.flatMap((row, index) =>
    steps[index] > Math.max(1, GAP_STEPS * usual) ? [row, [row[0] + steps[index] / 2]] : [row],
  );
}

/** The chart of what tripped comes first, with a line for its cell or sensor. */
export function scanCharts(box) {
  const rows = withGaps(box.rows);
  const levels = tripLevels(box.limits);
  const column = (name) => rows.map((row) => row[box.columns.indexOf(name)] ?? null);
  const band = (pattern) => {
    const found = rows.map((row) =>
      extremes(row.filter((_, index) => pattern.test(box.columns[index]))),
    );
    return [
      { label: "highest", values: found.map((each) => each?.high ?? null), edge: true },
      { label: "lowest", values: found.map((each) => each?.low ?? null), edge: true },
    ];
  };
  const culprit = (noun, number, unit) =>
    number
      ? [{ label: `${noun} ${number}`, values: column(`${noun}${number}_${unit}`), tone: "pick-1" }]
      : [];
  // An event has a field for its cell, but names its sensor only in words.
  const sensor = /\bsensor (\d+)/.exec(box.message)?.[1];
  const cells = {
    title: "Cells, V",
    decimals: 3,
    levels: levels.cells,
    lines: [...band(/^(cell\d+|min_cell|max_cell)_V$/), ...culprit("cell", box.cell, "V")],
  };
  const current = {
    title: "Current, A",
    decimals: 2,
    levels: levels.current,
    lines: [{ label: "current", values: column("current_A") }],
  };
  const heat = {
    title: "Temperatures, °C",
    decimals: 1,
    levels: levels.temperature,
    lines: [...band(/^sensor\d+_C$/), ...culprit("sensor", sensor, "C")],
  };
  const total = {
    title: "Voltage, V",
    decimals: 2,
    lines: [{ label: "voltage", values: column("voltage_V") }],
  };
  const cause =
    sensor || box.kind.endsWith("temperature")
      ? heat
      : box.kind === "overcurrent"
        ? current
        : cells;
  return {
    times: rows.map((row) => row[0]),
    charts: [...new Set([cause, cells, current, heat, total])].filter(hasValues),
    marks: [{ time: 0, tone: "trip", label: "trip" }],
    levelLabel: "trips at",
    fromTrip: true,
  };
}
