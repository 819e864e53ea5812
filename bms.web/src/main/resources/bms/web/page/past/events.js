import { call, packPath } from "../api.js";
import { element, fill, panel } from "../dom.js";
import { loader } from "../loader.js";
import { change, LEVELS, query, wanted } from "./address.js";
import { eventList } from "./rows.js";
import { secondsOf } from "./time.js";

const PAGE = 20;

/**
 * The pages turned so far, each as {before, beyondRange}. They are kept with the browser's history
 * entry, so the way back from a black box ends on the same page, and a new range starts anew.
 */
function turned() {
  return history.state?.eventPages ?? [];
}

function filters() {
  const boxes = LEVELS.map((level) => element("input", { type: "checkbox", value: level }));
  const kinds = element("select", { onchange: () => change({ kind: kinds.value }) });
  const levels = element(
    "span.buttons",
    {
      role: "group",
      "aria-label": "Only these levels",
      onchange: () => change({ level: boxes.filter((box) => box.checked).map((box) => box.value) }),
    },
    "Only",
    boxes.map((box) => element("label", box, box.value)),
  );
  return {
    node: element("div.buttons.choices", levels, element("label", "Kind", kinds)),
    show(stored) {
      const { level, kind } = wanted();
      boxes.forEach((box) => (box.checked = level.includes(box.value)));
      fill(
        kinds,
        element("option", { value: "" }, "all"),
        [...new Set([...stored, kind])]
          .filter(Boolean)
          .sort()
          .map((each) => element("option", { value: each }, each)),
      );
      kinds.value = kind ?? "";
    },
  };
}

/** The events in the charts' range, a page at a time, and then those before it. */
export function eventPanel({ name, control, everyMs }) {
  const [choices, list] = [filters(), eventList(name)];
  const [scope, end] = [element("p.quiet.scope"), element("p.end")];
  const pager = (spec, label, pages) =>
    element(spec, { type: "button", onclick: () => turn(pages()) }, label);
  const newer = pager("button.newer", "‹ Newer", () => turned().length && turned().slice(0, -1));
  const older = pager("button.older", "Older ›", () => next && [...turned(), next]);
  let [kinds, next, asked] = [[], null, ""];

  function turn(eventPages) {
    if (eventPages) {
      history.replaceState({ ...history.state, eventPages }, "");
      follow();
      if (node.getBoundingClientRect().top < 0) {
        node.scrollIntoView();
      }
    }
  }

  // It asks for one more than a page, and for no start, to know whether and how the events go on.
  function question() {
    const { to, level, kind } = wanted();
    return query({ last: PAGE + 1, to_s: to, level, kind, before: turned().at(-1)?.before });
  }

  function show([events, stored]) {
    const { before, beyondRange } = turned().at(-1) ?? {};
    const inRange = (event) => beyondRange || secondsOf(event.time) >= control.range()[0];
    const page = events.filter(inRange).slice(-PAGE);
    const following = events.findLast((event) => !page.includes(event));
    const which = wanted().level.length || wanted().kind ? "such events" : "events";
    const leavesRange = following && !inRange(following);
    kinds = stored;
    next = following && {
      before: page[0]?.cursor ?? before,
      beyondRange: beyondRange || leavesRange,
    };
    list.show(page);
    list.node.style.minHeight = "";
    fill(
      end,
      !page.length && !beyondRange && `No ${which} in the charts’ range. `,
      page.length > 0 && leavesRange && "That is all in the charts’ range. ",
      !following && `No older ${which} are stored.`,
    );
    fill(older, leavesRange ? "Before this range ›" : "Older ›");
    showControls();
  }

  function showControls() {
    choices.show(kinds);
    // A button that is really disabled would lose the focus.
    newer.ariaDisabled = !turned().length;
    older.ariaDisabled = !next;
    fill(
      scope,
      turned().at(-1)?.beyondRange ? "Before the charts’ range" : "In the charts’ range",
      `, newest first${turned().length ? `, page ${turned().length + 1}` : ""}`,
    );
  }

  const outline = () => `${question()} ${wanted().last} ${turned().length}`;

  function follow() {
    if (outline() !== asked) {
      [asked, next] = [outline(), null];
      list.node.style.minHeight = `${list.node.clientHeight}px`;
      list.show([]);
      fill(end);
      showControls();
      events.refresh();
    }
  }

  const events = loader({
    load: () =>
      Promise.all([
        call(packPath(name, `events?${question()}`)),
        call(packPath(name, "event-kinds")),
      ]),
    show,
    everyMs,
  });
  const node = panel(
    "Events",
    choices.node,
    scope,
    events.node,
    list.node,
    end,
    element("div.buttons", newer, older),
  );

  node.classList.add("event-log");
  asked = outline();
  showControls();
  return { node, follow, refresh: events.refresh, close: events.close };
}
