import { call } from "../api.js";
import { element, fill, panel } from "../dom.js";
import { loader } from "../loader.js";
import { moment } from "../words.js";
import { query } from "./address.js";
import { eventList } from "./rows.js";

const FEW = 5;

/** All black boxes of a pack, whatever the range, and a line that leads to the last. */
export function boxPanel({ name, everyMs }) {
  const [lastTrip, none, list] = [element("p.last-trip"), element("p.quiet"), eventList(name)];
  const more = element("button", { type: "button", hidden: "" });
  let [boxes, all] = [null, false];

  function draw() {
    const last = boxes.at(-1);
    list.show(all ? boxes : boxes.slice(-FEW));
    more.hidden = boxes.length <= FEW;
    fill(more, all ? `Show the newest ${FEW}` : `Show all ${boxes.length}`);
    fill(none, !last && "None is stored.");
    fill(
      lastTrip,
      last && [
        "Last trip: ",
        element("a", { href: `#/box/${last.black_box}` }, `${last.kind}, ${moment(last.time)}`),
      ],
    );
  }

  const trips = loader({
    load: () => call(`blackboxes?${query({ pack: name })}`),
    show(loaded) {
      boxes = loaded.toSorted((one, other) => one.black_box - other.black_box);
      draw();
    },
    everyMs,
  });
  const node = panel("Black boxes", trips.node, none, list.node, more);

  more.onclick = () => {
    all = !all;
    draw();
  };
  node.classList.add("boxes");
  return {
    node,
    lastTrip,
    follow: () => boxes && draw(),
    refresh: trips.refresh,
    close: trips.close,
  };
}
