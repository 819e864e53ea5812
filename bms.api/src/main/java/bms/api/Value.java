package bms.api;

import java.util.EnumMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A finite number, or the reason why there is none. The unit is in the name of what holds it. */
public final class Value {
  private static final Map<Absence, Value> MISSING = new EnumMap<>(Absence.class);

  static {
    for (Absence absence : Absence.values()) {
      MISSING.put(absence, new Value(Double.NaN, absence));
    }
  }

  public static final Value NOT_OFFERED = missing(Absence.NOT_OFFERED);

  private final double number;
  private final @Nullable Absence absence;

  private Value(double number, @Nullable Absence absence) {
    this.number = number;
    this.absence = absence;
  }

  /** NaN and the infinities become {@link Absence#OUT_OF_RANGE}. */
  public static Value of(double number) {
    return Double.isFinite(number) ? new Value(number, null) : missing(Absence.OUT_OF_RANGE);
  }

  public static Value missing(Absence absence) {
    return Objects.requireNonNull(MISSING.get(absence));
  }

  public boolean isValid() {
    return absence == null;
  }

  /** Whether the device should give this value, even if the value is missing now. */
  public boolean isOffered() {
    return absence != Absence.NOT_OFFERED;
  }

  /**
   * Returns the number.
   *
   * @throws NoSuchElementException if there is none
   */
  public double get() {
    if (absence != null) {
      throw new NoSuchElementException("the value is missing: " + absence);
    }
    return number;
  }

  /** The number, or NaN if there is none, for arithmetic that a missing value must spoil. */
  public double orNaN() {
    return isValid() ? number : Double.NaN;
  }

  public Optional<Absence> absence() {
    return Optional.ofNullable(absence);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Value that
        && absence == that.absence
        && Double.compare(number, that.number) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(number, absence);
  }

  @Override
  public String toString() {
    return absence == null ? Double.toString(number) : absence.name();
  }
}
