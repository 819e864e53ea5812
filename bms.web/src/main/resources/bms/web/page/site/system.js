import { element, facts, fill, panel } from "../dom.js";
import { badge, naturalOrder, packLink, simulated, stateOf } from "../words.js";
import { attentionLine, systemProblems } from "./attention.js";

function part(device) {
  const counters = Object.entries(device.counters).map(([name, total]) =>
    `${name}_${total}`.replaceAll("_", "\u00a0"),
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
        .join("\u00a0· "),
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
      badge(stateOf(pack)),
    ),
    element(
      "p",
      pack.strings
        ? `joins ${pack.strings.map(({ name }) => name).join(", ")}`
        : `reads ${pack.device.name}`,
    ),
  );
}

/** Data flows from left to right: transports, drivers, packs, outlets. */
export function systemView(site) {
  const problems = element("div.live");
  const wiring = element("div.cards.live");
  const bundles = element("div.live");

  function update(packs) {
    const { system } = site;
    const column = (title, items) =>
      panel(title, items.length ? element("ul.parts", items) : system ? "None" : "Not known");
    const of = (kind) =>
      (system?.devices ?? [])
        .filter((device) => device.kind === kind)
        .sort((a, b) => naturalOrder(a.name, b.name))
        .map(part);
    const isOutdated = ({ absent_pack, name }) =>
      absent_pack && packs.some((pack) => pack.name === name && !pack.stopped);
    const lines = (
      system
        ? systemProblems(
            system,
            system.devices.filter((device) => !isOutdated(device)),
          )
        : []
    ).map((item) => attentionLine({ ...item, href: null }));
    fill(
      problems,
      lines.length > 0 &&
        element("section.panel.attention", element("h2", "Needs attention"), element("ul", lines)),
    );
    fill(
      wiring,
      column("Transports →", of("transport")),
      column("Drivers →", of("driver")),
      column("Packs →", packs.map(packPart)),
      column("Outlets", of("outlet")),
    );
    fill(
      bundles,
      facts(
        (system?.bundles ?? []).map(({ name, version, active, idle }) => [
          name,
          version + (active ? "" : idle ? ", idle" : ", stopped"),
        ]),
      ),
    );
  }

  return {
    title: "System",
    node: element(
      "div.stack",
      element("h1", "System"),
      site.loading,
      problems,
      wiring,
      element("details.panel", element("summary", "Bundles and versions"), bundles),
    ),
    update,
  };
}
