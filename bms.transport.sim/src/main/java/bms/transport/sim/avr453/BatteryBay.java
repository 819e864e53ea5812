package bms.transport.sim.avr453;

import bms.api.log.Dump;
import bms.transport.sim.avr453.config.BatterySettings;
import bms.transport.sim.avr453.config.ChargerLevel;
import bms.transport.sim.avr453.firmware.Microcontroller;
import bms.transport.sim.cells.CellString;
import bms.transport.sim.smbus.BusMedium;
import bms.transport.sim.smbus.DumpTarget;
import bms.transport.sim.world.StateArchive;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The place where a pack meets the bus, the load and the charger. Not safe for several threads. */
final class BatteryBay {
  private static final long SECOND_NANOS = 1_000_000_000;

  final CellString battery;
  final BusMedium medium;

  private final BatterySettings settings;
  private Microcontroller chip;
  private @Nullable DumpTarget dump;
  private SmartCharger charger;
  private ChargerLevel level;
  private boolean inserted = true;
  private double loadAmperes;
  private double offeredAmperes;
  private long nanos;

  BatteryBay(BatterySettings settings, @Nullable Dump served) {
    this.settings = settings;
    battery = new CellString(settings.battery(), null);
    medium = new BusMedium(settings.battery().seed());
    chip = new Microcontroller(settings, settings.serial(), battery, medium);
    dump = served == null ? null : new DumpTarget(served, medium.breachRecorder());
    level = settings.charger();
    charger = new SmartCharger(level, settings.mains(), medium);
    battery.connectThrough(this::flow);
    attach();
    change(() -> {});
  }

  long nanos() {
    return nanos;
  }

  /** The AVR453; empty while a dump is served. */
  Optional<Microcontroller> chip() {
    return dump == null ? Optional.of(chip) : Optional.empty();
  }

  Optional<DumpTarget> dump() {
    return Optional.ofNullable(dump);
  }

  Optional<SmartCharger> charger() {
    return level == ChargerLevel.NONE ? Optional.empty() : Optional.of(charger);
  }

  ChargerLevel level() {
    return level;
  }

  boolean isInserted() {
    return inserted;
  }

  void advanceTo(long toNanos) {
    // The last transaction may have switched the charger or a FET.
    battery.change(nanos, () -> {});
    while (nanos < toNanos) {
      nanos = Math.min(toNanos, (nanos / SECOND_NANOS + 1) * SECOND_NANOS);
      medium.advanceTo(nanos);
      battery.advanceTo(nanos);
      if (nanos % SECOND_NANOS == 0) {
        battery.change(nanos, this::second);
      }
    }
    chip.advanceTo(nanos);
  }

  /** Makes a change from outside, now. */
  void change(Runnable change) {
    chip.sensors.watch(nanos);
    battery.change(nanos, change);
    battery.change(nanos, chip::guard);
  }

  void insert(boolean in) {
    if (in != inserted) {
      inserted = in;
      chip.connect(in, nanos);
      charger.senseBattery(in);
      attach();
    }
  }

  /** Inserts a new pack: a dump, or else an AVR453 with new cells and the next serial number. */
  void exchange(@Nullable Dump served) {
    insert(false);
    dump = served == null ? null : new DumpTarget(served, medium.breachRecorder());
    if (served == null) {
      int serial = (chip.serial + 1) & 0xFFFF;
      battery.renew(serial);
      chip = new Microcontroller(settings, serial, battery, medium);
    }
    insert(true);
  }

  void fitCharger(ChargerLevel fitted, boolean mains) {
    level = fitted;
    charger = new SmartCharger(fitted, mains && fitted != ChargerLevel.NONE, medium);
    charger.senseBattery(inserted);
    medium.attach(SmartCharger.ADDRESS, charger().orElse(null));
  }

  void keep(StateArchive archive) {
    nanos = archive.keep("nanos", nanos);
    inserted = archive.keep("inserted", inserted);
    int serial = archive.keep("serial", chip.serial);
    if (serial != chip.serial) {
      battery.renew(serial);
    }
    battery.keep(archive.section("battery"));
    medium.keep(archive.section("wires"));
    keepCharger(archive.section("charger"));
    if (!archive.keep("dumped", dump != null)) {
      dump = null;
    } else if (dump != null) {
      dump.keep(archive.section("dump"));
    }
    if (archive.restoring()) {
      chip = new Microcontroller(settings, serial, battery, medium);
      attach();
    }
    chip.keep(archive.section("chip"));
  }

  /** A charger that was edited in the configuration meanwhile wins over the saved one. */
  private void keepCharger(StateArchive archive) {
    String configured = settings.charger() + " " + settings.mains();
    if (!archive.keep("configured", configured).equals(configured)) {
      charger.senseBattery(inserted);
      return;
    }
    ChargerLevel kept = archive.keep("level", level);
    if (archive.restoring()) {
      fitCharger(kept, false);
    }
    charger.keep(archive);
  }

  private void attach() {
    medium.attach(SimulatedBattery.ADDRESS, !inserted ? null : dump != null ? dump : chip);
    medium.attach(SmartCharger.ADDRESS, charger().orElse(null));
  }

  private void second() {
    if (dump == null) {
      chip.second(nanos, offeredAmperes, inserted && (charger.hasMains() || loadAmperes > 0));
    }
    charger.second(nanos);
  }

  /** The current through the cells, given the load's. A dump has no cells behind it. */
  private double flow(double load) {
    boolean connected = inserted && dump == null;
    loadAmperes = connected ? load : 0;
    double delivered = charger.deliver(amperes -> connected ? packVolts(load + amperes) : 0);
    offeredAmperes = connected ? load + delivered : 0;
    return chip.admit(offeredAmperes);
  }

  private double packVolts(double amperes) {
    return chip.sensors.cells(cell -> cell.voltsAt(amperes)).getSum();
  }
}
