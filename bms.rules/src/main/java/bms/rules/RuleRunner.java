package bms.rules;

import bms.api.Named;
import bms.api.config.ConfiguredPart;
import bms.api.config.Settings;
import bms.api.device.Device;
import bms.api.pack.Pack;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.api.transport.CurrentSensor;
import bms.api.transport.InputLine;
import bms.api.transport.OutputLine;
import bms.api.transport.Sensor;
import bms.api.transport.VoltageSensor;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.LoggerFactory;

/** Runs the rule of one configuration as a job of its own. A component of each type extends it. */
public class RuleRunner extends ConfiguredPart<OutputRule> {
  private static final long PERIOD_NANOS = 100_000_000;

  @Reference volatile List<Pack> packs = List.of();
  @Reference volatile List<OutputLine> outputs = List.of();
  @Reference volatile List<InputLine> inputs = List.of();
  @Reference volatile List<Sensor> sensors = List.of();
  @Reference volatile List<CurrentSensor> ammeters = List.of();
  @Reference volatile List<VoltageSensor> voltmeters = List.of();

  private final Scheduler clock;
  private final LineReservations lines;
  private final boolean monitorOnly;
  private final Job job;

  public RuleRunner(
      Scheduler clock,
      LineReservations lines,
      BundleContext context,
      Map<String, Object> properties) {
    super(Settings.of(properties).name(), "output rule");
    this.clock = clock;
    this.lines = lines;
    monitorOnly = Boolean.parseBoolean(context.getProperty(Device.MONITOR_ONLY));
    job = clock.job("bms-rule-" + name(), this::stepAndWait);
  }

  @Activate
  void activate(Map<String, Object> properties) {
    configure(properties);
    if (!monitorOnly) {
      job.wake();
    }
  }

  @Modified
  void configure(Map<String, Object> properties) {
    apply(properties, RuleSettings::of, this::newRule, OutputRule::close)
        .ifPresent(LoggerFactory.getLogger(RuleRunner.class)::warn);
  }

  private OutputRule newRule(RuleSettings settings) {
    OutputRule rule = new OutputRule(settings, this::availableParts, lines, clock);
    if (monitorOnly) {
      rule.standBy();
    }
    return rule;
  }

  @Override
  protected List<? extends Named> availableParts(Class<? extends Named> type) {
    if (type == Pack.class) {
      return packs;
    } else if (type == OutputLine.class) {
      return outputs;
    } else if (type == Sensor.class) {
      return Sensor.among(
          Stream.of(sensors, ammeters, voltmeters).<Named>flatMap(List::stream).toList());
    }
    return Stream.of(outputs, inputs).<Named>flatMap(List::stream).toList();
  }

  void step() {
    applyHeldEdit();
    current().ifPresent(OutputRule::step);
  }

  private OptionalLong stepAndWait(Job own) {
    step();
    return OptionalLong.of(clock.nanos() + Math.max(PERIOD_NANOS, clock.shortestPeriodNanos()));
  }

  @Deactivate
  void deactivate() {
    stop();
    job.stop();
  }
}
