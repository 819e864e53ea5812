package bms.tests.hunt;

import bms.api.Health;
import bms.api.device.Device;
import bms.api.device.Handover;
import bms.api.device.Reading;
import bms.api.protect.LimitSource;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Optional;

/** A driver that can hang or throw, and whose readings the hunt sees on their way to the pack. */
final class WatchedDevice implements Device {
  private final Device driver;
  private final BatteryString string;
  private final ProcessScheduler process;
  private boolean busy;

  WatchedDevice(Device driver, BatteryString string, ProcessScheduler process) {
    this.driver = driver;
    this.string = string;
    this.process = process;
  }

  Device driver() {
    return driver;
  }

  /**
   * A pack that has stopped may still be at work when the next one begins. They wait here, since
   * simulated time cannot wait for the driver's own lock.
   */
  private void takeTurn() {
    while (busy) {
      process.pause(1_000_000);
    }
    busy = true;
  }

  @Override
  public Reading read() {
    process.enter(string.driverPart);
    takeTurn();
    try {
      boolean readable = string.hardware.isReadable();
      Reading reading = string.hardware.distorted(driver.read());
      if (!process.isDead()) {
        string.delivered(reading, readable || string.hardware.isReadable());
      }
      return reading;
    } finally {
      busy = false;
    }
  }

  @Override
  public <C> Optional<C> capability(Class<C> type) {
    if (type == LimitSource.class && string.spec.has("own-limits") && !string.spec.has("can")) {
      return Optional.of(type.cast(string.ownLimits.capability(process)));
    }
    boolean usesNoBus = type == Device.class || type == Handover.class || !type.isInterface();
    return driver.capability(type).map(it -> usesNoBus ? it : inTurns(type, it));
  }

  private <C> C inTurns(Class<C> type, C capability) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              takeTurn();
              try {
                return method.invoke(capability, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              } finally {
                busy = false;
              }
            }));
  }

  @Override
  public double periodSeconds() {
    return driver.periodSeconds();
  }

  @Override
  public double staleSeconds() {
    return driver.staleSeconds();
  }

  @Override
  public double longestStaleSeconds() {
    return driver.longestStaleSeconds();
  }

  @Override
  public String name() {
    return driver.name();
  }

  @Override
  public Health health() {
    return driver.health();
  }

  @Override
  public String description() {
    return driver.description();
  }

  @Override
  public boolean simulated() {
    return driver.simulated();
  }
}
