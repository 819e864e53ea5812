package bms.serial.battery.driver;

import bms.api.BadInputException;
import bms.api.Flow;
import bms.api.Named;
import bms.api.Words;
import bms.api.config.Review;
import bms.api.config.Settings;
import bms.api.config.SettingsCheck;
import bms.api.device.CellCount;
import bms.api.device.Device;
import bms.api.device.LongestStale;
import bms.api.device.OwnCapacity;
import bms.api.device.StaleLimit;
import bms.api.serial.Query;
import bms.api.serial.SerialProtocol;
import bms.api.serial.SerialProtocol.Kind;
import bms.api.serial.SerialProtocol.Traits;
import bms.api.time.Clock;
import bms.api.transport.CurrentSensor;
import bms.api.transport.OutputLine;
import bms.api.transport.SerialBus;
import bms.api.transport.VoltageSensor;
import bms.serial.battery.poll.PollCost;
import bms.serial.battery.poll.PollTarget;
import bms.serial.battery.poll.RoundPlan;
import bms.serial.battery.switching.BatterySwitches;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Judges a battery's settings against its protocol, its bus, its neighbours and its pack. */
@Component
public final class SerialBatteryCheck implements SettingsCheck {
  @Reference private volatile List<SerialProtocol> protocols;

  /** What each battery tells the others on its bus. */
  private record Neighbour(
      PollTarget target, int address, boolean sharesBus, SerialProtocol protocol) {
    Traits traits() {
      return protocol.traits();
    }

    /** Equal for the batteries of a stack, which are polled as one. */
    String polledAs() {
      return target.protocol() + " " + address + (target.stackPosition() == 0 ? "" : " stack");
    }

    PollCost cost(int baud) throws BadInputException {
      return PollCost.of(target.queriesIn(protocol), traits(), baud);
    }
  }

  public SerialBatteryCheck() {
    this(List.of());
  }

  /** For use without a container. */
  public SerialBatteryCheck(List<SerialProtocol> protocols) {
    this.protocols = protocols;
  }

  @Override
  public String type() {
    return SerialBatterySettings.TYPE;
  }

  @Override
  public void check(Settings settings, Review review) throws BadInputException {
    review.provides(Device.class, settings.validName());
    review.states(settings.name(), new LongestStale(RoundPlan.LONGEST_STALE_SECONDS));
    SerialBatterySettings checked = SerialBatterySettings.of(settings);
    PollTarget target = checked.target();
    SerialProtocol protocol =
        Named.find(protocols, SerialProtocol.class, target.protocol())
            .orElseThrow(() -> target.unknownAmong(protocols));
    List<Query> queries = target.queriesIn(protocol);
    int address = target.addressIn(protocol);
    boolean sharesBus = protocol.sharesBus(address) && queries.get(0).request().length > 0;
    Neighbour own = new Neighbour(target, address, sharesBus, protocol);
    review.uses("bus", SerialBus.class, target.bus());
    if (target.cells() > 0) {
      review.states(target.name(), new CellCount(target.cells()));
    }
    if (own.traits().kind() == Kind.SHUNT) {
      review.provides(CurrentSensor.class, target.name());
      review.provides(VoltageSensor.class, ShuntSensors.voltmeterName(target.name()));
    } else {
      review.states(target.name(), new OwnCapacity());
    }
    if (checked.switching()) {
      reviewSwitching(checked, protocol, settings, review);
    } else {
      String advice =
          protocol.switching().isPresent()
              ? "set switching = true in " + target.source()
              : checked.cannotSwitch();
      for (Flow way : List.of(Flow.CHARGE, Flow.DISCHARGE)) {
        review.withholds(OutputLine.class, BatterySwitches.lineName(target.name(), way), advice);
      }
    }
    reviewBus(own, settings, review);
  }

