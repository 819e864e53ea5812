package bms.transport.sim.site;

import bms.api.BadInputException;
import bms.api.Named;
import bms.api.config.Settings;
import bms.api.time.Clock;
import bms.transport.sim.ata6870.Breach;
import bms.transport.sim.ata6870.SimulatedStack;
import bms.transport.sim.ata6870.config.StackCheck;
import bms.transport.sim.can.SimulatedCanBus;
import bms.transport.sim.inverter.CanInverter;
import bms.transport.sim.inverter.InverterAnswers;
import bms.transport.sim.inverter.InverterLimits;
import bms.transport.sim.site.config.SiteSettings;
import bms.transport.sim.site.config.Weather;
import bms.transport.sim.world.SimulatedOutput;
import bms.transport.sim.world.SimulatedWorld;
import bms.transport.sim.world.Simulation;
import bms.transport.sim.world.StateArchive;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Simulated stacks on one DC link with an inverter, in an enclosure with the lines {@code
 * NAME.heater} and {@code NAME.fan}. Safe on any thread: a connected stack shares the site's lock.
 * It has no thread, and catches up with the clock whenever it or one of its stacks is touched.
 */
public final class SimulatedSite implements Simulation {
  private final SiteSettings settings;
  private final @Nullable DemandLog log;
  private final SiteModel model;
  private final SimulatedWorld world;
  private final List<SimulatedOutput> outputs;
  private final List<String> missing;
  private final @Nullable InverterPort port;

  /** Builds it from the keys of a site, whose load may not be a log. */
  public SimulatedSite(Settings settings, Clock clock, LimitSource limits)
      throws BadInputException {
    this(withoutLog(settings), clock, limits, null);
  }

  SimulatedSite(SiteSettings settings, Clock clock, LimitSource limits, @Nullable DemandLog log) {
    this.settings = settings;
    this.log = log;
    model = new SiteModel(settings, clock, limits, log);
    world = new SimulatedWorld(settings.name(), clock, model::advanceTo);
    outputs =
        List.of(
            new SimulatedOutput(settings.heaterName(), world, model.enclosure::switchHeater),
            new SimulatedOutput(settings.fanName(), world, model.enclosure::switchFan));
    missing = new CopyOnWriteArrayList<>(settings.stacks());
    CanInverter can = model.can;
    port =
        can == null
            ? null
            : new InverterPort(
                model,
                world,
                can,
                new InverterAnswers(settings.inverter().orElseThrow(), clock.nanos()));
  }

  private static SiteSettings withoutLog(Settings settings) throws BadInputException {
    SiteSettings checked = SiteSettings.of(settings);
    if (checked.log().isPresent()) {
      throw settings.error("load", StackCheck.NO_LOGS);
    }
    return checked;
  }

  public SiteSettings settings() {
    return settings;
  }

  /**
   * Wires a stack on the same clock to the link, until either is closed.
   *
   * @return false if it is none of the {@link #missingStrings}, plays a log, or is on another site
   */
  public boolean connect(SimulatedStack stack) {
    return world.get(
        () -> {
          String name = stack.settings().name();
          WiredStack wired = new WiredStack(stack, world);
          if (world.isClosed()
              || !missing.contains(name)
              || stack.playsLog()
              || !wired.terminals.world().join(world)) {
            return false;
          }
          Branch branch = model.link.add(wired, wired.terminals.catchUp());
          wired.terminals.connect(new BranchLink(model, branch, wired, () -> disconnect(wired)));
          wired.cells.surround(model.enclosure.celsius());
          model.refresh();
          missing.remove(name);
          return true;
        });
  }

  /** Wires the inverter to this bus, if it is the one of the key {@code bus}. */
  public void connect(SimulatedCanBus bus) {
    world.run(
        () -> {
          if (port != null && !world.isClosed() && settings.bus().orElse("").equals(bus.name())) {
            port.plugInto(bus);
          }
        });
  }

  /** What the inverter keeps to. Nothing if it has stopped for want of limits, or shut down. */
  public Optional<InverterLimits> limits() {
    return world.get(() -> Optional.ofNullable(model.inverter.obeyed()));
  }

  /** The stacks of the key {@code strings} that are not connected. Returns at once. */
  public List<String> missingStrings() {
    return List.copyOf(missing);
  }

