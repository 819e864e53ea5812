package bms.transport.sim.site;

import bms.api.time.Clock;
import bms.api.time.Scheduler;
import bms.transport.sim.ata6870.Breach;
import bms.transport.sim.inverter.CanInverter;
import bms.transport.sim.inverter.InverterFamily;
import bms.transport.sim.inverter.InverterLimits;
import bms.transport.sim.site.config.SiteSettings;
import bms.transport.sim.world.BoundedLog;
import bms.transport.sim.world.StateArchive;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Moves the link, the inverter and the enclosure on together. Use it under the site's lock. */
final class SiteModel {
  /** {@link #keepUp} skips a shorter step, since each scan calls it many times. */
  private static final long IDLE_NANOS = 50_000_000;

  /** How often the inverter listens for limits at most. */
  private static final long LISTEN_NANOS = 200_000_000;

  private static final long MINUTE_NANOS = 60_000_000_000L;
  private static final double INRUSH_PERCENT = 10;

  final DcLink link;
  final Inverter inverter;
  final Enclosure enclosure;
  final Demand demand;
  final BoundedLog<Breach> breaches = new BoundedLog<>();

  /** Where the limits come from, if the inverter is on a bus. */
  final @Nullable CanInverter can;

  private final SiteSettings settings;
  private final LimitSource source;
  private final Clock clock;
  private long nanos;
  private long listenedNanos;

  /** On a bus, the source only explains the limits. */
  private InverterLimits reasons = InverterLimits.NONE;

  /** The local calendar at the site's time zero, since 1970. */
  private long originNanos;

  SiteModel(SiteSettings settings, Clock clock, LimitSource source, @Nullable DemandLog log) {
    this.settings = settings;
    this.clock = clock;
    this.source = source;
    link = new DcLink(settings);
    inverter = new Inverter(settings, link);
    enclosure = new Enclosure(settings);
    demand = new Demand(settings, log);
    can = settings.inverter().map(this::canInverter).orElse(null);
    listenedNanos = clock.nanos() - LISTEN_NANOS;
    readCalendar();
  }

  private CanInverter canInverter(InverterFamily family) {
    return new CanInverter(
        family,
        settings.timeoutSeconds(),
        this::stepNanos,
        predicate ->
            breaches.add(
                new Breach(nanos, Breach.Rule.INVERTER_PROTOCOL, "the inverter " + predicate)),
        () -> inverter.faults().add(InverterFault.SHUT_DOWN));
  }

  long clockNanos() {
    return clock.nanos();
  }

  /** The step of a long simulation, or zero. */
  long stepNanos() {
    return clock instanceof Scheduler scheduler ? scheduler.shortestPeriodNanos() : 0;
  }

  long nanos() {
    return nanos;
  }

  void keepUp(long toNanos) {
    if (toNanos - nanos >= IDLE_NANOS) {
      advanceTo(toNanos);
    }
  }

  /**
   * Reads the limits before it advances. A pack reads its cells, and so advances the site, before
   * it publishes new limits. The present limits therefore held during the time that is simulated
   * here.
   */
  void advanceTo(long toNanos) {
    if (nanos < toNanos && clock.nanos() - listenedNanos >= LISTEN_NANOS) {
      listen();
    }
    while (nanos < toNanos) {
      step(toNanos);
    }
  }

  void listen() {
    listenedNanos = clock.nanos();
    if (can == null) {
      inverter.hear(nanos, source.limits());
    } else {
      reasons = source.limits().orElse(InverterLimits.NONE);
      followFrames();
    }
  }

  /** Time-outs and a standby come by themselves, so each step asks again. */
  void followFrames() {
    if (can != null) {
      inverter.hear(nanos, can.limits(nanos).map(limits -> limits.explainedBy(reasons)));
    }
  }

  void refresh() {
    link.update();
    link.carry(inverter.settle());
  }

