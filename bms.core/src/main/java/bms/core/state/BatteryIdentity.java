package bms.core.state;

import bms.api.device.Reading;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells a partly read identity from that of another battery. {@link Reading#identity} gives its
 * form.
 */
public final class BatteryIdentity {
  private static final String NAMELESS = "a battery without a name";
  private static final Pattern PARTS = Pattern.compile("(.*?)((?: no\\. \\S+)?)((?: of \\S+)?)");

  /** What a bus that is stuck high reads. It contradicts no other number. */
  private static final String ALL_ONES = " no. 65535";

  private BatteryIdentity() {}

  /** All that the two tell of one battery; empty if they contradict each other. */
  public static Optional<String> merged(String a, String b) {
    if (a.equals(b) || b.isEmpty() || (b.equals(NAMELESS) && !a.isEmpty())) {
      return Optional.of(a);
    } else if (a.isEmpty() || a.equals(NAMELESS)) {
      return Optional.of(b);
    }
    Matcher first = PARTS.matcher(" " + a);
    Matcher second = PARTS.matcher(" " + b);
    if (!first.matches() || !second.matches()) {
      return Optional.empty();
    }
    StringBuilder whole = new StringBuilder();
    for (int part = 1; part <= first.groupCount(); part++) {
      String one = vouched(first.group(part), second.group(part));
      String other = vouched(second.group(part), first.group(part));
      String longer = one.length() >= other.length() ? one : other;
      String shorter = one.length() >= other.length() ? other : one;
      // A partly read name may lack the maker at its start, or the model at its end.
      if (!(longer + " ").startsWith(shorter + " ") && !longer.endsWith(shorter)) {
        return Optional.empty();
      }
      whole.append(longer);
    }
    return Optional.of(whole.substring(1));
  }

  private static String vouched(String part, String counterpart) {
    return part.equals(ALL_ONES) && !counterpart.isEmpty() ? counterpart : part;
  }
}
