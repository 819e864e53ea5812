// What uPlot needs to draw one chart. `now()` gives the chart and its frame as they are at present.
import { exactTime, tickLabels } from "./time.js";

export const HEIGHT_PX = 180;
/** The room beside the plotted area. The row of marks in past.css keeps the same. */
export const [LEFT_PX, RIGHT_PX] = [52, 20];

function colour(name) {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
}

function figure(number, decimals) {
  return number.toLocaleString([], {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: "negative",
  });
}

/** Draws the trip levels and the marks that lie in view as dashed lines. */
function drawGuides(plot, { levels = [], levelLabel, marks = [] }) {
  const { ctx, bbox, scales } = plot;
  const ratio = devicePixelRatio;
  const within = (value, { min, max }) => value >= min && value <= max;
  const line = (tone, x0, y0, x1, y1) => {
    ctx.strokeStyle = ctx.fillStyle = colour(tone);
    ctx.beginPath();
    ctx.moveTo(x0, y0);
    ctx.lineTo(x1, y1);
    ctx.stroke();
  };
  // An outline keeps the words readable where a limit's line runs through them.
  const write = (text, x, y) => {
    ctx.save();
    ctx.setLineDash([]);
    Object.assign(ctx, { strokeStyle: colour("panel"), lineWidth: 4 * ratio, lineJoin: "round" });
    ctx.strokeText(text, x, y);
    ctx.restore();
    ctx.fillText(text, x, y);
  };
  ctx.save();
  ctx.lineWidth = ratio;
  ctx.setLineDash([5 * ratio, 4 * ratio]);
  ctx.textAlign = "left";
  ctx.textBaseline = "top";
  for (const level of new Set(levels.filter((each) => within(each, scales.y)))) {
    const y = plot.valToPos(level, "y", true);
    line("trip", bbox.left, y, bbox.left + bbox.width, y);
    // Below a low line, the words would run into the time axis.
    const top = y + (y > bbox.top + bbox.height / 2 ? -14 : 3) * ratio;
    write(`${levelLabel} ${level.toLocaleString()}`, bbox.left + 4 * ratio, top);
  }
  for (const { time, tone, label } of marks.filter((mark) => within(mark.time, scales.x))) {
    const x = plot.valToPos(time, "x", true);
    line(tone, x, bbox.top, x, bbox.top + bbox.height);
    ctx.fillText(label ?? "", x + 4 * ratio, bbox.top + bbox.height - 16 * ratio);
  }
  ctx.restore();
}

/** A line needs two points, and hides at the frame: so a lone value and the newest get a dot. */
function dotted(plot, series) {
  const values = plot.data[series];
  const absent = (index) => (values[index] ?? null) === null;
  return [...values.keys()].filter(
    (index) =>
      !absent(index) && absent(index + 1) && (absent(index - 1) || index === values.length - 1),
  );
}

function lineOptions({ label, tone = "accent", edge, thin = edge, dash }, decimals) {
  return {
    label,
    value: (_, number) => (number === null ? "–" : figure(number, decimals)),
    stroke: () => colour(tone),
    width: thin ? 0.75 : 1.5,
    dash: dash?.map((length) => length * devicePixelRatio),
    points: { show: true, size: 5, fill: () => colour(tone), filter: dotted },
  };
}

export function plotOptions(now, width, onZoom) {
  const { lines, decimals, fromTrip } = now();
  const axis = {
    stroke: () => colour("quiet"),
    grid: { stroke: () => colour("line"), width: 1 },
    ticks: { show: false },
  };
  const hasValues = (plot) => plot.data.slice(1).some((all) => all.some((one) => one !== null));
  const numbers = (_, ticks) =>
    ticks.map((tick) => tick.toLocaleString([], { maximumFractionDigits: 4 }));
  // A label close to the right edge would be cut off.
  const times = (plot, ticks, _, spacePx, step) =>
    tickLabels(ticks, step).map((label, index) =>
      ((plot.scales.x.max - ticks[index]) / step) * spacePx < RIGHT_PX ? "" : label,
    );
  const pointedAt = (_, time, __, index) =>
    time === null ? "–" : fromTrip ? figure(time, 2) : (now().labelAt?.(index) ?? exactTime(time));
  const select = (plot) => {
    const { left, width: selected } = plot.select;
    if (selected > 4) {
      const range = [plot.posToVal(left, "x"), plot.posToVal(left + selected, "x")];
      plot.setSelect({ width: 0, height: 0 }, false);
      onZoom(...range);
    }
  };
  return {
    width,
    height: HEIGHT_PX,
    padding: [8, RIGHT_PX, 0, 0],
    scales: {
      x: { time: !fromTrip, range: () => [...now().range] },
      y: {
        range: (_, low, high) => {
          const margin = Math.max((high - low) / 10, 10 ** (1 - decimals) / 2);
          // A spread or a charge cannot be negative, so its axis does not go there.
          const bottom = low > 0 ? Math.max(0, low - margin) : low - margin;
          return Number.isFinite(low) ? [bottom, high + margin] : [0, 1];
        },
      },
    },
    axes: [
      {
        ...axis,
        size: 40,
        space: fromTrip ? 50 : 76,
        values: fromTrip ? numbers : times,
      },
      {
        ...axis,
        size: LEFT_PX,
        space: 24,
        values: (plot, ticks) => (hasValues(plot) ? numbers(plot, ticks) : []),
      },
    ],
    legend: { markers: { dash: (_, series) => (lines[series - 1].dash ? "dashed" : "solid") } },
    cursor: {
      y: false,
      drag: { setScale: false },
      points: { show: false },
      sync: {
        key: "all",
        filters: { pub: (type) => type === "mousemove" || type === "mouseleave" },
      },
    },
    series: [
      { label: fromTrip ? "seconds from the trip" : "time", value: pointedAt },
      ...lines.map((line) => lineOptions(line, decimals)),
    ],
    bands: lines[0].edge ? [{ series: [1, 2], fill: () => colour("band") }] : [],
    hooks: { draw: [(plot) => drawGuides(plot, now())], setSelect: [select] },
  };
}
