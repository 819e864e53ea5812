package bms.tests.hunt;

import bms.api.BadInputException;
import bms.api.command.Command;
import bms.transport.sim.command.Simulators;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The words of a script. Each does no harm where it does not apply, so any line can be dropped. */
final class ScriptCommands {
  private final Site site;
  private final OrderCommands orders;
  private final List<Command> simulators;

  ScriptCommands(Site site) {
    this.site = site;
    orders = new OrderCommands(site);
    simulators = new Simulators(site.simulators).commands();
  }

  void run(String line) throws Exception {
    if (site.violation().isPresent()) {
      return;
    }
    List<String> words = List.of(line.split(" "));
    String word = words.get(0);
    if (word.equals("sleep")) {
      site.clock.events.advance(Double.parseDouble(words.get(1).replace("s", "")));
      return;
    } else if (word.equals("repeat")) {
      for (int round = Integer.parseInt(words.get(1)); round > 0; round--) {
        for (String each : line.split(" ", 3)[2].split("; ", -1)) {
          run(each);
        }
      }
      return;
    }
    site.clock.finishTransfers();
    site.note(line);
    for (BatteryString string : site.strings) {
      site.check(string);
      string.lastEventSeconds = site.clock.seconds();
      string.promises.forEach(promise -> promise.happens(word));
    }
    site.charging.happens(word);
    if (!onHardware(words)) {
      // Whatever else is asked of a frozen process happens once it runs again.
      site.clock.mend(ProcessScheduler.PROCESS);
      site.strings.forEach(site::check);
      onGateway(words);
    }
    site.strings.forEach(site::check);
  }

