package bms.smbus.battery.monitor;

import bms.api.Absence;
import bms.api.transport.SmBusException;
import bms.smbus.battery.protocol.BatteryModeBit;
import bms.smbus.battery.protocol.BatteryStatusBit;
import bms.smbus.battery.protocol.BatteryValues;
import bms.smbus.battery.protocol.CommandReply;
import bms.smbus.battery.protocol.CommandReply.Block;
import bms.smbus.battery.protocol.CommandReply.Missing;
import bms.smbus.battery.protocol.SbsCommand;
import bms.smbus.battery.protocol.SpecificationInfo;
import bms.smbus.battery.protocol.ValueText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Decides by reading whether a smart battery answers. No single value can tell, since real packs
 * get any of them wrong, so the evidence is weighed.
 */
public final class BatteryDetection {
  private static final List<SbsCommand> FIRST =
      List.of(
          SbsCommand.SPECIFICATION, SbsCommand.VOLTAGE, SbsCommand.TEMPERATURE, SbsCommand.SERIAL);
  private static final List<SbsCommand> STRINGS =
      List.of(SbsCommand.MANUFACTURER, SbsCommand.DEVICE, SbsCommand.CHEMISTRY);
  private static final List<SbsCommand> REST =
      List.of(
          SbsCommand.RELATIVE_CHARGE,
          SbsCommand.STATUS,
          SbsCommand.MODE,
          SbsCommand.DESIGN_VOLTAGE,
          SbsCommand.MANUFACTURED);

  /** -60 and 150 degrees Celsius. */
  private static final int COLDEST = 2131;

  private static final int HOTTEST = 4231;

  /**
   * Why no battery is there.
   *
   * @param silent whether nothing answers at all
   */
  public record Objection(boolean silent, String why) {}

  private final BatteryValues values;
  private final List<String> against = new ArrayList<>();
  private int support;

  private BatteryDetection(BatteryValues values) {
    this.values = values;
  }

  /**
   * Reads the identity, with PEC if the battery claims it.
   *
   * @param partial whether to accept a device that answers too little to prove what it is, as a
   *     dump may
   */
  public static Optional<Objection> of(BatteryValues values, boolean partial)
      throws SmBusException {
    values.learnSpecification();
    values.read(FIRST.subList(1, FIRST.size()));
    String where = values.link().port().where();
    if (!partial && FIRST.stream().allMatch(command -> isSilent(values.answer(command)))) {
      return Optional.of(silence(values, where));
    }
    // The very first read may have met contacts that were still closing.
    values.learnSpecification();
    values.read(REST);
    values.read(STRINGS);
    List<CommandReply> all = List.of(SbsCommand.values()).stream().map(values::answer).toList();
    if (all.stream().allMatch(BatteryDetection::isSilent)) {
      return Optional.of(silence(values, where));
    }
    return new BatteryDetection(values)
        .objection(where, partial)
        .map(why -> new Objection(false, why));
  }

  private static Objection silence(BatteryValues values, String where) {
    String why = values.answer(SbsCommand.VOLTAGE) instanceof Missing missing ? missing.why() : "";
    return new Objection(true, "no smart battery answers at " + where + " (" + why + ")");
  }

  private static boolean isSilent(CommandReply answer) {
    return answer instanceof Missing missing && missing.absence() != Absence.CORRUPT;
  }

  private Optional<String> objection(String where, boolean partial) {
    List<Integer> words = List.copyOf(values.dump().words().values());
    String stranger = "what answers at " + where + " is no smart battery: ";
    weigh();
    if (partial && words.isEmpty() && isSupported()) {
      return Optional.empty();
    } else if (words.isEmpty() && values.answer(SbsCommand.VOLTAGE) instanceof Missing missing) {
      return Optional.of(
          values.link().pec()
              ? "no read at "
                  + where
                  + " passes ("
                  + missing.why()
                  + "). If the battery has no PEC, set pec=auto"
              : stranger + missing.why());
    } else if (words.stream().allMatch(word -> word == SbsCommand.ALL_ONES)) {
      return Optional.of(
          "every byte from " + where + " is 0xFF, as from a bus that nothing drives");
    } else if (words.size() > 2 && words.stream().distinct().count() == 1) {
      return Optional.of(stranger + "every command gives " + ValueText.hex(words.get(0)));
    }
    boolean voltage = values.bits(SbsCommand.VOLTAGE).orElse(0) != 0;
    if (isSupported() || (partial && voltage && against.isEmpty())) {
      return Optional.empty();
    }
    return Optional.of(
        stranger
            + (against.isEmpty() ? "too few commands are answered" : String.join("; ", against)));
  }

  private boolean isSupported() {
    return support >= 2 && support > against.size();
  }

  /**
   * Only checks that junk rarely passes add support. The other checks can only count against a
   * battery.
   */
  private void weigh() {
    support += check(SbsCommand.SPECIFICATION, word -> SpecificationInfo.of(word).isPresent());
    support += check(SbsCommand.TEMPERATURE, word -> word >= COLDEST && word <= HOTTEST);
    int charge = check(SbsCommand.RELATIVE_CHARGE, word -> word <= 100);
    support += values.raw(SbsCommand.RELATIVE_CHARGE).orElse(0) == 0 ? 0 : charge;
    check(SbsCommand.STATUS, word -> (word & BatteryStatusBit.RESERVED) == 0);
    check(SbsCommand.MODE, word -> (word & BatteryModeBit.FORBIDDEN) == 0);
    check(SbsCommand.MANUFACTURED, word -> word == 0 || values.date().isPresent());
    for (SbsCommand command : STRINGS) {
      if (values.answer(command) instanceof Block && values.text(command).isPresent()) {
        String text = values.text(command).orElseThrow();
        if (text.matches("[ ->@-~]{2,}")) {
          support++;
        } else if (text.replaceAll("[^A-Za-z0-9]", "").length() * 3 < text.length()) {
          against.add(command.title + " is no text");
        }
      }
    }
  }

  /** Returns 1 if the command is answered and the answer fits. */
  private int check(SbsCommand command, IntPredicate fits) {
    int word = values.raw(command).orElse(-1);
    if (word >= 0 && !fits.test(word)) {
      against.add(command.title + " cannot be " + ValueText.hex(word));
      return 0;
    }
    return word >= 0 ? 1 : 0;
  }
}
