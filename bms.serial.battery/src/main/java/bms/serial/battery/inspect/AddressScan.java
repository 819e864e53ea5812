package bms.serial.battery.inspect;

import bms.api.log.SerialCapture.Exchange;
import bms.api.serial.SerialProtocol;
import bms.api.serial.SerialProtocol.Status;
import bms.api.transport.TransportException;
import bms.serial.battery.inspect.BorrowedPort.Reply;
import bms.serial.battery.inspect.PortSearch.Hit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Once one battery has answered, finds and polls all those on its bus, each once. */
final class AddressScan {
  /**
   * Once this many further addresses have given a known battery, it is taken to answer to any
   * address.
   */
  private static final int MOST_ALIASES = 2;

  private final BorrowedPort port;
  private final SearchProgress progress;
  private final Hit hit;
  private final SerialProtocol protocol;
  private final Map<Integer, PortPoll> polls = new TreeMap<>();
  private final Map<Integer, PortPoll> aliases = new TreeMap<>();

  private AddressScan(BorrowedPort port, SearchProgress progress, Hit hit) {
    this.port = port;
    this.progress = progress;
    this.hit = hit;
    protocol = hit.attempt().protocol();
  }

  /** In the order of the addresses. Empty if the battery has fallen silent. */
  static List<PortPoll> of(
      BorrowedPort port, SearchProgress progress, Hit hit, List<Integer> addresses)
      throws TransportException, InterruptedException {
    AddressScan scan = new AddressScan(port, progress, hit);
    scan.poll(hit.attempt().address());
    List<List<Integer>> groups = groups(addresses);
    for (List<Integer> group : groups) {
      for (int address : group) {
        // Groups after the first are rare, and their addresses count up from a master's without a
        // gap.
        if (group.equals(groups.get(0))
            || address == group.get(0)
            || scan.polls.containsKey(address - 1)) {
          scan.visit(address, scan.shortNanos());
        }
      }
    }
    for (int address : addresses) {
      // Addresses are usually consecutive, so a silent one next to a battery gets a second, longer
      // try.
      if (scan.polls.containsKey(address - 1) || scan.polls.containsKey(address + 1)) {
        scan.visit(address, scan.protocol.traits().timeoutNanos());
      }
    }
    scan.preferSharedAddresses();
    for (List<Integer> group : groups) {
      scan.askForStack(group);
    }
    return List.copyOf(scan.polls.values());
  }

  private static List<List<Integer>> groups(List<Integer> addresses) {
    List<List<Integer>> groups = new ArrayList<>();
    for (int from = 0; from < addresses.size(); from += SearchPlan.GROUP_ADDRESSES) {
      groups.add(
          addresses.subList(from, Math.min(addresses.size(), from + SearchPlan.GROUP_ADDRESSES)));
    }
    return groups;
  }

  /**
   * A time-out of twice the first battery's delay, since the batteries of one bus are about equally
   * quick.
   */
  private long shortNanos() {
    return Math.min(
        protocol.traits().timeoutNanos(), Math.max(SearchPlan.SHORT_NANOS, 2 * hit.delayNanos()));
  }

  private void visit(int address, long timeoutNanos)
      throws TransportException, InterruptedException {
    if (polls.containsKey(address)
        || aliases.containsKey(address)
        || aliases.size() >= MOST_ALIASES) {
      return;
    }
    SearchAttempt attempt =
        new SearchAttempt(protocol, hit.attempt().baud(), address, timeoutNanos);
    progress.show("Found " + polls.size() + ". Trying " + attempt.describe());
    Reply reply = port.ask(attempt, attempt.query(), protocol.decoder());
    if (reply.heard().length > 0 && !reply.outcome().isFinal()) {
      reply = port.ask(attempt.patient(), attempt.query(), protocol.decoder());
    }
    if (reply.isTaken()) {
      poll(address);
    }
  }

  private void poll(int address) throws TransportException, InterruptedException {
    PortPoll poll = PortPoll.of(port, reading(address));
    if (poll.batteries().isEmpty()) {
      return;
    }
    if (polls.values().stream().anyMatch(known -> isSame(known, poll))) {
      aliases.put(address, poll);
    } else {
      polls.put(address, poll);
    }
  }

  private SearchAttempt reading(int address) {
    SearchAttempt attempt = new SearchAttempt(protocol, hit.attempt().baud(), address, 0).patient();
    progress.show("Reading " + attempt.describe());
    return attempt;
  }

  /**
   * Whether both polls are of one battery: the values agree, and the replies' addresses do not tell
   * them apart.
   */
  private boolean isSame(PortPoll one, PortPoll two) {
    return one.batteries().get(0).resembles(two.batteries().get(0))
        && (fits(one, two) || fits(two, one));
  }

  /** Whether the first poll's request would accept the second poll's reply. */
  private boolean fits(PortPoll asked, PortPoll answered) {
    Exchange question = asked.exchanges().get(0);
    Exchange answer = answered.exchanges().get(0);
    return protocol.decoder().take(question.request(), answer.reply()).status() == Status.TAKEN;
  }

  /**
   * A master may also answer to the address that means "alone on the bus". If it has neighbours,
   * its own address is used instead.
   */
  private void preferSharedAddresses() {
    for (PortPoll alias : aliases.values()) {
      for (PortPoll known : List.copyOf(polls.values())) {
        if (polls.size() > 1 && !protocol.sharesBus(known.address()) && isSame(known, alias)) {
          polls.remove(known.address());
          polls.put(alias.address(), alias);
        }
      }
    }
  }

  /** If the master knows more batteries than have answered, all are read through it. */
  private void askForStack(List<Integer> group) throws TransportException, InterruptedException {
    List<Integer> answered = group.stream().filter(polls::containsKey).toList();
    int master = answered.isEmpty() ? hit.attempt().address() : answered.get(0);
    if (!group.contains(master) || protocol.stackQueries(master).isEmpty()) {
      return;
    }
    PortPoll stack = PortPoll.ofStack(port, reading(master));
    if (stack.batteries().size() > answered.size()) {
      answered.forEach(polls::remove);
      polls.put(stack.address(), stack);
    }
  }
}
