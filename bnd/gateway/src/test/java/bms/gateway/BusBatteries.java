package bms.gateway;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Two packs without switches in the configuration {@code site}: one on CAN, and one on RS-485. */
public final class BusBatteries {
  /** The pack on CAN, which discharges. */
  public static final String GARAGE = "garage";

  /** The pack on RS-485, which charges. */
  public static final String SHED = "shed";

  public static final double GARAGE_AMPERES = 10;
  public static final double SHED_AMPERES = 8;
  public static final String GARAGE_LATCH = "overcurrent";
  public static final String SHED_LATCH = "cell-overvoltage";
  public static final List<String> DRIVERS = List.of("bms.can.battery", "bms.serial.battery");

  private final TestSite site;

  /** Writes their files. The buses come with {@link #playSound} or {@link #playBreaches}. */
  public BusBatteries(TestSite site) throws IOException {
    this.site = site;
    // Frame 356 has the current in 0.1 A, low byte first: -10 A and 150 A.
    writeLog("sound.log", "9CFF");
    writeLog("surge.log", "DC05");
    for (String capture : List.of("charging.json", "high-cell.json")) {
      Path example = TestSite.HOME.resolve("examples/rs485-stack").resolve(capture);
      Files.copy(example, site.path("site").resolve(capture));
    }
    String ratings = "chemistry = lfp\nmaxChargeAmperes = 20\nmaxDischargeAmperes = 20";
    site.write("site/bms.can.battery-garage.cfg");
    site.write("site/bms.pack-garage.cfg", ratings, "cells = 16");
    site.write("site/bms.serial.battery-shed.cfg", "protocol = pylontech", "address = 2");
    site.write(
        "site/bms.pack-shed.cfg", ratings, "latch = " + SHED_LATCH, "overvoltageDelaySeconds = 1");
  }

  private void writeLog(String name, String amperes) throws IOException {
    site.write(
        "site/" + name,
        "(0.000000) can0 351#3802E803E803C201",
        "(0.010000) can0 355#37006400",
        "(0.020000) can0 356#A014" + amperes + "FA00",
        "(0.100000) can0 351#3802E803E803C201");
  }

  /** From now on, each battery gives a reason for its latch. */
  public void playBreaches() throws IOException {
    play("surge.log", "high-cell.json");
  }

  public void playSound() throws IOException {
    play("sound.log", "charging.json");
  }

  private void play(String log, String capture) throws IOException {
    site.write("site/bms.sim.can-garage.cfg", "log = " + log);
    site.write("site/bms.sim.serial-shed.cfg", "captures = " + capture, "baud = 115200");
  }

  /** A latch acts at once, and reaches the disk on another thread. */
  public void awaitLatchesOnDisk() throws Exception {
    awaitOnDisk(GARAGE, GARAGE_LATCH);
    awaitOnDisk(SHED, SHED_LATCH);
  }

  private void awaitOnDisk(String pack, String latch) throws Exception {
    Path file = site.path("data/packs/" + pack + ".state");
    TestSite.await(
        () -> Files.exists(file) ? Files.readString(file) : "", text -> text.contains(latch));
  }
}
