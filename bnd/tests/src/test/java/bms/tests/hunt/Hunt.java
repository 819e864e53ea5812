package bms.tests.hunt;

import bms.api.transport.TransportException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs random sites, or one script, against the safety promises. See docs/hunt.md. */
public final class Hunt {
  private static final String USAGE =
      "usage: run SEEDS (as 1-100,833) [--keep-going] [--no-shrink] | run --show SEED | run"
          + " SCRIPT...";

  private Hunt() {}

  /** Exits with 1 if a promise is broken or was never put to the test. */
  public static void main(String[] arguments) throws IOException {
    List<String> words = List.of(arguments);
    boolean passed = true;
    if (words.size() == 2 && words.get(0).equals("--show")) {
      System.out.print(ScriptGenerator.of(Long.parseLong(words.get(1))));
    } else if (!words.isEmpty() && words.get(0).matches("\\d+(-\\d+)?(,\\d+(-\\d+)?)*")) {
      passed = hunt(seeds(words.get(0)), words);
    } else if (!words.isEmpty() && words.stream().map(Path::of).allMatch(Files::isRegularFile)) {
      for (String file : words) {
        Script script = Script.parse(Files.readString(Path.of(file)));
        Optional<Site.Violation> violation = run(script, new Tally(), System.out::println);
        System.out.println(
            file + ": " + violation.map(Object::toString).orElse("no promise is broken"));
        passed &= violation.isEmpty();
      }
    } else {
      System.err.println(USAGE);
      System.exit(2);
    }
    System.exit(passed ? 0 : 1);
  }

  /** As in {@code 1-100,833}. */
  private static long[] seeds(String ranges) {
    return Stream.of(ranges.split(",", -1))
        .map(range -> range.split("-", -1))
        .flatMapToLong(
            ends ->
                LongStream.rangeClosed(
                    Long.parseLong(ends[0]), Long.parseLong(ends[ends.length - 1])))
        .toArray();
  }

  private static boolean hunt(long[] seeds, List<String> flags) {
    Tally tally = new Tally();
    boolean broken = false;
    for (long seed : seeds) {
      Script script = ScriptGenerator.of(seed);
      Site.Violation violation = run(script, tally, null).orElse(null);
      if (tally.sites % 100 == 0) {
        System.err.println(tally);
      }
      if (violation != null) {
        broken = true;
        System.out.println("# Seed " + seed + " breaks " + violation + "; after " + tally);
        if (!flags.contains("--no-shrink")) {
          System.out.println(report(script, violation));
        }
        if (!flags.contains("--keep-going")) {
          return false;
        }
      }
    }
    tally.exercised.forEach((name, count) -> System.out.printf("%9d  %s%n", count, name));
    tally.neverExercised().forEach(it -> System.out.println("Never exercised: " + it));
    System.out.println(tally + (broken ? "" : "; no promise is broken"));
    return !broken && tally.neverExercised().isEmpty();
  }

  /** A short script that fails alike, with its failure as a comment. */
  static String report(Script script, Site.Violation violation) {
    if (violation.message().contains("stands still")) {
      // Not shrunk, since each attempt would wait just as long to detect the standstill.
      return script.toString();
    }
    Script shrunk = Shrinker.shrink(script, violation.promise());
    return "# " + run(shrunk, new Tally(), null).orElse(violation) + "\n" + shrunk;
  }

  /** Each site first runs undisturbed until it is connected, and is repaired in the end. */
  static Optional<Site.Violation> run(
      Script script, Tally tally, @Nullable Consumer<String> trace) {
    tally.sites++;
    try (Site site = new Site(script.site(), tally, trace)) {
      ScriptCommands commands = new ScriptCommands(site);
      try {
        site.gateway.start();
        commands.run("sleep " + (1 + 3 * site.spec.periodSeconds()) + "s");
        for (BatteryString string : site.strings) {
          commands.run("connect " + string.name);
        }
        commands.run("sleep " + (3 + 3 * site.spec.periodSeconds()) + "s");
        for (String line : script.events()) {
          tally.events += line.startsWith("sleep") || site.violation().isPresent() ? 0 : 1;
          commands.run(line);
        }
        new ReturnToService(site, commands).check();
      } catch (Exception e) {
        site.fail("exception", e + " at " + e.getStackTrace()[0]);
      }
      return site.violation();
    } catch (IOException | TransportException e) {
      throw new IllegalStateException("the site cannot be built", e);
    }
  }
}
