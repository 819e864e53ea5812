import { element } from "../dom.js";
import { HEIGHT_PX, plotOptions } from "./plot.js";

const STEPS = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };

export function hasValues(chart) {
  return chart.lines.some((line) => line.values.some((value) => value !== null));
}

function description({ title, lines }) {
  const values = lines.flatMap((line) => line.values).filter((value) => value !== null);
  return values.length
    ? `${title}, from ${Math.min(...values)} to ${Math.max(...values)}`
    : `${title}, no values`;
}

/** Moves the pointer by one value in view, or by ten with Shift. */
function movePointer(plot, event) {
  const [first, last] = plot.series[0].idxs;
  const step = STEPS[event.key] * (event.shiftKey ? 10 : 1);
  const index = Math.max(first, Math.min(last, (plot.cursor.idx ?? last + 1) + step));
  plot.setCursor({ left: plot.valToPos(plot.data[0][index], "x"), top: HEIGHT_PX / 2 }, true, true);
}

/** One chart. New values go into the same plot, so the focus and the pointer outlast them. */
function chartFigure(title, onZoom) {
  const spoken = element("span.spoken", { "aria-live": "polite" });
  const node = element("figure", { tabindex: 0 }, element("figcaption", title), spoken);
  let [chart, plot, outline] = [null, null, ""];

  node.onkeydown = (event) => {
    if (event.key in STEPS && !event.altKey && !event.metaKey) {
      event.preventDefault();
      movePointer(plot, event);
      spoken.textContent = node.querySelector(".u-legend").innerText;
    }
  };
  return {
    node,
    show(next) {
      chart = next;
      node.ariaLabel = description(chart);
      const data = [chart.times, ...chart.lines.map((line) => line.values)];
      const labels = chart.lines.map((line) => line.label).join();
      if (labels === outline) {
        plot.setData(data);
      } else {
        plot?.destroy();
        plot = new uPlot(
          plotOptions(() => chart, node.clientWidth || 300, onZoom),
          data,
          node,
        );
        outline = labels;
      }
    },
    fit() {
      if (node.clientWidth && node.clientWidth !== plot.width) {
        plot.setSize({ width: node.clientWidth, height: HEIGHT_PX });
      }
    },
    redraw: () => plot.redraw(),
    dropPointer: () => plot.setCursor({ left: -10, top: -10 }),
    close() {
      plot.destroy();
      node.remove();
    },
  };
}

/**
 * Charts over one time axis. `show` takes {range, times, charts, marks, levelLabel}, and either
 * `labelAt(index)` for the pointer or `fromTrip`. A chart is {title, decimals, levels, lines}, and a
 * line {label, values, edge, thin, tone, dash}; two edges, the upper first, enclose a band.
 */
export function chartStack(onZoom) {
  const node = element("div.charts");
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  const figures = new Map();
  const fit = () => figures.forEach((figure) => figure.fit());
  const observer = new ResizeObserver(() => requestAnimationFrame(fit));
  let shown = [];

  function show({ charts, ...frame }) {
    shown = charts;
    for (const [title, figure] of figures) {
      if (!charts.some((chart) => chart.title === title)) {
        figure.close();
        figures.delete(title);
      }
    }
    charts.forEach(({ title }, index) => {
      if (!figures.has(title)) {
        figures.set(title, chartFigure(title, onZoom));
        node.insertBefore(figures.get(title).node, node.children[index] ?? null);
      }
    });
    charts.forEach((chart) => figures.get(chart.title).show({ ...frame, ...chart }));
    fit();
  }

  observer.observe(node);
  scheme.onchange = () => figures.forEach((figure) => figure.redraw());
  return {
    node,
    show,
    /** Leaves only the axes, so that the page does not jump while another range loads. */
    blank(range, charts = shown) {
      const emptied = (chart) => chart.lines.map((line) => ({ ...line, values: [null, null] }));
      show({
        range,
        times: range,
        charts: charts.map((chart) => ({ ...chart, levels: [], lines: emptied(chart) })),
      });
      figures.forEach((figure) => figure.dropPointer());
    },
    close() {
      scheme.onchange = null;
      observer.disconnect();
      show({ charts: [] });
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
  return element(
    "span.buttons",
    move("‹", "Earlier", -0.5, 0.5),
    move("+", "Zoom in", 0.25, 0.75),
    move("−", "Zoom out", -0.5, 1.5),
    move("›", "Later", 0.5, 1.5),
  );
}
