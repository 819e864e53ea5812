package bms.console.history;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Health;
import bms.api.Part;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Syntax;
import bms.api.history.History;
import bms.api.pack.Event;
import bms.console.gateway.PackFinder;
import bms.console.text.PackTitle;
import bms.console.text.TextStyle;
import bms.console.text.TextTable;
import bms.views.gateway.Gateway;
import bms.views.json.EventJson;
import bms.views.json.Json;
import java.util.List;

/** Finds the history, and a pack in it. */
final class HistoryLookup {
  private HistoryLookup() {}

  static History history(Gateway gateway) throws FailureException {
    return gateway.require(History.class, "bms.history");
  }

  /**
   * Data that wait for the disk are in no answer, so the user must be told that something is
   * missing.
   */
  static void warnOfTrouble(Gateway gateway, Call call) {
    gateway.outlets().stream()
        .filter(part -> part.name().equals("history"))
        .map(Part::health)
        .filter(health -> health.status() == Health.Status.FAILED)
        .forEach(
            health ->
                call.err().println("warning: the newest is missing, since " + health.reason()));
  }

  /**
   * A pack that no longer runs is accepted. A pack that has just started gets its first reading.
   */
  static String pack(Gateway gateway, Call call)
      throws BadInputException, FailureException, InterruptedException {
    String name = call.text(Syntax.PACK).orElseThrow();
    if (!history(gateway).packs().contains(name)) {
      new PackFinder(gateway).pack(call);
    }
    warnOfTrouble(gateway, call);
    return name;
  }

  static FailureException nothing(String pack) {
    return new FailureException(pack + ": nothing was recorded in that time");
  }

  static Json json(History.Entry entry) {
    return EventJson.of(entry.event(), entry.simulated())
        .any("black_box", entry.blackBox().isPresent() ? entry.blackBox().getAsLong() : null);
  }

  static void list(List<History.Entry> entries, String none, Call call) {
    if (call.flag(Json.FLAG)) {
      Json.printAll(entries.stream().map(HistoryLookup::json).toList(), call.out());
      return;
    }
    TextTable table = new TextTable(">BOX", "TIME", "PACK", "LEVEL", "EVENT");
    for (History.Entry entry : entries) {
      Event event = entry.event();
      table
          .row()
          .add(entry.blackBox().isPresent() ? Long.toString(entry.blackBox().getAsLong()) : "")
          .add(TimeRange.words(event.wallTime()))
          .add(PackTitle.of(event.pack(), entry.simulated()))
          .add(Words.of(event.level()), TextStyle.of(event.level()))
          .add(event.kind() + ": " + event.message());
    }
    (entries.isEmpty() ? List.of(none) : table.wrapped(call.screen())).forEach(call.out()::println);
  }
}
