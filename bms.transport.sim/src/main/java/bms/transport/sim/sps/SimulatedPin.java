package bms.transport.sim.sps;

import bms.api.transport.SinglePinBus;
import bms.api.transport.SmBusException;
import bms.api.transport.TransportException;
import bms.transport.sim.smbus.Breach.Rule;
import bms.transport.sim.smbus.BusControls;
import bms.transport.sim.smbus.BusFault;
import bms.transport.sim.smbus.BusFault.Kind;
import bms.transport.sim.smbus.BusMedium;
import bms.transport.sim.smbus.Frame;
import bms.transport.sim.smbus.Transaction;
import bms.transport.sim.world.SimulatedWorld;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The host's end of an SPS line, with the controls of a test bench. Safe on any thread. An exchange
 * takes its wire time on the clock, and 5 ms more if the host waits in vain. The chip ignores one
 * that breaks a rule of timing. In the log, a transaction has address 0 and a 7-bit code.
 */
public final class SimulatedPin extends BusControls implements SinglePinBus {
  private static final double PATIENCE_MICROS = 5000;

  /** Halfway between the chip's longest 1 and its shortest 0. */
  private static final double ODD_MICROS = 65;

  private final String name;
  private final SpsTarget chip;
  private final ReplyTiming timing;
  private final int writeBit;

  /** The write bit is set in the command of a write; the other seven, in order, are the code. */
  public SimulatedPin(
      String name,
      SimulatedWorld world,
      BusMedium medium,
      SpsTarget chip,
      ReplyTiming timing,
      int writeBit) {
    super(world, medium);
    this.name = name;
    this.chip = chip;
    this.timing = timing;
    this.writeBit = writeBit;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean simulated() {
    return true;
  }

  @Override
  public byte[] exchange(Format format, byte[] sent, int replies) throws TransportException {
    if (format.baud() < 1 || format.stopBits() < 1 || format.stopBits() > 2 || replies < 0) {
      throw new IllegalArgumentException(
          "a UART cannot wait for " + replies + " characters in " + format);
    }
    Exchange exchange =
        occupy(
            () -> {
              world.requireOpen(name);
              Exchange begun = new Exchange(world.nanos(), format, sent, replies);
              log(world.get(begun::play));
              return begun;
            },
            Exchange::endNanos);
    return exchange.result();
  }

  @Override
  protected boolean canHave(BusFault fault) {
    return Kind.ON_SPS.contains(fault.kind())
        && fault.value() < Byte.SIZE
        && fault.address() == BusFault.ANY;
  }

  /** A break, the host's bits, and perhaps the chip's. */
  private final class Exchange {
    private final long startNanos;
    private final Format format;
    private final Uart uart;
    private final byte[] sent;
    private final int replies;
    private final List<List<Pulse>> characters = new ArrayList<>();
    private final List<Pulse> line = new ArrayList<>();
    private final List<Integer> data = new ArrayList<>();
    private double micros;
    private byte[] heard = {};

    Exchange(long startNanos, Format format, byte[] sent, int replies) {
      this.startNanos = startNanos;
      this.format = format;
      this.sent = sent.clone();
      this.replies = replies;
      uart = new Uart(format.baud(), format.stopBits());
      micros = (format.breakNanos() + format.recoveryNanos()) / 1e3;
      for (byte character : sent) {
        List<Pulse> pulses = uart.send(micros, character);
        characters.add(pulses);
        line.addAll(pulses);
        micros += uart.characterMicros();
      }
    }

    Transaction play() {
      boolean timely =
          new HostTiming(medium.breachRecorder(), startNanos)
              .judge(format, uart.characterMicros(), characters);
      int command = sent.length < Byte.SIZE ? 0 : byteAt(0);
      boolean write = (command >> writeBit & 1) != 0;
      int code = (command >> (writeBit + 1)) << writeBit | (command & ((1 << writeBit) - 1));
      boolean whole = timely && judgeLength(write);
      Frame frame = new Frame(endNanos(), 0, whole ? List.of(code) : List.of());
      SmBusException.Kind failure = SmBusException.Kind.DISTURBED;
      if (chip.idlesHigh() && strike(Kind.STUCK_LOW, frame).isEmpty()) {
        boolean attended = strike(Kind.SILENCE, frame).isEmpty() && chip.attend();
        if (attended && whole && write) {
          data.add(byteAt(Byte.SIZE));
          chip.write(frame.nanos(), code, flipped(Kind.FLIPPED_WRITE, frame, data.get(0)));
        } else if (attended && whole) {
          chip.read(frame.nanos(), code).ifPresent(value -> reply(frame, value));
        }
        heard = uart.hear(line);
        failure = SmBusException.Kind.NOT_ACKNOWLEDGED;
      }
      boolean wanting = heard.length < sent.length + replies;
      micros += wanting ? PATIENCE_MICROS : 0;
      return new Transaction(
          startNanos,
          0,
          frame.command(),
          write,
          data,
          false,
          wanting ? Optional.of(failure) : Optional.empty());
    }

    long endNanos() {
      return startNanos + Math.round(micros * 1e3);
    }

    byte[] result() throws TransportException {
      if (heard.length < sent.length || !Arrays.equals(Arrays.copyOf(heard, sent.length), sent)) {
        throw new TransportException(
            name
                + " does not echo what is sent; check that the line has a pull-up and is not held"
                + " low");
      }
      return Arrays.copyOfRange(heard, sent.length, Math.min(heard.length, sent.length + replies));
    }

    /** A break alone is allowed, but is no command. */
    private boolean judgeLength(boolean write) {
      int due = write ? 2 * Byte.SIZE : Byte.SIZE;
      if (sent.length != due && sent.length > 0) {
        medium
            .breachRecorder()
            .record(
                Rule.LENGTH,
                startNanos,
                "a %s has %d bits, not %d".formatted(write ? "write" : "read", due, sent.length));
      }
      return sent.length == due;
    }

    private int byteAt(int first) {
      int value = 0;
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        value |= HostTiming.isOne(characters.get(first + bit).get(0)) ? 1 << bit : 0;
      }
      return value;
    }

    private void reply(Frame frame, int meant) {
      int value = flipped(Kind.FLIPPED_READ, frame, meant);
      int odd = strike(Kind.ODD_PULSE, frame).orElse(-1);
      data.add(value);
      micros += timing.responseMicros() - uart.characterMicros();
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        double low = (value >> bit & 1) != 0 ? timing.oneMicros() : timing.zeroMicros();
        line.add(new Pulse(micros, bit == odd ? ODD_MICROS : low));
        micros += timing.cycleMicros();
      }
    }

    private int flipped(Kind kind, Frame frame, int value) {
      OptionalInt bit = strike(kind, frame);
      return bit.isPresent() ? value ^ (1 << bit.getAsInt()) : value;
    }
  }
}
