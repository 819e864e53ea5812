package bms.tests.hunt;

import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import java.util.List;
import java.util.Optional;

/** The end of every script: all is repaired, and each string must then work again. */
final class ReturnToService {
  static final String NAME = "service";

  /** The longest pause after repeated orders is an hour (protection.md). */
  private static final double PATIENCE_SECONDS = 4000;

  private final Site site;
  private final ScriptCommands commands;

  ReturnToService(Site site, ScriptCommands commands) {
    this.site = site;
    this.commands = commands;
  }

  void check() throws Exception {
    repair();
    double settling = 8 + 6 * site.spec.periodSeconds();
    double began = site.clock.seconds();
    for (double wait = settling; site.violation().isEmpty(); wait *= 1.5) {
      List<BatteryString> idle = site.strings.stream().filter(it -> !works(it)).toList();
      if (idle.isEmpty()) {
        site.tally.exercised.merge(NAME + " a repaired site works again", 1L, Long::sum);
        return;
      } else if (site.clock.seconds() - began > PATIENCE_SECONDS) {
        Optional<Snapshot> shown = idle.get(0).pack().map(Pack::snapshot);
        site.fail(
            NAME,
            idle.get(0).name
                + " is repaired, but does not work: "
                + shown.map(it -> it.connection() + " " + it.faults()).orElse("it has no pack"));
      }
      if (site.spec.hasInverter() && site.spec.hasBank() && wait > settling) {
        // Without feedback, a weld is cleared only once nothing holds the link (faults.md).
        commands.run("disconnect bank");
        commands.run("sleep " + (wait + 30) + "s");
        idle = site.strings;
      }
      for (BatteryString string : idle) {
        if (string.spec.has("mosfets") && wait > settling) {
          // Only this starts anew a release that was given up (serial-switching.md).
          commands.run("disconnect " + string.name);
        }
        commands.run("reset " + string.name);
        commands.run("connect " + string.name);
      }
      commands.run("sleep " + wait + "s");
    }
  }

  private void repair() throws Exception {
    site.crashesAtTrip = false;
    commands.run("thaw");
    site.clock.mendAll();
    for (String line :
        List.of("mend disk", "disk free", "boot", "start core", "edit bank restore")) {
      commands.run(line);
    }
    if (site.strings.get(0).spec.has("included")) {
      commands.run("edit shared restore");
    }
    if (site.spec.isOnCan()) {
      for (String line : List.of("sim:repair can0", "start can", "start inverter")) {
        commands.run(line);
      }
    }
    if (site.spec.hasInverter()) {
      commands.run("sim:repair site");
      commands.run("sim:load site 0");
    }
    for (BatteryString string : site.strings) {
      for (String line :
          List.of(
              "sim:repair %s",
              "sim:cell %s all --soc 55 --celsius 25",
              string.spec.has("smart") ? "sim:pack %s insert" : "sim:load %s 0",
              // A charger wakes a smart battery that has switched itself off.
              string.spec.has("smart") ? "sim:load %s 0.1" : "balance %s auto",
              "stick %s cell 0",
              "stick %s chip 0",
              "start transport %s",
              "start driver %s",
              "edit %s restore")) {
        commands.run(line.replace("%s", string.name));
      }
      if (string.spec.has("guarded")) {
        commands.run("start guard " + string.name);
        commands.run("sim:line " + string.guard.line + " on");
      }
      if (string.spec.has("can")) {
        commands.run("limits " + string.name + " 1000 1000 5");
      }
      if (string.driverLines != Integer.MAX_VALUE) {
        commands.run("edit " + string.name + " driver");
      }
    }
    if (site.strings.stream().anyMatch(it -> it.spec.has("smart"))) {
      for (BatteryString string : site.strings) {
        commands.run("sim:pack " + string.name + " restart");
      }
    }
    commands.run("sleep " + site.spec.unseenSeconds() + "s");
  }

  private static boolean works(BatteryString string) {
    Snapshot shown = string.pack().orElseThrow().snapshot();
    return shown.mayCharge()
        && shown.mayDischarge()
        && string.hardware.truth().conducts().size() == 2;
  }
}
