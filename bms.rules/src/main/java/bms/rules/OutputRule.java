package bms.rules;

import bms.api.Absence;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Named;
import bms.api.Part;
import bms.api.Value;
import bms.api.Words;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.api.time.Scheduler;
import bms.api.transport.InputLine;
import bms.api.transport.OutputLine;
import bms.api.transport.Sensor;
import bms.api.transport.TransportException;
import bms.rules.Condition.Input;
import bms.rules.Condition.Kind;
import bms.rules.RuleSettings.Group;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One output line and the conditions that drive it. */
final class OutputRule implements Part, AutoCloseable {
  /** No pack that runs has an older reading, since none may stay unread for longer. */
  private static final long OLDEST_NANOS = Clock.toNanos(10);

  private final RuleSettings settings;
  private final Function<Class<? extends Named>, List<? extends Named>> parts;
  private final SharedLines lines;
  private final Clock clock;
  private final boolean[] triggered;
  private final Map<Input, Long> validNanos = new HashMap<>();

  /** For each input that is missing, the time of the first reading that lacked it. */
  private final Map<Input, Long> firstLacking = new HashMap<>();

  /** The inputs that have not been valid since the pack was gone or unread. */
  private final Set<Input> lostWithThePack = new HashSet<>();

  private @Nullable OutputLine line;
  private OutputLine.@Nullable Claim claim;
  private boolean seenPack;
  private boolean closed;
  private volatile boolean on;
  private volatile boolean simulated;
  private volatile Health health = Health.STARTING;

  OutputRule(
      RuleSettings settings,
      Function<Class<? extends Named>, List<? extends Named>> parts,
      SharedLines lines,
      Clock clock) {
    this.settings = settings;
    this.parts = parts;
    this.lines = lines;
    this.clock = clock;
    triggered = new boolean[settings.groups().size()];
    Arrays.fill(triggered, settings.initiallyOn());
    settings.inputs().forEach(input -> validNanos.put(input, clock.nanos()));
  }

  /** Judges the latest snapshot, and sets the line. */
  synchronized void step() {
    if (closed) {
      return;
    }
    Optional<String> blindness;
    try {
      blindness = judge();
    } catch (RuntimeException | LinkageError e) {
      blindness = Optional.of(Words.printable("an input failed with " + e));
    }
    boolean any = IntStream.range(0, triggered.length).anyMatch(i -> triggered[i]);
    on = blindness.isPresent() ? settings.safelyOn() : any;
    try {
      drive();
      health =
          blindness
              .map(why -> new Health(Status.DEGRADED, "in its safe state: " + why))
              .orElse(Health.OK);
    } catch (TransportException | RuntimeException e) {
      release();
      health = new Health(Status.NO_TRANSPORT, Words.printable(String.valueOf(e.getMessage())));
    }
  }

  /** Moves the groups whose inputs are all there. Returns why the result cannot be trusted. */
  private Optional<String> judge() {
    Optional<Snapshot> pack = find(Pack.class, settings.pack()).map(Pack::snapshot);
    seenPack |= pack.isPresent();
    simulated = pack.map(Snapshot::simulated).orElse(simulated);
    long nanos = clock.nanos();
    long readNanos = pack.map(snapshot -> snapshot.reading().timeNanos()).orElse(nanos);
    if (seenPack && pack.isEmpty()) {
      lostWithThePack.addAll(settings.inputs());
      return Optional.of("pack " + settings.pack() + " is gone");
    } else if (nanos - pack.map(Snapshot::timeNanos).orElse(nanos) > oldestNanos()
        && !settings.inputs().stream().allMatch(Input::isFlag)) {
      lostWithThePack.addAll(settings.inputs());
      return Optional.of("pack " + settings.pack() + " is no longer being read");
    }
    Optional<String> blindness = Optional.empty();
    Map<Input, Double> values = new HashMap<>();
    for (Input input : settings.inputs()) {
      Value value =
          pack.map(snapshot -> valueOf(input, snapshot)).orElse(Value.missing(Absence.NOT_READ));
      if (value.isValid()) {
        values.put(input, value.get());
        validNanos.put(input, nanos);
        firstLacking.remove(input);
        lostWithThePack.remove(input);
      } else if ((staysInvalid(input, nanos, readNanos) || lostWithThePack.contains(input))
          && blindness.isEmpty()) {
        String why = Words.of(value.absence().orElseThrow()).replace('-', ' ');
        blindness = Optional.of(input.title() + " of pack " + settings.pack() + ": " + why);
      }
    }
    ToDoubleFunction<Input> lookUp = input -> values.getOrDefault(input, Double.NaN);
    for (int i = 0; i < triggered.length; i++) {
      Group group = settings.groups().get(i);
      if (group.inputs().allMatch(values::containsKey)) {
        // Where both hold the trigger wins, so that the output does not chatter.
        triggered[i] =
            group.trigger().holds(lookUp)
                || (triggered[i] && group.reset().map(reset -> !reset.holds(lookUp)).orElse(false));
      }
    }
    return blindness;
  }

