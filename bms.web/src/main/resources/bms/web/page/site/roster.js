import { naturalOrder } from "../words.js";

/**
 * Remembers the packs. One that leaves the stream stays, with its last values and `stopped` set,
 * until the gateway confirms that its configuration has gone too.
 */
export function roster() {
  const last = new Map();
  let running = new Map();
  const stopped = () => [...last.keys()].filter((name) => !running.has(name));
  const allStopped = () => last.size > 0 && running.size === 0;

  return {
    stopped,
    allStopped,

    /** Returns whether a pack came or went. */
    take(packs) {
      const changed = packs.length !== running.size || packs.some(({ name }) => !running.has(name));
      running = new Map(packs.map((pack) => [pack.name, pack]));
      const gone = stopped();
      // A bank may outlive its strings by a moment, and has lost their values by then.
      for (const pack of packs) {
        if (!last.has(pack.name) || !pack.strings?.some(({ name }) => gone.includes(name))) {
          last.set(pack.name, pack);
        }
      }
      return changed;
    },

    forget(names) {
      names.filter((name) => !running.has(name)).forEach((name) => last.delete(name));
    },

    /** Once all have stopped, the page as a whole is marked, and each keeps its last state. */
    packs: () =>
      [...last.values()]
        .map((pack) => running.get(pack.name) ?? { ...pack, stopped: !allStopped() })
        .sort((a, b) => naturalOrder(a.name, b.name)),
  };
}

/** The packs that are no bank's string, each with those of its strings that are known. */
export function groups(packs) {
  const free = new Map(packs.filter((pack) => !pack.strings).map((pack) => [pack.name, pack]));
  const stringsOf = (bank) =>
    packs.filter(
      (pack) => bank.strings.some(({ name }) => name === pack.name) && free.delete(pack.name),
    );
  return packs
    .map((pack) => ({ pack, strings: pack.strings ? stringsOf(pack) : [] }))
    .filter(({ pack }) => pack.strings || free.has(pack.name));
}

/** The packs that have a configuration, whether they run or not. */
export function configured(system) {
  const absent = system.devices.filter((device) => device.absent_pack);
  return [...system.packs, ...absent.map((device) => device.name)];
}
