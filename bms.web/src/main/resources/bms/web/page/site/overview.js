import { call } from "../api.js";
import { element, fill } from "../dom.js";
import { loader } from "../loader.js";
import { naturalOrder, packLink } from "../words.js";
import { attentionLine } from "./attention.js";
import { cards } from "./cards.js";
import { configured, groups } from "./roster.js";
import { packTable } from "./table.js";
import { totals } from "./totals.js";

const MOST_CARDS = 8;
const MOST_UNFOLDED = 6;
const RECORDED_MS = 15000;

function attentionPanel(site) {
  const [title, first, rest, more] = ["h2", "ul", "ul", "summary"].map((spec) => element(spec));
  const folded = element("details", more, rest);
  return {
    node: element("section.panel.attention.live", title, first, folded, site.loading),
    update() {
      const { items, system, isLive } = site;
      const calm = !isLive
        ? "Nothing needed attention at the last update"
        : system
          ? element("span.ok", "✓ Nothing needs attention")
          : "No pack needs attention";
      fill(title, items.length ? `Needs attention: ${items.length}` : calm);
      fill(first, items.slice(0, MOST_UNFOLDED).map(attentionLine));
      fill(rest, items.slice(MOST_UNFOLDED).map(attentionLine));
      fill(more, `${items.length - MOST_UNFOLDED} more`);
      folded.hidden = items.length <= MOST_UNFOLDED;
    },
  };
}

function withoutPacks({ system, isLive }) {
  return system && isLive && !configured(system).length
    ? "No pack is configured. A file bms.pack-NAME.cfg in the configuration makes one."
    : "No pack is running at the moment.";
}

export function overview(site) {
  const attention = attentionPanel(site);
  const sums = element("section.panel.totals.live", { "aria-label": "The whole site" });
  const few = element("div.cards.live");
  const many = packTable();
  const former = element("p.former");
  let recorded = [];
  const history = loader({
    load: () => (site.hasHistory() ? call("history") : { packs: [] }),
    show: ({ packs }) => (recorded = packs.toSorted(naturalOrder)),
    everyMs: RECORDED_MS,
  });
  let outline = "";

  function update(packs) {
    const large = packs.length > MOST_CARDS;
    const expected = site.system ? configured(site.system) : [];
    attention.update();
    sums.hidden = !packs.length;
    fill(sums, totals(packs, expected));
    many.node.hidden = !large;
    many.update(large ? groups(packs) : []);
    fill(few, !large && cards(groups(packs)), !packs.length && element("p", withoutPacks(site)));
    const links = recorded
      .filter((name) => !packs.some((pack) => pack.name === name))
      .map((name) => element("a", { href: packLink(name) }, name));
    fill(former, links.length > 0 && "Recorded, but not running:", links);
    const now = `${packs.length} ${site.hasHistory()}`;
    if (outline && now !== outline) {
      history.refresh();
    }
    outline = now;
  }

  return {
    title: "Overview",
    node: element(
      "div.stack",
      element("h1", "Overview"),
      attention.node,
      sums,
      few,
      many.node,
      former,
      history.node,
    ),
    update,
    close: history.close,
  };
}
