package bms.tests.serial;

import bms.api.bench.SerialBusOpener;
import bms.api.time.Clock;
import bms.api.transport.SerialBus;
import bms.api.transport.TransportException;
import bms.scheduler.EventScheduler;
import bms.serial.bus.SerialWire;
import bms.serial.bus.SharedBus;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** A port in simulated time, under the real turns and time-outs. Its devices have one rate. */
final class ScriptedPort implements SerialBusOpener, SerialWire {
  static final String DEVICE = "/dev/ttyUSB0";
  static final String LASTING = "/dev/serial/by-id/usb-Maker_Cable-if00-port0";
  private static final int PIECE_BYTES = 32;

  final EventScheduler scheduler = new EventScheduler();
  final List<byte[]> sent = new ArrayList<>();
  final List<UnaryOperator<byte[]>> devices = new ArrayList<>();
  int deviceBaud = 9600;
  double delaySeconds = 0.03;
  boolean echoes;
  String refusal = "";
  int openLoans;

  /** By the time of arrival. */
  private final NavigableMap<Long, byte[]> arriving = new TreeMap<>();

  private byte[] echo = new byte[0];
  private int baud;

  double seconds() {
    return Clock.toSeconds(scheduler.nanos());
  }

  void arrive(double inSeconds, byte[] bytes) {
    for (int from = 0; from < bytes.length; from += PIECE_BYTES) {
      int to = Math.min(bytes.length, from + PIECE_BYTES);
      long time =
          scheduler.nanos() + Clock.toNanos(inSeconds) + SerialBus.wireNanos(to, deviceBaud);
      arriving.merge(time, Arrays.copyOfRange(bytes, from, to), ScriptedBatteries::join);
    }
  }

  @Override
  public boolean opens(Path device) {
    return device.endsWith("ttyUSB0");
  }

  @Override
  public Path lastingName(Path device) {
    return Path.of(LASTING);
  }

  @Override
  public Loan open(Path device, int rate) throws TransportException {
    if (!refusal.isEmpty()) {
      throw new TransportException(refusal);
    }
    baud = rate;
    openLoans++;
    SharedBus bus = new SharedBus("port", rate, this, scheduler);
    return new Loan() {
      @Override
      public SerialBus bus() {
        return bus;
      }

      @Override
      public void close() {
        openLoans--;
      }
    };
  }

  @Override
  public void write(byte[] request) {
    sent.add(request);
    echo = echoes ? request : echo;
    if (baud == deviceBaud) {
      double wire = Clock.toSeconds(SerialBus.wireNanos(request.length, baud));
      devices.forEach(device -> arrive(wire + delaySeconds, device.apply(request)));
    }
  }

  /** At a wrong rate, what arrives is unreadable. */
  @Override
  public byte[] read(long deadlineNanos) throws InterruptedException {
    if (echo.length > 0) {
      byte[] own = echo;
      echo = new byte[0];
      return own;
    }
    scheduler.sleepUntil(
        arriving.isEmpty() ? deadlineNanos : Math.min(deadlineNanos, arriving.firstKey()));
    NavigableMap<Long, byte[]> due = arriving.headMap(scheduler.nanos(), true);
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    due.values().forEach(all::writeBytes);
    due.clear();
    byte[] bytes = all.toByteArray();
    if (baud != deviceBaud) {
      Arrays.fill(bytes, (byte) 0xF8);
    }
    return bytes;
  }
}
