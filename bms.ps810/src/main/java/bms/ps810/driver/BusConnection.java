package bms.ps810.driver;

import bms.api.Named;
import bms.api.transport.OutputLine;
import bms.api.transport.SinglePinBus;
import bms.api.transport.SmBus;
import bms.api.transport.TransportException;
import bms.ps810.driver.protocol.Channel;
import bms.ps810.driver.protocol.ChipValues;
import bms.ps810.driver.protocol.DataFunction;
import bms.ps810.driver.protocol.SmbusChannel;
import bms.ps810.driver.protocol.SpsChannel;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the bus and the chip on it, and holds the line that powers the pull-ups. */
final class BusConnection {
  /** Table 10-3 gives 1 ms as the least for entering and leaving sleep, and 10 ms for a start. */
  private static final long SETTLE_NANOS = 12_000_000;

  private static final List<DataFunction> EACH_CYCLE =
      Stream.of(DataFunction.values())
          .filter(
              function ->
                  function != DataFunction.DESIGN && !ChipValues.IDENTITY.contains(function))
          .toList();

  private final Ps810Settings settings;
  private final Supplier<List<? extends Named>> parts;
  private final Channel.Context context;
  private @Nullable Named bus;
  private @Nullable OutputLine line;
  private OutputLine.@Nullable Claim pullups;
  private @Nullable ChipValues chip;
  private String whyAbsent = "";
  private boolean silent;
  private volatile boolean simulated;

  BusConnection(
      Ps810Settings settings, Supplier<List<? extends Named>> parts, Channel.Context context) {
    this.settings = settings;
    this.parts = parts;
    this.context = context;
  }

  /**
   * Reads the chip. The result stays the same object until the battery is exchanged or has been
   * absent.
   */
  Optional<ChipValues> look() throws TransportException {
    Channel channel = connect();
    if (chip != null && isStill(chip)) {
      return Optional.of(chip);
    }
    chip = null;
    ChipValues found = new ChipValues(channel, context, settings.reverseCurrent());
    Optional<String> objection = found.recognise();
    silent = !found.isHeard();
    whyAbsent = objection.orElse("the PS810's identity cannot be read");
    if (objection.isEmpty()
        && ChipValues.IDENTITY.stream().allMatch(function -> found.word(function).isPresent())) {
      chip = found;
    }
    return Optional.ofNullable(chip);
  }

  /** The serial number goes last, so that an exchange in mid-cycle cannot mix two batteries. */
  private static boolean isStill(ChipValues known) throws TransportException {
    OptionalInt serial = known.word(DataFunction.SERIAL);
    known.read(List.of(DataFunction.VOLTAGE));
    if (known.isHeard()) {
      known.read(EACH_CYCLE.stream().filter(function -> function != DataFunction.VOLTAGE).toList());
    }
    known.read(List.of(DataFunction.SERIAL));
    if (!known.word(DataFunction.SERIAL).equals(serial)) {
      return false;
    } else if (!known.isHeard()) {
      known.read(EACH_CYCLE);
    }
    return known.value(DataFunction.VOLTAGE).isValid() || known.status().isPresent();
  }

  private Channel connect() throws TransportException {
    Named found = Named.find(parts.get(), settings.busType(), settings.bus()).orElse(null);
    if (found == null || !found.equals(bus)) {
      chip = null;
    }
    bus = found;
    if (found instanceof SmBus smBus && settings.protocol() == Ps810Keys.Protocol.SMBUS) {
      simulated = smBus.simulated();
      raisePullups();
      return new SmbusChannel(smBus, context, settings.pec(), settings.order());
    } else if (found instanceof SinglePinBus pin) {
      simulated = pin.simulated();
      raisePullups();
      return new SpsChannel(pin, context, settings.writeFlag());
    }
    throw TransportException.missing(
        settings.protocol() + " bus " + settings.bus(), "bus or protocol", settings.source());
  }

  private void raisePullups() throws TransportException {
    if (settings.pullupLine().isEmpty()) {
      return;
    }
    OutputLine found =
        Named.find(parts.get(), OutputLine.class, settings.pullupLine())
            .orElseThrow(
                () -> new TransportException("there is no output line " + settings.pullupLine()));
    if (pullups == null || !found.equals(line)) {
      dropPullups();
      pullups = found.claim("the PS810 " + settings.name());
      line = found;
      try {
        pullups.set(true);
      } catch (TransportException e) {
        dropPullups();
        throw e;
      }
      context.clock().pause(SETTLE_NANOS);
    }
  }

  /** A chip that has had the password falls asleep when its lines go low. */
  void dropPullups() {
    chip = null;
    if (pullups != null) {
      pullups.close();
      pullups = null;
      context.clock().pause(SETTLE_NANOS);
    }
  }

  void forget() {
    chip = null;
  }

  /** Why the last look found no chip. */
  String whyAbsent() {
    return whyAbsent;
  }

  boolean wasSilent() {
    return silent;
  }

  boolean simulated() {
    return simulated;
  }
}
