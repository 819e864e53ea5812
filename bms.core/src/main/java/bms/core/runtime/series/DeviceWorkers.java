package bms.core.runtime.series;

import bms.api.FailureException;
import bms.api.Words;
import bms.api.device.Device;
import bms.api.pack.Pack.Work;
import bms.api.time.Scheduler;
import bms.core.runtime.calls.BoundedWait;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.calls.TimedCalls;
import bms.core.runtime.series.DeviceWorker.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;

/** Has all devices of a series work at the same time. One that hangs holds up no other. */
final class DeviceWorkers {
  /** Work for one device's capability. The devices count from 0. */
  interface DeviceWork<C, R> {
    R run(int device, C capability) throws FailureException;
  }

  private final List<DeviceWorker> workers;
  private final Scheduler scheduler;

  /** How long work may take before it counts as hung. */
  private final double patienceSeconds;

  DeviceWorkers(String pack, List<String> names, PartLookup parts, Scheduler scheduler) {
    this(
        names.stream().map(name -> new DeviceWorker(pack, name, parts, scheduler)).toList(),
        scheduler,
        TimedCalls.PATIENCE_SECONDS);
  }

  private DeviceWorkers(List<DeviceWorker> workers, Scheduler scheduler, double patienceSeconds) {
    this.workers = workers;
    this.scheduler = scheduler;
    this.patienceSeconds = patienceSeconds;
  }

  /** The same workers, for work that may take this long. */
  DeviceWorkers within(double seconds) {
    return new DeviceWorkers(workers, scheduler, seconds);
  }

  int size() {
    return workers.size();
  }

  boolean anyHangs() {
    return workers.stream().anyMatch(DeviceWorker::hangs);
  }

  /** Returns an outcome for each device, also for one that hangs. */
  <R> List<Outcome<R>> run(IntFunction<Work<Device, Optional<R>>> work) {
    List<CompletableFuture<Outcome<R>>> started = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      started.add(workers.get(i).start(work.apply(i)));
    }
    BoundedWait.await(
        scheduler,
        CompletableFuture.allOf(started.toArray(CompletableFuture<?>[]::new)),
        patienceSeconds);
    List<Outcome<R>> outcomes = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      outcomes.add(workers.get(i).finish(started.get(i)));
    }
    return outcomes;
  }

  /** Uses a capability of each device. One that lacks it gives no value, and no failure. */
  <C, R> List<Outcome<R>> tryEach(Class<C> type, DeviceWork<C, R> work) {
    return run(
        index ->
            device -> {
              Optional<C> capability = device.capability(type);
              return capability.isEmpty()
                  ? Optional.empty()
                  : Optional.of(work.run(index, capability.get()));
            });
  }

  /** Uses a capability of each device, and then fails if any device failed or none offers it. */
  <C, R> List<Outcome<R>> each(Class<C> type, DeviceWork<C, R> work) throws FailureException {
    List<Outcome<R>> outcomes = tryEach(type, work);
    StringJoiner failures = new StringJoiner("; ");
    outcomes.stream()
        .filter(it -> !it.failure().isEmpty())
        .forEach(it -> failures.add(it.device() + ": " + it.failure()));
    if (failures.length() > 0) {
      throw new FailureException(Words.printable(failures.toString()));
    } else if (outcomes.stream().allMatch(it -> it.value().isEmpty())) {
      throw new FailureException("none of its devices offers that");
    }
    return outcomes;
  }

  /** Uses a capability of one device. */
  <C, R> R one(int index, Class<C> type, Work<C, R> work) throws FailureException {
    DeviceWorker worker = workers.get(index);
    CompletableFuture<Outcome<R>> started =
        worker.start(
            device ->
                Optional.of(
                    work.run(
                        device
                            .capability(type)
                            .orElseThrow(() -> new FailureException("it does not offer that")))));
    BoundedWait.await(scheduler, started, patienceSeconds);
    Outcome<R> outcome = worker.finish(started);
    return outcome
        .value()
        .orElseThrow(
            () -> new FailureException(Words.printable(worker.name + ": " + outcome.failure())));
  }

  void close() {
    workers.forEach(DeviceWorker::close);
  }
}
