package bms.ata6870.chain;

import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Level;
import bms.api.Named;
import bms.api.device.Handover;
import bms.api.transport.OutputLine;
import bms.api.transport.SpiBus;
import bms.api.transport.TransportException;
import bms.ata6870.config.StackSettings;
import bms.ata6870.config.TransportLookup;
import bms.ata6870.protocol.ChipIds;
import bms.ata6870.protocol.RegisterText;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gets in touch with the chips, and sees to it that none is left bleeding when that fails. */
public final class ChainConnection {
  private static final Logger LOG = LoggerFactory.getLogger(ChainConnection.class);

  private final ChainAccess access;
  private final StackSettings settings;
  private final Chain chain;
  private final TransportLookup transports;
  private final PowerDownPin power;
  private final ChainStartup startup;
  private final ChainHandover handover;
  private volatile Handover.@Nullable Kept offered;
  private boolean begun;
  private boolean asleep;
  private volatile boolean simulated;

  public ChainConnection(ChainAccess access, TransportLookup transports) {
    this.access = access;
    this.settings = access.settings();
    this.chain = access.chain();
    this.transports = transports;
    this.power = new PowerDownPin(settings, transports, access.clock());
    this.startup = new ChainStartup(settings, chain, access.link(), access.clock());
    this.handover = new ChainHandover(access, startup);
  }

  /** What the last bus said. Any thread may ask. */
  public boolean simulated() {
    return simulated;
  }

  public boolean asleep() {
    return asleep;
  }

  /** Finds the bus, powers the chain, and sets up the chips that need it. */
  public void establish() throws TransportException {
    SpiBus bus = Named.find(transports.buses().get(), SpiBus.class, settings.bus()).orElse(null);
    if (access.link().attach(bus)) {
      chain.loseAll();
    }
    if (bus == null) {
      throw TransportException.missing("SPI bus " + settings.bus(), "bus", settings.source());
    }
    simulated = bus.simulated();
    takeOver();
    if (power.raise(length())) {
      forgetRegisters();
      startup.admitAfterPowerUp();
    } else {
      startup.admit();
    }
  }

  /** What the last driver left in a swap. Any thread may call it. */
  public void offer(Handover.Kept kept) {
    offered = kept;
  }

  /** Goes on with the last driver's chain if all of it reads back, and else powers it down. */
  private void takeOver() throws TransportException {
    Handover.Kept kept = offered;
    offered = null;
    boolean first = !begun;
    begun = true;
    if (kept == null) {
      return;
    }
    boolean adopted = false;
    try {
      if (first && power.fits(kept.lines()) && handover.readsBack(kept.notes()) && kept.accept()) {
        power.adopt(kept.lines());
        handover.adopt(kept.notes());
        adopted = true;
        access.counters().add(StackCounter.TAKEOVERS);
      }
    } finally {
      if (!adopted && (freeLines(kept) || first) && power.wired()) {
        cutPower();
      }
    }
  }

  /** Returns whether they were still held. */
  private static boolean freeLines(Handover.Kept kept) {
    boolean held = kept.accept();
    if (held) {
      kept.lines().values().forEach(OutputLine.Claim::close);
    }
    return held;
  }

  /**
   * Clears the switches, and leaves a sound chain powered for the next driver.
   *
   * @return false if it has to {@link #end} instead
   */
  public boolean handOver(Handover.Keeper keeper) {
    try {
      access.switches().openAll();
    } catch (TransportException e) {
      chain.loseAll();
    }
    Map<OutputLine, OutputLine.Claim> lines = power.raised();
    if (!handover.isSound() || !power.fits(lines) || !keeper.keep(handover.notes(), lines)) {
      return false;
    }
    power.forget();
    return true;
  }

  /** The chips have no watchdog: a switch stays on until it is told otherwise or loses power. */
  public void rescueStranded() {
    if (access.switches().stranded().isEmpty()) {
      return;
    }
    try {
      startup.admit();
    } catch (TransportException e) {
      chain.loseAll();
    }
    List<Chip> stranded = access.switches().stranded();
    if (stranded.isEmpty()) {
      return;
    }
    access.switches().want(Set.of());
    if (power.wired()) {
      LOG.warn(
          "{}: lost {} while balancing; dropping PD_N",
          settings.name(),
          RegisterText.chips(Chip.idsOf(stranded)));
      access.counters().add(StackCounter.SAFETY_POWER_DOWNS);
      cutPower();
    }
  }

  /** Without a line on PD_N, nothing but a person can stop a stranded chip. */
  public List<Fault> alarms() {
    int ids = Chip.idsOf(access.switches().stranded());
    if (ids == 0) {
      return List.of();
    }
    String message =
        "lost "
            + RegisterText.chips(ids)
            + " while balancing; cells may drain until the power is cut";
    return List.of(new Fault("balancing-stuck", Level.TRIP, OptionalInt.empty(), message));
  }

  public void sleep() throws FailureException {
    if (!power.wired()) {
      throw new FailureException("no line drives PD_N; set powerLine in " + settings.source());
    }
    begun = true;
    try {
      takeOver();
      power.held();
    } catch (TransportException e) {
      throw new FailureException(String.valueOf(e.getMessage()), e);
    }
    access.switches().want(Set.of());
    asleep = true;
    cutPower();
    power.awaitDown();
  }

  public void wake() {
    asleep = false;
  }

  /** Clears the switches and the checksum, and lets PD_N fall. */
  public void end() {
    try {
      access.switches().want(Set.of());
      access.switches().resume();
      rescueStranded();
      startup.dismiss();
    } catch (TransportException e) {
      LOG.debug("{}: the bus went before the driver: {}", settings.name(), e.getMessage());
      chain.loseAll();
    }
    if (!access.switches().stranded().isEmpty() && power.wired()) {
      cutPower();
    }
    // Whoever takes the line next must not raise it before a stranded chip has lost its power.
    power.release();
    power.awaitDown();
    alarms().forEach(alarm -> LOG.error("{}: {}", settings.name(), alarm.message()));
  }

  private void cutPower() {
    power.drop(length());
    forgetRegisters();
    chain.places().forEach(Chip::switchesAreOff);
  }

  private void forgetRegisters() {
    chain.chips(Chip::ready).forEach(chip -> chip.lose(ChipFailure.RESET));
    access.link().believeChecksum(Chip.idsOf(chain.places()), false);
  }

  private int length() {
    return chain.length() == 0 ? ChipIds.MOST_CHIPS : chain.length();
  }
}
