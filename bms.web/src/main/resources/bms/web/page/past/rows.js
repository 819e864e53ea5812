import { element } from "../dom.js";
import { badge, moment } from "../words.js";
import { addressWith } from "./address.js";
import { secondsOf } from "./time.js";

const AROUND_S = 600;

/** Events, newest first. A time leads to the charts around it, and a trip to its black box. */
function eventRows(events, name) {
  const around = (event) =>
    addressWith({ last: AROUND_S, to: Math.round(secondsOf(event.time)) + AROUND_S / 2 });
  const row = (event) =>
    element(
      "li",
      element(
        "a.when",
        { href: around(event), title: "Chart the time around it" },
        element("time", { datetime: event.time }, moment(event.time)),
      ),
      badge(event.level),
      element(
        "span",
        event.pack !== name && `${event.pack}: `,
        element("b", event.kind),
        `: ${event.message} `,
        event.black_box !== null &&
          element("a.box", { href: `#/box/${event.black_box}` }, `Black box ${event.black_box}`),
      ),
    );
  return events.toReversed().map(row);
}

/** A list of such rows. The focus stays with its event while newer ones push it down. */
export function eventList(name) {
  const node = element("ul.events");
  return {
    node,
    show(events) {
      const old = [...node.children];
      const rows = eventRows(events, name).map((row) => {
        const index = old.findIndex((each) => each.isEqualNode(row));
        return index < 0 ? row : old.splice(index, 1)[0];
      });
      arrange(node, rows);
    },
  };
}

/** Makes these the children, without moving those that are in place: that would take their focus. */
export function arrange(parent, children) {
  [...parent.children].filter((old) => !children.includes(old)).forEach((old) => old.remove());
  children.forEach((child, index) => {
    if (parent.children[index] !== child) {
      parent.insertBefore(child, parent.children[index] ?? null);
    }
  });
}
