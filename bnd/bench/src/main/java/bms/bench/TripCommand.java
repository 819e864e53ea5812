package bms.bench;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.transport.OutputLine;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * The times from a cell's jump over its limit to the fall of the line {@code probe}: their number,
 * the 99th percentile and the longest. Each starts before the simulator is told, so it errs on the
 * long side.
 */
@Component
public final class TripCommand implements OutputLine, Command {
  private static final int LONGEST_SCAN_MILLIS = 80;

  @Reference private volatile List<Command> commands = List.of();

  private final BlockingQueue<Long> edges = new LinkedBlockingQueue<>();
  private volatile boolean active;

  @Override
  public String name() {
    return "probe";
  }

  @Override
  public Claim claim(String owner) {
    return new Claim() {
      @Override
      public void set(boolean level) {
        if (level != active) {
          active = level;
          edges.add(System.nanoTime());
        }
      }

      @Override
      public void close() {
        set(false);
      }
    };
  }

  @Override
  public Syntax syntax() {
    return Syntax.of("bench", "trip", "Time overvoltage trips of the pack rack", "bench:trip 200 0")
        .required("TRIPS", "At least this many")
        .required("SECONDS", "For at least this long");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    Command cell =
        commands.stream()
            .filter(each -> each.syntax().name().equals("cell"))
            .findFirst()
            .orElseThrow();
    Random random = new Random(11);
    Durations times = new Durations();
    int trips = Integer.parseInt(call.text("TRIPS").orElseThrow());
    long seconds = Long.parseLong(call.text("SECONDS").orElseThrow());
    long endNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
    while (times.count() < trips || System.nanoTime() - endNanos < 0) {
      awaitEdge(true);
      Thread.sleep(random.nextInt(LONGEST_SCAN_MILLIS));
      int number = 1 + random.nextInt(96);
      Call jump = pin(number, 4.3);
      long crossed = System.nanoTime();
      cell.run(jump);
      times.add(awaitEdge(false) - crossed);
      cell.run(pin(number, 3.8));
    }
    call.out().println(times.count() + " " + times.millis(99) + " " + times.millis(100));
  }

  private long awaitEdge(boolean level) throws FailureException, InterruptedException {
    Long nanos = edges.poll(10, TimeUnit.SECONDS);
    if (nanos == null || active != level) {
      throw new FailureException("the line did not follow the cell");
    }
    return nanos;
  }

  /** As if {@code sim:cell rack CELL --volts V} had been typed, without the time of parsing it. */
  private static Call pin(int cell, double volts) {
    Map<String, String> words = Map.of(Syntax.PACK, "rack", "CELL", Integer.toString(cell));
    return (Call)
        Proxy.newProxyInstance(
            Call.class.getClassLoader(),
            new Class<?>[] {Call.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "text" -> Optional.ofNullable(words.get(String.valueOf(arguments[0])));
                  case "number" ->
                      arguments[0].equals("--volts")
                          ? OptionalDouble.of(volts)
                          : OptionalDouble.empty();
                  case "whole" -> OptionalInt.of(cell);
                  case "flag" -> false;
                  case "out", "err" -> new PrintWriter(Writer.nullWriter());
                  default -> throw new UnsupportedOperationException(method.getName());
                });
  }
}
