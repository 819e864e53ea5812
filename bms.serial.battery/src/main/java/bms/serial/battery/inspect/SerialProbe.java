package bms.serial.battery.inspect;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Words;
import bms.api.bench.SerialBusOpener;
import bms.api.bench.SourceProbe;
import bms.api.command.Call;
import bms.api.command.Syntax;
import bms.api.device.Report;
import bms.api.device.Report.Fact;
import bms.api.log.SerialCapture;
import bms.api.log.SerialCaptures;
import bms.api.serial.SerialProtocol;
import bms.api.time.Clock;
import bms.api.transport.TransportException;
import bms.serial.battery.inspect.PortSearch.Hit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/**
 * Lets {@code inspect} search a serial port, or read a capture. It knows a capture by its content,
 * so it ranks before probes that go by a file's name.
 */
@Component(property = "service.ranking:Integer=1")
public final class SerialProbe implements SourceProbe {
  private static final String SAVE = "--save";

  private final Clock clock;
  private final List<SerialProtocol> protocols;
  private final List<SerialCaptures> captures;
  private final List<SerialBusOpener> openers;

  @Activate
  public SerialProbe(
      @Reference Clock clock,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<SerialProtocol> protocols,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<SerialCaptures> captures,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<SerialBusOpener> openers) {
    this.clock = clock;
    this.protocols = protocols.stream().sorted(Comparator.comparing(SerialProtocol::name)).toList();
    this.captures = captures;
    this.openers = openers;
  }

  @Override
  public boolean recognises(Call call) throws BadInputException {
    Path file = file(call);
    return opener(file).isPresent() || captures.stream().anyMatch(each -> each.recognises(file));
  }

  @Override
  public Set<String> options() {
    return Set.of(
        SearchScope.PROTOCOL, SearchScope.ADDRESS, SearchScope.BAUD, SAVE, "--save-config");
  }

  @Override
  public Findings inspect(Call call)
      throws BadInputException, FailureException, InterruptedException {
    SearchScope scope = SearchScope.of(call, protocols);
    Path file = file(call);
    Optional<SerialBusOpener> opener = opener(file);
    if (opener.isPresent()) {
      return search(call, scope, opener.get());
    }
    for (String option : List.of(SAVE, SearchScope.BAUD)) {
      if (call.text(option).isPresent()) {
        throw new BadInputException("inspect: " + option + " is for a port, not for a capture");
      }
    }
    SerialCapture capture = files().read(file);
    try {
      return CaptureInspection.of(capture, scope, protocols);
    } catch (BadInputException e) {
      throw new BadInputException(about(call, String.valueOf(e.getMessage())), e);
    }
  }

  private Findings search(Call call, SearchScope scope, SerialBusOpener opener)
      throws BadInputException, FailureException, InterruptedException {
    List<SearchAttempt> plan = SearchPlan.of(scope, protocols);
    if (plan.isEmpty()) {
      throw new BadInputException("inspect: " + noSuchAddress(scope));
    }
    reviewSave(call);
    SearchLog log = new SearchLog();
    Optional<Hit> hit;
    List<PortPoll> polls = List.of();
    try (BorrowedPort port = new BorrowedPort(opener, file(call), clock);
        SearchProgress progress = new SearchProgress(call, clock)) {
      hit = new PortSearch(port, progress, log).find(plan);
      if (hit.isPresent()) {
        List<Integer> addresses = scope.addresses(hit.get().attempt().protocol());
        polls = AddressScan.of(port, progress, hit.get(), addresses);
      }
    } catch (TransportException e) {
      throw new FailureException(about(call, String.valueOf(e.getMessage())), e);
    }
    if (hit.isEmpty()) {
      throw new FailureException(about(call, log.explanation() + saveFailure(call, log)));
    }
    SearchAttempt answered = hit.get().attempt();
    if (polls.isEmpty()) {
      throw new FailureException(
          about(call, answered.describe() + " answered, but then gave no values; check the cable"));
    }
    return findings(call, answered, polls, opener.lastingName(file(call)));
  }

  /**
   * Checks the name for {@code --save} before the search, which is long. A port's name would send
   * the file to a battery.
   */
  private void reviewSave(Call call) throws BadInputException {
    Optional<Path> save = call.path(SAVE);
    if (save.isEmpty()) {
      return;
    }
    Path folder = save.get().toAbsolutePath().getParent();
    if (opener(save.get()).isPresent() || Files.isDirectory(save.get())) {
      throw new BadInputException("inspect: " + SAVE + " takes the name of a file");
    } else if (folder != null && !Files.isDirectory(folder)) {
      throw new BadInputException(Words.printable(save.get() + ": its folder does not exist"));
    }
  }

  private static String noSuchAddress(SearchScope scope) {
    if (scope.protocol().isEmpty()) {
      return "no protocol has this address";
    }
    SerialProtocol protocol = scope.protocol().get();
    List<Integer> possible = protocol.traits().addresses();
    return possible.isEmpty()
        ? SearchScope.unaddressed(protocol)
        : "the addresses of " + protocol.name() + " are " + Words.ranges(possible);
  }

  private Findings findings(Call call, SearchAttempt answered, List<PortPoll> polls, Path device)
      throws BadInputException, FailureException {
    SerialProtocol protocol = answered.protocol();
    OptionalInt baud = OptionalInt.of(answered.baud());
    Optional<Path> save = call.path(SAVE);
    if (save.isPresent()) {
      files()
          .write(
              new SerialCapture(
                  protocol.name(),
                  protocol.traits().addresses().isEmpty()
                      ? OptionalInt.empty()
                      : OptionalInt.of(polls.get(0).address()),
                  baud,
                  "Saved by bms inspect, without passwords and serial numbers.",
                  polls.stream().flatMap(poll -> poll.exchanges().stream()).toList()),
              save.get());
    }
    List<FoundBattery> batteries = polls.stream().flatMap(it -> it.batteries().stream()).toList();
    List<Fact> rate = List.of(CaptureInspection.rate(baud));
    List<Report> reports =
        batteries.stream().map(it -> it.report(protocol, rate, List.of())).toList();
    return new Findings(
        reports, ProposedConfiguration.of(protocol, Optional.of(device), baud, batteries));
  }

  /** Returns what to add to the explanation. */
  private String saveFailure(Call call, SearchLog log) throws BadInputException, FailureException {
    Optional<Path> save = call.path(SAVE);
    Optional<SerialCapture> capture = log.capture();
    if (save.isEmpty()) {
      return capture.isPresent() ? ". For a bug report, add " + SAVE + " FILE" : "";
    } else if (capture.isEmpty()) {
      return ". There is nothing to save";
    }
    files().write(capture.get(), save.get());
    return ". What can be published of it is in " + call.text(SAVE).orElseThrow();
  }

  private SerialCaptures files() throws FailureException {
    if (captures.isEmpty()) {
      throw new FailureException(
          "this needs the bundle bms.logs, which is not running; start it first");
    }
    return captures.get(0);
  }

  private Optional<SerialBusOpener> opener(Path file) {
    return openers.stream().filter(each -> each.opens(file)).findFirst();
  }

  private static Path file(Call call) throws BadInputException {
    return call.path(Syntax.SOURCE).orElseThrow();
  }

  private static String about(Call call, String cause) throws BadInputException {
    String source = call.text(Syntax.SOURCE).orElseThrow();
    boolean named = cause.startsWith(file(call) + " ");
    return Words.printable(named ? cause : source + ": " + cause);
  }
}
