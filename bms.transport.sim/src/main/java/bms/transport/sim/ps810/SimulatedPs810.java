package bms.transport.sim.ps810;

import bms.api.BadInputException;
import bms.api.Named;
import bms.api.Value;
import bms.api.config.Settings;
import bms.api.time.Clock;
import bms.api.transport.SinglePinBus;
import bms.api.transport.SmBus;
import bms.api.transport.SoftSmBus;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellControls;
import bms.transport.sim.ps810.config.Ps810Keys;
import bms.transport.sim.ps810.config.Ps810Settings;
import bms.transport.sim.ps810.protocol.DataFunction;
import bms.transport.sim.ps810.protocol.Keeloq;
import bms.transport.sim.ps810.protocol.KeeloqFault;
import bms.transport.sim.ps810.protocol.Protocol;
import bms.transport.sim.smbus.Breach;
import bms.transport.sim.smbus.BusControls;
import bms.transport.sim.smbus.BusFault;
import bms.transport.sim.smbus.SimulatedBus;
import bms.transport.sim.sps.SimulatedPin;
import bms.transport.sim.world.SimulatedInput;
import bms.transport.sim.world.SimulatedOutput;
import bms.transport.sim.world.SimulatedWorld;
import bms.transport.sim.world.Simulation;
import bms.transport.sim.world.StateArchive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A PS810 on one cell, on an SMBus at 0x0B or on an SPS line, with the controls of a test bench.
 * Safe on any thread.
 *
 * <pre>{@code
 * var sim = new SimulatedPs810(
 *     Settings.of(SimulatedPs810.TYPE, "handheld", Map.of("bus", "sps")), clock);
 * sim.load(-0.5);
 * sim.pinWords(DataFunction.VOLTAGE, 0x0F00, 0x0EFF);
 * sim.bus().inject(BusFault.oddPulse(3).once());
 * sim.inject(KeeloqFault.REPLAYED_ANSWER);
 * // Hand sim.parts(), or sim.singlePinBus(), and the same clock to a driver, and let it read.
 * assertThat(sim.bus().breaches()).isEmpty();
 * }</pre>
 *
 * <p>Without keys it is on the SMBus, with a cell of 2.2 Ah at rest at 3.80 V, 60 % and 25 degrees,
 * a coin cell of 3 V, and serial number 810. The chip measures at the start, on waking and on each
 * half second, so a change shows only then: in steps of 2.2 mV, 0.92 mA and 1 K. With {@code
 * voltageBits=15} and {@code currentBits=15}, millivolts and milliamperes are exact.
 *
 * <p>Shelf sleep begins 1 ms after the password, which only the SMBus carries. The next transaction
 * goes unanswered, and wakes the chip 1 ms later. With {@code pullupLine=true} the bus works only
 * while {@link #pullup} is active, and shelf sleep begins 1 ms after that falls and ends 1 ms after
 * it rises. The chip also sleeps under 2.7 V.
 *
 * <p>See {@link Ps810Keys} for the keys, {@link BusFault} and {@link KeeloqFault} for what can go
 * wrong, and {@link Breach.Rule} for what a host may not do.
 */
public final class SimulatedPs810 implements Simulation, CellControls {
  /** The factory PID. */
  public static final String TYPE = "bms.sim.ps810";

  /** The chip's address on the SMBus, in 7 bits. */
  public static final int ADDRESS = 0x0B;

  private final Ps810Settings settings;
  private final BatteryBay bay;
  private final SimulatedWorld world;
  private final BusControls bus;
  private final List<Named> parts = new ArrayList<>();

  /** Builds it from the keys of {@link Ps810Keys}. */
  public SimulatedPs810(Settings settings, Clock clock) throws BadInputException {
    this(Ps810Settings.of(settings), clock);
  }

  SimulatedPs810(Ps810Settings settings, Clock clock) throws BadInputException {
    this.settings = settings;
    String name = settings.name();
    bay = new BatteryBay(settings, settings.profile(name));
    world = new SimulatedWorld(name, clock, bay::advanceTo);
    if (settings.bus() == Protocol.SPS) {
      SimulatedPin pin =
          new SimulatedPin(
              name,
              world,
              bay.medium,
              new SpsPort(bay),
              settings.spsTiming(),
              settings.spsWriteBit());
      bus = pin;
      parts.add(pin);
    } else {
      SimulatedBus i2c = new SimulatedBus(name, world, bay.medium);
      bay.medium.attach(ADDRESS, new SmBusPort(bay));
      bus = i2c;
      parts.add(new SoftSmBus(name, true, i2c));
    }
    if (settings.pullupLine()) {
      parts.add(new SimulatedOutput(settings.pullupName(), world, bay::pullUp));
    }
    for (int pin : settings.gpio().ruledPins()) {
      parts.add(
          new SimulatedInput(
              settings.pinName(pin),
              world,
              () -> bay.isInserted() && bay.chip().pins.isHigh(pin),
              bay::dueNanos));
    }
  }

  /**
   * The bus {@code NAME}, perhaps {@code NAME.pullup}, and {@code NAME.gpioN} for each pin with a
   * rule.
   */
  @Override
  public List<Named> parts() {
    return List.copyOf(parts);
  }

  public Protocol protocol() {
    return settings.bus();
  }

  /** What a driver talks to; an {@link IllegalStateException} if the chip is on SPS. */
  public SmBus smBus() {
    return part(SmBus.class)
        .orElseThrow(() -> new IllegalStateException(settings.name() + " is on SPS"));
  }

  /** What a driver talks to; an {@link IllegalStateException} if the chip is on the SMBus. */
  public SinglePinBus singlePinBus() {
    return part(SinglePinBus.class)
        .orElseThrow(() -> new IllegalStateException(settings.name() + " is on the SMBus"));
  }

  /** The line that switches the pull-ups, if {@code pullupLine} is set. */
  public Optional<SimulatedOutput> pullup() {
    return part(SimulatedOutput.class);
  }

  /** The faults, the log and the breaches of either bus. */
  public BusControls bus() {
    return bus;
  }

  public PowerMode powerMode() {
    return world.get(() -> bay.chip().power.mode());
  }

  /** What the chip holds now, in the units of table 8-1 and with its sign. No fault touches it. */
  public int value(DataFunction function) {
    return world.get(() -> bay.chip().value(function, bay.nanos()));
  }

  /**
   * Makes the host's reads of a datum give these words in turn, and the last from then on. On SPS
   * the read of either byte takes a turn, so {@code 0x0F00, 0x0EFF} rolls over after the first
   * byte. No words release the datum, and so does an exchange. They are not saved.
   */
  public void pinWords(DataFunction function, int... words) {
    world.run(() -> bay.pin(function, IntStream.of(words).boxed().toList()));
  }

  /** The bytes that a read of UserData gives. */
  public byte[] userData() {
    return world.get(() -> Arrays.copyOf(bay.chip().userData, settings.userDataLength()));
  }

  public void setCoinVolts(double volts) {
    world.run(() -> bay.chip().setCoinVolts(volts));
  }

  /** The pins that have a rule, rising. */
  public List<Integer> ruledPins() {
    return settings.gpio().ruledPins();
  }

  /** The level of one of IO0 to IO6. */
  public boolean isHigh(int pin) {
    return world.get(() -> bay.chip().pins.isHigh(pin));
  }

  /** Drives a pin that {@code gpioDirection} makes an input. */
  public void drive(int pin, boolean high) {
    world.run(() -> bay.chip().pins.drive(pin, high));
  }

  /** It replaces any other fault of KEELOQ. */
  public void inject(KeeloqFault fault) {
    world.run(() -> bay.responder.setFault(fault));
  }

  public Optional<KeeloqFault> keeloqFault() {
    return world.get(bay.responder::fault);
  }

  public void repairKeeloq() {
    world.run(() -> bay.responder.setFault(null));
  }

  /** How many whole challenges have arrived, at this pack and those before it. */
  public long challengeCount() {
    return world.get(bay.responder::challenges);
  }

  /** Takes the pack off the bus and the load. Its lines fall low, and its chip runs on. */
  public void remove() {
    world.run(() -> bay.insert(false));
  }

  /** Puts it back. The lines rise, which wakes it after 1 ms. */
  public void insert() {
    world.run(() -> bay.insert(true));
  }

  public boolean isInserted() {
    return world.get(bay::isInserted);
  }

  /**
   * In one instant, inserts a new pack with the next serial number and the configured key. Faults
   * stay.
   */
  public void exchange() {
    world.run(() -> bay.exchange(settings.cipher()));
  }

  /**
   * As {@link #exchange()}, but with this key. Keys are not saved, so a restored pack is a
   * counterfeit.
   */
  public void exchange(long key) {
    world.run(() -> bay.exchange(new Keeloq(key)));
  }

  /** As {@link #exchange()}, but with a wrong key. */
  public void exchangeForCounterfeit() {
    world.run(() -> bay.exchange(settings.cipher().forged()));
  }

  /** Whether the present pack has the configured key. */
  public boolean isGenuine() {
    return world.get(bay.responder::isGenuine);
  }

  @Override
  public int cellCount() {
    return 1;
  }

  @Override
  public boolean playsLog() {
    return false;
  }

  @Override
  public void changeCells(int first, int last, Consumer<Cell> change) {
    change(() -> IntStream.rangeClosed(first, last).mapToObj(bay.battery::cell).forEach(change));
  }

  @Override
  public <T> List<T> cells(Function<Cell, T> property) {
    return world.get(() -> List.of(property.apply(bay.battery.cell(1))));
  }

  /** It flows while the pack is inserted: the pack has no protection of its own. */
  @Override
  public void load(double amperes) {
    change(() -> bay.battery.load().set(OptionalDouble.of(amperes)));
  }

  @Override
  public void cycle() {
    change(() -> bay.battery.load().set(OptionalDouble.empty()));
  }

  @Override
  public boolean isCycling() {
    return world.get(() -> bay.battery.load().isCycling());
  }

  @Override
  public Value trueAmperes() {
    return world.get(bay.battery::amperes);
  }

  @Override
  public Map<String, String> save() {
    Map<String, String> saved = new HashMap<>(Map.of("shape", settings.shape()));
    world.run(() -> bay.keep(StateArchive.savingTo(saved)));
    return saved;
  }

  @Override
  public boolean restore(Map<String, String> saved) {
    if (!settings.shape().equals(saved.get("shape"))) {
      return false;
    }
    return world.locked(
        () -> {
          bay.keep(StateArchive.restoringFrom(saved));
          world.resumeAt(bay.nanos());
          return true;
        });
  }

  @Override
  public void close() {
    world.run(
        () -> {
          pullup().ifPresent(SimulatedOutput::release);
          world.close();
        });
  }

  private void change(Runnable change) {
    world.run(() -> bay.battery.change(bay.nanos(), change));
  }

  private <T> Optional<T> part(Class<T> type) {
    return parts.stream().filter(type::isInstance).map(type::cast).findAny();
  }
}
