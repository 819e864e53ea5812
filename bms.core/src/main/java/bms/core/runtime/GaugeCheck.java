package bms.core.runtime;

import bms.api.BadInputException;
import bms.api.config.Review;
import bms.api.config.Settings;
import bms.api.device.OwnCapacity;
import bms.api.gauge.FuelGauge;
import bms.api.gauge.GaugeSetup;
import bms.core.config.PackSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Judges whether a pack's gauge can start. */
final class GaugeCheck {
  private GaugeCheck() {}

  static void review(FuelGauge gauge, PackSettings settings, Settings given, Review review)
      throws BadInputException {
    GaugeSetup setup = settings.gaugeSetup();
    boolean sized = setup.capacityAh().isPresent();
    List<OwnCapacity> told = new ArrayList<>();
    review.requires(settings.device(), OwnCapacity.class, told::add);
    Optional<String> refusal = refusal(gauge, setup);
    if (refusal.isPresent() && (sized || refusal(gauge, withAnyCapacity(setup)).isPresent())) {
      throw given.error("gauge", refusal.get());
    } else if (sized) {
      return;
    }
    // Conditions run in order. This one always runs, since the pack's check states its fact.
    review.requires(
        settings.name(),
        PackSettings.class,
        any -> {
          if (refusal.isPresent() && told.isEmpty()) {
            throw given.error("gauge", refusal.get());
          } else if (refusal.isEmpty() && !told.isEmpty() && !setup.profile().isEmpty()) {
            review.warn(
                "capacityAh", "not set, so the gauge takes its profile's, not the battery's");
          }
        });
  }

  private static GaugeSetup withAnyCapacity(GaugeSetup setup) {
    return new GaugeSetup(
        setup.profile(), setup.file(), setup.chemistry(), OptionalDouble.of(1), setup.cells());
  }

  private static Optional<String> refusal(FuelGauge gauge, GaugeSetup setup) {
    try {
      gauge.start(setup);
      return Optional.empty();
    } catch (BadInputException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }
}
