export const SHORTEST_S = 10;
export const LONGEST_S = 5 * 366 * 86400;
export const MOST_CELLS = 8;
export const LEVELS = ["trip", "warning", "info"];
const USUAL_S = 600;
const LATEST_S = Date.UTC(2900, 0) / 1000;

function whole(text, least, most) {
  return /^\d+$/.test(text) && text >= least && text <= most ? Number(text) : null;
}

/** What the query of the page's address asks for. A value that makes no sense counts as absent. */
export function wanted() {
  const query = new URLSearchParams(location.hash.split("?")[1]);
  const list = (key) => [...new Set(query.get(key)?.split(","))];
  const kind = query.get("kind") ?? "";
  return {
    last: whole(query.get("last"), SHORTEST_S, LONGEST_S) ?? USUAL_S,
    to: whole(query.get("to"), 0, LATEST_S),
    cells: [...new Set(list("cells").map((cell) => whole(cell, 1, 9999)))]
      .filter(Boolean)
      .slice(0, MOST_CELLS),
    limits: query.get("limits") === "off" ? "off" : null,
    level: LEVELS.filter((level) => list("level").includes(level)),
    kind: /^[\w.-]{1,64}$/.test(kind) ? kind : null,
  };
}

export function addressWith(changes) {
  const query = Object.entries({ ...wanted(), ...changes })
    .filter(([, value]) => `${value ?? ""}`)
    .map(([key, value]) => `${key}=${value}`);
  return `${location.hash.split("?")[0]}?${query.join("&")}`;
}

/** Goes to the changed address, and tells the page before the next click can come. */
export function change(changes) {
  const address = addressWith(changes);
  if (address !== addressWith({})) {
    history.pushState(null, "", address);
    dispatchEvent(new PopStateEvent("popstate"));
  }
}

/** The query of a call to the API, without what is absent. */
export function query(parameters) {
  return new URLSearchParams(Object.entries(parameters).filter(([, value]) => `${value ?? ""}`));
}
