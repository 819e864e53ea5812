package bms.inverter;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Review;
import bms.api.config.Settings;
import bms.api.config.SettingsCheck;
import bms.api.device.CellCount;
import bms.api.pack.CellLimits;
import bms.api.pack.FaultKinds;
import bms.api.pack.Pack;
import bms.api.transport.CanBus;
import java.util.HashSet;
import java.util.Set;
import org.osgi.service.component.annotations.Component;

/** Judges an outlet's settings, and whether its protocol can express its pack. */
@Component
public final class InverterCheck implements SettingsCheck {
  /** Inverters for higher voltages have other protocols. */
  private static final double MOST_USUAL_VOLTS = 70;

  @Override
  public String type() {
    return InverterSettings.TYPE;
  }

  @Override
  public void check(Settings settings, Review review) throws BadInputException {
    InverterSettings outlet = InverterSettings.of(settings);
    review.uses("pack", Pack.class, outlet.pack());
    review.owns("bus", CanBus.class, outlet.bus());
    PackReview pack = new PackReview(outlet, settings, review, new HashSet<>());
    pack.require(outlet.pack());
    review.requires(outlet.pack(), FaultKinds.class, bank -> bank.strings().forEach(pack::require));
  }

  /** A bank's strings are alike, so each finding is told of the first one only. */
  private record PackReview(
      InverterSettings outlet, Settings settings, Review review, Set<String> told) {
    void require(String name) {
      review.requires(name, CellLimits.class, pack -> requireRatings(name, pack));
      review.requires(
          name,
          CellLimits.class,
          pack -> {
            if (pack.cells() > 0) {
              judge(name, pack, pack.cells());
            } else {
              review.requires(pack.device(), CellCount.class, it -> judge(name, pack, it.cells()));
            }
          });
    }

    /** A device's own limits are not enough: a real pack that measures its current needs them. */
    private void requireRatings(String name, CellLimits pack) throws BadInputException {
      if (!pack.rated() && told.add("ratings")) {
        throw settings.error(
            "pack",
            name + " lacks maxChargeAmperes or maxDischargeAmperes; an inverter needs both limits");
      }
    }

    private void judge(String name, CellLimits pack, int cells) throws BadInputException {
      Family.Ranges ranges = outlet.family().ranges;
      String protocol = Words.of(outlet.family());
      double chargeVolts = cells * pack.chargeVolts();
      double nominalVolts = cells * pack.nominalVolts();
      double dischargeVolts = cells * pack.dischargeVolts().orNaN();
      String charge =
          "%s charges its %d cells to %s V".formatted(name, cells, Tenths.plain(chargeVolts));
      if (!ranges.hasVolts(chargeVolts)) {
        refuse("%s, and %s can express only %s".formatted(charge, protocol, ranges.voltsInWords()));
      } else if (!ranges.hasVolts(nominalVolts)) {
        refuse(
            "%s has a nominal voltage of %s V, and %s can express only %s"
                .formatted(name, Tenths.plain(nominalVolts), protocol, ranges.voltsInWords()));
      } else if (dischargeVolts > ranges.mostDischargeVolts() + Tenths.SLACK) {
        refuse(
            "%s has a discharge voltage of %s V, and %s takes at most %s V; lower dischargeCellVolts"
                .formatted(
                    name,
                    Tenths.plain(dischargeVolts),
                    protocol,
                    Tenths.plain(ranges.mostDischargeVolts())));
      } else if (chargeVolts > MOST_USUAL_VOLTS && told.add("voltage")) {
        review.warn("pack", charge + ", and " + protocol + " is made for inverters of 48 V");
      }
    }

    private void refuse(String cause) throws BadInputException {
      if (told.add("range")) {
        throw settings.error("pack", cause);
      }
    }
  }
}
