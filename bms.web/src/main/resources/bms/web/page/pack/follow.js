import { call, packPath } from "../api.js";
import { element } from "../dom.js";
import { loader } from "../loader.js";

/** A text that changes with a pack's connection and faults. The pack may be undefined. */
export function conditionOf(pack) {
  return JSON.stringify([pack?.connection, pack?.faults.map((fault) => [fault.kind, fault.level])]);
}

/**
 * Keeps one of a pack's routes loaded while the pack runs, and loads it anew when its faults or its
 * connection change. `node` tells of a failure, and greys each `.loaded` that follows it.
 */
export function follow(name, route, everyMs, show) {
  const node = element("div.following");
  let running = null;
  let outline = "";

  function close() {
    running?.close();
    running = null;
    node.replaceChildren();
  }

  function update(pack) {
    const now = conditionOf(pack);
    if (!pack || pack.stopped) {
      close();
    } else if (!running) {
      running = loader({ load: () => call(packPath(name, route)), show, everyMs });
      node.append(running.node);
    } else if (now !== outline) {
      running.refresh();
    }
    outline = now;
  }
  return { node, update, close };
}
