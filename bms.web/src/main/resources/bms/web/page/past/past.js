import { call } from "../api.js";
import { element, fill } from "../dom.js";
import { loader } from "../loader.js";
import { conditionOf } from "../pack/follow.js";
import { boxPanel } from "./boxes.js";
import { eventPanel } from "./events.js";
import { historyPanel } from "./history.js";
import { rangeControl } from "./range.js";

const REFRESH_MS = 15000;

/** A pack's charts, events and black boxes. They follow the query of the address. */
export function pastPanel(name) {
  const node = element("div.stack.past");
  const unknown = element("p.quiet");
  const control = rangeControl(() => Boolean(pack));
  const page = location.hash.split("?")[0];
  let [pack, parts, outline] = [undefined, [], null];

  function start() {
    const shared = { name, control, everyMs: REFRESH_MS };
    const [events, boxes] = [eventPanel(shared), boxPanel(shared)];
    const charts = historyPanel({
      ...shared,
      pack: () => pack,
      onNewCalendar: events.refresh,
      lastTrip: boxes.lastTrip,
    });
    parts = [charts, events, boxes];
    recorded.close();
    node.replaceChildren(...parts.map((part) => part.node));
  }

  function follow() {
    if (location.hash.split("?")[0] === page) {
      parts.forEach((part) => part.follow());
    }
  }

  const recorded = loader({
    load: async () => Boolean(pack) || (await call("history")).packs.includes(name),
    show: (known) => (known ? start() : fill(unknown, "Nothing is recorded under this name.")),
    everyMs: REFRESH_MS,
  });

  node.append(recorded.node, unknown);
  // The time of an event leads to the charts, which may be out of sight.
  node.onclick = ({ target }) => target.closest(".when") && parts[0].node.scrollIntoView();
  addEventListener("popstate", follow);
  return {
    node,
    update(next, returned) {
      const now = conditionOf(next);
      pack = next;
      if (returned || now !== outline) {
        outline = now;
        [recorded, ...parts].forEach((part) => part.refresh());
      }
    },
    close() {
      removeEventListener("popstate", follow);
      [recorded, ...parts].forEach((part) => part.close());
    },
  };
}
