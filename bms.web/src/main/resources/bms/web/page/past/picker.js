import { element, fill } from "../dom.js";
import { change, MOST_CELLS, wanted } from "./address.js";

/** The history numbers a bank's cells on through its strings; a user counts within each. */
export function cellsOf(pack, recordedCount) {
  const strings = pack?.strings?.length
    ? pack.strings
    : [{ cells: Math.max(recordedCount, pack?.cells_V.length ?? 0) }];
  return strings
    .flatMap(({ name: string, cells }) =>
      Array.from({ length: cells }, (_, index) => ({
        string,
        label: index + 1,
        name: `${string ? `string ${string}, ` : ""}cell ${index + 1}`,
      })),
    )
    .map((cell, index) => ({ ...cell, number: index + 1 }));
}

/** Lets the user pick the cells to compare. */
export function cellPicker() {
  const [summary, groups] = [element("summary"), element("div")];
  const clear = element("button", { type: "button", onclick: () => change({ cells: [] }) }, "None");
  const node = element("details.picker", summary, groups, clear);
  const inputs = () => [...groups.querySelectorAll("input")];
  const option = ({ number, label, name }) =>
    element(
      "label",
      element("input", { type: "checkbox", value: number, "aria-label": name }),
      label,
    );

  groups.onchange = ({ target }) => {
    const known = wanted().cells.filter((cell) => cell <= inputs().length);
    const number = Number(target.value);
    change({ cells: target.checked ? [...known, number] : known.filter((one) => one !== number) });
  };
  return {
    node,
    show(cells) {
      const picked = wanted().cells.filter((cell) => cell <= cells.length);
      node.hidden = cells.length < 2;
      fill(summary, `Compare cells: ${picked.length} of at most ${MOST_CELLS} picked`);
      fill(
        groups,
        [...new Set(cells.map((cell) => cell.string))].map((string) =>
          element(
            "fieldset",
            element("legend.quiet", string ? `String ${string}` : "Cells"),
            cells.filter((cell) => cell.string === string).map(option),
          ),
        ),
      );
      for (const input of inputs()) {
        input.checked = picked.includes(Number(input.value));
        input.onclick = () => !input.checked || picked.length < MOST_CELLS;
      }
    },
  };
}
