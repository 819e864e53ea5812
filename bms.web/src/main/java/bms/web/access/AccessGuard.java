package bms.web.access;

import bms.api.FailureException;
import bms.api.Words;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Judges each request by itself, since in a shared container the gateway cannot choose who
 * connects.
 *
 * @param commands whether orders other than a reset are allowed
 */
public record AccessGuard(
    Set<String> hostNames, boolean allowPlainHttp, boolean commands, Sessions sessions) {
  /** Matches an IP address. Unlike a host name, an address cannot be used for DNS rebinding. */
  private static final Pattern ADDRESS =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

  /** What holds for every request, also for the page that asks for the token. */
  public void admit(RequestSender sender) throws HttpStatusException {
    String name = sender.host().replaceFirst(":\\d+$", "");
    if (!ADDRESS.matcher(name).matches() && !hostNames.contains(name)) {
      throw new HttpStatusException(
          403,
          "the gateway does not answer to "
              + Words.quote(name)
              + "; add that to hostNames in bms.web.cfg");
    } else if (!sender.loopback() && !sender.secure() && !allowPlainHttp) {
      throw new HttpStatusException(
          403, "from another machine, use TLS, or set allowPlainHttp in bms.web.cfg");
    } else if (!sender.origin().isEmpty()
        && !sender.origin().replaceFirst("^https?://", "").equals(sender.host())) {
      throw new HttpStatusException(403, "the request comes from another site's page");
    }
  }

  public void authorise(RequestSender sender) throws HttpStatusException, FailureException {
    if (sender.changes() ? !isKnown(sender) : !mayRead(sender)) {
      throw new HttpStatusException(
          401,
          "this needs the token from the file web-token in the gateway's data folder, as"
              + " 'Authorization: Bearer TOKEN'");
    } else if (sender.changes() && sender.bearer().isEmpty() && sender.origin().isEmpty()) {
      throw new HttpStatusException(403, "a change by cookie needs an Origin header");
    }
  }

  public boolean mayRead(RequestSender sender) throws FailureException {
    return (sender.loopback() && !sender.proxied()) || isKnown(sender);
  }

  public boolean isKnown(RequestSender sender) throws FailureException {
    return sender.bearer().isEmpty()
        ? !sender.cookie().isEmpty() && sessions.isOpen(sender.cookie())
        : sessions.isToken(sender.bearer());
  }
}
