package bms.core.runtime;

import bms.api.BadInputException;
import bms.api.Level;
import bms.api.Named;
import bms.api.bench.CycleRecordings;
import bms.api.bench.PackFactory;
import bms.api.config.Settings;
import bms.api.time.Clock;
import bms.api.time.Scheduler;
import bms.core.PackMode;
import bms.core.config.PackSettings;
import bms.core.counter.CounterGauge;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.publish.PackLog;
import bms.core.runtime.recording.RecordingPlayer;
import bms.core.store.StateStore;
import bms.scheduler.ThreadScheduler;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;

/** Builds packs for private use, and cycles for replays. They reach no listener. */
@Component
public final class PrivatePacks implements PackFactory, CycleRecordings {
  /** Events are the caller's to show, so only a plugin's failure is logged. */
  private static final PackLog WARNINGS =
      (level, line, thrown) -> {
        if (level == Level.WARNING) {
          PackLog.DIRECT.write(level, line, thrown);
        }
      };

  @Override
  public PrivatePack create(Settings settings, List<Named> parts, Clock clock)
      throws BadInputException {
    Named counter = new CounterGauge();
    PackEnvironment environment =
        new PackEnvironment(
            new PartLookup(() -> Stream.concat(parts.stream(), Stream.of(counter)).toList()),
            StateStore.inMemory(),
            snapshot -> {},
            WARNINGS,
            clock instanceof Scheduler scheduler ? scheduler : new ThreadScheduler(clock),
            PackMode.ON_DEMAND);
    return new RunningPack(PackSettings.of(settings), environment, new DeviceOwners(), () -> {});
  }

  @Override
  public Optional<Playback> open(byte[] recording) throws BadInputException {
    return RecordingPlayer.open(recording);
  }
}
