package bms.kernel;

import static bms.kernel.CanTools.cansend;
import static bms.kernel.CanTools.controller;
import static bms.kernel.CanTools.ipLink;
import static bms.kernel.GatewayProcess.await;
import static bms.kernel.GatewayProcess.has;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The gateway between a battery on vcan and an inverter, both played by can-utils. */
class CanTest extends GuestFixture {
  /** A Pylontech's: 53.2 V, 480 A each way; 84 %; 49.86 V, -27 A, 36.3 degrees; no alarm. */
  private static final List<String> BATTERY =
      List.of(
          "351#1402C012C012C201",
          "355#540060000000",
          "356#7A13F2FE6B01",
          "359#0000000006504E",
          "35C#C000");

  private static final String NAME = "35E#50594C4F4E202020";
  private static final String UP = "set can0 up type can bitrate 500000 restart-ms ";

  /** Five seconds of eight-byte frames at 500 kbit/s. */
  private static final int FULL_BUS_FRAMES = 22_523;

  private Process battery;

  @BeforeEach
  void addInterfaces() throws Exception {
    ipLink("add vcan0 up type vcan");
    ipLink("add vcan1 up type vcan");
  }

  @AfterEach
  void removeInterfaces() throws Exception {
    if (battery != null) {
      battery.destroy();
    }
    gateway.clear();
    await(() -> Files.readString(Path.of("/proc/net/can/rcvlist_all")), it -> !it.contains("raw"));
    ipLink("del vcan0");
    ipLink("del vcan1");
    ipLink("set can0 down");
    controller("acknowledged", 1);
  }

  private void playBattery() throws IOException {
    Path log = Path.of("/tmp/battery.log");
    Files.write(log, BATTERY.stream().map(frame -> "(1.000000) vcan0 " + frame).toList());
    battery =
        new ProcessBuilder("/usr/bin/canplayer", "-l", "i", "-t", "-g", "100", "-I", log.toString())
            .start();
  }

  private void configurePack(int chargeAmperes) throws IOException {
    gateway.configure(
        "bms.pack-shed",
        "chemistry = lfp",
        "cells = 15",
        "periodSeconds = 1",
        "staleSeconds = 10",
        "maxChargeAmperes = " + chargeAmperes,
        "maxDischargeAmperes = 100");
  }

  private void startPack() throws Exception {
    gateway.configure("bms.socketcan-shed", "interface = vcan0");
    gateway.configure("bms.can.battery-shed", "timeoutSeconds = 8");
    configurePack(50);
    gateway.awaitPack("shed", "may_charge", true);
  }

  private void startInverter(String device) throws IOException {
    gateway.configure("bms.socketcan-house", "interface = " + device);
    gateway.configure("bms.inverter-house", "pack = shed", "bus = house", "protocol = pylontech");
  }

  private static boolean chargesAt(String frame, String tenthsHex) {
    return frame.matches("351#...." + tenthsHex + ".*");
  }

  private void awaitWorking(String kind, String name) throws Exception {
    await(() -> gateway.part(kind, name), it -> has(it, "status", "ok"));
  }

  /** Waits for one more complete set of the inverter's frames, in their order. */
  private static void awaitBurst(CanTools.Dump dump) throws Exception {
    int before = dump.frames().size();
    await(
        () -> String.join(" ", dump.frames().stream().skip(before).toList()),
        it -> it.matches(".*" + NAME + " 351#\\w+ 35C#\\w+ 359#\\w+ 355#\\w+ 356#.*"));
  }

  @Test
  void aBatterysFramesReachAnInverterAgainAfterItsInterfaceWasDownOrGone() throws Exception {
    playBattery();
    assertThat(gateway.ask("scan"))
        .containsPattern("bms.socketcan +vcan0 +virtual CAN interface, up")
        .containsPattern("bms.socketcan +can0 .* down");
    try (CanTools.Dump batterySide = new CanTools.Dump("vcan0");
        CanTools.Dump inverterSide = new CanTools.Dump("vcan1")) {
      assertThat(gateway.ask("inspect vcan0 --seconds 2")).contains("49.86", "-27");
      startPack();
      startInverter("vcan1");
      await(inverterSide::frames, all -> all.stream().anyMatch(it -> chargesAt(it, "F401")));
      awaitBurst(inverterSide);
      assertThat(inverterSide.frames()).contains("356#7A13F2FE6B01");
      cansend("vcan1", "305#0000000000000000");
      awaitWorking("outlet", "house");
      assertThat(gateway.ask("trace shed --transport --seconds 1")).contains("356#7A13F2FE6B01");

      ipLink("set vcan1 down");
      gateway.awaitReason("transport", "house", "vcan1 is down");
      ipLink("set vcan1 up");
      awaitBurst(inverterSide);
      assertThat(batterySide.frames()).isNotEmpty().isSubsetOf(BATTERY);
    }

    ipLink("del vcan1");
    gateway.awaitReason("outlet", "house", "vcan1 does not exist");
    ipLink("add vcan1 up type vcan");
    try (CanTools.Dump inverterSide = new CanTools.Dump("vcan1")) {
      awaitBurst(inverterSide);
    }
    long heard = gateway.count("transport", "house", "frames_received");
    cansend("vcan1", "1FFFFFFF#01");
    await(() -> gateway.count("transport", "house", "frames_received"), now -> now == heard + 1);

    noOldLimitReachesAnInverterThatReturns();
    busOffEndsWithTheRestart();
  }

  /** It goes on with the running pack, since a start is slow here. */
  private void noOldLimitReachesAnInverterThatReturns() throws Exception {
    controller("acknowledged", 0);
    ipLink(UP + 0);
    try (CanTools.Dump wire = new CanTools.Dump("can0")) {
      startInverter("can0");
      gateway.awaitReason("transport", "house", "nothing acknowledges the frames on can0");
      configurePack(20);
      await(() -> gateway.ask("status shed"), it -> it.contains("charge 20.0 A"));
      long dropped = gateway.count("transport", "house", "frames_dropped");
      await(() -> gateway.count("transport", "house", "frames_dropped"), now -> now > dropped + 6);
      controller("acknowledged", 1);
      awaitBurst(wire);

      assertThat(wire.frames()).startsWith(NAME).noneMatch(it -> chargesAt(it, "F401"));
      await(wire::frames, all -> all.stream().anyMatch(it -> chargesAt(it, "C800")));
      awaitWorking("transport", "house");
    }
  }

  private void busOffEndsWithTheRestart() throws Exception {
    try (CanTools.Dump wire = new CanTools.Dump("can0")) {
      controller("bus_off", 1);
      gateway.awaitReason("transport", "house", "can0 is bus-off");
      ipLink("set can0 type can restart");
      awaitBurst(wire);

      ipLink("set can0 down");
      ipLink(UP + 100);
      controller("bus_off", 1);
      await(() -> gateway.count("transport", "house", "bus_offs"), count -> count == 2);
      awaitBurst(wire);
      awaitWorking("transport", "house");
    }
  }

  @Test
  void aFullBusLosesNoFrame() throws Exception {
    ipLink(UP + 100);
    gateway.configure("bms.socketcan-full", "interface = can0");
    awaitWorking("transport", "full");

    controller("fill_bus", FULL_BUS_FRAMES);

    await(
        () ->
            gateway.count("transport", "full", "frames_received")
                + gateway.count("transport", "full", "frames_lost"),
        seen -> seen == FULL_BUS_FRAMES);
    assertThat(gateway.count("transport", "full", "frames_lost")).isZero();
  }
}
