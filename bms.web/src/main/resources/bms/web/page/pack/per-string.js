/**
 * Keeps one part in `list` for each string of a bank, or a single one for any other pack.
 * `make(name, inBank)` gives a part, as {node, update(pack), close()}. A part whose string does not
 * run is updated with undefined.
 */
export function perString(list, make) {
  let parts = [];
  let outline = "";

  const close = () => parts.forEach(([, part]) => part.close());

  function update(pack, packs) {
    const names = (pack ? (pack.strings ?? [pack]) : []).map(({ name }) => name);
    if (JSON.stringify(names) !== outline) {
      outline = JSON.stringify(names);
      close();
      parts = names.map((name) => [name, make(name, Boolean(pack.strings))]);
      list.replaceChildren(...parts.map(([, part]) => part.node));
    }
    parts.forEach(([name, part]) => part.update(packs.find((each) => each.name === name)));
  }
  return { update, close };
}
