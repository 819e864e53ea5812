import { call } from "../api.js";
import { element, facts, fill, panel } from "../dom.js";
import { badge, packLink, simulated } from "../words.js";

const REFRESH_MS = 3000;

function part(device) {
  const counters = Object.entries(device.counters).map(
    ([name, total]) => `${name.replaceAll("_", " ")}\u00a0${total}`,
  );
  return element(
    "li",
    element("h3.title", element("span", device.name), simulated(device), badge(device.status)),
    device.reason && element("p", element("b", device.reason)),
    element("p", device.description),
    element(
      "p.quiet",
      [device.bundle && `${device.bundle} ${device.version}`, ...counters]
        .filter(Boolean)
        .join(" · "),
    ),
  );
}

function packPart(pack) {
  return element(
    "li",
    element(
      "h3.title",
      element("a", { href: packLink(pack.name) }, pack.name),
      simulated(pack),
      badge(pack.state),
    ),
    element("p", `reads ${pack.device.name}`),
  );
}

/** Data flows from left to right: transports, drivers, packs, outlets. */
export function systemView() {
  const wiring = element("div.cards.live");
  const others = element("div.live");
  const bundles = element("div");
  let system = null;
  let asked = -REFRESH_MS;

  async function refresh() {
    asked = performance.now();
    try {
      system = await call("system");
      fill(
        bundles,
        facts(
          system.bundles.map((bundle) => [
            bundle.name,
            bundle.version + (bundle.active ? "" : ", stopped"),
          ]),
        ),
      );
    } catch (error) {
      system = null;
      fill(wiring, element("p.trip", `Nothing can be shown: ${error.message}.`));
    }
  }

  function show(packs) {
    const kinds = ["transport", "driver", "outlet"];
    const of = (kind) => system.devices.filter((device) => device.kind === kind).map(part);
    const column = (title, items) =>
      panel(title, items.length ? element("ul.parts", items) : "None");
    const rest = system.devices.filter((device) => !kinds.includes(device.kind));
    fill(
      wiring,
      column("Transports →", of("transport")),
      column("Drivers →", of("driver")),
      column("Packs →", packs.map(packPart)),
      column("Outlets", of("outlet")),
    );
    fill(others, rest.length > 0 && column("Not running", rest.map(part)));
  }

  return {
    title: "System",
    node: element(
      "div.stack",
      element("h1", "System"),
      others,
      wiring,
      element("details.panel", element("summary", "Bundles and versions"), bundles),
    ),
    async update(packs) {
      if (performance.now() - asked > REFRESH_MS) {
        await refresh();
      }
      if (system) {
        show(packs);
      }
    },
  };
}
