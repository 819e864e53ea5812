package bms.serial.battery.inspect;

import bms.api.serial.SerialProtocol.Status;
import bms.api.time.Clock;
import bms.api.transport.TransportException;
import bms.serial.battery.inspect.BorrowedPort.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Works through a plan until a battery answers, and so finds the protocol and the rate. */
final class PortSearch {
  /** On a line full of noise, following up may lengthen the search by no more than this. */
  private static final long FOLLOW_UP_NANOS = Clock.toNanos(12);

  /** The attempt that was answered, with the protocol's full time-out. */
  record Hit(SearchAttempt attempt, long delayNanos) {}

  private final BorrowedPort port;
  private final SearchProgress progress;
  private final SearchLog log;
  private long followUpNanos;

  PortSearch(BorrowedPort port, SearchProgress progress, SearchLog log) {
    this.port = port;
    this.progress = progress;
    this.log = log;
  }

  /** It sends nothing to a line on which something else talks, unless the plan does not listen. */
  Optional<Hit> find(List<SearchAttempt> plan) throws TransportException, InterruptedException {
    long leftNanos = plan.stream().mapToLong(SearchAttempt::silentNanos).sum();
    for (int i = 0; i < plan.size(); i++) {
      SearchAttempt attempt = plan.get(i);
      if (!attempt.onlyListens() && log.heardUnasked()) {
        return Optional.empty();
      }
      progress.show(
          "%s %s (up to %d s more)"
              .formatted(
                  attempt.onlyListens() ? "Listening for" : "Trying",
                  attempt.describe(),
                  Math.round(Clock.toSeconds(leftNanos))));
      leftNanos -= attempt.silentNanos();
      Reply reply = ask(attempt);
      if (attempt.onlyListens() && reply.isTaken()) {
        return Optional.of(new Hit(attempt.patient(), 0));
      }
      for (SearchAttempt suspect : suspects(plan, i, reply)) {
        if (reply.isTaken() || followUpNanos < FOLLOW_UP_NANOS) {
          followUpNanos += suspect.silentNanos();
          Reply again = ask(suspect);
          if (again.isTaken()) {
            return Optional.of(new Hit(suspect, again.delayNanos()));
          }
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Whatever was heard, even a sound reply, may be the late reply to an earlier request. So each
   * request whose protocol still allowed a reply is asked again, and given all its time.
   */
  private static List<SearchAttempt> suspects(List<SearchAttempt> plan, int index, Reply reply) {
    SearchAttempt last = plan.get(index);
    List<SearchAttempt> suspects = new ArrayList<>();
    if (reply.heard().length > 0) {
      suspects.add(last.patient());
      boolean framed = reply.outcome().status() != Status.INCOMPLETE;
      long agoNanos = 0;
      for (int i = index - 1; i >= 0 && !plan.get(i).onlyListens(); i--) {
        SearchAttempt earlier = plan.get(i).patient();
        agoNanos += plan.get(i).timeoutNanos();
        boolean legible = earlier.baud() == last.baud() || !framed;
        if (agoNanos < earlier.timeoutNanos() && legible && !suspects.contains(earlier)) {
          suspects.add(earlier);
        }
      }
    }
    if (reply.isTaken()) {
      // One lost reply must not hide a battery.
      suspects.add(last.patient());
    }
    return suspects;
  }

  private Reply ask(SearchAttempt attempt) throws TransportException, InterruptedException {
    Reply reply = port.ask(attempt, attempt.query(), attempt.protocol().decoder());
    log.add(attempt, reply);
    return reply;
  }
}
