import { element, fill } from "../dom.js";
import { amount, extremes } from "../words.js";
import { judgeCell, marks, sign, spoken } from "./marks.js";

const LEVELS = [
  "undervoltageTripVolts",
  "undervoltageWarningVolts",
  "overvoltageWarningVolts",
  "overvoltageTripVolts",
];
/** With more cells than this the bars are lower. */
const MANY = 128;

/** The whole range between the levels, or only that of the cells, in steps that keep it still. */
function scale(found, settings, magnified) {
  const levels = magnified && found ? [] : LEVELS.map((key) => Number(settings[key]));
  const values = [found?.low, found?.high, ...levels].filter(Number.isFinite);
  const step = magnified ? 0.02 : 0.1;
  return values.length
    ? [
        (Math.floor(Math.min(...values) / step) - 1) * step,
        (Math.floor(Math.max(...values) / step) + 1) * step,
      ]
    : [0, 1];
}

/** Each cell, or the lowest and the highest if the battery reports only those. */
function cellsOf(pack) {
  if (pack.cells_V.length) {
    return pack.cells_V.map((value, index) => ({ value, number: index + 1, label: index + 1 }));
  }
  const ends = [
    { value: pack.min_cell_V, label: "lowest" },
    { value: pack.max_cell_V, label: "highest" },
  ];
  return ends.some(({ value }) => value !== null) ? ends : [];
}

/** "3, 7–9" of rising numbers. */
function runs(numbers) {
  const has = new Set(numbers);
  return numbers
    .filter((number) => !(has.has(number - 1) && has.has(number + 1)))
    .map((number, index) => (index ? (has.has(number - 1) ? "–" : ", ") : "") + number)
    .join("");
}

/** The marked cells in words, so that nobody has to search hundreds of bars. */
function marked(cells) {
  const groups = new Map();
  for (const { value, number, label, findings } of cells) {
    const finding = findings[0] ?? (value === null && { level: "warning", words: "not read" });
    if (finding) {
      const key = finding.level + finding.words + (number ? "" : label);
      groups.set(key, groups.get(key) ?? { ...finding, label, numbers: [] });
      groups.get(key).numbers.push(number);
    }
  }
  return [...groups.values()].map(({ level, words, label, numbers }) =>
    element(
      `li.${level}`,
      words === "not read" ? element("span", { "aria-hidden": "true" }, "?") : sign(level),
      numbers[0] ? ` Cell${numbers.length > 1 ? "s" : ""} ${runs(numbers)}` : ` The ${label} cell`,
      `: ${words}`,
    ),
  );
}

function makeTile() {
  const hidden = { "aria-hidden": "true" };
  return element(
    "li",
    element("span.head", hidden, element("span.number"), element("span.mark")),
    element("span.tube", hidden, element("span.bar")),
    element("span.volts", hidden),
    spoken(""),
  );
}

function setText(node, text) {
  if (node.textContent !== text) {
    node.textContent = text;
  }
}

function drawTile(tile, cell, mark, height) {
  const [head, tube, volts, sentence] = tile.children;
  const name = cell.number ? `Cell ${cell.number}` : `The ${cell.label} cell`;
  const figure = cell.value !== null && `${cell.value.toFixed(3)} V`;
  tile.className = mark.classes;
  tile.title = [name, mark.words].filter(Boolean).join(": ");
  tube.firstChild.style.height = height;
  setText(head.firstChild, `${cell.label}`);
  setText(head.lastChild, mark.signs);
  setText(volts, cell.value?.toFixed(3) ?? "–");
  setText(sentence, [name, figure, mark.words].filter(Boolean).join(", "));
}

function legend(pack, found, settings, [bottom, top]) {
  const pair = (level) =>
    ["under", "over"]
      .map((side) => settings[`${side}voltage${level}Volts`])
      .filter(Boolean)
      .join(" and ");
  const numbered = found && pack.cells_V.length > 1;
  return [
    !pack.cells_V.length && "It tells only its lowest and its highest cell",
    numbered && `▲ highest, cell ${found.highAt}`,
    numbered && `▼ lowest, cell ${found.lowAt}`,
    found && `spread ${amount(1000 * (found.high - found.low), 0, "mV")}`,
    pack.balancing.length > 0 && "≈ balancing",
    `bars from ${bottom.toFixed(2)} to ${top.toFixed(2)} V`,
    pair("Trip") && `thick lines trip, at ${pair("Trip")} V`,
    pair("Warning") && `thin lines warn, at ${pair("Warning")} V`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** A tile for each cell of one string, with its marks, and a bar between the levels. */
export function cellBars() {
  const notes = element("ul.marked");
  const list = element("ol.cells", { "aria-label": "Cells" });
  const key = element("p.quiet.legend");
  const node = element("div.live", notes, list, key);

  function update(pack, settings, magnified) {
    const cells = cellsOf(pack).map((cell) => ({
      ...cell,
      findings: judgeCell(cell.value, cell.number, pack, settings),
      balancing: pack.balancing.includes(cell.number),
    }));
    const found = extremes(cells.map(({ value }) => value));
    const [bottom, top] = scale(found, settings, magnified);
    const share = (volts) => `${(100 * (volts - bottom)) / (top - bottom)}%`;
    for (const level of LEVELS) {
      const offScale = level.startsWith("over") ? top + 1 : bottom - 1;
      list.style.setProperty(`--${level}`, share(settings[level] ?? offScale));
    }
    node.hidden = !cells.length;
    list.classList.toggle("many", cells.length > MANY);
    list.classList.toggle("ends", !pack.cells_V.length);
    if (list.children.length !== cells.length) {
      list.replaceChildren(...cells.map(makeTile));
    }
    cells.forEach((cell, index) =>
      drawTile(
        list.children[index],
        cell,
        marks({ ...cell, found }),
        cell.value === null ? "0" : share(cell.value),
      ),
    );
    fill(notes, marked(cells));
    fill(key, legend(pack, found, settings, [bottom, top]));
  }
  return { node, update };
}