  SiteState state() {
    Map<String, Double> strings = new TreeMap<>();
    link.branches().forEach(branch -> strings.put(branch.name, branch.amperes()));
    return new SiteState(
        link.volts(),
        inverter.settle(),
        demandAmperes(),
        enclosure.ambientCelsius(minute()),
        enclosure.celsius(),
        heaterWatts() > 0,
        enclosure.isFanOn(),
        Collections.unmodifiableMap(strings));
  }

  void judgeClosing(Branch branch, WiredStack stack) {
    double stringVolts = branch.sourceVolts();
    double percent = link.isHeld() ? settings.closingPercent() : INRUSH_PERCENT;
    if (Math.abs(link.volts() - stringVolts) > stringVolts * percent / 100) {
      record(
          stack,
          link.isHeld() ? Breach.Rule.VOLTAGE_DIFFERENCE : Breach.Rule.INRUSH,
          String.format(
              Locale.ROOT,
              "closes with the link at %.1f V and the string at %.1f V",
              link.volts(),
              stringVolts));
    }
  }

  void judgeOpening(Branch branch, WiredStack stack) {
    if (Math.abs(branch.amperes()) > settings.breakingAmperes()) {
      record(
          stack,
          Breach.Rule.BREAKING_CURRENT,
          String.format(Locale.ROOT, "breaks %+.1f A", branch.amperes()));
    }
  }

  void keep(StateArchive archive) {
    nanos = archive.keep("nanos", nanos);
    inverter.keep(archive.section("inverter"));
    enclosure.keep(archive.section("enclosure"));
    demand.keep(archive.section("demand"));
    breaches.keep(archive, "breaches", Breach::encode, Breach::decode);
    if (archive.restoring()) {
      readCalendar();
    }
  }

  private void step(long latestNanos) {
    double demandAmperes = demandAmperes();
    long minute = minute();
    long end = Math.min(latestNanos, nanos + Clock.toNanos(link.longestStepSeconds()));
    end = Math.min(end, demand.dueNanos());
    double joulesPerKelvin = 0;
    for (WiredStack stack : link.stacks()) {
      end = Math.min(end, stack.dueNanos());
      joulesPerKelvin += stack.joulesPerKelvin;
    }
    if (end > nanos) {
      double seconds = Clock.toSeconds(end - nanos);
      followFrames();
      double amperes = inverter.pass(nanos, seconds, demandAmperes);
      double watts = heaterWatts() + link.pass(amperes, seconds, end, enclosure.celsius());
      // Without strings the temperature is frozen, so that they return to the one that they had.
      if (joulesPerKelvin > 0) {
        enclosure.pass(seconds, minute, watts, joulesPerKelvin);
      }
      nanos = end;
      refresh();
    }
    for (WiredStack stack : link.stacks()) {
      if (stack.dueNanos() <= nanos) {
        stack.terminals.moveSwitches(nanos + stack.leadNanos);
        refresh();
      }
      stack.terminals.advanceIdleChips(nanos + stack.leadNanos);
    }
  }

  private double demandAmperes() {
    double volts = link.workingVolts();
    return demand.amperes(nanos, minute(), volts) - heaterWatts() / volts;
  }

  private double heaterWatts() {
    return enclosure.isHeaterOn() && link.conducts(false) ? settings.heaterWatts() : 0;
  }

  private long minute() {
    return Math.floorDiv(originNanos + nanos, MINUTE_NANOS);
  }

  private void readCalendar() {
    ZonedDateTime now = clock.wallTime().atZone(ZoneId.systemDefault());
    originNanos = (now.toEpochSecond() + now.getOffset().getTotalSeconds()) * 1_000_000_000 - nanos;
  }

  private void record(WiredStack stack, Breach.Rule rule, String predicate) {
    String sentence = "the main contactor of " + stack.name + " " + predicate;
    breaches.add(new Breach(nanos, rule, sentence));
    stack.terminals.record(new Breach(nanos + stack.leadNanos, rule, sentence));
  }
}
