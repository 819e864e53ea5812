package bms.views.trail;

import bms.api.FailureException;
import bms.api.Named;
import bms.api.bench.PackFactory;
import bms.api.config.Settings;
import bms.api.pack.Pack;
import bms.views.trail.TrailState.Notice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Makes events of what happens to the gateway as a whole. They go out as the packs' own, so that
 * every outlet has them. One thread at a time uses it.
 */
final class AuditTrail {
  static final String STOP = "gateway-stop";
  private static final String START = "gateway-start";
  private static final String SETTING = "setting";

  /** Beyond this many events for packs that do not run, the oldest are dropped. */
  private static final int MOST_WAITING = 1000;

  private record Change(String name, String source, String message) {}

  private final TrailState state;
  private final String run;
  private final String version;

  /** The run is named anew with each start of the framework, but not with a swap of a bundle. */
  AuditTrail(TrailState state, String run, String version) {
    this.state = state;
    this.run = run;
    this.version = version;
  }

  boolean knows(Settings settings) {
    return state.files.containsKey(RecordedFile.idOf(settings.type(), settings.name()));
  }

  /**
   * Takes all configurations as they are now.
   *
   * @param faulty gives the sources of those that have an error
   */
  void compare(
      List<Map<String, Object>> configurations,
      SettingChanges wording,
      Supplier<Set<String>> faulty) {
    List<Change> changes = replaceFiles(configurations, wording);
    boolean starting = !state.run.equals(run);
    if (starting) {
      tell("", START, "the gateway started, version " + version + earlierRun());
    }
    if (!state.run.isEmpty() && !changes.isEmpty()) {
      Set<String> bad = faulty.get();
      for (Change change : changes) {
        tell(
            change.name(),
            SETTING,
            (starting ? "while the gateway was stopped, " : "")
                + change.message()
                + (bad.contains(change.source()) ? "; check finds an error in this file" : ""));
      }
    }
    state.run = run;
    state.stopped = false;
  }

  private String earlierRun() {
    if (state.lost) {
      return "; its record of the earlier settings cannot be read, so changes are not known";
    }
    return state.run.isEmpty() || state.stopped ? "" : "; its last run ended without a stop";
  }

  /** A file that cannot be parsed changes no setting, so it keeps its record. */
  private List<Change> replaceFiles(
      List<Map<String, Object>> configurations, SettingChanges wording) {
    Map<String, RecordedFile> gone = new TreeMap<>(state.files);
    List<Change> changes = new ArrayList<>();
    for (Map<String, Object> properties : configurations) {
      Settings settings = Settings.of(properties);
      RecordedFile now = wording.record(settings, properties);
      RecordedFile before = gone.remove(now.id());
      if (settings.unreadable().isEmpty()) {
        state.files.put(now.id(), now);
        List<String> lines =
            before == null
                ? List.of(SettingChanges.added(now))
                : wording.between(before, now, settings);
        lines.forEach(line -> changes.add(new Change(now.name(), now.source(), line)));
      }
    }
    state.files.keySet().removeAll(gone.keySet());
    gone.values().forEach(it -> changes.add(new Change(it.name(), "", SettingChanges.removed(it))));
    return changes;
  }

  void stop() {
    tell("", STOP, "the gateway is stopping");
    state.stopped = true;
  }

  /** An event with a pack's name goes to that pack. Any other event goes to every pack. */
  private void tell(String name, String kind, String message) {
    List<String> packs = packNames();
    for (String pack : packs.contains(name) || packs.isEmpty() ? List.of(name) : packs) {
      state.waiting.add(new Notice(pack, kind, message));
    }
  }

  private List<String> packNames() {
    return state.files.values().stream()
        .filter(file -> file.type().equals(PackFactory.TYPE))
        .map(RecordedFile::name)
        .toList();
  }

  /** Hands over what it can, in order, and then saves. Returns whether anything still waits. */
  boolean deliver(List<Pack> running) {
    List<String> packs = packNames();
    Set<String> refusing = new HashSet<>();
    for (Iterator<Notice> all = state.waiting.iterator(); all.hasNext(); ) {
      Notice notice = all.next();
      // Events that waited for a deleted pack go to another pack.
      String name = packs.isEmpty() || packs.contains(notice.pack()) ? notice.pack() : packs.get(0);
      if (!refusing.contains(name) && report(Named.find(running, Pack.class, name), notice)) {
        all.remove();
      } else {
        refusing.add(name);
      }
    }
    state.waiting.subList(0, Math.max(0, state.waiting.size() - MOST_WAITING)).clear();
    state.save();
    return !state.waiting.isEmpty();
  }

  private static boolean report(Optional<Pack> pack, Notice notice) {
    try {
      if (pack.isPresent()) {
        pack.get().controls().report(notice.kind(), false, notice.message());
      }
      return pack.isPresent();
    } catch (FailureException e) {
      return false;
    }
  }
}
