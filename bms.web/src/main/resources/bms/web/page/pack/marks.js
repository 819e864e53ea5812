// Judges each cell and sensor by the levels in force and by the faults that name it. A finding is
// {level, words}. A level that is not set compares as false.
import { element } from "../dom.js";

const RANKS = ["trip", "warning", "info"];
const SIGNS = { trip: "✕", warning: "!", info: "i" };

function beyond(value, settings, rule, unit, side) {
  return ["Trip", "Warning"]
    .find((level) => value !== null && side * (value - settings[rule + level + unit]) > 0)
    ?.toLowerCase();
}

function named(faults) {
  return faults.map((fault) => ({
    level: fault.level,
    words: fault.latched ? `${fault.kind}, latched` : fault.kind,
  }));
}

/** The most serious comes first, and of equals the one that was given first. */
function ranked(findings) {
  return findings
    .filter((finding) => finding.level)
    .sort((a, b) => RANKS.indexOf(a.level) - RANKS.indexOf(b.level));
}

export function judgeCell(volts, number, pack, settings) {
  const byLevels = [
    ["overvoltage", 1, "above"],
    ["undervoltage", -1, "below"],
  ].map(([rule, side, where]) => {
    const level = beyond(volts, settings, rule, "Volts", side);
    return { level, words: `${where} the ${level} level` };
  });
  return ranked([...byLevels, ...named(pack.faults.filter((fault) => fault.cell === number))]);
}

/** As in protection, a level for charging trips only once the pack is charged beyond it. */
function isCharged(pack, settings, kind) {
  return (
    pack.current_A === null ||
    pack.current_A > settings.restAmperes ||
    pack.faults.some((it) => it.kind === kind && it.level === "trip" && it.stops === "charge")
  );
}

export function judgeSensor(celsius, number, pack, settings) {
  const byLevels = ["discharge", "charge"].flatMap((way) =>
    [
      ["Hot", 1, "overtemperature"],
      ["Cold", -1, "undertemperature"],
    ].map(([end, side, kind]) => {
      const level = beyond(celsius, settings, way + end, "Celsius", side);
      const spared = level && way === "charge" && !isCharged(pack, settings, kind);
      return {
        level: spared ? "warning" : level,
        words: `${level === "trip" ? "" : "almost "}too ${end.toLowerCase()} to ${way}`,
      };
    }),
  );
  return ranked([...byLevels, ...named(pack.faults.filter((fault) => fault.sensor === number))]);
}

/** Text for screen readers alone. */
export function spoken(text) {
  return element("span.spoken", text);
}

export function sign(level) {
  return element(`span.${level}`, { "aria-hidden": "true" }, SIGNS[level]);
}

/**
 * What a cell or a sensor is marked with.
 *
 * @param found the extremes of all its neighbours
 */
export function marks({ value, number, findings, found, balancing }) {
  const differ = found && found.low !== found.high;
  const all = [
    findings.length > 0 && [SIGNS[findings[0].level], findings[0].words],
    value === null && ["?", "not read"],
    differ && found.highAt === number && ["▲", "highest"],
    differ && found.lowAt === number && ["▼", "lowest"],
    balancing && ["≈", "balancing"],
  ].filter(Boolean);
  return {
    classes: [findings[0]?.level, value === null && "unread", balancing && "bled"]
      .filter(Boolean)
      .join(" "),
    signs: all.map(([mark]) => mark).join(""),
    words: all.map(([, words]) => words).join(", "),
  };
}
