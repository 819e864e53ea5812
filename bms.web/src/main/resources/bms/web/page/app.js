// Picks the view for the address, and feeds it. A view is {title, node}, with update(packs) if it
// is live and close() if it has timers.
import { call, signIn } from "./api.js";
import { element } from "./dom.js";
import { loader } from "./loader.js";
import { blackBoxView } from "./past/blackbox.js";
import { packView } from "./pack/pack.js";
import { attention, headline } from "./site/attention.js";
import { feed } from "./site/feed.js";
import { overview } from "./site/overview.js";
import { configured, roster } from "./site/roster.js";
import { systemView } from "./site/system.js";

const SYSTEM_MS = 3000;
/** The answer costs the gateway a check of every file, so a large site is asked less often. */
const SYSTEM_MS_PER_PACK = 100;
const main = document.querySelector("main");
const lost = document.querySelector("#lost");
const link = document.querySelector("#link");

const known = roster();
/** What the overview and the System page share. `system` is null while it is not known. */
const site = {
  system: null,
  items: [],
  isLive: false,
  loading: null,
  hasHistory: () =>
    site.system?.devices.some(({ name, bundle }) => name === "history" && bundle) ?? false,
};
let view = null;
let path = [];
let hasData = false;
let trouble = "";
let signedOut = false;
let systemLoader = null;
let isAsking = false;

function notice(title, ...text) {
  return { title, node: element("div", element("h1", title), element("p", ...text)) };
}

function viewFor([page = "", name, ...rest]) {
  if (!hasData) {
    return notice("Waiting for the gateway", "This address opens as soon as data comes.");
  } else if (page === "pack" && name && !rest.length) {
    return packView(name);
  } else if (page === "box" && name && !rest.length) {
    return blackBoxView(name);
  } else if (["", "system"].includes(page) && !name) {
    return page ? systemView(site) : overview(site);
  }
  const home = element("a", { href: "#/" }, "Go to the overview");
  return notice("No such page", `Nothing is at “${location.hash}”. `, home);
}

function pathNow() {
  const parts = location.hash
    .split("?")[0]
    .replace(/^#\/?|\/$/g, "")
    .split("/");
  try {
    return parts.map(decodeURIComponent);
  } catch {
    return parts;
  }
}

function route() {
  view?.close?.();
  path = pathNow();
  view = viewFor(path);
  main.replaceChildren(view.node);
  for (const anchor of document.querySelectorAll("nav a")) {
    anchor.ariaCurrent = anchor.hash === `#/${path.join("/")}` ? "page" : null;
  }
}

function show() {
  const packs = known.packs();
  const outage = trouble || (known.allStopped() ? "No pack runs now. What you see is old." : "");
  const isOld = path[0] === "pack" && packs.some((pack) => pack.stopped && pack.name === path[1]);
  const banner = outage || (isOld ? "This pack has stopped. What you see is old." : "");
  const returned = !lost.hidden && !banner;
  site.isLive = !banner;
  site.items = attention(packs, site.system);
  document.body.classList.toggle("stale", Boolean(banner));
  link.textContent = banner ? "✕ not live" : hasData ? "● live" : "connecting";
  lost.hidden = !banner;
  if (lost.textContent !== banner) {
    lost.textContent = banner;
  }
  const news = outage ? "✕ not live" : headline(site.items);
  document.title = [news, view.title, "bms"].filter(Boolean).join(" · ");
  view.update?.(packs, returned);
}

/** Only a request that began after a pack had stopped can show that the pack was removed. */
async function loadSystem() {
  const gone = known.stopped();
  if (signedOut) {
    return { system: site.system, removed: [] };
  }
  isAsking = true;
  try {
    const system = await call("system");
    return { system, removed: gone.filter((name) => !configured(system).includes(name)) };
  } catch (error) {
    // Without a connection the whole page is marked as old. With one, this must not pass for live.
    site.system = site.isLive && !known.stopped().length ? null : site.system;
    throw error;
  } finally {
    isAsking = false;
  }
}

function take(packs) {
  const changed = known.take(packs) || trouble;
  [trouble, signedOut] = ["", false];
  if (!hasData) {
    hasData = true;
    systemLoader = loader({
      load: loadSystem,
      show({ system, removed }) {
        site.system = system;
        known.forget(removed);
        show();
      },
      everyMs: SYSTEM_MS + SYSTEM_MS_PER_PACK * packs.length,
    });
    site.loading = systemLoader.node;
    route();
  } else if ((changed || document.hidden) && !isAsking) {
    systemLoader.refresh();
  }
  show();
}

function lose(sentence, needsSignIn) {
  if (sentence !== trouble) {
    [trouble, signedOut] = [sentence, needsSignIn];
    show();
  }
}

window.onhashchange = () => {
  // The query belongs to the view.
  if (pathNow().join("/") !== path.join("/")) {
    route();
    show();
    main.focus();
    scrollTo(0, 0);
  }
};
route();
show();
const { connect } = feed({ take, lose });
if (!(await connect()) && (await signIn())) {
  connect();
}
