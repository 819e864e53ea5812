package bms.core.switching;

import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.pack.Connection;
import bms.core.config.OutputSettings;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.Measurements;
import bms.core.measure.RawReadings;
import bms.core.protect.Verdict;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Decides whether a pack is to be connected, and which levels its lines need for that. */
public final class Switchgear {

  private final ContactorSequence contactors = new ContactorSequence();
  private final CurrentTiming currentTiming = new CurrentTiming();
  private final BarredCurrentCheck barredCurrent = new BarredCurrentCheck();
  private final RecloseLimit recloseLimit = new RecloseLimit();
  private final StrayCurrentCheck strayCurrent = new StrayCurrentCheck();
  private final AutoReclose autoReclose = new AutoReclose();
  private final OpeningWait openingWait = new OpeningWait();
  private final Enables enables = new Enables();
  private final Takeover takeover = new Takeover();
  private final ReadBackCheck readBack = new ReadBackCheck();
  private OutputSettings settings;
  private LineStatus lines = LineStatus.unused(List.of());
  private Set<String> untouched = Set.of();
  private boolean wanted;
  private boolean lost;

  /** Whether an order to open has yet to be seen carried out. Another may have followed it. */
  private boolean openedByOrder;

  /** Whether only the bank keeps the pack from closing. */
  private boolean heldBack;

  /** Whether current flowed against an order's barred direction during a wait before opening. */
  private boolean overriddenInWait;

  /**
   * What the switchgear is given of one cycle.
   *
   * @param mayJoin whether its bank lets it close anything now. What is closed stays so
   * @param tripComing whether the delay of a trip is running
   * @param latched whether any latch stands
   */
  public record Demand(
      LineStatus lines,
      RawReadings raw,
      Measurements measurements,
      Verdict verdict,
      boolean tripComing,
      boolean latched,
      boolean guardAwaited,
      boolean wakingUp,
      boolean mayJoin) {}

  /**
   * What it decides.
   *
   * @param active the lines that are to be active
   * @param faults what is wrong with the outputs themselves
   */
  public record Decision(Set<String> active, List<ActiveFault> faults) {}

  public Switchgear(OutputSettings settings) {
    this.settings = settings;
    wanted = settings.autoConnect();
  }

  public Decision decide(Demand demand, long nanos) {
    configure(demand.raw().settings().outputs());
    Verdict verdict = demand.verdict();
    List<ActiveFault> faults = new ArrayList<>();
    Set<String> active = new HashSet<>();
    heldBack = false;
    lines = demand.lines();
    lost = lines.lost().isPresent();
    if (lost || lines.fallen()) {
      open();
    }
    if (openedByOrder && contactors.isOpen()) {
      openedByOrder = false;
      recloseLimit.follow(false, isOverridden(), false, nanos).ifPresent(faults::add);
    }
    boolean decided = takeOver(demand, nanos);
    if (lost) {
      wanted &=
          settings.main().isEmpty() || settings.autoConnect() || !barredCurrent.isTripped(verdict);
    } else if (settings.main().isEmpty()) {
      boolean mayBegin = decided && isSound(demand) && !recloseLimit.holdsBack(nanos);
      heldBack = enables.step(demand, wanted, mayBegin, active);
    } else {
      switchContactors(demand, active, nanos).ifPresent(faults::add);
    }
    active.remove("");
    recloseLimit
        .follow(
            !settings.switches().isEmpty() && (enables.isEnabled() || !contactors.isOpen()),
            isOverridden(),
            BarredCurrentCheck.barred(verdict).isEmpty(),
            nanos)
        .ifPresent(faults::add);
    overriddenInWait = openingWait.isRunning() && isOverridden();
    wanted &= faults.isEmpty();
    faults.addAll(warnings(demand, active, nanos));
    currentTiming.follow(active, nanos);
    return new Decision(active, faults);
  }

  private boolean isOverridden() {
    return overriddenInWait || barredCurrent.isOverridden();
  }

  /** New settings open the outputs only if they name other lines. */
  private void configure(OutputSettings next) {
    if (!next.equals(settings)) {
      if (!next.switches().equals(settings.switches()) || !next.main().equals(settings.main())) {
        open();
        takeover.renew();
      }
      if (next.autoConnect() && !settings.autoConnect()) {
        wanted = true;
        enables.connect();
      }
      settings = next;
    }
  }

  /** Returns whether the pack has decided what its switches that keep their state are to do. */
  private boolean takeOver(Demand demand, long nanos) {
    boolean waits = takeover.waits(demand, nanos);
    untouched = waits ? Takeover.untouched(demand) : Set.of();
    Set<String> conducting = waits ? Set.of() : takeover.finish(demand, !lost && isSound(demand));
    if (!conducting.isEmpty()) {
      enables.goOn(conducting, settings.switches(), wanted);
      wanted = true;
    }
    return !waits;
  }

