// Picks the view for the address, and feeds it from the stream. A view is {title, node}, with
// update(packs) if it is live and close() if it has timers.
import { session, signIn } from "./api.js";
import { blackBoxView } from "./past/blackbox.js";
import { overview } from "./site/overview.js";
import { packView } from "./pack.js";
import { systemView } from "./site/system.js";

const SILENCE_MS = 3000;
const main = document.querySelector("main");
const lost = document.querySelector("#lost");
const link = document.querySelector("#link");

let view = null;
let packs = null;
let stream = null;
let heard = performance.now();
let heardAt = null;
let tried = 0;
let signedOut = false;

function viewFor([page, name]) {
  if (page === "pack" && name) {
    return packView(name);
  } else if (page === "box" && name) {
    return blackBoxView(name);
  }
  return page === "system" ? systemView() : overview();
}

function route() {
  view?.close?.();
  view = viewFor(location.hash.split("?")[0].split("/").slice(1));
  document.title = `${view.title} · bms`;
  main.replaceChildren(view.node);
  for (const anchor of document.querySelectorAll("nav a")) {
    anchor.ariaCurrent = anchor.hash === (location.hash || "#/") ? "page" : null;
  }
  if (packs) {
    view.update?.(packs);
  }
}

function showLink(trouble) {
  document.body.classList.toggle("stale", Boolean(trouble));
  link.textContent = trouble ? "✕ not live" : "● live";
  lost.hidden = !trouble;
  if (lost.textContent !== trouble) {
    lost.textContent = trouble;
  }
}

async function connect() {
  tried = performance.now();
  stream?.close();
  try {
    signedOut = !(await session()).may_read;
    if (signedOut) {
      showLink("Sign in to see the packs.");
      return false;
    }
  } catch {
    signedOut = false;
    return true;
  }
  stream?.close();
  stream = new EventSource("api/live");
  stream.onmessage = (message) => {
    [packs, heard, heardAt] = [JSON.parse(message.data), performance.now(), new Date()];
    const returned = !lost.hidden;
    showLink("");
    if (!view) {
      route();
    }
    view.update?.(packs, returned);
  };
  return true;
}

/** The monotonic clock may stand still while the computer sleeps, and the calendar may be set. */
function isSilent() {
  return Math.max(performance.now() - heard, heardAt ? Date.now() - heardAt : 0) > SILENCE_MS;
}

function watch() {
  // A browser has six connections to a host, so tabs that nobody sees give theirs back.
  if (document.hidden) {
    stream?.close();
  } else if (isSilent()) {
    if (!signedOut) {
      showLink(
        heardAt
          ? `No data since ${heardAt.toLocaleTimeString()}. What you see is old.`
          : "No data from the gateway.",
      );
    }
    if (performance.now() - tried > SILENCE_MS) {
      connect();
    }
  }
}

window.onhashchange = () => {
  if (packs) {
    route();
    main.focus();
    scrollTo(0, 0);
  }
};
document.onvisibilitychange = watch;
setInterval(watch, 500);
if (!(await connect()) && (await signIn())) {
  connect();
}
