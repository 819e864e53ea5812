// What needs attention, as items {name, word, level, text, href}.
import { element } from "../dom.js";
import { badge, naturalOrder, packLink } from "../words.js";

const URGENCY = ["fault", "offline", "stopped"];
const CALM = ["ok", "starting", "asleep"];

const isHistory = ({ kind, name }) =>
  kind === "outlet" ? name === "history" : kind === "configuration" && name === "bms.history";

const rank = ({ word, level }) =>
  URGENCY.includes(word) ? URGENCY.indexOf(word) : URGENCY.length + Number(level !== "trip");
const byUrgency = (a, b) => rank(a) - rank(b) || naturalOrder(a.name, b.name);

function ofPack(pack, packs) {
  const item = (word, level, text) => [
    { name: pack.name, word, level, text, href: packLink(pack.name) },
  ];
  if (pack.stopped) {
    return item("stopped", "trip", "It no longer runs. Its last values are shown.");
  }
  const ofStrings = packs
    .filter((each) => pack.strings?.some(({ name }) => name === each.name))
    .flatMap((string) => string.faults);
  const own = pack.faults.filter(
    ({ message }) => !ofStrings.some((fault) => message.includes(fault.message)),
  );
  const more = own.length > 1 ? ` (and ${own.length - 1} more)` : "";
  const cause = own.length ? `${own[0].kind}: ${own[0].message}${more}` : "";
  if (pack.state === "fault" || pack.state === "offline") {
    return item(pack.state, "trip", cause || pack.device.reason || "See its strings.");
  } else if (pack.needs_connect && !pack.strings) {
    return item("needs connect", "warning", cause || "Its outputs stay open until then.");
  }
  return pack.state === "warning" && cause ? item("warning", "warning", cause) : [];
}

function ofDevice(device) {
  const { kind, name, status, reason, description } = device;
  const item = (word, level, text) => [{ name, word, level, text, href: "#/system" }];
  if (kind === "configuration" && description) {
    return item("edit refused", "warning", `It runs on its last good settings. ${reason}`);
  } else if (isHistory(device) && reason && ["ok", "stopped", "failed"].includes(status)) {
    const level = status === "failed" ? "trip" : "warning";
    return item("not recording", level, `No values, events or black boxes are kept: ${reason}`);
  }
  return CALM.includes(status)
    ? []
    : item(status, status === "degraded" ? "warning" : "trip", reason);
}

/** What is wrong with these parts of the gateway, and a history that it lacks. */
export function systemProblems(system, devices) {
  const reason = "the bundle bms.history is not installed, or has not started";
  const absent = { kind: "outlet", name: "history", status: "stopped", reason };
  const all = [...devices, ...(system.devices.some(isHistory) ? [] : [absent])];
  return all.flatMap(ofDevice).sort(byUrgency);
}

/** The most urgent first. A part that a listed pack speaks for is left out. */
export function attention(packs, system) {
  const items = packs.flatMap((pack) => ofPack(pack, packs));
  const listed = packs.filter((pack) => items.some(({ name }) => name === pack.name));
  const isTold = ({ kind, name, absent_pack }) =>
    absent_pack
      ? packs.some((pack) => pack.name === name)
      : listed.some((pack) =>
          kind === "driver"
            ? pack.device.name === name && pack.device.status !== "ok"
            : ["gauge", "line"].includes(kind) && pack.name === name,
        );
  if (system) {
    const untold = system.devices.filter((device) => !isTold(device));
    items.push(...systemProblems(system, untold));
  }
  return items.sort(byUrgency);
}

/** A few words for the tab's title. */
export function headline([first, ...rest]) {
  const more = rest.length ? ` +${rest.length}` : "";
  return first && `${first.level === "trip" ? "✕" : "!"} ${first.name}: ${first.word}${more}`;
}

export function attentionLine({ name, word, level, text, href }) {
  return element(
    "li",
    element(href ? "a" : "b", href ? { href } : {}, name),
    badge(word, level),
    element("span", text),
  );
}
