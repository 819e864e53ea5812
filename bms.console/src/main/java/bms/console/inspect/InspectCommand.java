package bms.console.inspect;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Words;
import bms.api.bench.SmBusOpener;
import bms.api.bench.SmBusProbe;
import bms.api.bench.SourceProbe;
import bms.api.bench.SourceProbe.Findings;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.device.Inspection;
import bms.api.device.Report;
import bms.api.log.Dump;
import bms.api.log.Dumps;
import bms.api.pack.Pack;
import bms.api.time.Clock;
import bms.api.time.SimulatedClock;
import bms.api.transport.SmBus;
import bms.api.transport.TransportException;
import bms.console.command.CommandHeaders;
import bms.console.gateway.DeviceOption;
import bms.console.gateway.PackFinder;
import bms.views.gateway.Gateway;
import bms.views.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.annotation.bundle.Header;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Reads a battery on a bus, in a recording or in a running pack, and never writes to it. */
@Header(name = CommandHeaders.OFFLINE, value = "bms:inspect")
@Component
public final class InspectCommand implements Command {
  private static final String SAVE = "--save";
  private static final String DBC = "--dbc";
  private static final String SIGNAL = "--signal";
  private static final String PROTOCOL = "--protocol";
  private static final String SECONDS = "--seconds";
  private static final String ADDRESS = "--address";
  private static final String BAUD = "--baud";
  private static final String SAVE_CONFIG = "--save-config";

  /** Each of them applies only to some sources. */
  private static final List<String> SOURCE_OPTIONS =
      List.of(SAVE, SAVE_CONFIG, DBC, SIGNAL, PROTOCOL, ADDRESS, BAUD, SECONDS);

  /** The bits of a file's mode that give its type, and those of a character device (inode(7)). */
  private static final int S_IFMT = 0xF000;

  private static final int S_IFCHR = 0x2000;

  private final Gateway gateway;

