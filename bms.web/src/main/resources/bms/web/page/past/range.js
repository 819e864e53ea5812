import { element } from "../dom.js";
import { change, LONGEST_S, SHORTEST_S, wanted } from "./address.js";
import { zoomButtons } from "./charts.js";
import { DAY_S } from "./time.js";

const SPANS = [
  ["10 min", 600],
  ["1 h", 3600],
  ["1 day", DAY_S],
  ["1 week", 7 * DAY_S],
  ["1 month", 31 * DAY_S],
  ["1 year", 366 * DAY_S],
];

/** The time that the address asks for, and the buttons that change it. */
export function rangeControl(isRunning) {
  let aheadSeconds = 0;
  const now = () => Math.floor(Date.now() / 1000 + aheadSeconds);

  function range() {
    const { to, last } = wanted();
    return [(to ?? now()) - last, to ?? now()];
  }

  /** A range that reaches the present goes on with it. */
  function zoom(from, to) {
    change({
      last: Math.min(LONGEST_S, Math.max(SHORTEST_S, Math.round(to - from))),
      to: to >= now() && range()[1] <= now() ? null : Math.max(0, Math.round(to)),
    });
  }

  // A pack that no longer runs has no present to return to.
  const choose = (last) => change(isRunning() ? { last, to: null } : { last });
  const spans = SPANS.map(([label, last]) =>
    element("button", { type: "button", value: last, onclick: () => choose(last) }, label),
  );
  return {
    node: element("div.buttons.range", spans, zoomButtons(range, zoom)),
    range,
    zoom,
    showChoice() {
      const { to, last } = wanted();
      for (const button of spans) {
        button.ariaPressed = Number(button.value) === last && (to === null || !isRunning());
      }
    },
    /** The gateway's calendar counts. Returns whether it differs from what was assumed. */
    setNow(seconds) {
      const differs = Math.abs(seconds - now()) > 2;
      aheadSeconds = seconds + 0.5 - Date.now() / 1000;
      return differs;
    },
  };
}
