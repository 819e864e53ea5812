package bms.tests.hunt;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * How one string is built and configured, as a script's line: {@code string s1 nmc contactors
 * precharge}. {@link #random} and {@link #randomOnBus} list the words.
 */
record StringSpec(String name, List<String> words) {
  static StringSpec random(String name, String chemistry, Random random) {
    List<String> words = new ArrayList<>();
    BiConsumer<Integer, String> maybe = chances(words, random);
    boolean smart = chemistry.equals("smart");
    words.addAll(smart ? List.of("smart", "nmc") : List.of(chemistry));
    if (!smart && random.nextInt(3) > 0) {
      words.add("contactors");
      maybe.accept(85, "precharge");
      maybe.accept(60, "feedback");
      // Without a precharge, nothing would bring the link to the string's voltage.
      maybe.accept(words.contains("precharge") ? 65 : 0, "link");
    }
    if (!smart) {
      maybe.accept(30, "two-chips");
      maybe.accept(words.contains("link") ? 0 : 40, "series");
      maybe.accept(75, "pd");
      maybe.accept(50, "irq");
      maybe.accept(60, "wire-test");
      maybe.accept(35, "guarded");
      maybe.accept(30, "strategy");
    }
    maybe.accept(40, "watchdog");
    maybe.accept(75, "auto");
    maybe.accept(words.contains("feedback") ? 40 : 0, "both-poles");
    maybe.accept(words.contains("contactors") ? 35 : 0, "open-wait");
    maybe.accept(words.containsAll(List.of("contactors", "auto")) ? 60 : 0, "reclose");
    maybe.accept(50, "latching");
    maybe.accept(20, "gauge");
    maybe.accept(30, "own-limits");
    return new StringSpec(name, List.copyOf(words));
  }

  /** A CAN battery, or a serial one of some protocol. */
  static StringSpec randomOnBus(String name, String chemistry, boolean can, Random random) {
    List<String> words = new ArrayList<>(List.of(can ? "can" : "serial", chemistry));
    BiConsumer<Integer, String> maybe = chances(words, random);
    if (!can) {
      words.add(SerialHardware.PROTOCOLS.get(random.nextInt(SerialHardware.PROTOCOLS.size())));
      // A PACE board blocks only one direction, so the promises do not hold for its MOSFETs.
      maybe.accept(words.contains("pace") ? 0 : 70, "mosfets");
    }
    if (!words.contains("mosfets")) {
      maybe.accept(50, "contactors");
      maybe.accept(words.contains("contactors") ? 85 : 0, "precharge");
      maybe.accept(words.contains("contactors") ? 35 : 0, "open-wait");
      maybe.accept(40, "watchdog");
    }
    maybe.accept(75, "auto");
    maybe.accept(50, "latching");
    maybe.accept(20, "gauge");
    maybe.accept(can ? 100 : 0, "own-limits");
    return new StringSpec(name, List.copyOf(words));
  }

  /** Adds a word with a chance in percent. */
  private static BiConsumer<Integer, String> chances(List<String> words, Random random) {
    return (percent, word) -> {
      if (random.nextInt(100) < percent) {
        words.add(word);
      }
    };
  }

  /** Strings on one link have as many cells. */
  StringSpec onLink() {
    return new StringSpec(
        name,
        Stream.concat(
                words.stream().filter(it -> !it.matches("two-chips|series")), Stream.of("on-link"))
            .toList());
  }

  StringSpec with(String word) {
    return new StringSpec(name, Stream.concat(words.stream(), Stream.of(word)).distinct().toList());
  }

  boolean has(String word) {
    return words.contains(word);
  }

  boolean isStack() {
    return !has("smart") && !isOnBus();
  }

  /** Whether it is a CAN or a serial battery. */
  boolean isOnBus() {
    return has("can") || has("serial");
  }

  String chemistry() {
    return has("lfp") ? "lfp" : has("lto") ? "lto" : "nmc";
  }

  double openWaitSeconds() {
    return has("open-wait") ? 3 : 0;
  }

  int chips() {
    return has("two-chips") ? 2 : 1;
  }

  int cells() {
    return isStack() ? 6 * chips() : 4;
  }

  /** With that of the second device. */
  int packCells() {
    return cells() + (has("series") ? 1 : 0);
  }

  /** That of a simulated cell at the start. */
  double restVolts() {
    return has("lfp") ? 3.30 : has("lto") ? 2.29 : 3.80;
  }

  /** A staged string is at its charge voltage from the start, or no run would see float. */
  double chargeCellVolts() {
    if (has("staged")) {
      return restVolts() - 0.01;
    }
    return has("lfp") ? 3.60 : has("lto") ? 2.70 : 4.20;
  }

  double ratedAmperes() {
    return has("smart") ? 4 : 40;
  }

  /** Beyond the trip level of protection.md by more than a sensor's error. */
  double excessiveAmperes() {
    return 1.12 * ratedAmperes();
  }

  /** This and the next two are the presets of protection.md. */
  double highVolts() {
    return has("lfp") ? 3.70 : has("lto") ? 2.85 : 4.25;
  }

  double lowVolts() {
    return has("lfp") ? 2.50 : has("lto") ? 1.70 : 2.70;
  }

  double floorVolts() {
    return has("lfp") ? 1.5 : has("lto") ? 1.2 : 2.0;
  }

  @Override
  public String toString() {
    return "string " + name + " " + String.join(" ", words);
  }
}