  /** One reading is never enough, however slowly the pack is read. */
  private boolean staysInvalid(Input input, long nanos, long readNanos) {
    return firstLacking.computeIfAbsent(input, any -> readNanos) != readNanos
        && nanos - validNanos.getOrDefault(input, nanos) >= settings.staleNanos();
  }

  private Value valueOf(Input input, Snapshot pack) {
    if (input.quantity().isPresent()) {
      return input.quantity().get().of(pack);
    } else if (input.kind().isFault()) {
      return PackQuantity.flag(
          PackQuantity.faults(pack).anyMatch(it -> it.kind().equalsIgnoreCase(input.name())));
    } else if (input.kind() == Kind.SENSOR) {
      return find(Sensor.class, input.name())
          .map(Sensor::value)
          .orElse(Value.missing(Absence.NOT_READ));
    } else if (pack.state() == Snapshot.State.OFFLINE) {
      return Value.missing(Absence.NOT_READ);
    }
    try {
      Optional<InputLine> wire = find(InputLine.class, input.name());
      Boolean level =
          wire.isPresent()
              ? Boolean.valueOf(wire.get().awaitActive(0))
              : lines.levels().get(input.name());
      return level == null ? Value.missing(Absence.NOT_READ) : Value.of(level ? 1 : 0);
    } catch (TransportException e) {
      return Value.missing(Absence.NO_ANSWER);
    }
  }

  private <T extends Named> Optional<T> find(Class<T> type, String name) {
    return Named.find(parts.apply(type), type, name);
  }

  private void drive() throws TransportException {
    Optional<String> owner = lines.reservedBy(settings.line());
    if (owner.isPresent()) {
      throw new TransportException("line " + settings.line() + " belongs to " + owner.get());
    }
    OutputLine found =
        find(OutputLine.class, settings.line())
            .orElseThrow(
                () -> new TransportException("there is no output line " + settings.line()));
    if (claim == null || !found.equals(line)) {
      release();
      claim =
          found.claim("the rule " + settings.name(), settings.safelyOn() != settings.activeLow());
      line = found;
    }
    claim.set(on != settings.activeLow());
    lines.levels().put(settings.line(), on != settings.activeLow());
  }

  private void release() {
    if (claim != null) {
      lines.levels().remove(settings.line());
      claim.close();
      claim = null;
    }
  }

  /** Says that it will never be stepped. */
  void standBy() {
    health = new Health(Status.ASLEEP, "a gateway that runs one command drives no line");
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public Health health() {
    return health;
  }

  @Override
  public boolean simulated() {
    return simulated;
  }

  @Override
  public String description() {
    boolean driven = health.status() != Status.NO_TRANSPORT && health.status() != Status.ASLEEP;
    String state = !driven ? "not driven" : on ? "on" : "off";
    return "line " + settings.line() + " follows pack " + settings.pack() + ", and is " + state;
  }

  /** The claim leaves the line at its safe level. */
  @Override
  public synchronized void close() {
    closed = true;
    release();
  }

  /** A simulation's long step leaves packs unread for longer, and stretches their stale limit. */
  private long oldestNanos() {
    long step = clock instanceof Scheduler scheduler ? scheduler.shortestPeriodNanos() : 0;
    return Math.max(OLDEST_NANOS, step * 5 / 2);
  }
}
