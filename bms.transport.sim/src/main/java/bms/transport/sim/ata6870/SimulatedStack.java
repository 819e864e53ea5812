package bms.transport.sim.ata6870;

import bms.api.BadInputException;
import bms.api.Named;
import bms.api.Value;
import bms.api.config.Settings;
import bms.api.log.LogRow;
import bms.api.time.Clock;
import bms.transport.sim.ata6870.config.StackCheck;
import bms.transport.sim.ata6870.config.StackKeys;
import bms.transport.sim.ata6870.config.StackSettings;
import bms.transport.sim.ata6870.config.Switches;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellControls;
import bms.transport.sim.cells.CellString;
import bms.transport.sim.cells.CellType;
import bms.transport.sim.cells.LogPlayback;
import bms.transport.sim.world.ManualInputs;
import bms.transport.sim.world.SimulatedInput;
import bms.transport.sim.world.SimulatedOutput;
import bms.transport.sim.world.SimulatedWorld;
import bms.transport.sim.world.Simulation;
import bms.transport.sim.world.StateArchive;
import java.util.ArrayList;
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
 * A chain of ATA6870s on a string of cells, with the controls of a test bench. Safe on any thread.
 * Chips and cells count from 1; one that does not exist is an {@link IllegalArgumentException}.
 *
 * <pre>{@code
 * var stack = new SimulatedStack(
 *     Settings.of(StackSettings.TYPE, "rack", Map.of("chips", "2", "load", "0")), clock);
 * stack.pinVolts(7, 4.25);
 * stack.inject(StackFault.brokenChainAbove(1));
 * // Hand stack.parts() and the same clock to a driver, and let it read.
 * assertThat(stack.breaches()).isEmpty();
 * }</pre>
 *
 * <p>The parts are the bus {@code rack}, the lines {@code rack.irq} and {@code rack.pd}, and the
 * sensor {@code rack.current}. The chips sleep until {@code rack.pd} is claimed and set active;
 * with {@code powerLine=false} that line is left out and they are awake from the start. A transfer
 * takes its wire time on the clock, and a wait for IRQ moves a simulated clock on to the interrupt.
 *
 * <p>Unless pinned, cells lie near 3.8 V and 25 degrees, and move with the load. Each channel has
 * its own offset, and up to 0.9 mV of noise; {@code offsetCodes=0} and {@code noiseVolts=0} take
 * those away. A bled cell reads 20 mV low, settling with a time constant of 0.3 ms. An open sense
 * wire reads normally until a discharge switch next to it pulls it away. See {@link StackFault} for
 * what can go wrong, and {@link Breach.Rule} for what a host may not do.
 */
public final class SimulatedStack implements Simulation, CellControls {
  private final StackSettings settings;
  private final @Nullable LogPlayback playback;
  private final CellString battery;
  private final ActiveFaults faults;
  private final BreachDetector breachDetector;
  private final Watchdog watchdog;
  private final Chain chain;
  private final FrameRelay relay;
  private final SimulatedWorld world;
  private final ManualInputs manualInputs;
  private final List<SimulatedOutput> outputs = new ArrayList<>();
  private final List<Named> parts = new ArrayList<>();

  /** Builds it from the keys of {@link StackKeys}, all but {@code log}. */
  public SimulatedStack(Settings settings, Clock clock) throws BadInputException {
    this(withoutLog(settings), clock, null);
  }

  /** Builds it on a recording, if there is one, and closes that in the end. */
  public SimulatedStack(StackSettings settings, Clock clock, @Nullable LogPlayback playback) {
    this(settings, CellType.generic(settings.battery()), clock, playback);
  }