  private Optional<ActiveFault> switchContactors(Demand demand, Set<String> active, long nanos) {
    ContactorSequence.Signs signs =
        new ContactorSequence.Signs(
            demand.lines().feedback(),
            demand.lines().negativeFeedback(),
            demand.measurements().reading().packVolts(),
            demand.raw().linkVolts(),
            currentTiming.flows(demand, Flow.CHARGE) || currentTiming.flows(demand, Flow.DISCHARGE),
            // Unlike an enable line, a contactor cannot close for the other direction alone.
            isSound(demand) && !(demand.tripComing() && contactors.isOpen()));
    boolean close = mayClose(demand, nanos) && !recloseLimit.holdsBack(nanos);
    heldBack = close && !demand.mayJoin() && !contactors.main();
    boolean opening = !close || heldBack || openedByOrder || openingWait.isRunning();
    boolean waits = openingWait.holds(contactors.isClosed(), opening, demand, nanos);
    Optional<ActiveFault> latch = contactors.step(!opening || waits, signs, settings, nanos);
    if (!contactors.isClosed()) {
      openingWait.end();
    }
    if (contactors.negative()) {
      active.add(settings.negative());
    }
    if (contactors.main()) {
      active.add(settings.main());
    }
    if (contactors.precharge()) {
      active.add(settings.precharge());
    }
    return latch;
  }

  /** A breach in a direction that is barred anyway does not keep the other from being used. */
  private static boolean isSound(Demand demand) {
    Verdict verdict = demand.verdict();
    return demand.measurements().isWhole()
        && !verdict.starting()
        && verdict.breached().stream().noneMatch(verdict::permits)
        && !verdict.has(FaultTable.OPEN_WIRE, Level.WARNING);
  }

  private boolean mayClose(Demand demand, long nanos) {
    Verdict verdict = demand.verdict();
    barredCurrent.follow(
        !contactors.isOpen(),
        demand.measurements(),
        verdict,
        demand.raw().settings().rules(),
        nanos);
    Optional<Flow> usable = usableDirection(demand);
    boolean unsafe =
        usable.isPresent()
            && barredCurrent.needsOperator(
                demand.measurements(), verdict, demand.raw().settings().rules());
    if (autoReclose.isDue(contactors.isOpen(), usable, unsafe, settings, nanos)) {
      barredCurrent.acceptUnattended(verdict);
    } else if (demand.latched() && autoReclose.isTrying()) {
      barredCurrent.withdrawAcceptance();
    }
    int barred = BarredCurrentCheck.barred(verdict).size();
    boolean tripped = barredCurrent.isTripped(verdict);
    boolean unwatched = barred > 0 && !demand.measurements().reading().amperes().isOffered();
    boolean stopped = tripped || barred == 2 || unwatched || barredCurrent.isAbused();
    if (stopped && contactors.isClosing()) {
      // Automatic tries are counted, so no operator is needed to keep this from repeating.
      wanted = usable.isPresent() && !unsafe && autoReclose.countCutShort(settings);
    } else if (tripped || (stopped && contactors.isClosed())) {
      wanted &= settings.autoConnect();
    }
    return wanted && !stopped;
  }

  /** The permitted direction, if the other one keeps the contactors open and tries are allowed. */
  private Optional<Flow> usableDirection(Demand demand) {
    Verdict verdict = demand.verdict();
    boolean possible =
        settings.recloseTries() > 0
            && wanted
            && (barredCurrent.isTripped(verdict) || barredCurrent.isAbused())
            && !demand.latched()
            && verdict.unconnectableTrip().isEmpty()
            && demand.measurements().reading().amperes().isValid();
    return possible
        ? Verdict.DIRECTIONS.stream().filter(verdict::permits).findFirst()
        : Optional.empty();
  }

  private List<ActiveFault> warnings(Demand demand, Set<String> active, long nanos) {
    List<ActiveFault> faults = new ArrayList<>();
    lines
        .lost()
        .map(why -> why + ", so the pack counts as open")
        .or(lines::keptLost)
        .ifPresent(why -> faults.add(FaultTable.OUTPUT_LOST.raise(why)));
    lines.heartbeatLost().ifPresent(why -> faults.add(FaultTable.HEARTBEAT_LOST.raise(why)));
    if (wanted) {
      contactors.failure().ifPresent(why -> faults.add(FaultTable.PRECHARGE_RETRY.raise(why)));
    }
    if (wanted && recloseLimit.holdsBack(nanos)) {
      faults.add(
          FaultTable.RECLOSE_PAUSE.raise(
              "the last closing on an order did not hold, so the next waits "
                  + recloseLimit.pauseSeconds(nanos)
                  + " s"));
    }
    if (!lost && !settings.main().isEmpty()) {
      autoReclose.warning().ifPresent(faults::add);
    }
    if (openingWait.isRunning()) {
      faults.add(FaultTable.OPENING.raise("the contactors open as soon as the current has fallen"));
    }
    enables.warning(demand.verdict(), settings).ifPresent(faults::add);
    readBack.judge(demand, active, untouched, nanos).ifPresent(faults::add);
    strayCurrent.judge(demand, currentTiming, active, nanos).ifPresent(faults::add);
    return faults;
  }

