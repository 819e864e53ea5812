package bms.tests.hunt;

import bms.api.Absence;
import bms.api.Named;
import bms.api.Value;
import bms.api.transport.CurrentSensor;
import bms.api.transport.OutputLine;
import bms.api.transport.TransportException;
import bms.serial.bus.SharedBus;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One string's buses, lines and sensors, as one run of its transport offers them to a process. */
final class Ports {
  final ProcessScheduler process;
  final List<Named> parts = new ArrayList<>();

  private final BatteryString string;
  private boolean closed;

  Ports(BatteryString string, ProcessScheduler process) {
    this.string = string;
    this.process = process;
    for (Wire wire : string.wires.values()) {
      wire.free();
      if (!string.spec.has("mosfets") || !wire.name.endsWith("charge")) {
        parts.add(wire.line(this));
      }
    }
    parts.addAll(string.hardware.openBuses(this));
    string.hardware.parts().stream()
        .filter(it -> !(it instanceof OutputLine))
        .forEach(it -> parts.add(offer(it)));
  }

  boolean isOpen() {
    return !closed && !process.isDead();
  }

  void close() {
    closed = true;
    string.wires.values().forEach(Wire::free);
    for (Named part : parts) {
      if (part instanceof SharedBus bus) {
        bus.close();
      }
    }
  }

  void enter(String part) throws TransportException {
    process.enter(part);
    if (!isOpen()) {
      throw new TransportException(part + " is closed");
    }
  }

  private Named offer(Named part) {
    String name = part.name();
    return (Named)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            part.getClass().getInterfaces(),
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "name", "toString" -> name;
                  case "simulated" -> true;
                  case "ageNanos" -> method.invoke(part);
                  case "equals" -> System.identityHashCode(proxy) == arguments[0].hashCode();
                  case "hashCode" -> System.identityHashCode(proxy);
                  default -> use(part, method, arguments);
                });
  }

  private @Nullable Object use(Named part, Method method, Object[] arguments) throws Throwable {
    try {
      enter(part.name());
      Object result = method.invoke(part, arguments);
      if (part instanceof CurrentSensor) {
        string.deliveredCurrent();
      }
      return result;
    } catch (InvocationTargetException e) {
      throw Objects.requireNonNull(e.getCause());
    } catch (TransportException e) {
      if (method.getReturnType() == Value.class) {
        return Value.missing(Absence.NO_ANSWER);
      }
      throw e;
    }
  }
}