  @Activate
  public InspectCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    return Syntax.of(
            "bms",
            "inspect",
            "Read a battery, without writing to it",
            "inspect /dev/i2c-1 --save battery.json")
        .required(Syntax.SOURCE, "An adapter, port or interface, a recording, or a running pack")
        .option(DeviceOption.OPTION, "NAME", DeviceOption.HELP)
        .flag(Json.FLAG, "Write JSON")
        .option(SAVE, Syntax.FILE, "Save its answers as a dump or a capture")
        .option(SAVE_CONFIG, "FOLDER", "Write a configuration for a serial battery")
        .option(DBC, Syntax.FILE, "Decode CAN frames by this DBC file")
        .repeatedOption(SIGNAL, "NAME=SIGNAL", "Such as voltage_V=Message.Signal[*FACTOR]")
        .option(PROTOCOL, "NAME", "Read this protocol, in place of finding one")
        .option(ADDRESS, "NUMBER", "Read only this address of a serial line")
        .option(BAUD, "RATE", "Try only this rate on a serial port")
        .option(SECONDS, "SECONDS", "How long to listen to an interface (3)");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    String source = call.text(Syntax.SOURCE).orElseThrow();
    Path file = call.path(Syntax.SOURCE).orElseThrow();
    boolean running =
        gateway.services(Pack.class).stream().anyMatch(it -> it.name().equals(source));
    if (!running && call.text(DeviceOption.OPTION).isPresent()) {
      throw new BadInputException(
          "inspect: --device is for a running pack, and none is called " + Words.quote(source));
    }
    for (SourceProbe probe :
        running ? List.<SourceProbe>of() : gateway.services(SourceProbe.class)) {
      if (probe.recognises(call)) {
        refuseOtherOptions(call, probe.options());
        inspect(probe, source, call);
        return;
      }
    }
    if (!running && gateway.services(SourceProbe.class).isEmpty() && call.text(DBC).isPresent()) {
      throw new FailureException("this needs a driver for CAN batteries, and none is running");
    } else if (running || Files.exists(file)) {
      refuseOtherOptions(call, Set.of(SAVE));
    }
    Optional<Pack> pack =
        running ? Optional.of(new PackFinder(gateway).pack(source, call)) : Optional.empty();
    Report report =
        pack.isPresent()
            ? DeviceOption.use(pack.get(), call, Inspection.class, Inspection::inspect)
            : read(source, file);
    Optional<Path> save = call.path(SAVE);
    boolean onSmBus = !report.dump().words().isEmpty() || !report.dump().blocks().isEmpty();
    if (!onSmBus) {
      refuseOtherOptions(call, Set.of());
    } else if (save.isPresent()) {
      gateway.require(Dumps.class, "bms.logs").write(report.dump(), save.get());
    }
    boolean simulated = pack.filter(it -> it.snapshot().simulated()).isPresent();
    if (onSmBus && call.flag(Json.FLAG)) {
      // An SMBus has one battery, so there is no list of packs.
      ReportView.json(report, simulated).print(call.out());
    } else {
      show(new Findings(List.of(report), Map.of()), source, simulated, call);
    }
  }

  /** The findings come first, so that a folder which cannot be written does not lose them. */
  private static void inspect(SourceProbe probe, String source, Call call)
      throws BadInputException, FailureException, InterruptedException {
    Optional<Path> folder = call.path(SAVE_CONFIG);
    Findings findings = probe.inspect(call);
    show(findings, source, false, call);
    call.out().flush();
    if (folder.isPresent()) {
      ConfigurationFolder.write(findings.configuration(), folder.get());
    }
    if (!call.flag(Json.FLAG) && !findings.configuration().isEmpty()) {
      call.out().println();
      call.out()
          .println(
              folder.isPresent()
                  ? Words.printable(
                      "Written. Correct what is marked CHECK, then run: bms --config %s check"
                          .formatted(call.text(SAVE_CONFIG).orElseThrow()))
                  : "Add " + SAVE_CONFIG + " FOLDER to write these files.");
    }
  }

  private static void refuseOtherOptions(Call call, Set<String> taken) throws BadInputException {
    for (String option : SOURCE_OPTIONS) {
      if (!taken.contains(option) && call.text(option).isPresent()) {
        String source = call.text(Syntax.SOURCE).orElseThrow();
        throw new BadInputException(
            "inspect: " + option + " does not apply to a source like " + Words.quote(source));
      }
    }
  }

  private static void show(Findings findings, String source, boolean simulated, Call call) {
    List<Report> reports = findings.reports();
    if (call.flag(Json.FLAG)) {
      ReportView.json(findings, simulated).print(call.out());
      return;
    }
    for (int i = 0; i < reports.size(); i++) {
      call.out().print(i == 0 ? "" : System.lineSeparator());
      ReportView.lines(reports.get(i), source, simulated, call.screen())
          .forEach(call.out()::println);
    }
    ReportView.lines(findings.configuration(), call.screen()).forEach(call.out()::println);
  }

  private Report read(String source, Path file) throws BadInputException, FailureException {
    String name = Words.printable(source);
    for (SmBusOpener opener : gateway.services(SmBusOpener.class)) {
      if (opener.opens(file)) {
        try (SmBusOpener.Loan loan = opener.open(file)) {
          return probe(name, loan.bus(), gateway.clock());
        } catch (TransportException e) {
          throw new FailureException(Words.printable(name + ": " + e.getMessage()), e);
        }
      }
    }
    if (gateway.services(SmBusOpener.class).isEmpty() && isCharacterDevice(file)) {
      throw new FailureException(name + ": no running bundle can open an adapter");
    } else if (!Files.exists(file)
        && gateway.settings().stream().anyMatch(it -> it.name().equals(source))) {
      throw new BadInputException(
          name
              + ": no such file, and inspect starts no pack; use it in the shell, or while the"
              + " gateway runs");
    }
    Dump dump = gateway.require(Dumps.class, "bms.logs").read(file);
    try {
      return probe(name, new DumpBus(name, dump), new SimulatedClock());
    } catch (TransportException e) {
      throw new BadInputException(
          name + ": it holds none of the commands that tell a battery, such as Voltage, 0x09", e);
    }
  }

  private static boolean isCharacterDevice(Path file) {
    try {
      return ((int) Files.getAttribute(file, "unix:mode") & S_IFMT) == S_IFCHR;
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  /** The first probe that recognises the device is used. If none does, each gives its reason. */
  private Report probe(String name, SmBus bus, Clock clock)
      throws BadInputException, FailureException, TransportException {
    if (gateway.services(SmBusProbe.class).isEmpty()) {
      throw new FailureException("this needs a driver for smart batteries, and none is running");
    }
    List<String> objections = new ArrayList<>();
    List<String> silences = new ArrayList<>();
    for (SmBusProbe probe : gateway.services(SmBusProbe.class)) {
      try {
        return probe.inspect(bus, clock);
      } catch (BadInputException e) {
        objections.add(e.getMessage());
      } catch (TransportException e) {
        silences.add(e.getMessage());
      }
    }
    if (objections.isEmpty()) {
      throw new TransportException(String.join("; ", silences.stream().distinct().toList()));
    }
    throw new BadInputException(Words.printable(name + ": " + String.join("; ", objections)));
  }
}