  /** The latching trip whose delay is running, if one is. */
  public Optional<ActiveFault> comingLatch() {
    return lost || settings.main().isEmpty() ? Optional.empty() : contactors.comingWeld();
  }

  /** Clears, on an operator's reset, the findings that current passes an open output. */
  public Optional<Fault> resetFindings() {
    return strayCurrent.reset();
  }

  /** Whether it would have closed something in the last cycle, if it might join its bank. */
  public boolean isHeldBack() {
    return heldBack;
  }

  public Connection connection() {
    if (settings.switches().isEmpty()) {
      return Connection.NONE;
    } else if (lines.keptMayConduct() || enables.isClosed(lines.kept()) || contactors.isClosed()) {
      return Connection.CLOSED;
    }
    return contactors.isClosing()
        ? Connection.PRECHARGING
        : wanted ? Connection.WAITING : Connection.OPEN;
  }

  /** Whether the contactors are closed only until the current has fallen. */
  public boolean isOpening() {
    return openingWait.isRunning();
  }

  /** The levels for these lines, with the bounds of a wait before opening. */
  public OutputLevels levels(Set<String> active, long untilNanos, ActiveFault overdue) {
    return new OutputLevels(
        active, untouched, untilNanos, overdue, openingWait.endNanos(), openingWait.allowedNanos());
  }

  /** Contactors close over a trip only to let an empty, full, hot or cold pack recover. */
  public void connect(Measurements measurements, Verdict verdict) throws FailureException {
    List<Fault> obstacles =
        Verdict.DIRECTIONS.stream().map(verdict::obstacle).flatMap(Optional::stream).toList();
    boolean contactor = !settings.main().isEmpty();
    boolean unwatched = contactor && !measurements.reading().amperes().isOffered();
    Optional<Fault> refusal =
        verdict
            .unconnectableTrip()
            .filter(any -> contactor)
            .or(
                () ->
                    obstacles.stream()
                        .findFirst()
                        .filter(any -> obstacles.size() == 2 || unwatched));
    if (refusal.isPresent() && !settings.switches().isEmpty()) {
      throw new FailureException(
          "it cannot connect: " + refusal.get().kind() + ": " + refusal.get().message());
    }
    barredCurrent.accept(verdict);
    autoReclose.reset();
    noteOrder();
    enables.connect();
    wanted = true;
  }

  /** The next closing follows an order. With {@code autoConnect} a reset is such an order too. */
  public void noteOrder() {
    if (openedByOrder || openingWait.isRunning() || (!enables.isEnabled() && contactors.isOpen())) {
      recloseLimit.order();
    }
  }

  public void disconnect() {
    openedByOrder = true;
    wanted = false;
    if (openingWait.allowedNanos() == 0) {
      open();
    }
  }

  /** Whether this latch is one of its own. */
  public static boolean raises(ActiveFault latch) {
    return latch.is(FaultTable.WELDED_CONTACTOR)
        || latch.is(FaultTable.PRECHARGE_FAILED)
        || latch.is(FaultTable.CONTACTOR_CYCLING);
  }

  /** Why the cause of one of its own latches is not known to be over. */
  public Optional<String> resetObstacle(ActiveFault latch, Measurements measurements, long nanos) {
    if (latch.is(FaultTable.WELDED_CONTACTOR)
        && settings.feedback().isEmpty()
        && !measurements.isWhole()) {
      return Optional.of("the pack is not read whole");
    } else if (latch.is(FaultTable.WELDED_CONTACTOR)) {
      return lost ? Optional.of("a line is lost") : contactors.weldDoubt(settings);
    }
    long pause = latch.is(FaultTable.CONTACTOR_CYCLING) ? recloseLimit.pauseSeconds(nanos) : 0;
    return pause == 0
        ? Optional.empty()
        : Optional.of("the outputs rest for another " + pause + " s");
  }

  /** Gives the contactors their tries back. */
  public void reset() {
    contactors.reset();
  }

  private void open() {
    enables.open();
    contactors.open();
    openingWait.end();
  }
}
