import { call, packPath, signIn } from "../api.js";
import { element, fill } from "../dom.js";

function resetButton(name) {
  const outcome = element("span", { role: "status" });
  const onclick = async () => {
    try {
      if (await signIn()) {
        const { cleared } = await call(packPath(name, "reset"), { method: "POST" });
        fill(outcome, cleared.length ? `Cleared ${cleared.join(", ")}.` : "Nothing was latched.");
      }
    } catch (error) {
      fill(outcome, element("b.trip", `Not reset: ${error.message}`));
    }
  };
  return element(
    "p.buttons",
    element("button", { type: "button", id: "reset", onclick }, "Reset latched faults"),
    outcome,
  );
}

/** What an operator can do to a pack. */
export function actions(name) {
  return { node: resetButton(name), update() {} };
}
