package bms.core.bank;

import bms.api.pack.Snapshot;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * How parallel strings share a change of the current.
 *
 * @param factors for each string that has been measured, what it takes relative to its capacity
 */
public record CurrentShares(Map<String, Double> factors) {
  static final CurrentShares UNMEASURED = new CurrentShares(Map.of());

  /**
   * A string without a measured factor gets the worse of an equal share and a share by capacity.
   */
  double[] among(List<Snapshot> strings) {
    double[] shares = weights(strings);
    double sum = Arrays.stream(shares).sum();
    for (int i = 0; i < shares.length; i++) {
      double least = isMeasured(strings.get(i)) ? 0 : 1.0 / shares.length;
      shares[i] = Math.max(least, shares[i] / sum);
    }
    return shares;
  }

  /** Each string's factor times its capacity, or the factor alone if a capacity is not known. */
  double[] weights(List<Snapshot> strings) {
    boolean rated = strings.stream().allMatch(it -> it.ratings().capacityAh().orNaN() > 0);
    return strings.stream()
        .mapToDouble(it -> factor(it) * (rated ? it.ratings().capacityAh().get() : 1))
        .toArray();
  }

  boolean isMeasured(Snapshot string) {
    return factors.containsKey(string.name());
  }

  double factor(Snapshot string) {
    return factors.getOrDefault(string.name(), 1.0);
  }
}
