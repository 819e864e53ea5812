package bms.core.runtime;

import bms.api.BadInputException;
import bms.api.Flow;
import bms.api.Value;
import bms.api.Words;
import bms.api.bench.PackFactory;
import bms.api.config.PartReferences;
import bms.api.config.Review;
import bms.api.config.Settings;
import bms.api.config.SettingsCheck;
import bms.api.device.BalancingLimits;
import bms.api.device.CellCount;
import bms.api.device.Device;
import bms.api.device.LongestStale;
import bms.api.device.OwnCapacity;
import bms.api.device.StaleLimit;
import bms.api.gauge.FuelGauge;
import bms.api.pack.CellLimits;
import bms.api.pack.FaultKinds;
import bms.api.pack.Pack;
import bms.api.time.Clock;
import bms.api.transport.OutputLine;
import bms.api.transport.OutputLine.KeepsState;
import bms.core.config.ChemistryPreset;
import bms.core.config.PackSettings;
import bms.core.config.ReadTiming;
import bms.core.config.RiskyValues;
import bms.core.config.SwitchFit;
import bms.core.fault.FaultTable;
import bms.core.life.WallClockCheck;
import bms.core.protect.Verdict;
import bms.core.runtime.calls.PartLookup;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Judges a pack's settings. */
@Component
public final class PackCheck implements SettingsCheck {
  @Reference private volatile List<FuelGauge> gauges;
  @Reference private volatile List<Clock> clocks;

  public PackCheck() {
    this(List.of());
  }

  /** For use without a container. */
  public PackCheck(List<FuelGauge> gauges) {
    this(gauges, List.of());
  }

  PackCheck(List<FuelGauge> gauges, List<Clock> clocks) {
    this.gauges = gauges;
    this.clocks = clocks;
  }

  @Override
  public String type() {
    return PackFactory.TYPE;
  }

  @Override
  public void check(Settings given, Review review) throws BadInputException {
    review.provides(Pack.class, given.validName());
    PackSettings settings = PackSettings.ofConfigured(given);
    for (PartReferences.Reference part : settings.references()) {
      if (part.type() == Device.class || part.type() == OutputLine.class) {
        review.owns(part.key(), part.type(), part.name());
      } else {
        review.uses(part.key(), part.type(), part.name());
      }
    }
    settings.outputs().outputs().forEach((key, line) -> requireFit(key, line, given, review));
    reviewBattery(settings, given, review);
    review.states(
        settings.name(),
        new BankCheck.Cells(settings.chemistry(), settings.cells(), settings.device()));
    review.states(settings.name(), settings);
    review.states(
        settings.name(),
        new CellLimits(
            settings.device(),
            settings.cells(),
            ChemistryPreset.of(settings.chemistry()).nominal(),
            settings.rules().chargeCellVolts(),
            settings.limits().dischargeCellVolts().stream()
                .mapToObj(Value::of)
                .findAny()
                .orElse(Value.NOT_OFFERED),
            settings.rules().isRated()));
    Set<String> kinds = new HashSet<>(settings.plugins().guards());
    FaultTable.rows().forEach(row -> kinds.add(row.kind()));
    review.states(settings.name(), new FaultKinds(kinds, List.of()));
    for (String name : settings.devices()) {
      review.cellsOf(name, settings.chemistry());
      review.requires(
          name, BalancingLimits.class, device -> settings.balance().requireWithin(device, given));
      reviewStaleLimit(name, settings, given, review);
    }
    if (settings.devices().size() > 1 && settings.cells() == 0) {
      review.warn("cells", "not set, so a chain that is short at the start would go unnoticed");
    }
    RiskyValues.warn(settings, given, review);
    clocks.stream()
        .map(Clock::wallTime)
        .filter(WallClockCheck::isSet)
        .findFirst()
        .ifPresent(now -> settings.service().warnOfFutureDate(now, review));
    Optional<FuelGauge> gauge =
        new PartLookup(() -> gauges).find(FuelGauge.class, settings.gauge());
    if (gauge.isPresent()) {
      GaugeCheck.review(gauge.get(), settings, given, review);
    }
    if (!settings.outputs().main().isEmpty() && settings.outputs().precharge().isEmpty()) {
      review.warn(
          "prechargeLine", "not set, so the main contactor takes the inrush of any capacitor");
    }
  }

  /** Conditions run in order. The second always runs, since the pack's check states its fact. */
  private static void reviewStaleLimit(
      String device, PackSettings settings, Settings given, Review review) {
    double seconds = settings.staleSeconds();
    review.states(
        device,
        new StaleLimit(
            seconds == 0 ? OptionalDouble.empty() : OptionalDouble.of(seconds), given.source()));
    List<Double> allowed = new ArrayList<>(List.of(ReadTiming.LONGEST_STALE));
    review.requires(device, LongestStale.class, longest -> allowed.add(longest.seconds()));
    review.requires(
        settings.name(),
        PackSettings.class,
        any -> settings.requireStaleWithin(Collections.max(allowed), device, given));
  }

  /** Conditions are judged in order, so the later ones know whether its device is a battery. */
  private static void reviewBattery(PackSettings settings, Settings given, Review review) {
    List<OwnCapacity> battery = new ArrayList<>();
    review.requires(settings.device(), OwnCapacity.class, battery::add);
    review.requires(
        settings.device(),
        CellCount.class,
        count -> {
          if (!battery.isEmpty() && settings.cells() != 0 && settings.cells() != count.cells()) {
            throw given.error(
                "cells",
                "%d, but device %s is set to %d; make them agree"
                    .formatted(settings.cells(), settings.device(), count.cells()));
          }
        });
    for (Flow way : Verdict.DIRECTIONS) {
      String line = settings.outputs().enable(way);
      review.requires(
          line,
          KeepsState.class,
          fact -> {
            Optional<String> obstacle =
                SwitchFit.obstacle(line, fact, way, settings.devices(), !battery.isEmpty());
            if (obstacle.isPresent()) {
              throw given.error(Words.of(way) + "Line", obstacle.get());
            }
          });
    }
  }

  private static void requireFit(String key, String line, Settings given, Review review) {
    if (!key.equals("chargeLine") && !key.equals("dischargeLine")) {
      review.requires(
          line,
          KeepsState.class,
          any -> {
            throw given.error(key, Words.quote(line) + " " + KeepsState.UNFIT);
          });
    }
  }

  @Override
  public Map<String, String> inForce(Settings given) throws BadInputException {
    return PackSettings.ofConfigured(given).inForce();
  }
}
