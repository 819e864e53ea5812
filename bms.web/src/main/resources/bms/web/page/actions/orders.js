// The orders that the page can give: when each is possible, what it asks first, and its route.
import { element } from "../dom.js";
import {
  disconnects,
  FINDINGS,
  isDisconnected,
  wasBalanced,
  wasConnected,
  wasDisconnected,
  wasPartlyReset,
  wasReset,
} from "./results.js";

const CELLS = String.raw`\s*[1-9]\d{0,3}(-[1-9]\d{0,3})?\s*(,\s*[1-9]\d{0,3}(-[1-9]\d{0,3})?\s*)*`;

const hasCells = (pack) => pack.cells_V.length > 0;
const isRead = (pack) => !["offline", "starting"].includes(pack.state);
const hasTrip = (pack) => pack.faults.some((fault) => fault.level === "trip");
const subject = (pack) =>
  pack.strings ? `Every string (${pack.strings.map((it) => it.name).join(", ")})` : "The pack";

function select(label, name, options) {
  const all = options.map(([value, text]) => element("option", { value }, text));
  return element("label", label, element("select", { name }, all));
}

function input(label, attributes) {
  return element("label", label, element("input", { required: "", ...attributes }));
}

const minutes = (value) =>
  input("Minutes, up to 1440", { name: "minutes", type: "number", min: 1, max: 1440, value });

const balancing = {
  fits: hasCells,
  noun: "balancing order",
  pending: "Sending the balancing order…",
  path: (choice) => `balance?cells=${choice.cells.replace(/\s/g, "")}&for_s=${choice.minutes * 60}`,
  result: (_, choice) => wasBalanced(choice),
};

export const ORDERS = [
  {
    id: "reset",
    label: "Reset latched faults",
    noun: "reset",
    pending: "Resetting…",
    possible: (pack) => pack.faults.some((it) => it.latched || FINDINGS.includes(it.kind)),
    path: () => "reset",
    result: wasReset,
    refusal: wasPartlyReset,
  },
  {
    id: "connect",
    label: "Connect…",
    noun: "connect",
    pending: "Connecting…",
    possible: (pack) =>
      pack.needs_connect ||
      pack.connection === "open" ||
      disconnects(pack) > 0 ||
      Boolean(pack.strings && hasTrip(pack)),
    question: (pack) => ({
      title: `Connect ${pack.name}?`,
      consequence:
        pack.connection === "none"
          ? `${subject(pack)} may charge and discharge again, as far as protection allows.`
          : `${subject(pack)} closes its outputs as far as protection allows. Its terminals become live, so make sure that nobody works on them.`,
      verb: "Connect",
    }),
    path: () => "connect",
    result: wasConnected,
  },
  {
    id: "disconnect",
    label: "Disconnect…",
    noun: "disconnect",
    pending: "Disconnecting…",
    possible: (pack) => !isDisconnected(pack),
    question: (pack) => ({
      title: `Disconnect ${pack.name}?`,
      consequence:
        pack.connection === "none"
          ? `${subject(pack)} withdraws its permissions to charge and discharge until a connect. It has no outputs, so its terminals stay live.`
          : `${subject(pack)} opens its outputs, and whatever it feeds loses that supply. It stays open until a connect, also over a restart.`,
      verb: "Disconnect",
    }),
    path: () => "disconnect",
    result: wasDisconnected,
  },
  {
    ...balancing,
    id: "balance",
    label: "Balance…",
    possible: isRead,
    question: (pack) => ({
      title: `Balance ${pack.name}?`,
      consequence:
        "These cells are bled for this long, in place of automatic balancing. They lose charge, and their resistors get warm.",
      fields: [
        pack.strings &&
          select(
            "String",
            "string",
            pack.strings.map(({ name }) => [name, name]),
          ),
        input("Cells, such as 3,7-9", { name: "cells", pattern: CELLS, autocomplete: "off" }),
        minutes(10),
      ],
      verb: "Bleed them",
    }),
  },
  {
    ...balancing,
    id: "stop-balancing",
    label: "Stop balancing…",
    possible: isRead,
    question: (pack) => ({
      title: `Stop balancing ${pack.name}?`,
      consequence: `${subject(pack)} stops bleeding the cells that were chosen by hand.`,
      fields: [
        select("Automatic balancing", "cells", [
          ["off", "pauses for this long"],
          ["auto", "follows the settings at once"],
        ]),
        minutes(60),
      ],
      verb: "Stop",
    }),
  },
];
