// What came of an order. A result is {level, text(pack)}, and has no text while it is not true of
// the pack. One that `isPast` needs no live data; `otherwise` replaces one that never comes true.

/** An order that was obeyed in part changes the pack for about this long. */
const SETTLING_MS = 1500;
const REFUSAL_MS = 15000;

/** A reset can end these, though they are no latches. */
export const FINDINGS = ["current-while-open", "current-implausible", "open-wire"];

const latchesOf = (pack) => pack.faults.filter((fault) => fault.latched);
const clockTime = (time = Date.now()) => new Date(time).toLocaleTimeString();

/** A bank has that fault once for each such string. */
export function disconnects(pack) {
  return pack.faults.filter((fault) => fault.kind === "disconnected").length;
}

export function isDisconnected(pack) {
  return (
    disconnects(pack) === (pack.strings?.length ?? 1) && ["open", "none"].includes(pack.connection)
  );
}

function trips(pack) {
  return pack.faults
    .filter((fault) => fault.level === "trip")
    .map((fault) => fault.kind + fault.resettable)
    .sort()
    .join();
}

const outputs = (pack) => `${pack.connection} ${disconnects(pack)}`;
const everything = (pack) => `${trips(pack)} ${outputs(pack)} ${pack.balancing}`;

/** A result with its time of day. It disappears once `aspect(pack)` has changed. */
function note(level, words, aspect, lifeMs = Infinity) {
  const [born, text] = [performance.now(), `At ${clockTime()}: ${words}`];
  let then = null;
  return {
    level,
    isPast: true,
    text(pack) {
      const age = performance.now() - born;
      if (then === null || age < SETTLING_MS) {
        then = aspect(pack);
        return text;
      }
      return age < lifeMs && aspect(pack) === then && text;
    },
  };
}

/** A disconnect that fails may hold all the same, which only the gateway's own words can tell. */
export function failed(order, error, toStrings) {
  const { noun } = order;
  if (error.unanswered) {
    const words = `no answer came to the ${noun}, so its outcome is unknown. It may still take effect.`;
    return note("warning", words, everything);
  }
  const others = toStrings && error.status === 409 ? " Any string that is not named took it." : "";
  return order.id === "disconnect"
    ? note("failed", `the disconnect is not confirmed: ${error.message}.${others}`, outputs)
    : note("failed", `the ${noun} failed: ${error.message}.${others}`, trips, REFUSAL_MS);
}

export function notShown(order) {
  const words = `the gateway answered the ${order.noun}, but its effect has not been seen.`;
  return note("warning", words, everything, REFUSAL_MS);
}

/** The kinds under this name of a reset's reply, in a bank with their strings. */
function kinds(reply, which) {
  const named = reply.strings.flatMap((string) =>
    string[which].map((kind) => `${kind} on string ${string.name}`),
  );
  return (reply.strings.length ? named : reply[which]).join(", ");
}

export function wasReset(reply) {
  const words = reply.cleared.length ? `Cleared ${kinds(reply, "cleared")}.` : "No latch is left.";
  const isBack = (fault) =>
    fault.latched || (FINDINGS.includes(fault.kind) && reply.cleared.includes(fault.kind));
  return { level: "ok", text: (pack) => !pack.faults.some(isBack) && words };
}

/** For the refusal of a reset, if that tells what was cleared. */
export function wasPartlyReset({ reply }) {
  if (!reply?.remaining) {
    return null;
  }
  const level = reply.cleared.length ? "warning" : "failed";
  const words = [
    reply.cleared.length ? `Reset in part. Cleared ${kinds(reply, "cleared")}.` : "Not reset.",
    reply.remaining.length ? `Still latched: ${kinds(reply, "remaining")}.` : `${reply.error}.`,
  ].join(" ");
  const otherwise = note(
    level,
    reply.remaining.length ? `${words} ${reply.error}.` : words,
    trips,
    REFUSAL_MS,
  );
  const stillHolds = (pack) => {
    const held = latchesOf(pack).map((fault) => !fault.resettable && fault.kind);
    return held.sort().join() === [...reply.remaining].sort().join();
  };
  const why = "Its cause lasts, or cannot be seen to be over.";
  return reply.remaining.length
    ? { level, otherwise, text: (pack) => stillHolds(pack) && `${words} ${why}` }
    : otherwise;
}

export function wasConnected() {
  let hasClosed = false;
  return {
    level: "ok",
    text(pack) {
      if (pack.needs_connect || disconnects(pack) || pack.connection === "open") {
        return false;
      } else if (pack.connection === "none") {
        return "The disconnect has ended.";
      } else if (pack.connection !== "closed") {
        return !hasClosed && `The order is taken; the outputs are ${pack.connection}.`;
      }
      hasClosed = true;
      return pack.strings ? "Connected. Each string joins as soon as it may." : "Connected.";
    },
  };
}

export function wasDisconnected() {
  return { level: "ok", text: (pack) => isDisconnected(pack) && "Disconnected." };
}

/** The cells that are bled. A bank counts on through its strings, and this counts within one. */
function bled(pack, string) {
  if (!string) {
    return pack.balancing;
  }
  let below = 0;
  for (const { name, cells } of pack.strings ?? []) {
    if (name === string) {
      return pack.balancing.map((cell) => cell - below).filter((cell) => cell > 0 && cell <= cells);
    }
    below += cells;
  }
  return [];
}

export function wasBalanced({ string, cells, minutes }) {
  if (cells === "auto") {
    return note("ok", "balancing went back to the settings.", trips, REFUSAL_MS);
  }
  const end = Date.now() + minutes * 60000;
  const runs = cells === "off" ? [] : cells.split(",").map((run) => run.split("-").map(Number));
  const wanted = new Set(
    runs.flatMap(([first, last = first]) =>
      Array.from({ length: last - first + 1 }, (_, index) => first + index),
    ),
  );
  const which = `${wanted.size === 1 ? "cell" : "cells"} ${cells}${string ? ` of string ${string}` : ""}`;
  const words = `${wanted.size ? `Bleeding ${which}` : "No cell is bled"} until ${clockTime(end)}.`;
  return {
    level: "ok",
    text(pack) {
      const now = bled(pack, string);
      const same = now.length === wanted.size && now.every((cell) => wanted.has(cell));
      return same && Date.now() < end && words;
    },
  };
}
