package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.command.Call;
import bms.transport.sim.serial.SerialFault;
import bms.transport.sim.serial.SerialFault.Kind;
import bms.transport.sim.serial.SerialSettings;
import bms.transport.sim.serial.SerialTraffic;
import bms.transport.sim.serial.SimulatedSerialBus;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What the {@code sim} commands do to a serial bus, and their output for it. */
final class SerialCommands {
  static final String SECONDS = "--seconds";

  private static final double MOST_SECONDS = 60;

  private SerialCommands() {}

  static String inject(Call call, SimulatedSerialBus bus) throws BadInputException {
    Kind kind = kind(call).orElseThrow();
    for (String option :
        List.of(FaultArguments.INPUT, FaultArguments.BIT, BusFaultArguments.VALUE)) {
      FaultArguments.refuseUnless(false, call, option, kind);
    }
    FaultArguments.refuseFlag(call, BusFaultArguments.CHARGER, kind);
    FaultArguments.refuseUnless(kind.usualSeconds() > 0, call, SECONDS, kind);
    if (kind.isOfAdapter()) {
      FaultArguments.refuseOptions(call, kind);
    }
    SerialFault fault =
        new SerialFault(
            kind,
            address(call, FaultArguments.WHERE),
            call.number(SECONDS, 0, MOST_SECONDS).orElse(kind.usualSeconds()),
            call.whole(BusFaultArguments.AFTER, 0, BusFaultArguments.MOST_TRANSACTIONS).orElse(0),
            call.whole(BusFaultArguments.TIMES, 1, BusFaultArguments.MOST_TRANSACTIONS)
                .orElse(SerialFault.LASTING));
    bus.inject(fault);
    return fault.describe();
  }

  static List<String> repair(Call call, SimulatedSerialBus bus) throws BadInputException {
    Optional<Kind> kind = kind(call);
    int address = address(call, FaultArguments.WHERE);
    return bus
        .repair(
            fault ->
                fault.kind() == kind.orElse(fault.kind())
                    && (address == SerialFault.ALL || address == fault.address()))
        .stream()
        .map(SerialFault::describe)
        .toList();
  }

  static int address(Call call, String argument) throws BadInputException {
    return call.whole(argument, 0, SerialSettings.LAST_ADDRESS).orElse(SerialFault.ALL);
  }

  static String traffic(SimulatedSerialBus bus) {
    SerialTraffic traffic = bus.traffic();
    return String.format(
        Locale.ROOT,
        "%d requests, %d of them in no capture; %d collisions; %.3f s on the wire at %d baud",
        traffic.requests(),
        traffic.unrecorded(),
        traffic.collisions(),
        traffic.wireSeconds(),
        bus.baud());
  }

  static List<String> unrecorded(SimulatedSerialBus bus) {
    return bus.traffic().unrecordedRequests().entrySet().stream()
        .map(it -> it.getKey() + (it.getValue() == 1 ? ", once" : ", " + it.getValue() + " times"))
        .toList();
  }

  static void addState(JsonObject json, SimulatedSerialBus bus) {
    SerialTraffic traffic = bus.traffic();
    json.addProperty("baud", bus.baud());
    json.add("devices", TrueStateJson.array(bus.devices(), JsonPrimitive::new));
    json.addProperty("requests", traffic.requests());
    json.addProperty("unrecorded", traffic.unrecorded());
    JsonObject requests = new JsonObject();
    traffic.unrecordedRequests().forEach(requests::addProperty);
    json.add("unrecorded_requests", requests);
    json.addProperty("collisions", traffic.collisions());
    json.addProperty("wire_s", traffic.wireSeconds());
    json.add(
        "faults", TrueStateJson.array(bus.faults(), it -> new JsonPrimitive(Words.of(it.kind()))));
  }

  private static Optional<Kind> kind(Call call) throws BadInputException {
    Optional<Kind> kind = FaultArguments.among(List.of(Kind.values()), call, "a serial bus");
    if (kind.filter(Kind::isOfAdapter).isPresent() && call.text(FaultArguments.WHERE).isPresent()) {
      throw new BadInputException(
          Words.of(kind.get()) + " strikes the whole bus; leave out the number");
    }
    return kind;
  }
}
