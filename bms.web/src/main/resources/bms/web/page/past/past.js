import { call, packPath } from "../api.js";
import { chartStack, tripLevels, zoomButtons } from "./charts.js";
import { element, fill, panel } from "../dom.js";
import { badge, moment } from "../words.js";

const SPANS = {
  "10 min": 600,
  "1 h": 3600,
  "1 day": 86400,
  "1 week": 604800,
  "1 month": 2678400,
  "1 year": 31622400,
};
const LONGEST = 5 * SPANS["1 year"];

/** An empty period after each gap, or the line would bridge what was never measured. */
function withGaps(periods) {
  const timed = periods.map((period) => ({
    ...period,
    time: Date.parse(period.time) / 1000 + period.duration_s / 2,
  }));
  return timed.flatMap((period, index) =>
    timed[index + 1]?.time - period.time > Math.max(30, 1.5 * period.duration_s)
      ? [period, { time: period.time + period.duration_s }]
      : [period],
  );
}

function chartsOf(periods, settings) {
  const levels = tripLevels(settings);
  const chart = (title, key, decimals, limits) => {
    const values = (part) => periods.map((period) => period[key]?.[part] ?? null);
    return {
      title,
      decimals,
      limits,
      lines: [
        { label: "highest", values: values("max"), edge: true },
        { label: "lowest", values: values("min"), edge: true },
        { label: "mean", values: values("mean") },
      ],
    };
  };
  const hasCells = periods.some((period) => period.cell_V?.mean);
  return [
    hasCells ? chart("Cells, V", "cell_V", 3, levels.cells) : chart("Voltage, V", "voltage_V", 2),
    chart("Current, A", "current_A", 2, levels.current),
    chart("Temperature, °C", "temperature_C", 1, levels.temperature),
    chart("State of charge, %", "soc_percent", 1),
  ];
}

/** Each zoom asks the gateway anew, so it shows all the detail that is kept. */
function historyCharts(name) {
  const note = element("p.quiet");
  const stack = chartStack(zoom);
  const buttons = Object.entries(SPANS).map(([label, seconds]) =>
    element("button", { type: "button", onclick: () => load({ last_s: seconds }) }, label),
  );
  let query = { last_s: SPANS["10 min"] };
  let range = [0, 1];
  let settings = {};

  function zoom(from, to) {
    load({ to_s: Math.round(to), last_s: Math.min(LONGEST, Math.max(10, Math.round(to - from))) });
  }

  async function load(wanted) {
    query = wanted;
    Object.values(SPANS).forEach(
      (seconds, index) => (buttons[index].ariaPressed = !query.to_s && seconds === query.last_s),
    );
    const width = Math.min(1000, Math.max(100, stack.node.clientWidth));
    try {
      const reply = await call(
        packPath(name, `history?${new URLSearchParams({ ...wanted, width })}`),
      );
      if (query === wanted) {
        const periods = withGaps(reply.periods);
        range = [reply.from_s, reply.to_s];
        stack.show({
          range,
          times: periods.map((period) => period.time),
          charts: chartsOf(periods, settings),
        });
        fill(
          note,
          periods.length
            ? "The band reaches from the lowest to the highest scan. Drag to zoom."
            : "Nothing was recorded in this time.",
        );
      }
    } catch (error) {
      fill(note, `No history: ${error.message}.`);
    }
  }

  return {
    node: element(
      "div",
      element(
        "div.buttons",
        buttons,
        zoomButtons(() => range, zoom),
      ),
      stack.node,
      note,
    ),
    /** A view that ends now moves on; one that the user has zoomed or is pointing at stays. */
    refresh(inForce) {
      settings = inForce;
      if (!query.to_s && !stack.node.matches(":hover")) {
        load(query);
      }
    },
    close: stack.close,
  };
}

function eventList(events, name) {
  const row = (event) =>
    element(
      "li",
      element("time.quiet", moment(event.time)),
      badge(event.level),
      element(
        "span",
        event.pack !== name && `${event.pack}: `,
        element("b", event.kind),
        `: ${event.message} `,
        event.black_box !== null &&
          element("a", { href: `#/box/${event.black_box}` }, `Black box ${event.black_box}`),
      ),
    );
  return events.length
    ? element("ul.events", [...events].reverse().map(row))
    : element("p.quiet", "Nothing has happened yet.");
}

export function pastPanel(name) {
  const [lastTrip, events] = [element("p"), element("div")];
  const history = historyCharts(name);
  let outline = "";
  let refreshed = -Infinity;

  async function refresh() {
    refreshed = performance.now();
    history.refresh((await call(packPath(name, "settings")).catch(() => ({}))).settings ?? {});
    try {
      const happened = await call(packPath(name, "events"));
      const box = Math.max(...happened.map((event) => event.black_box ?? 0));
      const trip = happened.find((event) => event.black_box === box);
      fill(events, eventList(happened, name));
      fill(
        lastTrip,
        trip && [
          "Last trip: ",
          element("a", { href: `#/box/${trip.black_box}` }, `${trip.kind}, ${moment(trip.time)}`),
        ],
      );
    } catch (error) {
      fill(events, element("p.trip", `No events: ${error.message}.`));
    }
  }

  return {
    node: element(
      "div.stack.past",
      panel("History", lastTrip, history.node),
      panel("Events", events),
    ),
    update(pack, returned) {
      const now = JSON.stringify([
        pack?.connection,
        pack?.faults.map((fault) => [fault.kind, fault.level]),
      ]);
      if (returned || now !== outline || performance.now() - refreshed > 15000) {
        outline = now;
        refresh();
      }
    },
    close: history.close,
  };
}
