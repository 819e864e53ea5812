// Turns the periods of the history into charts.
import { DAY_S, exactDuration, exactTime, secondsOf } from "./time.js";

/** With less room than this for a day, its cycles would merge into a solid block. */
const PX_PER_CYCLE = 12;
const PX_PER_LONG_PERIOD = 3;
const DASHES = [undefined, [8, 3], [2, 3]];

/** How many periods to ask for. Long ranges get whole days, over which a daily cycle evens out. */
export function periodCount(seconds, pixels) {
  const days = seconds / DAY_S;
  if (days * PX_PER_CYCLE <= pixels) {
    return Math.min(1000, pixels);
  }
  // Two more, since the range begins within one period and ends within another.
  return Math.ceil(days / Math.ceil((days * PX_PER_LONG_PERIOD) / pixels)) + 2;
}

/** Each period stands in the middle of its part of the range, and an empty one in each gap. */
function placed({ periods, from_s: from, to_s: to }) {
  const inRange = (time) => Math.max(from, Math.min(to, time));
  const all = periods.map((period) => {
    const start = secondsOf(period.time);
    return { ...period, start, at: (inRange(start) + inRange(start + period.duration_s)) / 2 };
  });
  return all.flatMap((period, index) =>
    index && period.gap_before ? [{ at: (all[index - 1].at + period.at) / 2 }, period] : [period],
  );
}

function chartsOf(periods, { levels, cells, withLimits }) {
  const values = (pick, factor = 1) =>
    periods.map(pick).map((value) => (typeof value === "number" ? value * factor : null));
  const band = (key, factor) => [
    { label: "highest", values: values((period) => period[key]?.max, factor), edge: true },
    { label: "lowest", values: values((period) => period[key]?.min, factor), edge: true },
    { label: "mean", values: values((period) => period[key]?.mean, factor) },
  ];
  // A mean hides a brief dip, so the currents' limits also get a thin line for their least.
  const limits = (unit, dischargeSign, least = false) =>
    [
      ["charge", 1, "ok", DASHES[1]],
      ["discharge", dischargeSign, "warning", DASHES[2]],
    ]
      .map(([way, sign, tone, dash]) => ({
        label: `${least ? "least " : ""}${way} limit`,
        values: values((period) => period[`${way}_limit_${unit}`]?.[least ? "min" : "mean"], sign),
        tone,
        dash: least ? undefined : dash,
        thin: least,
      }))
      .filter((line) => withLimits && line.values.some((value) => value !== null));
  const picked = (pick, factor) =>
    cells.map(({ number, name }, index) => ({
      label: name,
      values: values((period) => {
        const mean = period.cells?.[number]?.mean ?? null;
        return mean === null ? null : pick(mean, period);
      }, factor),
      tone: `pick-${index + 1}`,
      dash: DASHES[index % DASHES.length],
    }));
  const chart = (title, decimals, lines, levels) => ({ title, decimals, lines, levels });
  const offsets = picked((mean, period) => mean - period.cell_V.mean, 1000);
  const currents = [...band("current_A"), ...limits("A", -1), ...limits("A", -1, true)];
  const kilo = periods.some(({ power_W: watts }) => watts?.max >= 1000 || watts?.min <= -1000);
  return [
    chart("Cells, V", 3, [...band("cell_V"), ...picked((mean) => mean)], levels.cells),
    ...(cells.length ? [chart("Picked cells minus the mean of all, mV", 1, offsets)] : []),
    chart("Cell spread within a scan, mV", 0, band("spread_V", 1000)),
    chart("Voltage, V", 2, [...band("voltage_V"), ...limits("V", 1)]),
    chart("Current, A", 2, currents, levels.current),
    kilo ? chart("Power, kW", 2, band("power_W", 0.001)) : chart("Power, W", 1, band("power_W")),
    chart("Temperature, °C", 1, band("temperature_C"), levels.temperature),
    chart("State of charge, %", 1, band("soc_percent")),
  ];
}

/** What `chartStack` shows for a reply of the history. `cells` are those picked, as {number, name}. */
export function periodCharts(reply, choices) {
  const periods = placed(reply);
  return {
    range: [reply.from_s, reply.to_s],
    times: periods.map((period) => period.at),
    charts: chartsOf(periods, choices),
    levelLabel: "trips now at",
    labelAt(index) {
      const { start, duration_s: seconds } = periods[index] ?? {};
      return seconds
        ? exactTime(start) + (seconds > 1 ? `, for ${exactDuration(seconds)}` : "")
        : "a gap in the recording";
    },
  };
}
