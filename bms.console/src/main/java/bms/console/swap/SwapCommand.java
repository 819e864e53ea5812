package bms.console.swap;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Value;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.pack.Pack;
import bms.api.transport.OutputLine;
import bms.console.command.CommandHeaders;
import bms.console.gateway.PackFinder;
import bms.console.text.PackTitle;
import bms.views.gateway.Gateway;
import bms.views.json.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.osgi.annotation.bundle.Header;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Replaces a running bundle, and puts the old one back if the packs do not come back. */
@Header(name = CommandHeaders.TRANSIENT, value = "bms:swap")
@Component
public final class SwapCommand implements Command {
  private static final String BUNDLE = "BUNDLE";
  private static final String TIMEOUT = "--timeout";

  /** The least that a bundle gets to start in, which is more than a refresh may take. */
  private static final double START_SECONDS = 15;

  /** How long the packs get for a last reading, which makes the gap begin as late as it can. */
  private static final double LAST_READING_SECONDS = 0.25;

  private final Gateway gateway;
  private final BundleContext context;
  private final Lock turn = new ReentrantLock();

  @Activate
  public SwapCommand(@Reference Gateway gateway, BundleContext context) {
    this.gateway = gateway;
    this.context = context;
  }

  @Override
  public Syntax syntax() {
    return Syntax.of(
            "bms",
            "swap",
            "Replace or reload a bundle while the packs run",
            "swap bms.ata6870 driver.jar")
        .required(BUNDLE, "Its symbolic name")
        .optional(Syntax.FILE, "The jar to put in its place; without it, it is reloaded")
        .option(TIMEOUT, "SECONDS", "How long the packs get to come back; 5 by default")
        .flag(Json.FLAG, "Write JSON");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    double seconds = call.number(TIMEOUT, 0.1, 600).orElse(5);
    turn.lockInterruptibly();
    try {
      BundleSwap swap = BundleSwap.of(context, call.text(BUNDLE).orElseThrow());
      Optional<Path> file = call.path(Syntax.FILE);
      byte[] jar = file.isPresent() ? swap.read(file.get()) : swap.itself();
      try (CacheReservation room = CacheReservation.of(context, jar, swap.itself())) {
        warn(swap, call);
        String before = swap.title();
        SwapMonitor monitor =
            new SwapMonitor(gateway, gateway.clock(), new PackFinder(gateway).all());
        try {
          replace(swap, jar, room, monitor, seconds);
        } catch (FailureException e) {
          tellPacks(call.origin() + " tried to swap " + before + ", which failed", call);
          throw e;
        }
        String successor = before.equals(swap.title()) ? "" : " for " + swap.title();
        tellPacks(call.origin() + " swapped " + before + successor, call);
        report(before, swap.title(), monitor.gaps(), call);
      }
    } finally {
      turn.unlock();
    }
  }

  /** A bank is left out, since it would tell its strings once more. */
  private void tellPacks(String message, Call call) {
    for (Pack pack : gateway.services(Pack.class)) {
      try {
        if (pack.snapshot().strings().isEmpty()) {
          pack.controls().report("swap", false, Words.printable(message));
        }
      } catch (FailureException e) {
        call.err()
            .println(
                Words.printable(
                    "warning: the swap is no event of " + pack.name() + ": " + e.getMessage()));
      }
    }
  }

  private void warn(BundleSwap swap, Call call) {
    List<String> lines = swap.lines();
    if (!lines.isEmpty()) {
      call.err()
          .println(
              Words.printable(
                  "warning: the swap drops these output lines: " + String.join(", ", lines)));
    } else if (swap.runsPacks()) {
      boolean anyKept =
          gateway.services(OutputLine.class).stream().anyMatch(it -> it.readBack().isPresent());
      call.err()
          .println(
              "warning: the swap stops every pack, "
                  + (anyKept
                      ? "whose MOSFETs stay as they are; any other output line drops"
                      : "and so drops their output lines"));
    }
    call.err().flush();
  }

  /** Ctrl-C before the packs are back counts as a failure, so that no unproven bundle stays. */
  private void replace(
      BundleSwap swap, byte[] jar, CacheReservation room, SwapMonitor monitor, double seconds)
      throws FailureException, InterruptedException {
    String before = swap.title();
    double startSeconds = Math.max(START_SECONDS, seconds);
    List<Pack> packs = gateway.services(Pack.class);
    monitor.refresh(LAST_READING_SECONDS);
    Optional<String> failure = monitor.during(() -> swap.install(jar, packs), startSeconds);
    try {
      failure = failure.isPresent() ? failure : monitor.await(seconds);
    } catch (InterruptedException e) {
      room.release();
      monitor.during(swap::rollBack, startSeconds);
      throw e;
    }
    if (failure.isPresent()) {
      room.release();
      Optional<String> notBack = monitor.during(swap::rollBack, startSeconds);
      String outcome;
      if (notBack.isPresent()) {
        outcome = " is not back: " + notBack.get() + ". Restart the gateway";
      } else if (swap.isRunning()) {
        outcome =
            " is back" + monitor.await(Math.max(5, seconds)).map(why -> ", but " + why).orElse("");
      } else {
        outcome = " is back, and stays stopped until 'start " + swap.name() + "'";
      }
      throw new FailureException(
          Words.printable(
              "swap: the new bundle failed: " + failure.get() + ". " + before + outcome));
    }
  }

  private static void report(String before, String after, List<SwapMonitor.Gap> gaps, Call call) {
    if (call.flag(Json.FLAG)) {
      List<Json> packs =
          gaps.stream()
              .map(
                  it ->
                      new Json()
                          .put("pack", it.pack())
                          .put("simulated", it.simulated())
                          .put("gap_s", Value.of(it.seconds()), 4))
              .toList();
      new Json().put("before", before).put("after", after).objects("gaps", packs).print(call.out());
      return;
    }
    call.out()
        .println(before.equals(after) ? "Swapped " + after : "Swapped " + before + " for " + after);
    for (SwapMonitor.Gap gap : gaps) {
      call.out()
          .println(
              "  "
                  + PackTitle.of(gap.pack(), gap.simulated())
                  + ": the longest gap in its readings was "
                  + Math.round(gap.seconds() * 1000)
                  + " ms");
    }
  }
}