  SimulatedStack(
      StackSettings settings, CellType cellType, Clock clock, @Nullable LogPlayback playback) {
    this.settings = settings;
    this.playback = playback;
    battery = new CellString(settings.battery(), cellType, playback);
    for (int cell = 1; cell <= battery.size(); cell++) {
      battery
          .cell(cell)
          .configureLosses(
              settings.selfDischargeAmperes(), settings.leakAmperes().getOrDefault(cell, 0.0));
    }
    faults = new ActiveFaults(settings);
    breachDetector = new BreachDetector(settings);
    watchdog = new Watchdog(settings.watchdogSeconds(), clock);
    chain = new Chain(settings, battery, faults, breachDetector, watchdog);
    relay = new FrameRelay(settings, chain, faults, breachDetector);
    world = new SimulatedWorld(settings.name(), clock, chain::advanceTo);
    if (settings.powerLine()) {
      outputs.add(
          new SimulatedOutput(
              settings.powerName(),
              world,
              watchdog.gate(level -> chain.power().set(chain.nanos(), level))));
    }
    if (settings.watchdogSeconds() > 0) {
      outputs.add(
          new SimulatedOutput(
              settings.partName(StackSettings.HEARTBEAT),
              world,
              level -> watchdog.beat(chain.nanos(), level)));
    }
    settings.outputs().forEach(name -> outputs.add(new SimulatedOutput(name, world, level -> {})));
    parts.add(new ChainBus(settings.name(), world, chain, relay));
    parts.add(new SimulatedInput(settings.irqName(), world, chain::irqLevel, chain::dueNanos));
    parts.add(new StringCurrentSensor(settings.sensorName(), world, battery, faults));
    fitSwitches();
    parts.addAll(outputs);
    manualInputs =
        new ManualInputs(
            world, settings.manualInputs().contacts(), settings.manualInputs().sensors());
    parts.addAll(manualInputs.parts());
  }

  private void fitSwitches() {
    Switchgear gear = chain.switchgear();
    for (String line : settings.switches().lines()) {
      outputs.add(
          new SimulatedOutput(
              settings.partName(line),
              world,
              watchdog.gate(level -> chain.change(() -> gear.drive(chain.nanos(), line, level)))));
    }
    if (settings.switches() == Switches.BOTH_POLES) {
      parts.add(
          new SimulatedInput(
              settings.partName(Switches.NEGATIVE_FEEDBACK),
              world,
              gear::isNegativeClosed,
              gear::dueNanos));
    }
    if (settings.switches().hasContactors()) {
      parts.add(
          new SimulatedInput(
              settings.partName(Switches.FEEDBACK), world, gear::isMainClosed, gear::dueNanos));
      parts.add(new LinkVoltageSensor(settings.partName(Switches.LINK), world, chain, faults));
    }
  }

  private static StackSettings withoutLog(Settings settings) throws BadInputException {
    StackSettings checked = StackSettings.of(settings);
    if (checked.log().isPresent()) {
      throw settings.error("log", StackCheck.NO_LOGS);
    }
    return checked;
  }

  /** The inputs that the keys {@code contacts} and {@code sensors} define. */
  public ManualInputs manualInputs() {
    return manualInputs;
  }

  public StackSettings settings() {
    return settings;
  }

  /** The bus, the IRQ line, the current sensor, the output lines and what {@link Switches} add. */
  @Override
  public List<Named> parts() {
    return List.copyOf(parts);
  }

  /**
   * PD_N unless it is tied high, the heartbeat if there is a watchdog, the general outputs, then
   * those of the switches.
   */
  public List<SimulatedOutput> outputs() {
    return List.copyOf(outputs);
  }

  @Override
  public int cellCount() {
    return settings.cells();
  }

  @Override
  public boolean playsLog() {
    return settings.log().isPresent();
  }

  @Override
  public void changeCells(int first, int last, Consumer<Cell> change) {
    change(() -> IntStream.rangeClosed(first, last).mapToObj(battery::cell).forEach(change));
  }

  /** Holds the temperature at a chip's TEMP1 (input 1) or TEMP2 (2); NaN releases it. */
  public void pinThermistor(int chip, int input, double celsius) {
    if (input != 1 && input != 2) {
      throw new IllegalArgumentException("there is no input TEMP" + input);
    }
    change(() -> chain.chip(chip).thermistor(input).pin(celsius));
  }

  @Override
  public void load(double amperes) {
    change(() -> battery.load().set(OptionalDouble.of(amperes)));
  }

  @Override
  public void cycle() {
    change(() -> battery.load().set(OptionalDouble.empty()));
  }

  @Override
  public boolean isCycling() {
    return world.get(() -> battery.load().isCycling());
  }

  @Override
  public <T> List<T> cells(Function<Cell, T> property) {
    return world.get(
        () -> {
          battery.advanceTo(chain.nanos());
          return cellNumbers().mapToObj(cell -> property.apply(battery.cell(cell))).toList();
        });
  }

  @Override
  public Value trueAmperes() {
    return world.get(battery::amperes);
  }

