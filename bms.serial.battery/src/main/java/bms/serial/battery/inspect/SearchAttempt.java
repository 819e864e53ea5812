package bms.serial.battery.inspect;

import bms.api.serial.Query;
import bms.api.serial.SerialProtocol;
import bms.api.transport.SerialBus;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One try to find a battery.
 *
 * @param timeoutNanos it may be less than the protocol's
 * @param way which of the {@link #ways} it takes
 */
record SearchAttempt(SerialProtocol protocol, int baud, int address, long timeoutNanos, int way) {
  SearchAttempt(SerialProtocol protocol, int baud, int address, long timeoutNanos) {
    this(protocol, baud, address, timeoutNanos, 0);
  }

  /** The usual request, then those for a battery that leaves it unanswered. */
  private List<Query> ways() {
    return Stream.of(
            protocol.queries(address).stream().limit(1),
            protocol.stackQueries(address).stream().limit(1),
            protocol.fallbackQueries(address).stream().limit(2))
        .flatMap(Function.identity())
        .toList();
  }

  Query query() {
    return ways().get(way);
  }

  Stream<SearchAttempt> otherWays() {
    return IntStream.range(1, ways().size())
        .mapToObj(other -> new SearchAttempt(protocol, baud, address, timeoutNanos, other));
  }

  boolean onlyListens() {
    return query().request().length == 0;
  }

  /** This attempt with the protocol's full time-out. */
  SearchAttempt patient() {
    return new SearchAttempt(protocol, baud, address, protocol.traits().timeoutNanos(), way);
  }

  /** How long it takes if nothing answers. */
  long silentNanos() {
    return SerialBus.wireNanos(query().request().length, baud) + timeoutNanos;
  }

  String describe() {
    return protocol.name()
        + " at "
        + baud
        + " baud"
        + (protocol.traits().addresses().isEmpty() ? "" : ", address " + address);
  }
}
