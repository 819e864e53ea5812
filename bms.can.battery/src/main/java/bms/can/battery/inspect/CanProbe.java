package bms.can.battery.inspect;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Words;
import bms.api.bench.CanBusOpener;
import bms.api.bench.SourceProbe;
import bms.api.command.Call;
import bms.api.command.Syntax;
import bms.api.device.Report;
import bms.api.log.CanLogs;
import bms.api.time.Clock;
import bms.api.transport.CanBus;
import bms.api.transport.TransportException;
import bms.can.battery.dbc.DbcFile;
import bms.can.battery.decode.NumberText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/** Lets {@code inspect} read a candump log, or listen to an interface. It sends nothing. */
@Component
public final class CanProbe implements SourceProbe {
  private static final String DBC = "--dbc";
  private static final String SIGNAL = "--signal";
  private static final String PROTOCOL = "--protocol";
  private static final String SECONDS = "--seconds";

  /** The 48 V protocol repeats every second. */
  private static final double USUAL_SECONDS = 3;

  private static final long POLL_NANOS = Clock.toNanos(0.05);

  private final Clock clock;
  private final List<CanLogs> logs;
  private final List<CanBusOpener> openers;

  @Activate
  public CanProbe(
      @Reference Clock clock,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<CanLogs> logs,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<CanBusOpener> openers) {
    this.clock = clock;
    this.logs = logs;
    this.openers = openers;
  }

  /** A pipe, or a log that is damaged or absent, can be told only by the options or its name. */
  @Override
  public boolean recognises(Call call) throws BadInputException {
    Path file = file(call);
    return opener(call).isPresent()
        || isDbc(call)
        || call.text(DBC).isPresent()
        || call.text(SIGNAL).isPresent()
        || file.toString().matches("(?s).*\\.(log|candump|asc|trc)(\\.gz)?")
        || logs.stream().anyMatch(each -> each.recognises(file));
  }

  @Override
  public Set<String> options() {
    return Set.of(DBC, SIGNAL, PROTOCOL, SECONDS);
  }

  @Override
  public Findings inspect(Call call)
      throws BadInputException, FailureException, InterruptedException {
    if (isDbc(call)) {
      throw new BadInputException(
          about(
              source(call),
              "a DBC file only describes frames. Name a candump log or an interface too, as in:"
                  + " inspect can0 --dbc "
                  + source(call)));
    }
    return new Findings(reports(call), Map.of());
  }

  private static boolean isDbc(Call call) {
    return source(call).matches("(?is).*\\.dbc");
  }

  private List<Report> reports(Call call)
      throws BadInputException, FailureException, InterruptedException {
    TrafficAnalyser analyser = analyser(call);
    Optional<CanBusOpener> opener = opener(call);
    if (opener.isEmpty()) {
      return read(call, analyser);
    }
    double seconds = call.number(SECONDS, 0.1, 3600).orElse(USUAL_SECONDS);
    try (CanBusOpener.Loan loan = opener.get().open(source(call));
        CanBus.Reader reader = loan.bus().open(List.of(CanBus.Filter.ALL))) {
      if (call.screen().progress()) {
        call.err().println("Listening for " + NumberText.number(seconds) + " s");
        call.err().flush();
      }
      return listen(source(call), reader, seconds, analyser);
    } catch (TransportException e) {
      throw new FailureException(about(source(call), String.valueOf(e.getMessage())), e);
    }
  }

  private static TrafficAnalyser analyser(Call call) throws BadInputException {
    Optional<Path> dbc = call.path(DBC);
    if (dbc.isEmpty() && call.text(SIGNAL).isPresent()) {
      throw new BadInputException("inspect: --signal needs the DBC file, as --dbc FILE");
    } else if (dbc.isPresent() && call.text(PROTOCOL).isPresent()) {
      throw new BadInputException("inspect: give either --dbc or --protocol");
    }
    return dbc.isPresent()
        ? TrafficAnalyser.ofSignals(DbcFile.read(dbc.get()), call.texts(SIGNAL))
        : TrafficAnalyser.ofProtocol(call.text(PROTOCOL));
  }

  private List<Report> read(Call call, TrafficAnalyser analyser)
      throws BadInputException, FailureException, InterruptedException {
    if (logs.isEmpty()) {
      throw new FailureException(
          "this needs the bundle bms.logs, which is not running; start it first");
    } else if (call.text(SECONDS).isPresent()) {
      throw new BadInputException("inspect: --seconds is for an interface; a log is read whole");
    }
    try (CanLogs.Frames frames = logs.get(0).open(file(call))) {
      for (Optional<CanBus.Received> it = frames.next(); it.isPresent(); it = frames.next()) {
        analyser.accept(frames.interfaceName(), it.get());
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
      }
      List<Report> reports = analyser.reports(frames.skipped(), List.of());
      if (reports.isEmpty()) {
        throw new BadInputException(
            about(
                source(call),
                analyser.sawFrames()
                    ? analyser.explanation()
                    : "it holds no classic data frame, only "
                        + TrafficAnalyser.counts(frames.skipped())));
      }
      return reports;
    }
  }

  private List<Report> listen(
      String source, CanBus.Reader reader, double seconds, TrafficAnalyser analyser)
      throws BadInputException, FailureException, InterruptedException {
    long start = clock.nanos();
    long duration = Clock.toNanos(seconds);
    String failure = "";
    for (long waited = 0; waited < duration; ) {
      waited = Math.min(duration, waited + POLL_NANOS);
      clock.sleepUntil(start + waited);
      try {
        for (CanBus.Received received : reader.poll()) {
          analyser.accept(source, received);
        }
      } catch (TransportException e) {
        failure = String.valueOf(e.getMessage());
      }
    }
    List<String> warnings = new ArrayList<>(failure.isEmpty() ? List.of() : List.of(failure));
    if (reader.lost() > 0) {
      warnings.add(reader.lost() + " frames were lost");
    }
    List<Report> reports = analyser.reports(Map.of(), warnings);
    if (!reports.isEmpty()) {
      return reports;
    } else if (analyser.sawFrames()) {
      throw new FailureException(about(source, analyser.explanation()));
    }
    throw new FailureException(about(source, failure.isEmpty() ? silence(seconds) : failure));
  }

  private static String silence(double seconds) {
    return "no frame came in "
        + NumberText.number(seconds)
        + " s. Check the bit rate (usually 500000), CAN-H and CAN-L, and the 120 ohms at each end."
        + " Some batteries send only after an inverter or a vehicle has woken them";
  }

  /** A file of the same name comes first. */
  private Optional<CanBusOpener> opener(Call call) throws BadInputException {
    return Files.isRegularFile(file(call))
        ? Optional.empty()
        : openers.stream().filter(each -> each.opens(source(call))).findFirst();
  }

  private static String source(Call call) {
    return call.text(Syntax.SOURCE).orElseThrow();
  }

  private static Path file(Call call) throws BadInputException {
    return call.path(Syntax.SOURCE).orElseThrow();
  }

  private static String about(String source, String cause) {
    return Words.printable(cause.startsWith(source + " ") ? cause : source + ": " + cause);
  }
}
