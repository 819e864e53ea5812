import { call, lastSession, packPath, signIn } from "../api.js";
import { element, fill } from "../dom.js";
import { badge } from "../words.js";
import { confirmed } from "./confirm.js";
import { ORDERS } from "./orders.js";
import { failed, notShown } from "./results.js";

/** How long a pack may take to show what the gateway has answered. */
const PATIENCE_MS = 6000;

let redraw = () => {};
// No update comes when the data goes stale, so a change of the class "stale" redraws the buttons.
new MutationObserver(() => redraw()).observe(document.body, { attributeFilter: ["class"] });

function connectHint(pack, commands) {
  const who = pack.strings ? "At least one string" : "This pack";
  return [
    element("b", `! ${who} stays open until it gets a connect.`),
    !commands && [
      " Give the command ",
      element("code", `connect ${pack.name}`),
      " on the gateway. With ",
      element("code", "commands = true"),
      " in bms.web.cfg this page can do it.",
    ],
  ].flat();
}

/** What an operator can do to a pack, and what came of the latest order. */
export function actions(name) {
  const hint = element("p.warning", { id: "needs-connect" });
  const outcome = element("p", { id: "outcome", role: "status" });
  const buttons = ORDERS.map((order) =>
    element(
      "button",
      // The second click of a double click may come after the answer to the first.
      { type: "button", id: order.id, onclick: (event) => event.detail > 1 || give(order) },
      order.label,
    ),
  );
  const node = element("div.actions", hint, element("p.buttons", buttons), outcome);
  const underWay = new Set();
  let pack = null;
  /** The latest order: {order} while it is sent, then also {result, answeredAt, seen}. */
  let latest = null;
  let connecting = null;

  const isStale = () => document.body.classList.contains("stale");
  const isPending = () => latest && !latest.seen;

  /** Opening is always safe, so neither old data nor another order stands in its way. */
  function isPossible(order) {
    if (order.id === "disconnect") {
      return isStale() || isPending() || order.possible(pack);
    }
    return !isStale() && !isPending() && order.possible(pack);
  }

  async function give(order) {
    if (!pack || underWay.has(order) || !isPossible(order)) {
      return;
    }
    underWay.add(order);
    try {
      if (await signIn()) {
        const choice = order.question ? await confirmed(order.question(pack)) : {};
        if (choice && pack && isPossible(order)) {
          await send(order, choice);
        } else if (choice) {
          tell(order, new Error("nothing was sent, since the pack or its data changed meanwhile"));
        }
      }
    } catch (error) {
      tell(order, new Error(`nothing was sent, since ${error.message}`));
    } finally {
      underWay.delete(order);
      draw();
    }
  }

  function tell(order, error) {
    latest = { order, result: failed(order, error), answeredAt: performance.now() };
  }

  async function send(order, choice) {
    const mine = (latest = { order });
    const post = () =>
      call(packPath(choice.string ?? name, order.path(choice)), { method: "POST" });
    const request = post();
    if (order.id === "connect") {
      connecting = request.catch(() => {}).then(() => (connecting = null));
    } else if (order.id === "disconnect") {
      // A connect that is still on its way could arrive later, and undo this.
      connecting?.then(post).catch((error) => tell(order, error));
    }
    draw();
    mine.result = await request.then(
      (reply) => order.result(reply, choice),
      (error) => order.refusal?.(error) ?? failed(order, error, pack?.strings && !choice.string),
    );
    mine.answeredAt = performance.now();
  }

  /** A result shows once the pack bears it out, and goes for good once the pack does not. */
  function outcomeNow() {
    const { order, result, answeredAt, seen } = latest;
    const text = result && (result.isPast || !isStale()) && result.text(pack);
    if (text) {
      latest.seen = true;
      return [badge(result.level), ` ${text}`];
    } else if (seen) {
      latest = null;
      return [];
    } else if (result && (isStale() || performance.now() - answeredAt > PATIENCE_MS)) {
      latest.result = result.otherwise ?? notShown(order);
      return outcomeNow();
    }
    return element("span.quiet", order.pending);
  }

  function draw() {
    node.hidden = !pack;
    if (!pack) {
      return;
    }
    const { commands } = lastSession();
    fill(outcome, latest && outcomeNow());
    fill(hint, pack.needs_connect && !isStale() && connectHint(pack, commands));
    ORDERS.forEach((order, index) => {
      buttons[index].hidden = !(commands || order.id === "reset") || order.fits?.(pack) === false;
      // Unlike `disabled`, this lets the button keep the focus.
      buttons[index].ariaDisabled = String(underWay.has(order) || !isPossible(order));
    });
  }

  return {
    node,
    update(now) {
      pack = now;
      redraw = draw;
      draw();
    },
  };
}
