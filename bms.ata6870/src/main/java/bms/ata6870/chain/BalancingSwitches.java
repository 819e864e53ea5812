package bms.ata6870.chain;

import bms.api.device.BalancingLimits;
import bms.api.time.Clock;
import bms.api.transport.TransportException;
import bms.ata6870.config.StackSettings;
import bms.ata6870.protocol.ChecksumFraming;
import bms.ata6870.protocol.Register;
import bms.ata6870.protocol.Reply;
import bms.ata6870.protocol.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;

/** The balancing switches. Every change is read back, and a chip that disobeys is set up anew. */
public final class BalancingSwitches {
  /**
   * A cell below 1.5 V cannot drive its switch (table 7-9). Untrimmed readings may be 10 mV off
   * either way, so a spread of less than 20 mV may be none.
   */
  public static final BalancingLimits LIMITS =
      new BalancingLimits(1.5, 0.02, "no line on PD_N could stop it; wire one");

  private static final int TRIES = 2;

  private final Chain chain;
  private final SpiLink link;
  private final Clock clock;
  private final long settleNanos;

  /** When the inputs will have settled after the last change of a switch. */
  long settledNanos;

  BalancingSwitches(StackSettings settings, Chain chain, SpiLink link, Clock clock) {
    this.chain = chain;
    this.link = link;
    this.clock = clock;
    this.settleNanos = settings.settleNanos();
    this.settledNanos = clock.nanos();
  }

  /** Notes which cells to bleed, without touching the bus. */
  public void want(Set<Integer> cells) {
    for (Chip chip : chain.places()) {
      chip.wantedSwitches = 0;
      for (int channel : chip.channels) {
        if (cells.contains(chip.cell(channel))) {
          chip.wantedSwitches |= 1 << channel;
        }
      }
    }
  }

  /** Sets the switches that are wanted, on every chip that is ready. */
  public void resume() throws TransportException {
    set(chip -> chip.wantedSwitches);
    // A silent chip also reads back as zero, so only one that then answers has proved it.
    List<Chip> stopped =
        chain.chips(chip -> chip.ready() && chip.mayBeBleeding && chip.switches == 0);
    List<List<Reply>> proofs = link.read(stopped, Register.DISCHARGE, Register.REV_ID);
    for (int i = 0; i < stopped.size(); i++) {
      if (proofs.get(i).get(1).allZeros()) {
        stopped.get(i).lose(ChipFailure.SILENT);
      } else if (proofs.get(i).get(0).holds(0, Register.ALL_INPUTS)) {
        stopped.get(i).switchesAreOff();
      } else {
        stopped.get(i).lose(ChipFailure.WRITE_LOST);
      }
    }
  }

  /** Opens every switch, also one that noise has closed and that nobody knows of. */
  void openAll() throws TransportException {
    want(Set.of());
    List<Chip> ready = chain.chips(Chip::ready);
    // Without a checksum, noise in this very write can close a switch, so each chip must prove it.
    ready.forEach(chip -> chip.mayBeBleeding |= link.framing() == ChecksumFraming.PLAIN);
    link.write(Chip.idsOf(ready), Register.DISCHARGE, 0);
    resume();
  }

  /** Sets the switches for a measurement, and returns once the inputs have settled. */
  public void hold(ToIntFunction<Chip> pattern) throws TransportException {
    set(pattern);
    clock.pause(settledNanos - clock.nanos());
  }

  /** The cells whose switches last read back as on. */
  public Set<Integer> bleeding() {
    Set<Integer> cells = new TreeSet<>();
    for (Chip chip : chain.chips(each -> each.switches != 0)) {
      cells.addAll(chip.cells(chip.switches));
    }
    return cells;
  }

  /** The chips that may have a switch on and cannot be told to turn it off. */
  List<Chip> stranded() {
    return chain.chips(chip -> chip.mayBeBleeding && !chip.ready());
  }

  private void set(ToIntFunction<Chip> pattern) throws TransportException {
    List<Chip> wrong = chain.chips(c -> c.ready() && c.switches != pattern.applyAsInt(c));
    for (int i = 0; i < TRIES && !wrong.isEmpty(); i++) {
      wrong = write(wrong, pattern);
    }
    wrong.forEach(chip -> chip.lose(ChipFailure.WRITE_LOST));
  }

  /** Returns the chips that did not take their pattern. */
  private List<Chip> write(List<Chip> chips, ToIntFunction<Chip> pattern)
      throws TransportException {
    List<Request> writes = new ArrayList<>();
    for (int value : chips.stream().map(pattern::applyAsInt).distinct().toList()) {
      List<Chip> alike = chips.stream().filter(c -> pattern.applyAsInt(c) == value).toList();
      alike.forEach(chip -> chip.mayBeBleeding |= value != 0);
      writes.add(Request.write(Chip.idsOf(alike), Register.DISCHARGE, value));
    }
    link.exchange(writes);
    settledNanos = clock.nanos() + settleNanos;
    List<List<Reply>> replies = link.read(chips, Register.DISCHARGE);
    List<Chip> wrong = new ArrayList<>();
    for (int i = 0; i < chips.size(); i++) {
      Chip chip = chips.get(i);
      if (replies.get(i).get(0).holds(pattern.applyAsInt(chip), Register.ALL_INPUTS)) {
        chip.switches = pattern.applyAsInt(chip);
      } else {
        wrong.add(chip);
      }
    }
    return wrong;
  }
}