  private boolean onHardware(List<String> words) throws Exception {
    switch (words.get(0)) {
      case "sim:load" -> {
        if (words.get(1).equals(Site.LINK)) {
          simulate(words);
        } else {
          site.string(words.get(1)).hardware.demand(Double.parseDouble(words.get(2)));
        }
      }
      case "sim:cell", "sim:fault", "sim:repair", "sim:pack", "sim:line" -> simulate(words);
      case "ceiling" ->
          site.string(words.get(1))
              .guard
              .setCeiling(Double.parseDouble(words.get(2)), site.clock.seconds());
      case "limits" -> site.string(words.get(1)).ownLimits.set(words.subList(2, words.size()));
      case "strategy" -> site.string(words.get(1)).strategy = words.get(2);
      case "hang" -> {
        site.clock.hang(words.get(1));
        if (words.get(1).equals(Disk.PART)) {
          site.diskHungSeconds = Math.min(site.diskHungSeconds, site.clock.seconds());
        }
      }
      case "throw" -> site.clock.throwing.add(words.get(1));
      case "mend" -> {
        site.clock.mend(words.get(1));
        if (words.get(1).equals(Disk.PART) && site.isRunning()) {
          // What has waited for the disk is written now.
          site.clock.events.advance(6 * ProcessScheduler.DISK_SECONDS);
          site.diskHungSeconds = Double.POSITIVE_INFINITY;
        }
      }
      case "stick" ->
          site.string(words.get(1)).hardware.stick(words.get(2), Integer.parseInt(words.get(3)));
      case "disk" -> disk(words);
      case "date" -> site.clock.events.setWallTime(Instant.parse(words.get(1) + "T00:00:00Z"));
      case "freeze" -> {
        if (site.isRunning()) {
          site.clock.hang(ProcessScheduler.PROCESS);
        }
      }
      case "crash" -> {
        if (words.contains("--at-trip")) {
          site.crashesAtTrip = true;
        } else {
          site.crash();
        }
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private void simulate(List<String> words) throws Exception {
    for (BatteryString string : site.strings) {
      if (string.name.equals(words.get(1)) && string.hardware instanceof BusHardware battery) {
        battery.simulate(words);
        return;
      }
    }
    Command command =
        simulators.stream()
            .filter(it -> words.get(0).equals("sim:" + it.syntax().name()))
            .findFirst()
            .orElseThrow();
    command.run(TypedCall.of(command.syntax(), words.subList(1, words.size())));
  }

  private void disk(List<String> words) throws IOException {
    switch (words.get(1)) {
      case "free" -> site.disk.free();
      case "damage" -> site.disk.damage(words.get(2));
      default ->
          site.disk.fill(
              site.strings.stream()
                  .flatMap(it -> Stream.of(it.name, it.name + "b"))
                  .map(name -> "packs/" + name + ".state")
                  .toList());
    }
  }

  private void onGateway(List<String> words) throws Exception {
    String word = words.get(0);
    switch (word) {
      case "thaw" -> {}
      case "boot" -> {
        site.crashesAtTrip = false;
        site.boot();
      }
      case "connect", "disconnect", "reset" -> orders.order(word, words.get(1), false);
      case "mqtt" -> orders.order(words.get(2), words.get(1), true);
      case "sunspec" -> orders.sunSpec(words.get(1), words.get(2), Integer.parseInt(words.get(3)));
      case "balance", "selftest", "soc", "wake" -> orders.request(words);
      case "edit" -> {
        if (words.get(1).equals(Gateway.BANK)) {
          site.bankNames = kept(words.subList(2, words.size()));
          site.gateway.applyBankFile();
        } else if (words.get(1).equals("shared")) {
          site.shared = site.shared.edited(words.subList(2, words.size()));
          site.strings.forEach(site.gateway::applyFile);
        } else {
          edit(site.string(words.get(1)), words);
        }
      }
      case "rename" ->
          site.gateway.rename(site.string(words.get(1)), words.contains("--new-first") ? 0.5 : 0);
      case "stop", "start", "swap" -> {
        if (site.isRunning() && !word.equals("start")) {
          stop(words);
        }
        if (site.isRunning() && !word.equals("stop")) {
          start(words);
        }
      }
      default -> throw new IllegalArgumentException("a script has no word " + word);
    }
  }

  private void stop(List<String> words) {
    switch (words.get(1)) {
      case "core" -> site.gateway.stopCore();
      case "can" -> site.gateway.can.stopTransport();
      case "inverter" -> site.gateway.can.stopOutlet(words.get(0).equals("swap"));
      case "guard" -> site.gateway.stopGuard(site.string(words.get(2)));
      case "driver" ->
          site.gateway.stopDriver(site.string(words.get(2)), words.get(0).equals("swap"));
      case "transport" -> site.gateway.stopTransport(site.string(words.get(2)));
      default -> {}
    }
  }

  private void start(List<String> words) throws BadInputException {
    switch (words.get(1)) {
      case "core" -> site.gateway.startCore();
      case "can" -> site.gateway.can.startTransport();
      case "inverter" -> site.gateway.can.startOutlet();
      case "guard" -> site.gateway.startGuard(site.string(words.get(2)));
      case "driver" -> site.gateway.startDriver(site.string(words.get(2)));
      case "transport" -> site.gateway.startTransport(site.string(words.get(2)));
      case "sunspec" -> site.gateway.restartSunSpec();
      default -> throw new IllegalArgumentException("there is no bundle " + words.get(1));
    }
  }

  /** What {@code cut N} or {@code delete} leaves of a file. Anything else writes it whole. */
  private static int kept(List<String> words) {
    if (words.contains("cut")) {
      return Integer.parseInt(words.get(1));
    }
    return words.contains("delete") ? -1 : Integer.MAX_VALUE;
  }

  private void edit(BatteryString string, List<String> words) {
    switch (words.get(2)) {
      case "cut" ->
          string.file.cut(
              Integer.parseInt(words.get(3)),
              words.size() > 4 ? Integer.parseInt(words.get(4)) : 0);
      case "empty" -> string.file.cut(-1, 0);
      case "unguard" -> string.file.unguard();
      case "mistype" -> string.file.mistype();
      case "delete" -> string.file.deleted = true;
      case "restore" -> string.file.restore();
      case "harmless" -> string.file.editHarmlessly();
      case "driver" -> {
        boolean wasDeleted = string.driverLines < 0;
        string.driverLines = kept(words.subList(3, words.size()));
        if (site.isRunning() && string.driverLines < 0) {
          site.gateway.stopDriver(string, false);
        } else if (site.isRunning() && wasDeleted) {
          site.gateway.startDriver(string);
        } else if (site.isRunning()) {
          site.gateway.editDriver(string);
        }
      }
      default -> throw new IllegalArgumentException("there is no edit " + words.get(2));
    }
    site.gateway.applyFile(string);
  }
}
