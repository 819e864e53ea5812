package bms.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.FailureException;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.gauge.StringHealth;
import bms.api.pack.Charging;
import bms.api.pack.Controls;
import bms.api.pack.Event;
import bms.api.pack.Finding;
import bms.api.pack.Pack;
import bms.api.pack.ServiceLife;
import bms.api.pack.Snapshot;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;

/** A pack whose snapshots can stop, and that notes its orders. */
final class FakePack implements Pack {
  static final ServiceLife LIFE =
      new ServiceLife(
          "", Optional.empty(), Optional.empty(), Value.of(1), Value.of(95), 0, 0, 0, 0, 0);

  final List<Finding> findings = new CopyOnWriteArrayList<>();
  final List<String> orders = new CopyOnWriteArrayList<>();
  private final String name;
  private final List<FakePack> strings;

  /** From this time on its last snapshot is too old. */
  volatile long expiryNanos = Long.MAX_VALUE;

  /** While this is closed, a disconnect waits and then fails, as on a hung disk. */
  volatile CountDownLatch disk = new CountDownLatch(0);

  /** Without cells it has no values, and is not announced. */
  volatile int cells;

  /** While this is empty, the pack's health is not published. */
  volatile Optional<ServiceLife> life = Optional.empty();

  FakePack(String name, FakePack... strings) {
    this.name = name;
    this.strings = List.of(strings);
  }

  static <T> T fake(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Snapshot snapshot() {
    return snapshot(Snapshot.State.OK, List.of());
  }

  Snapshot snapshot(Snapshot.State state, List<Event> events) {
    return fake(
        Snapshot.class,
        (self, method, arguments) ->
            switch (method.getName()) {
              case "name" -> name;
              case "state" -> state;
              case "events" -> events;
              case "simulated" -> true;
              case "reading" ->
                  Reading.at(0).cellVolts(Collections.nCopies(cells, Value.of(3.7))).build();
              case "strings" -> strings.stream().map(FakePack::snapshot).toList();
              case "mayCharge", "mayDischarge" -> state == Snapshot.State.OK;
              case "asOf" ->
                  (long) arguments[0] < expiryNanos
                      ? self
                      : snapshot(Snapshot.State.OFFLINE, events);
              case "cellHealth" -> StringHealth.NONE;
              case "findings" -> List.copyOf(findings);
              case "serviceLife" -> life;
              case "charging" -> Charging.NONE;
              default -> throw new UnsupportedOperationException(method.getName());
            });
  }

  @Override
  public Controls controls() {
    return fake(
        Controls.class,
        (self, method, arguments) -> {
          if (method.getName().equals("from")) {
            assertThat(arguments).containsExactly("an MQTT client");
            return self;
          }
          orders.add(method.getName());
          if (method.getName().equals("disconnect") && disk.getCount() > 0) {
            disk.await();
            throw new FailureException("the order is not saved");
          }
          return null;
        });
  }

  @Override
  public void readNow() {}

  @Override
  public List<Event> events() {
    return List.of();
  }

  @Override
  public <C, R> R use(Class<C> capability, Work<C, R> work) throws FailureException {
    throw new FailureException("it has no device");
  }
}
