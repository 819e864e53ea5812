import { element, fill } from "../dom.js";
import { moment } from "../words.js";
import { arrange, eventList } from "./rows.js";
import { secondsOf } from "./time.js";

const BUTTON_PX = 30;

const isTrip = (event) => event.level === "trip";

/** The lines that the charts draw for these events. A trip is drawn last, and so on top. */
export function markLines(events) {
  return events
    .toSorted((one, other) => isTrip(one) - isTrip(other))
    .map((event) => ({ time: secondsOf(event.time), tone: isTrip(event) ? "trip" : "quiet" }));
}

function grouped(events, withinSeconds) {
  const groups = [];
  for (const event of events) {
    const time = secondsOf(event.time);
    if (time - groups.at(-1)?.time < withinSeconds) {
      groups.at(-1).events.push(event);
    } else {
      groups.push({ time, events: [event] });
    }
  }
  return groups;
}

function describe(events) {
  const kinds = [...new Set(events.map((event) => event.kind))].join(", ");
  return `${events.length > 1 ? `${events.length} events from ` : ""}${moment(events[0].time)}: ${kinds}`;
}

/** A button over the charts for each mark, or for marks too close to tell apart. It lists them. */
export function markRow(name) {
  const row = element("div.marks", { role: "group", "aria-label": "Trips and changed settings" });
  const list = eventList(name);
  const observer = new ResizeObserver(() => requestAnimationFrame(draw));
  let [events, range, open] = [[], [0, 1], null];

  function button({ time, events: own }) {
    const made =
      [...row.children].find((each) => Number(each.value) === time) ??
      element("button", { type: "button", value: time });
    made.className = own.some(isTrip) ? "trip" : "";
    made.title = made.ariaLabel = describe(own);
    made.ariaExpanded = time === open;
    made.style.left = `${(100 * (time - range[0])) / (range[1] - range[0])}%`;
    made.onclick = () => {
      open = time === open ? null : time;
      draw();
    };
    fill(made, own.some(isTrip) && "✕", !own.every(isTrip) && "◆");
    return made;
  }

  function draw() {
    const groups = grouped(events, ((range[1] - range[0]) * BUTTON_PX) / (row.clientWidth || 1));
    arrange(row, groups.map(button));
    list.show(groups.find((group) => group.time === open)?.events ?? []);
  }

  observer.observe(row);
  return {
    node: element("div.mark-row", row, list.node),
    show(marked, shownRange) {
      [events, range] = [marked, shownRange];
      draw();
    },
    close: () => observer.disconnect(),
  };
}