  @Override
  public List<Named> parts() {
    return List.copyOf(outputs);
  }

  /** The heater's line, then the fan's. */
  public List<SimulatedOutput> outputs() {
    return outputs;
  }

  /** Makes the inverter ask for a steady current. Positive charges. */
  public void load(double amperes) {
    world.run(() -> model.demand.set(Double.toString(amperes)));
  }

  /** Makes the inverter ask for a solar household's surplus. */
  public void loadSolar() {
    world.run(() -> model.demand.set(SiteSettings.SOLAR));
  }

  /** Goes back to the key {@code load}. A log has played on meanwhile. */
  public void loadAsConfigured() {
    world.run(() -> model.demand.set(settings.load()));
  }

  /** What the inverter asks for, in the form of {@link SiteSettings#load}. */
  public String demand() {
    return world.get(model.demand::load);
  }

  public Weather weather() {
    return world.get(model.demand.household()::weather);
  }

  public void setWeather(Weather weather) {
    world.run(() -> model.demand.household().setWeather(weather));
  }

  /** The day's mean outside the enclosure. */
  public double meanCelsius() {
    return world.get(model.enclosure::meanCelsius);
  }

  public double swingKelvin() {
    return world.get(model.enclosure::swingKelvin);
  }

  /** Sets the day's mean, and how far 16:00 lies above it and 04:00 below. The cells take hours. */
  public void setAmbient(double meanCelsius, double swingKelvin) {
    world.run(() -> model.enclosure.setAmbient(meanCelsius, swingKelvin));
  }

  public void inject(InverterFault fault) {
    changeFaults(faults -> faults.add(fault));
  }

  public void repair(InverterFault fault) {
    changeFaults(faults -> faults.remove(fault));
  }

  public void repair() {
    changeFaults(Set::clear);
  }

  public List<InverterFault> faults() {
    return world.get(() -> List.copyOf(model.inverter.faults()));
  }

  public SiteState state() {
    return world.get(model::state);
  }

  /**
   * The energy that went unserved since the world began: charge first, and in each direction the
   * largest first.
   */
  public List<Unserved> unserved() {
    return world.get(model.inverter::unserved);
  }

  /** What harmed a contactor or broke the protocol: the first 100 and the last 100. */
  public List<Breach> breaches() {
    return world.get(() -> List.copyOf(model.breaches.entries()));
  }

  /** Counts all breaches, kept or not. Returns at once. */
  public long breachCount() {
    return model.breaches.total();
  }

  /** Why the log stopped early, if it did. Returns at once. */
  public Optional<String> logProblem() {
    return log == null ? Optional.empty() : log.problem();
  }

  @Override
  public Map<String, String> save() {
    Map<String, String> saved = new HashMap<>(Map.of("shape", shape()));
    world.run(() -> model.keep(StateArchive.savingTo(saved)));
    return saved;
  }

  /** Call it before any stack is connected. */
  @Override
  public boolean restore(Map<String, String> saved) {
    return shape().equals(saved.get("shape"))
        && world.locked(
            () -> {
              model.keep(StateArchive.restoringFrom(saved));
              world.resumeAt(model.nanos());
              return true;
            });
  }

  /** Lets the lines fall, and gives each stack back its own link and load. */
  @Override
  public void close() {
    world.run(
        () -> {
          outputs.forEach(SimulatedOutput::release);
          world.close();
          if (port != null) {
            port.plugInto(null);
          }
          List.copyOf(model.link.stacks()).forEach(this::disconnect);
          if (log != null) {
            log.close();
          }
        });
  }

  /**
   * A saved world is restored only with the same log, since another log starts at its first row.
   */
  private String shape() {
    return "log=" + settings.log().map(Path::toString).orElse("");
  }

  private void disconnect(WiredStack stack) {
    model.advanceTo(world.nanos());
    model.link.remove(stack);
    missing.add(stack.name);
    stack.terminals.disconnect();
    if (!world.isClosed()) {
      model.refresh();
    }
  }

  private void changeFaults(Consumer<Set<InverterFault>> change) {
    world.run(
        () -> {
          model.listen();
          change.accept(model.inverter.faults());
          model.listen();
        });
  }
}
