import { call, packPath } from "../api.js";
import { element, fill, panel } from "../dom.js";
import { loader } from "../loader.js";
import { addressWith, change, LONGEST_S, query, wanted } from "./address.js";
import { chartStack, hasValues } from "./charts.js";
import { levelsInForce } from "./levels.js";
import { markLines, markRow } from "./marks.js";
import { periodCharts, periodCount } from "./periods.js";
import { cellPicker, cellsOf } from "./picker.js";
import { LEFT_PX, RIGHT_PX } from "./plot.js";
import { exactDuration, exactRange, exactTime, secondsOf } from "./time.js";

const LEVELS_MS = 60000;
const AXIS_ALONE = [{ title: "Voltage, V", decimals: 2, lines: [{ label: "mean" }] }];

/** When the last period before this time ends, or null. It finds the day, and then the minute. */
async function lastRecorded(name, before) {
  let [to, last] = [before, LONGEST_S];
  for (const width of [200, 1000]) {
    const reply = await call(packPath(name, `history?${query({ to_s: to, last_s: last, width })}`));
    const period = reply.periods.at(-1);
    if (!period) {
      return null;
    }
    [to, last] = [Math.min(before, secondsOf(period.time) + period.duration_s), period.duration_s];
  }
  return { to, last };
}

/** A pack that has just been removed has no levels, and that is no failure. */
function noneIfGone(error) {
  return error.status === 404 ? {} : Promise.reject(error);
}

function nothingRecorded(earlier) {
  // The range must hold the whole of the last period, or the recording could lie before it.
  const there = earlier && { to: earlier.to, last: Math.max(wanted().last, 4 * earlier.last) };
  return [
    "Nothing was recorded in this time. ",
    there &&
      element(
        "a",
        { href: addressWith(there) },
        `Go to the last recording before it, near ${exactTime(there.to)}`,
      ),
  ];
}

function explanation(periods, absent, levels) {
  // The first and the last period may be cut short by the range.
  const longest = Math.max(...periods.map((period) => period.duration_s));
  const names = absent.map((chart) => chart.title.split(",")[0].toLowerCase());
  return [
    `Each point stands for ${exactDuration(longest)}: a line is its mean, and a band reaches from its lowest to its highest scan.`,
    "✕ marks a trip, and ◆ a changed setting.",
    "Drag to zoom; the arrow keys move the pointer.",
    names.length && `Not recorded in this time: ${names.join("; ")}.`,
    levels.differ && "Trip levels in which the strings differ are only on the strings’ own pages.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** The charts of a pack. Each range is asked for anew, so it shows all the detail that is kept. */
export function historyPanel({ name, pack, control, everyMs, onNewCalendar, lastTrip }) {
  const stack = chartStack(control.zoom);
  const [marks, picker] = [markRow(name), cellPicker()];
  const [shownRange, empty, note] = ["span.shown", "p.empty", "p.quiet.note"].map((spec) =>
    element(spec),
  );
  const download = element("a.download", "Download as CSV");
  const withLimits = element("input", {
    type: "checkbox",
    onchange: () => change({ limits: withLimits.checked ? null : "off" }),
  });
  let [loaded, levels, cellCount, asked, newestSetting] = [null, {}, 0, "", undefined];

  async function load() {
    const { to, last, cells } = wanted();
    const narrowest = stack.node.clientWidth / (matchMedia("(min-width: 64rem)").matches ? 2 : 1);
    const width = periodCount(last, Math.max(200, Math.round(narrowest) - LEFT_PX - RIGHT_PX));
    const reply = await call(
      packPath(name, `history?${query({ to_s: to, last_s: last, width, cells })}`),
    );
    return {
      reply,
      marked: await call(packPath(name, `marks?${query({ to_s: reply.to_s, last_s: last })}`)),
      earlier: reply.periods.length ? null : await lastRecorded(name, reply.from_s),
    };
  }

  function show(next) {
    loaded = next;
    cellCount = next.reply.cell_count || cellCount;
    if (control.setNow(next.reply.now_s)) {
      onNewCalendar();
    }
    const setting = next.marked.findLast((event) => event.kind === "setting")?.time;
    if (setting !== newestSetting) {
      newestSetting = setting;
      inForce.refresh();
    }
    draw();
  }

  function draw() {
    const range = loaded ? [loaded.reply.from_s, loaded.reply.to_s] : control.range();
    const all = cellsOf(pack(), cellCount);
    control.showChoice();
    picker.show(all);
    withLimits.checked = !wanted().limits;
    fill(shownRange, exactRange(range));
    download.href = `api/${packPath(name, "history/log")}?${query({ to_s: range[1], last_s: range[1] - range[0] })}`;
    marks.show(loaded?.marked ?? [], range);
    if (!loaded) {
      stack.blank(range);
      fill(empty);
      return;
    }
    const cells = wanted().cells.flatMap((number) => all[number - 1] ?? []);
    const view = periodCharts(loaded.reply, { levels, cells, withLimits: withLimits.checked });
    const charts = view.charts.filter(hasValues);
    const absent = view.charts.filter((chart) => !hasValues(chart));
    if (charts.length) {
      stack.show({ ...view, charts, marks: markLines(loaded.marked) });
    } else {
      stack.blank(range, AXIS_ALONE);
    }
    fill(empty, !charts.length && nothingRecorded(loaded.earlier));
    fill(note, charts.length > 0 && explanation(loaded.reply.periods, absent, levels));
  }

  const periods = loader({ load, show, everyMs });
  const inForce = loader({
    load: () => (pack() ? levelsInForce(name).catch(noneIfGone) : {}),
    show(next) {
      levels = next;
      draw();
    },
    everyMs: LEVELS_MS,
  });
  const node = panel(
    "History",
    lastTrip,
    control.node,
    element(
      "div.buttons.choices",
      shownRange,
      element("label", withLimits, "Charge and discharge limits"),
      download,
    ),
    picker.node,
    periods.node,
    empty,
    marks.node,
    stack.node,
    note,
    inForce.node,
  );
  const question = () => JSON.stringify(["to", "last", "cells"].map((key) => wanted()[key]));

  node.classList.add("history");
  asked = question();
  stack.blank(control.range(), AXIS_ALONE);
  draw();
  return {
    node,
    refresh: () => [periods, inForce].forEach((part) => part.refresh()),
    follow() {
      if (question() !== asked) {
        [asked, loaded] = [question(), null];
        fill(note);
        periods.refresh();
      }
      draw();
    },
    close: () => [periods, inForce, stack, marks].forEach((part) => part.close()),
  };
}
