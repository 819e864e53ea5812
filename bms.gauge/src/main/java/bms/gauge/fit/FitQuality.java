package bms.gauge.fit;

import bms.api.Words;
import bms.api.gauge.ProfileFitter;
import bms.gauge.fit.ClassifiedLog.Kind;
import bms.gauge.fit.ClassifiedLog.Sample;
import bms.gauge.model.Profile;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** How good a fitted profile is, and what its logs left open. */
record FitQuality(InitialEstimate initial, Profile fitted, List<ClassifiedLog> tests) {
  /** The median of a normal error's size, in standard deviations. */
  private static final double MEDIAN_SIGMAS = 0.6745;

  /** A fit matches its own logs best. On other logs the error is larger by about this much. */
  private static final double UNSEEN_VOLTS = 0.004;

  /** A log whose median error is above this is probably of another cell. */
  private static final double STRANGE_VOLTS = 0.15;

  private List<ClassifiedLog> dynamic() {
    return tests.stream()
        .filter(test -> test.kind() == Kind.DRIVE_CYCLE || test.kind() == Kind.PULSE_TEST)
        .toList();
  }

  List<ProfileFitter.Test> summaries() {
    return tests.stream()
        .map(
            test ->
                new ProfileFitter.Test(
                    test.log().name(),
                    Words.of(test.kind()).replace('-', ' '),
                    test.log().celsius(),
                    Math.sqrt(
                        test.samples().stream()
                            .mapToDouble(it -> Math.pow(it.error(fitted), 2))
                            .average()
                            .orElse(Double.NaN))))
        .toList();
  }

  /** A steady current says nothing of how well the model follows a changing one. */
  Profile.Uncertainty uncertainty() {
    List<ClassifiedLog> drives =
        tests.stream().filter(test -> test.kind() == Kind.DRIVE_CYCLE).toList();
    List<Sample> samples =
        (drives.isEmpty() ? tests : drives)
            .stream().flatMap(test -> test.samples().stream()).toList();
    double volts = Math.hypot(UNSEEN_VOLTS, medianError(samples) / MEDIAN_SIGMAS);
    Profile.Uncertainty generic = initial.profile().uncertainty();
    boolean slow = initial.reference().filter(FitQuality::isSlow).isPresent();
    return new Profile.Uncertainty(
        drives.isEmpty() ? Math.max(volts, generic.volts() / (slow ? 3 : 1.5)) : volts,
        dynamic().isEmpty() ? generic.dropShare() : drives.isEmpty() ? 0.2 : 0.1,
        slow ? 0.01 : 0.03);
  }

  private double medianError(List<Sample> samples) {
    double[] errors =
        samples.stream().mapToDouble(it -> Math.abs(it.error(fitted))).sorted().toArray();
    return errors[errors.length / 2];
  }

  private static boolean isSlow(DischargeSegment discharge) {
    return discharge.seconds() > 5 * 3600;
  }

  List<String> gaps() {
    List<String> gaps = new ArrayList<>();
    if (initial.reference().filter(FitQuality::isSlow).isEmpty()) {
      gaps.add(
          "no slow discharge: the capacity is that of a faster one, and the resting voltage is less"
              + " sure");
    } else if (Math.abs(initial.reference().get().celsius() - 25) > 8) {
      gaps.add("no slow discharge near 25 °C: the capacity is that of another temperature");
    }
    if (dynamic().isEmpty()) {
      gaps.add("no pulse test or drive cycle: the resistances are close to typical ones");
    }
    if (tests.stream()
        .flatMap(test -> test.samples().stream())
        .noneMatch(it -> it.dynamics().hysteresis() > 0.9 && it.soc() < 0.8)) {
      gaps.add("no charge: the hysteresis is a typical one");
    }
    DoubleSummaryStatistics celsius =
        (dynamic().isEmpty() ? tests : dynamic())
            .stream().mapToDouble(test -> test.log().celsius()).summaryStatistics();
    if (celsius.getMin() > -12 || celsius.getMax() < 35) {
      long coldest = Math.round(celsius.getMin());
      long warmest = Math.round(celsius.getMax());
      gaps.add(
          "only "
              + coldest
              + (warmest > coldest ? " to " + warmest : "")
              + " °C: beyond that, the cell is taken to change as a typical one does");
    }
    tests.stream()
        .filter(test -> medianError(test.samples()) > STRANGE_VOLTS)
        .forEach(
            test ->
                gaps.add(
                    test.log().name() + " fits badly; if it is of another cell, leave it out"));
    tests.stream()
        .map(ClassifiedLog::log)
        .filter(log -> !log.hasTemperature())
        .forEach(log -> gaps.add(log.name() + " has no temperature, and was taken to be at 25 °C"));
    return gaps;
  }
}
