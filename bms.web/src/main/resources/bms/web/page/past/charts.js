import { element } from "../dom.js";

function colour(name) {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
}

/** Draws the limits that lie in view as dashed lines, and the moment of a trip. */
function drawMarks(plot, { limits = [], trip }) {
  const { ctx, bbox } = plot;
  const ratio = devicePixelRatio;
  const line = (x0, y0, x1, y1) => {
    ctx.beginPath();
    ctx.moveTo(x0, y0);
    ctx.lineTo(x1, y1);
    ctx.stroke();
  };
  ctx.save();
  ctx.strokeStyle = ctx.fillStyle = colour("trip");
  ctx.lineWidth = ratio;
  ctx.setLineDash([5 * ratio, 4 * ratio]);
  ctx.textAlign = "left";
  ctx.textBaseline = "top";
  for (const limit of limits.filter(
    (each) => each >= plot.scales.y.min && each <= plot.scales.y.max,
  )) {
    const y = plot.valToPos(limit, "y", true);
    line(bbox.left, y, bbox.left + bbox.width, y);
    ctx.fillText(`limit ${limit}`, bbox.left + 4 * ratio, y + 3 * ratio);
  }
  if (trip && plot.scales.x.min <= 0 && plot.scales.x.max >= 0) {
    const x = plot.valToPos(0, "x", true);
    line(x, bbox.top, x, bbox.top + bbox.height);
    ctx.fillText("trip", x + 4 * ratio, bbox.top + bbox.height - 16 * ratio);
  }
  ctx.restore();
}

function options(chart, { width, range, onZoom, trip }) {
  const axis = {
    stroke: () => colour("quiet"),
    grid: { stroke: () => colour("line"), width: 1 },
    ticks: { show: false },
  };
  const value = (_, number) => (number === null ? "–" : number.toFixed(chart.decimals));
  const select = (plot) => {
    const { left, width: selected } = plot.select;
    if (selected > 4) {
      onZoom(plot.posToVal(left, "x"), plot.posToVal(left + selected, "x"));
    }
  };
  return {
    width,
    height: 200,
    scales: {
      x: { time: !trip, range: () => range },
      y: {
        range: (_, low, high) => {
          const margin = Math.max((high - low) / 10, 10 ** (1 - chart.decimals) / 2);
          return [low - margin, high + margin];
        },
      },
    },
    axes: [axis, { ...axis, size: 56 }],
    cursor: {
      drag: { setScale: false },
      points: { show: false },
      sync: {
        key: "all",
        filters: { pub: (type) => type === "mousemove" || type === "mouseleave" },
      },
    },
    series: [
      trip
        ? { label: "seconds from the trip", value: (_, time) => time?.toFixed(1) ?? "–" }
        : { label: "time" },
      ...chart.lines.map(({ label, tone, edge }) => ({
        label,
        value,
        stroke: () => colour(tone ?? "accent"),
        width: edge ? 0.75 : 2,
        points: { size: 3 },
      })),
    ],
    bands: chart.lines[0].edge ? [{ series: [1, 2], fill: () => colour("band") }] : [],
    hooks: { draw: [(plot) => drawMarks(plot, { ...chart, trip })], setSelect: [select] },
  };
}

/**
 * Charts over one time axis. Each is {title, decimals, limits, lines: [{label, values, edge, tone}]};
 * two edges, the upper first, enclose a band.
 */
export function chartStack(onZoom) {
  const node = element("div.charts");
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  let plots = [];
  let shown = null;
  let width = 0;

  function draw() {
    if (!shown || !node.clientWidth) {
      return;
    }
    width = node.clientWidth;
    // The page must not jump while the charts are replaced.
    node.style.minHeight = `${node.clientHeight}px`;
    plots.forEach((plot) => plot.destroy());
    node.replaceChildren();
    plots = shown.charts
      .filter((chart) => chart.lines[0].values.some((value) => value !== null))
      .map((chart) => {
        const values = chart.lines.flatMap((line) => line.values).filter((value) => value !== null);
        const label = `${chart.title}, from ${Math.min(...values)} to ${Math.max(...values)}`;
        const figure = element(
          "figure",
          { "aria-label": label },
          element("figcaption", chart.title),
        );
        node.append(figure);
        return new uPlot(
          options(chart, { ...shown, width, onZoom }),
          [shown.times, ...chart.lines.map((line) => line.values)],
          figure,
        );
      });
    requestAnimationFrame(() => (node.style.minHeight = ""));
  }

  const observer = new ResizeObserver(
    () => node.clientWidth !== width && requestAnimationFrame(draw),
  );
  observer.observe(node);
  scheme.onchange = draw;
  return {
    node,
    show(next) {
      shown = next;
      draw();
    },
    close() {
      shown = scheme.onchange = null;
      observer.disconnect();
      plots.forEach((plot) => plot.destroy());
    },
  };
}

/** What a drag does with a mouse, for a keyboard or a finger. */
export function zoomButtons(range, onZoom) {
  const move = (label, title, from, to) =>
    element(
      "button",
      {
        type: "button",
        title,
        "aria-label": title,
        onclick: () => {
          const [start, end] = range();
          onZoom(start + from * (end - start), start + to * (end - start));
        },
      },
      label,
    );
  return [
    move("‹", "Earlier", -0.5, 0.5),
    move("+", "Zoom in", 0.25, 0.75),
    move("−", "Zoom out", -0.5, 1.5),
    move("›", "Later", 0.5, 1.5),
  ];
}

/** The trip levels of each quantity, from a pack's settings. */
export function tripLevels(settings) {
  const levels = (...keys) => keys.map((key) => Number(settings[key]));
  return {
    cells: levels("overvoltageTripVolts", "undervoltageTripVolts"),
    current: [Number(settings.chargeCurrentTripAmperes), -settings.dischargeCurrentTripAmperes],
    temperature: levels(
      "chargeHotTripCelsius",
      "chargeColdTripCelsius",
      "dischargeHotTripCelsius",
      "dischargeColdTripCelsius",
    ),
  };
}
