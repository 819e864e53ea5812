package bms.transport.sim.avr453;

import bms.api.BadInputException;
import bms.api.Named;
import bms.api.Value;
import bms.api.config.Settings;
import bms.api.log.Dump;
import bms.api.time.Clock;
import bms.api.transport.SmBus;
import bms.api.transport.SoftSmBus;
import bms.transport.sim.avr453.config.BatteryKeys;
import bms.transport.sim.avr453.config.BatterySettings;
import bms.transport.sim.avr453.config.ChargerLevel;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellControls;
import bms.transport.sim.smbus.Breach;
import bms.transport.sim.smbus.BusFault;
import bms.transport.sim.smbus.DumpTarget;
import bms.transport.sim.smbus.SimulatedBus;
import bms.transport.sim.world.SimulatedWorld;
import bms.transport.sim.world.Simulation;
import bms.transport.sim.world.StateArchive;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An SMBus with a smart battery at 0x0B and perhaps a charger at 0x09, with the controls of a test
 * bench. Safe on any thread.
 *
 * <pre>{@code
 * var sim = new SimulatedBattery(
 *     Settings.of(BatterySettings.TYPE, "laptop", Map.of("layout", "note")), clock);
 * sim.load(-2);
 * sim.bus().inject(BusFault.nack().on(0x0A).once());
 * // Hand sim.smBus() and the same clock to a driver, and let it read.
 * assertThat(sim.bus().writes()).isEmpty();
 * assertThat(sim.bus().breaches()).isEmpty();
 * assertThat(sim.avr453().program()).isEqualTo(Program.APPLICATION);
 * }</pre>
 *
 * <p>The battery is an AVR453, or a dump if one is given. Without keys it has 4 cells of 4.4 Ah
 * near 3.8 V and 60 %, at rest, uncalibrated but without error, and there is no charger. Voltage,
 * current and temperature read as they are at that instant. Alarms, the coulomb counter, the power
 * mode and the charger's time-out move on each whole second. The pack first broadcasts after 11 s,
 * and then every 10 s.
 *
 * <p>See {@link BatteryKeys} for the keys, {@link BusFault} for what can go wrong, {@link
 * Breach.Rule} for what a host may not do, and {@link Avr453Controls} for memories and calibration.
 */
public final class SimulatedBattery implements Simulation, CellControls {
  /** The battery's address, in 7 bits. */
  public static final int ADDRESS = 0x0B;

  /** The charger's address, in 7 bits. */
  public static final int CHARGER_ADDRESS = SmartCharger.ADDRESS;

  private final BatterySettings settings;
  private final String shape;
  private final BatteryBay bay;
  private final SimulatedWorld world;
  private final SimulatedBus bus;
  private final SmBus smBus;

  /** Builds an AVR453 from the keys of {@link BatteryKeys}, all but {@code dump}. */
  public SimulatedBattery(Settings settings, Clock clock) throws BadInputException {
    this(withoutFile(settings), clock, null);
  }

  /** Serves a dump. Of the keys, those of the charger count. */
  public SimulatedBattery(Settings settings, Clock clock, Dump dump) throws BadInputException {
    this(withoutFile(settings), clock, dump);
  }

  SimulatedBattery(BatterySettings settings, Clock clock, @Nullable Dump dump) {
    this.settings = settings;
    shape = settings.shape() + (dump == null ? "" : " words=" + dump.words());
    bay = new BatteryBay(settings, dump);
    world = new SimulatedWorld(settings.name(), clock, bay::advanceTo);
    bus = new SimulatedBus(settings.name(), world, bay.medium);
    smBus = new SoftSmBus(settings.name(), true, bus);
  }

  private static BatterySettings withoutFile(Settings settings) throws BadInputException {
    BatterySettings checked = BatterySettings.of(settings);
    if (checked.dump().isPresent()) {
      throw settings.error("dump", "no file is read here; pass the dump itself");
    }
    return checked;
  }

  public BatterySettings settings() {
    return settings;
  }

  /** What a driver talks to. It has the configuration's name. */
  public SmBus smBus() {
    return smBus;
  }

  /** The same bus as plain I2C, with its faults, its log and the breaches. */
  public SimulatedBus bus() {
    return bus;
  }

  @Override
  public List<Named> parts() {
    return List.of(smBus);
  }

  public boolean servesDump() {
    return world.get(() -> bay.dump().isPresent());
  }

  /** The present pack, inserted or not; an {@link IllegalStateException} if it is a dump. */
  public Avr453Controls avr453() {
    return new Avr453Controls(
        world, bay, world.get(bay::chip).orElseThrow(() -> lacking("an AVR453, but a dump")));
  }

  /** The present dump, to change its answers; an {@link IllegalStateException} if there is none. */
  public DumpTarget dump() {
    return world.get(bay::dump).orElseThrow(() -> lacking("a dump, but an AVR453"));
  }

  /**
   * Takes the pack off the bus, the load and the charger. An AVR453 falls asleep after 2 to 3 s.
   */
  public void remove() {
    change(() -> bay.insert(false));
  }

  /** Puts it back. If it slept, its mode word is 0 again. The charger forgets all it was told. */
  public void insert() {
    change(() -> bay.insert(true));
  }

  public boolean isInserted() {
    return world.get(bay::isInserted);
  }

  /** In one instant, inserts a new AVR453 with the next serial number. Bus faults stay. */
  public void exchange() {
    change(() -> bay.exchange(null));
  }

  /** In one instant, inserts a pack that answers from a dump. Bus faults stay. */
  public void exchange(Dump dump) {
    change(() -> bay.exchange(dump));
  }

  /** Puts a new charger on the bus, or with {@link ChargerLevel#NONE} takes it away. */
  public void fitCharger(ChargerLevel level, boolean mains) {
    change(() -> bay.fitCharger(level, mains));
  }

  public ChargerLevel chargerLevel() {
    return world.get(bay::level);
  }

  /**
   * Switches the charger's mains, which resets the charger. Without a charger it throws an {@link
   * IllegalStateException}.
   */
  public void switchMains(boolean on) {
    change(() -> bay.charger().orElseThrow(() -> lacking("a charger")).switchMains(on));
  }

  /** Nothing if there is no charger. */
  public Optional<ChargerState> charger() {
    return world.get(() -> bay.charger().map(SmartCharger::state));
  }

  @Override
  public int cellCount() {
    return settings.cells();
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
    return world.get(
        () ->
            IntStream.rangeClosed(1, cellCount())
                .mapToObj(cell -> property.apply(bay.battery.cell(cell)))
                .toList());
  }

  /** The charger's current comes on top, and the pack's FETs decide how much of the sum flows. */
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
    Map<String, String> saved = new HashMap<>(Map.of("shape", shape));
    world.run(() -> bay.keep(StateArchive.savingTo(saved)));
    return saved;
  }

  @Override
  public boolean restore(Map<String, String> saved) {
    if (!shape.equals(saved.get("shape"))) {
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
    world.close();
  }

  private void change(Runnable change) {
    world.run(() -> bay.change(change));
  }

  private IllegalStateException lacking(String what) {
    return new IllegalStateException(settings.name() + " does not have " + what);
  }
}