  /** For a site to wire it to its link. */
  public StringTerminals terminals() {
    return new StringTerminals(world, battery, chain, breachDetector);
  }

  /** Whether a site decides its current, so that its own load has no effect. */
  public boolean isOnSite() {
    return world.locked(() -> chain.switchgear().shared() != null);
  }

  /**
   * Lets the chips run however low their cells are. Call it before another thread uses the stack.
   */
  void useBenchSupply() {
    chain.useBenchSupply();
  }

  /** Whether PD_N has switched the chain on. It follows 3 ms after a rise, 10 ms after a fall. */
  public boolean isAwake() {
    return world.get(() -> chain.power().isSupplying());
  }

  /**
   * What the switches of the key {@code switches} really do now. A contactor takes 20 ms to move.
   */
  public SwitchState switchState() {
    return world.get(chain::switchState);
  }

  /** Whether nothing breaks the negative pole now, which holds too if it has no contactor. */
  public boolean isNegativeClosed() {
    return world.get(chain.switchgear()::isNegativeClosed);
  }

  /** How many chips, from the bottom, the host can talk to now. */
  public int reachableChips() {
    return world.get(chain::reach);
  }

  /** Faults that strike once queue up: injecting one twice spoils two frames. */
  public void inject(StackFault fault) {
    changeFaults(() -> faults.add(fault));
  }

  public void repair(StackFault fault) {
    changeFaults(() -> faults.remove(fault));
  }

  /** Repairs every fault, and calls off those that have not struck yet. */
  public void repair() {
    changeFaults(faults::clear);
  }

  /** The faults that hold now or have yet to strike. */
  public List<StackFault> faults() {
    return world.get(faults::all);
  }

  /** What the host did against the datasheet, oldest first: the first 100 and the last 100. */
  public List<Breach> breaches() {
    return world.get(breachDetector::breaches);
  }

  /** Counts all breaches, kept or not. Returns at once. */
  public long breachCount() {
    return breachDetector.total();
  }

  public void clearBreaches() {
    world.run(breachDetector::forget);
  }

  /** How many frames the host has sent. Returns at once. */
  public long frameCount() {
    return relay.frames();
  }

  /** Why the recording stopped early, if it did. Returns at once. */
  public Optional<String> logProblem() {
    return playback == null ? Optional.empty() : playback.problem();
  }

  @Override
  public Map<String, String> save() {
    Map<String, String> saved = new HashMap<>(Map.of("shape", settings.shape()));
    world.run(() -> keep(StateArchive.savingTo(saved)));
    manualInputs.save(saved);
    return saved;
  }

  /** Nobody held PD_N meanwhile, so the chips have powered down, unless it is tied high. */
  @Override
  public boolean restore(Map<String, String> saved) {
    if (!settings.shape().equals(saved.get("shape"))) {
      return false;
    }
    return world.locked(
        () -> {
          keep(StateArchive.restoringFrom(saved));
          manualInputs.restore(saved);
          if (settings.powerLine()) {
            chain.power().set(chain.nanos(), false);
            chain.advanceTo(chain.nanos() + PowerDownPin.OFF_NANOS);
          }
          world.resumeAt(chain.nanos());
          // The host cannot know which of its last frames arrived.
          breachDetector.excuse();
          return true;
        });
  }

  /** Lets the outputs fall, and makes the bus and the lines refuse further use. */
  @Override
  public void close() {
    world.run(
        () -> {
          outputs.forEach(SimulatedOutput::release);
          world.close();
          if (playback != null) {
            playback.close();
          }
          SharedLink link = chain.switchgear().shared();
          if (link != null) {
            link.remove();
          }
        });
  }

  void show(LogRow row) {
    change(() -> battery.show(row));
  }

  private void keep(StateArchive archive) {
    battery.keep(archive.section("battery"));
    faults.keep(archive);
    chain.keep(archive.section("chain"));
    relay.keep(archive.section("link"));
    breachDetector.keep(archive.section("referee"));
  }

  private void changeFaults(Runnable change) {
    change(
        () -> {
          change.run();
          chain.applyFaults();
        });
  }

  private void change(Runnable change) {
    world.run(() -> chain.change(change));
  }

  private IntStream cellNumbers() {
    return IntStream.rangeClosed(1, battery.size());
  }
}
