export const DAY_S = 86400;

const format = (...parts) => new Intl.DateTimeFormat([], Object.assign({}, ...parts));
const YEAR = { year: "numeric" };
const DAY = { month: "short", day: "numeric" };
const MINUTE = { hour: "numeric", minute: "2-digit" };
const SECOND = { ...MINUTE, second: "2-digit" };
const exact = format(YEAR, DAY, SECOND, { timeZoneName: "short" });

export function secondsOf(time) {
  return Date.parse(time) / 1000;
}

/** A Unix time with its seconds and its zone, in the browser's locale. */
export function exactTime(seconds) {
  return exact.format(seconds * 1000);
}

export function exactRange([from, to]) {
  return exact.formatRange(from * 1000, to * 1000);
}

/** In the largest unit that divides it. */
export function exactDuration(seconds) {
  const [unit, size] = Object.entries({ d: DAY_S, h: 3600, min: 60 }).find(
    ([, each]) => seconds % each === 0,
  ) ?? ["s", 1];
  return `${seconds / size}\u00a0${unit}`;
}

/** The labels of a time axis. A second line has the day or year wherever that changes. */
export function tickLabels(ticks, stepSeconds) {
  const [fine, coarse] =
    stepSeconds >= 28 * DAY_S
      ? [format({ month: "short" }), format(YEAR)]
      : stepSeconds >= DAY_S
        ? [format(DAY), format(YEAR)]
        : [format(stepSeconds >= 60 ? MINUTE : SECOND), format(DAY)];
  const below = ticks.map((tick) => coarse.format(tick * 1000));
  return ticks.map(
    (tick, index) =>
      fine.format(tick * 1000) + (below[index] === below[index - 1] ? "" : `\n${below[index]}`),
  );
}
