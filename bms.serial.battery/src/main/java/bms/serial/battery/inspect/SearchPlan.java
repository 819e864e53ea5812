package bms.serial.battery.inspect;

import bms.api.serial.SerialProtocol;
import bms.api.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The order of a search: listening, then the likely and quick, then the slow and the rare. */
final class SearchPlan {
  /** A protocol with more addresses has groups of so many. Only the first group is searched. */
  static final int GROUP_ADDRESSES = 16;

  /** Most batteries begin to answer well within this. A later reply is noticed and followed up. */
  static final long SHORT_NANOS = Clock.toNanos(0.25);

  /** A device that sends every second has begun by then. */
  private static final long LISTEN_NANOS = Clock.toNanos(1.2);

  /**
   * The default address and the next one, which a master has in protocols where 0 means "alone".
   */
  private static final int LIKELY_ADDRESSES = 2;

  private final SearchScope scope;
  private final List<SerialProtocol> protocols;
  private final List<SearchAttempt> attempts = new ArrayList<>();

  private SearchPlan(SearchScope scope, List<SerialProtocol> protocols) {
    this.scope = scope;
    this.protocols = protocols;
  }

  /** Empty if no protocol has the scope's address. */
  static List<SearchAttempt> of(SearchScope scope, List<SerialProtocol> all) {
    List<SerialProtocol> chosen = scope.protocol().map(List::of).orElse(all);
    if (chosen.stream().allMatch(it -> scope.addresses(it).isEmpty())) {
      return List.of();
    }
    SearchPlan plan = new SearchPlan(scope, chosen.stream().filter(it -> !listens(it)).toList());
    chosen.stream().filter(SearchPlan::listens).forEach(plan::listen);
    plan.sweep(0, 1, false);
    List<SearchAttempt> otherWays =
        plan.attempts.stream().flatMap(SearchAttempt::otherWays).toList();
    plan.wakeUnaddressed();
    plan.sweep(1, LIKELY_ADDRESSES, false);
    plan.sweep(0, 1, true);
    plan.attempts.addAll(otherWays);
    plan.sweep(LIKELY_ADDRESSES, GROUP_ADDRESSES, false);
    return plan.attempts;
  }

  /** Whether its devices send by themselves. */
  static boolean listens(SerialProtocol protocol) {
    int address =
        protocol.traits().addresses().stream().findFirst().orElse(SerialProtocol.UNADDRESSED);
    return protocol.queries(address).get(0).request().length == 0;
  }

  private void listen(SerialProtocol protocol) {
    for (int baud : scope.bauds(protocol)) {
      attempts.add(attempt(protocol, baud, SerialProtocol.UNADDRESSED, LISTEN_NANOS));
    }
  }

  /**
   * Repeats the attempts without an address, since a sleeping board ignores the request that wakes
   * it.
   */
  private void wakeUnaddressed() {
    attempts.addAll(
        attempts.stream()
            .filter(it -> !it.onlyListens() && it.protocol().traits().addresses().isEmpty())
            .toList());
  }

  /**
   * Tries the addresses at these positions of each protocol's list. They are grouped by baud rate,
   * since changing it takes time.
   */
  private void sweep(int from, int to, boolean patient) {
    List<SearchAttempt> sweep = new ArrayList<>();
    for (int place = from; place < to; place++) {
      for (SerialProtocol protocol : protocols) {
        List<Integer> addresses = scope.addresses(protocol);
        for (int baud : place < addresses.size() ? scope.bauds(protocol) : List.<Integer>of()) {
          sweep.add(
              attempt(
                  protocol, baud, addresses.get(place), patient ? Long.MAX_VALUE : SHORT_NANOS));
        }
      }
    }
    sweep.sort(
        Comparator.comparing((SearchAttempt it) -> it.baud() != scope.bauds(it.protocol()).get(0))
            .thenComparingInt(SearchAttempt::baud));
    attempts.addAll(sweep);
  }

  /** If the user has named the protocol, each attempt gets its full time-out. */
  private SearchAttempt attempt(SerialProtocol protocol, int baud, int address, long mostNanos) {
    long allowed = protocol.traits().timeoutNanos();
    return new SearchAttempt(
        protocol,
        baud,
        address,
        scope.protocol().isPresent() ? allowed : Math.min(allowed, mostNanos));
  }
}
