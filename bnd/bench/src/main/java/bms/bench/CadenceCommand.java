package bms.bench;

import bms.api.Value;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.device.Reading;
import bms.api.pack.PackListener;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.osgi.service.component.annotations.Component;

/**
 * The times between each pack's whole readings, since the last call: their number, the median, the
 * longest, and how many were over one and a half periods of 100 ms.
 */
@Component
public final class CadenceCommand implements PackListener, Command {
  private static final long LATE_NANOS = Clock.toNanos(0.15);

  private final Map<String, Long> last = new HashMap<>();
  private final AtomicReference<Durations> times = new AtomicReference<>(new Durations());
  private volatile Optional<String> onlyPack = Optional.empty();

  static boolean isWhole(Reading reading) {
    return !reading.cellVolts().isEmpty() && reading.cellVolts().stream().allMatch(Value::isValid);
  }

  @Override
  public String name() {
    return "cadence";
  }

  @Override
  public void accept(Snapshot snapshot) {
    if (onlyPack.orElse(snapshot.name()).equals(snapshot.name()) && isWhole(snapshot.reading())) {
      long nanos = snapshot.reading().timeNanos();
      Long before = last.put(snapshot.name(), nanos);
      if (before != null && before != nanos) {
        Objects.requireNonNull(times.get()).add(nanos - before);
      }
    }
  }

  @Override
  public Syntax syntax() {
    return Syntax.of("bench", "cadence", "Tell the times between readings", "bench:cadence")
        .optional("NAME", "The one pack to watch until the next call");
  }

  @Override
  public void run(Call call) {
    onlyPack = call.text("NAME");
    Durations past = times.getAndSet(new Durations());
    call.out()
        .println(
            past.count() == 0
                ? "0"
                : past.count()
                    + " "
                    + past.millis(50)
                    + " "
                    + past.millis(100)
                    + " "
                    + past.countOver(LATE_NANOS));
  }
}
