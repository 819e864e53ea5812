import { element } from "../dom.js";
import { badge } from "../words.js";

const OBJECTIONS = { trip: "tripped", warning: "warns", info: "has a notice" };

function state(pack, guard) {
  const fault = pack.faults.find(({ kind }) => kind === guard);
  if (fault) {
    return badge(fault.latched ? "tripped, latched" : OBJECTIONS[fault.level], fault.level);
  }
  // No guard is asked while the cycle or its driver hangs.
  return pack.device.status === "failed" ? badge("not known", "warning") : badge("sound", "ok");
}

/** Each guard with its state. What it objects to stands among the faults. */
export function guards(pack) {
  return (
    pack.guards.length > 0 &&
    element(
      "div.guards",
      element("span.quiet", "Guards"),
      element(
        "ul",
        pack.guards.map((guard) => element("li", `${guard} `, state(pack, guard))),
      ),
    )
  );
}
