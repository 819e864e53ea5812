import { element } from "./dom.js";

const RETRY_MS = 3000;
/** A quick answer should not make the line flash. */
const PATIENCE_MS = 400;

/**
 * Gives `show` what `load` resolves to: at once, at each `refresh()`, and every `everyMs` if that is
 * set. A failure is tried again, and a newer request supersedes an older one. `node` is the line
 * that tells of waiting or failure.
 */
export function loader({ load, show, everyMs }) {
  const node = element("p.loading", { role: "status" });
  let newest = 0;
  let timer = null;
  let closed = false;

  function say(text, failed = false) {
    node.classList.toggle("trip", failed);
    if (node.textContent !== text) {
      node.textContent = text;
    }
  }

  function repeatIn(delayMs) {
    clearTimeout(timer);
    if (delayMs) {
      timer = setTimeout(() => (document.hidden ? repeatIn(delayMs) : request()), delayMs);
    }
  }

  async function request() {
    const mine = ++newest;
    try {
      // The caller may use its loader in `load`, so that must not run before it has one.
      const loaded = await Promise.resolve().then(load);
      if (mine === newest) {
        repeatIn(everyMs);
        say("");
        show(loaded);
      }
    } catch (error) {
      if (mine === newest) {
        say(`✕ Could not load this: ${error.message.replace(/\.$/, "")}. Trying again.`, true);
        repeatIn(RETRY_MS);
      }
    }
  }

  async function refresh() {
    if (!closed) {
      clearTimeout(timer);
      timer = setTimeout(() => node.textContent || say("Loading…"), PATIENCE_MS);
      await request();
    }
  }

  refresh();
  return {
    node,
    refresh,
    close() {
      closed = true;
      newest++;
      clearTimeout(timer);
    },
  };
}
