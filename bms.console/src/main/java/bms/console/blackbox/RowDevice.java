package bms.console.blackbox;

import bms.api.Health;
import bms.api.device.Device;
import bms.api.device.Reading;

/** A device that gives the row which it was last shown. */
final class RowDevice implements Device {
  /** The log does not tell the stale limit. A chain's default is 2 s, and a slower device's 5 s. */
  private static final double SLOW_SECONDS = 0.5;

  private final double periodSeconds;
  private Reading row = Reading.at(0).build();

  RowDevice(double periodSeconds) {
    this.periodSeconds = periodSeconds;
  }

  void show(Reading next) {
    row = next;
  }

  @Override
  public Reading read() {
    return row;
  }

  @Override
  public double periodSeconds() {
    return periodSeconds;
  }

  @Override
  public double staleSeconds() {
    return periodSeconds < SLOW_SECONDS ? 2 : 5;
  }

  @Override
  public String name() {
    return "log";
  }

  @Override
  public Health health() {
    return Health.OK;
  }

  @Override
  public String description() {
    return "the rows of a black box";
  }

  @Override
  public boolean simulated() {
    return true;
  }
}
