import { actions } from "../actions/actions.js";
import { element, fill, panel } from "../dom.js";
import { pastPanel } from "../past/past.js";
import { summary } from "../site/cards.js";
import { badge, packLink, simulated, stateOf } from "../words.js";
import { guards } from "./guards.js";
import { healthPanel } from "./health.js";
import { inverters } from "./inverters.js";
import { limits } from "./limits.js";
import { strings } from "./strings.js";

function bankLink(name, packs) {
  const bank = packs.find((each) => each.strings?.some((string) => string.name === name));
  return (
    bank &&
    element("p", "A string of the bank ", element("a", { href: packLink(bank.name) }, bank.name))
  );
}

/** The page of a pack or a bank: the present first, then its health, then its past. */
export function packView(name) {
  const title = element("h1.title.live");
  const figures = element("div.live");
  const bounds = element("div.live.limits");
  const orders = actions(name);
  const links = inverters(name);
  const cells = strings();
  const health = healthPanel(name);
  const past = pastPanel(name);
  const head = element("section.panel", figures, orders.node);
  const body = element(
    "div.stack",
    element("div.pair", head, element("div.stack", panel("Limits", bounds), links.node)),
    cells.node,
    health.node,
  );

  function update(packs, returned) {
    const pack = packs.find((each) => each.name === name);
    body.hidden = !pack;
    [links, cells, health].forEach((part) => part.update(pack, packs));
    past.update(pack, returned);
    if (!pack) {
      fill(title, `No pack called “${name}” is running`);
      return;
    }
    const state = stateOf(pack);
    fill(title, element("span", name), simulated(pack), badge(state));
    fill(figures, summary(pack), guards(pack), bankLink(name, packs));
    fill(bounds, limits(pack));
    orders.update(pack);
    head.className = `panel state-${state}`;
  }

  return {
    title: name,
    node: element("div", title, body, past.node),
    update,
    close: () => [links, cells, health, past].forEach((part) => part.close()),
  };
}
