package bms.tests.hunt;

import bms.api.Named;
import bms.api.device.Device;
import bms.api.time.Clock;
import bms.api.transport.SerialBus;
import bms.api.transport.TransportException;
import bms.serial.battery.codec.DalyProtocol;
import bms.serial.battery.codec.JbdProtocol;
import bms.serial.battery.codec.JkModbusProtocol;
import bms.serial.battery.codec.JkProtocol;
import bms.serial.battery.codec.PaceProtocol;
import bms.serial.battery.driver.SerialBatteryComponent;
import bms.serial.battery.poll.BusRounds;
import bms.serial.bus.SerialWire;
import bms.serial.bus.SharedBus;
import bms.tests.switching.Board;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Stream;

/** A BMS board on a serial line of its own, behind enables, contactors or its own MOSFETs. */
final class SerialHardware extends BusHardware {
  static final List<String> PROTOCOLS = List.of("jbd", "jk", "jk-modbus", "daly", "pace");

  /** How long the board takes to carry out an order. */
  static final double LAG_SECONDS = 0.3;

  private static final int BAUD = 9600;
  private static final double LATE_SECONDS = 0.7;

  private final Board board;
  private final MosfetLines mosfets;
  private final Random random = new Random(1);
  private double sampledSeconds = BatteryString.NEVER;

  SerialHardware(StringSpec spec, SiteClock clock, MosfetLines mosfets) {
    super(spec, clock);
    this.mosfets = mosfets;
    board = Board.of(PROTOCOLS.stream().filter(spec::has).findFirst().orElseThrow(), clock, 0);
    board.lagSeconds = LAG_SECONDS;
    board.tellsProtection = true;
  }

  @Override
  public List<Named> openBuses(Ports ports) {
    return List.of(
        new SharedBus(spec.name(), BAUD, new Line(ports), ports.process),
        new JbdProtocol(),
        new JkProtocol(),
        new JkModbusProtocol(),
        new DalyProtocol(),
        new PaceProtocol());
  }

  @Override
  void simulate(List<String> words) {
    super.simulate(words);
    board.charge.heldOff = faults.contains(HIGH_ALARM);
    board.ignores = faults.contains("ignores-orders");
  }

  @Override
  boolean conducts(boolean charge) {
    return spec.has("mosfets")
        ? (charge ? board.charge : board.discharge).isOn()
        : super.conducts(charge);
  }

  @Override
  public double trueAmperes() {
    return demandAmperes > 0 && board.charge.heldOff ? 0 : super.trueAmperes();
  }

  @Override
  public double sampledSeconds(double now) {
    return sampledSeconds;
  }

  @Override
  public Device newDriver(ProcessScheduler process, Path data) {
    return new SerialBatteryComponent(
        process, new BusRounds(), mosfets.context(process), driverFile(0, 0));
  }

  @Override
  public Map<String, Object> driverFile(int edition, int keptLines) {
    Stream<String> lines =
        Stream.of(
            "protocol=" + board.protocol(),
            "address=" + board.address(),
            "switching=" + spec.has("mosfets"),
            edition % 2 == 0 ? "currentSign=auto" : "cells=" + spec.cells());
    return Components.properties(
        "bms.serial.battery", spec.name(), lines.limit(keptLines).toList());
  }

  /** The cable, as one run of the transport has it. */
  private final class Line implements SerialWire {
    /** The sample's time is that of the request; a damaged reply has none. */
    private record Reply(byte[] bytes, long nanos, double sampledSeconds) {}

    private final Queue<Reply> replies =
        new PriorityQueue<>(Comparator.comparingLong(Reply::nanos));
    private final Ports ports;

    Line(Ports ports) {
      this.ports = ports;
    }

    private void requireWorking() throws TransportException {
      if (!ports.isOpen() || faults.contains("unplugged")) {
        replies.clear();
        throw new TransportException("the adapter is gone");
      }
    }

    @Override
    public void write(byte[] request) throws TransportException {
      requireWorking();
      board.millivolts = (int) Math.round(1000 * volts);
      board.celsius = (int) celsius;
      board.offeredAmperes = trueAmperes();
      byte[] reply = faults.contains("silent") ? new byte[0] : board.answer(request);
      if (reply.length == 0) {
        return;
      }
      boolean corrupt =
          faults.contains("corrupt") || (faults.contains("noisy") && random.nextInt(4) == 0);
      if (corrupt) {
        // The middle is data in each protocol, and so under its checksum.
        reply[reply.length / 2] ^= 1;
      }
      long nanos = clock.nanos() + SerialBus.wireNanos(request.length + reply.length, BAUD);
      if (faults.contains("stray-bytes")) {
        byte[] stray = new byte[1 + random.nextInt(8)];
        random.nextBytes(stray);
        replies.add(new Reply(stray, nanos - 1, BatteryString.NEVER));
      }
      boolean late =
          faults.contains("late-reply") || (faults.contains("noisy") && random.nextInt(8) == 0);
      replies.add(
          new Reply(
              reply,
              nanos + (late ? Clock.toNanos(LATE_SECONDS) : 0),
              corrupt ? BatteryString.NEVER : clock.seconds()));
    }

    /** It waits past the site's clock, so that events may fall into the middle of an exchange. */
    @Override
    public byte[] read(long deadlineNanos) throws TransportException, InterruptedException {
      Reply next = replies.peek();
      boolean comes = next != null && next.nanos() <= deadlineNanos;
      clock.events.sleepUntil(next != null && comes ? next.nanos() : deadlineNanos);
      ports.process.waitFor(ProcessScheduler.PROCESS);
      requireWorking();
      if (!comes) {
        return new byte[0];
      }
      Reply reply = replies.remove();
      sampledSeconds = Math.max(sampledSeconds, reply.sampledSeconds());
      return reply.bytes();
    }
  }
}