  private static void reviewSwitching(
      SerialBatterySettings checked, SerialProtocol protocol, Settings settings, Review review)
      throws BadInputException {
    for (Flow direction : List.of(Flow.CHARGE, Flow.DISCHARGE)) {
      String line = BatterySwitches.lineName(checked.target().name(), direction);
      review.provides(OutputLine.class, line);
      review.states(line, new OutputLine.KeepsState(checked.target().name(), direction));
    }
    SerialProtocol.Switching switching =
        protocol.switching().orElseThrow(() -> settings.error("switching", checked.cannotSwitch()));
    if (!switching.blocksBoth()) {
      review.warn(
          "switching",
          Words.printable(
              "a "
                  + protocol.traits().title()
                  + " can block only one direction at a time, so after 'disconnect' or a trip of"
                  + " both, current can still flow the other way"));
    }
  }

  /**
   * The review runs its conditions in order, so all neighbours are known when the rate is checked.
   */
  private static void reviewBus(Neighbour own, Settings settings, Review review) {
    String bus = own.target().bus();
    Map<String, Neighbour> others = new LinkedHashMap<>();
    review.states(bus, own);
    review.requires(bus, Neighbour.class, other -> others.putIfAbsent(other.polledAs(), other));
    review.requires(bus, Neighbour.class, other -> requireApart(own, other, settings));
    review.requires(
        bus,
        SerialBus.Rate.class,
        rate -> {
          warnOfRate(own, rate.baud(), review);
          others.remove(own.polledAs());
          List<PollCost> costs = new ArrayList<>();
          for (Neighbour other : others.values()) {
            costs.add(other.cost(rate.baud()));
          }
          RoundPlan plan = new RoundPlan(own.cost(rate.baud()), costs);
          review.requires(
              own.target().name(),
              StaleLimit.class,
              limit -> requireFit(plan, limit, bus, settings));
        });
  }

  private static void requireApart(Neighbour own, Neighbour other, Settings settings)
      throws BadInputException {
    PollTarget mine = own.target();
    PollTarget theirs = other.target();
    boolean sameAddress = own.address() == other.address();
    boolean sameProtocol = mine.protocol().equals(theirs.protocol());
    boolean oneStack = mine.stackPosition() > 0 && own.polledAs().equals(other.polledAs());
    if (mine.name().equals(theirs.name())) {
      return;
    } else if (oneStack && mine.stackPosition() == theirs.stackPosition()) {
      throw settings.error("stackPosition", theirs.source() + " has the same");
    } else if (!oneStack && !own.sharesBus()) {
      boolean addressed = !own.traits().addresses().isEmpty();
      throw settings.error(
          addressed ? "address" : "bus",
          (addressed ? "at address " + own.address() + ", " : "")
              + Words.printable(mine.protocol() + " needs a bus of its own, but ")
              + theirs.source()
              + " is on it too; give it another "
              + (addressed ? "address" : "adapter"));
    } else if (!oneStack && sameAddress && sameProtocol) {
      throw settings.error(
          "address", theirs.source() + " has " + own.address() + " too; give each its own");
    }
  }

  private static void warnOfRate(Neighbour own, int baud, Review review) {
    List<Integer> usual = own.traits().bauds();
    if (!usual.contains(baud)) {
      review.warn(
          "bus",
          Words.printable(
              "%s runs at %d baud, but %s uses %s"
                  .formatted(
                      own.target().bus(),
                      baud,
                      own.target().protocol(),
                      usual.stream().map(String::valueOf).collect(Collectors.joining(" or ")))));
    }
  }

  private static void requireFit(RoundPlan plan, StaleLimit limit, String bus, Settings settings)
      throws BadInputException {
    double needed = Math.ceil(10 * Clock.toSeconds(plan.oldestNanos())) / 10;
    double allowed = limit.seconds().orElse(RoundPlan.LONGEST_STALE_SECONDS);
    if (needed > allowed) {
      throw settings.error(
          "bus",
          String.format(
              Locale.ROOT,
              "a reading on %s can get %.1f s old, counting silent batteries and a retry, but %s"
                  + " allows %.1f s; %s",
              Words.printable(bus),
              needed,
              limit.source(),
              allowed,
              needed > RoundPlan.LONGEST_STALE_SECONDS
                  ? "raise the baud rate, or move batteries to a second adapter"
                  : "raise staleSeconds there, or leave it out"));
    }
  }
}
