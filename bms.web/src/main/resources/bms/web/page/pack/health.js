import { packPath } from "../api.js";
import { element, facts, fill } from "../dom.js";
import { amount, badge, moment } from "../words.js";
import { decimalsOf, estimate, healthTable, isLearned, notable } from "./cell-health.js";
import { follow } from "./follow.js";
import { perString } from "./per-string.js";
import { serviceLife } from "./service-life.js";
import { trendLine, trendScale, trendWords } from "./trend.js";

const HEALTH_MS = 30000;
const TREND_MS = 600000;
/** Up to this many cells are all listed. */
const FEW = 8;

function finding({ standing, kind, message, time_s }) {
  return element(
    "li",
    standing ? badge(kind, "warning") : badge(`past ${kind}`, "info"),
    element("span", message, element("span.quiet", ` (first found ${moment(1000 * time_s)})`)),
  );
}

function figures(pack, health, days) {
  const trending = (now, key, decimals, unit, least) => {
    const values = days.map((day) => day[key]);
    const words = trendWords(values, decimals, unit);
    const line = words && trendLine(days, values, trendScale(values, least), words);
    return now !== null && [amount(now, decimals, unit), line];
  };
  const capacity = pack.gauge.full_capacity_Ah;
  const decimals = decimalsOf(capacity);
  const gain = (name) =>
    health[`${name}_gain_Ah`] !== null && [
      ...estimate(health[`${name}_gain_Ah`], health[`${name}_gain_sigma_Ah`], decimals),
      "\u00a0Ah",
    ];
  return facts([
    ["Health", trending(pack.soh_percent, "soh_percent", 0, "%", 10)],
    ["Capacity", trending(capacity, "capacity_Ah", decimals, "Ah", 0.1 * capacity)],
    [
      "Resistance against the gauge’s profile",
      trending(pack.gauge.resistance_percent, "resistance_percent", 0, "%", 50),
    ],
    ["Balancing would gain", gain("balancing")],
    ["New cells would gain", gain("replacement")],
  ]);
}

function explanation(days) {
  const dates = days.filter(({ time }) => time).map(({ time }) => new Date(time));
  const [first, last] = [dates[0], dates.at(-1)].map((date) =>
    date?.toLocaleDateString([], { dateStyle: "medium" }),
  );
  return [
    "± is one standard deviation. Resistance, self-discharge and offset are relative to the median cell. ",
    days.length < 2
      ? "Trends begin on the second recorded day."
      : `The lines show the trend over the recorded days${first ? `, ${first} to ${last}` : ""}.`,
  ];
}

function disclosure(kind, content) {
  return element(`details.${kind}`, element("summary"), content);
}

/** The health of one string. Within a bank it has a heading, and its table starts closed. */
function stringHealth(name, inBank) {
  const [findings, totals, table, note, unknowns, life] = [
    "ul.faults.findings",
    "div",
    "div",
    "p.quiet.legend",
    "ul.unknowns",
    "div",
  ].map((spec) => element(spec));
  const all = element("input", { type: "checkbox", onchange: draw });
  const option = element("label.option", all, " List all cells");
  const cells = disclosure("each-cell", element("div", option, table, note));
  const unknown = disclosure("not-known", unknowns);
  const service = disclosure("service-life", life);
  let [pack, health, days] = [null, null, []];
  const loads = [
    follow(name, "health", HEALTH_MS, (loaded) => {
      health = loaded;
      draw();
    }),
    follow(name, "health/history", TREND_MS, (loaded) => {
      days = loaded.days;
      draw();
    }),
  ];
  const body = element("div.live.loaded", findings, totals, cells, unknown, service);
  const node = element(
    "div.string-health",
    inBank && element("h3", `String ${name}`),
    loads[0].node,
    body,
    loads[1].node,
  );
  cells.open = !inBank;
  body.hidden = true;
  fill(unknown.firstChild, "Not known yet");
  fill(service.firstChild, "Service life");

  function draw() {
    body.hidden = !(pack && health);
    if (body.hidden) {
      return;
    }
    const count = health.cell_health.length;
    const listed = all.checked || count <= FEW ? health.cell_health : notable(health);
    cells.hidden = !health.cell_health.some(isLearned);
    option.hidden = count <= FEW;
    unknown.hidden = !health.unknowns.length;
    service.hidden = !health.service_life;
    fill(
      findings,
      [...health.findings].sort((a, b) => b.standing - a.standing).map(finding),
      !health.findings.length && !cells.hidden && element("li.quiet", "No findings so far."),
    );
    fill(totals, figures(pack, health, days));
    fill(cells.firstChild, listed.length < count ? `The worst of ${count} cells` : "Each cell");
    fill(table, healthTable(listed, health.findings, days));
    fill(note, explanation(days));
    fill(
      unknowns,
      health.unknowns.map((sentence) => element("li", sentence)),
    );
    fill(life, health.service_life && serviceLife(health.service_life, pack.totals));
  }

  function update(now) {
    pack = now;
    node.hidden = !pack;
    loads.forEach((load) => load.update(pack));
    if (pack && health) {
      fill(totals, figures(pack, health, days));
    }
  }
  return { node, update, close: () => loads.forEach((load) => load.close()) };
}

/** How a pack or each string of a bank has aged, and the way to the report. */
export function healthPanel(name) {
  const report = `api/${packPath(name, "report")}`;
  const links = element(
    "p.report",
    element("a", { href: report, target: "_blank" }, "Open the report"),
    element("a", { href: report, download: `${name}-report.html` }, "Download it"),
  );
  const list = element("div");
  const parts = perString(list, stringHealth);
  const heading = element("div.heading", element("h2", "Health"), links);
  return { ...parts, node: element("section.panel.health", heading, list) };
}
