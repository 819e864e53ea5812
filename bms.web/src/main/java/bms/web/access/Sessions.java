package bms.web.access;

import bms.api.FailureException;
import bms.api.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * The browsers that are signed in. They are kept in memory only, so no restart, full disk or
 * restored backup can bring an ended session back.
 */
public final class Sessions {
  public static final int LIFE_SECONDS = 30 * 86_400;
  static final int MOST = 64;

  private record Session(String cookie, long startNanos) {}

  private final AccessToken token;
  private final Clock clock;
  private final Deque<Session> byLastUse = new ArrayDeque<>();
  private String openedWith = "";

  public Sessions(AccessToken token, Clock clock) {
    this.token = token;
    this.clock = clock;
  }

  boolean isToken(String given) throws FailureException {
    return AccessToken.same(given, token.secret());
  }

  /** Returns the new session's cookie. At the limit, the one that was unused longest ends. */
  public synchronized String open() throws FailureException {
    dropEnded();
    if (byLastUse.size() == MOST) {
      byLastUse.removeFirst();
    }
    Session session = new Session(AccessToken.random(), clock.nanos());
    byLastUse.addLast(session);
    return session.cookie();
  }

  synchronized boolean isOpen(String cookie) throws FailureException {
    dropEnded();
    Optional<Session> found = take(cookie);
    found.ifPresent(byLastUse::addLast);
    return found.isPresent();
  }

  public synchronized void close(String cookie) {
    take(cookie);
  }

  private Optional<Session> take(String cookie) {
    Optional<Session> found =
        byLastUse.stream().filter(it -> AccessToken.same(cookie, it.cookie())).findFirst();
    found.ifPresent(byLastUse::remove);
    return found;
  }

  private void dropEnded() throws FailureException {
    String secret = token.secret();
    if (!secret.equals(openedWith)) {
      byLastUse.clear();
      openedWith = secret;
    }
    byLastUse.removeIf(it -> clock.nanos() - it.startNanos() >= Clock.toNanos(LIFE_SECONDS));
  }
}
