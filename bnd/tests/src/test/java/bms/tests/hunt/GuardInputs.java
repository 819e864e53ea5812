package bms.tests.hunt;

import bms.transport.sim.ata6870.StackTransport;

/** What a guarded string's emergency stop and limit source truly say. */
final class GuardInputs {
  private static final double NO_CEILING = 1000;

  final String line;
  final String source;
  double ceilingAmperes = NO_CEILING;
  double ceilingSeconds = BatteryString.NEVER;

  private final BatteryString string;

  GuardInputs(BatteryString string) {
    this.string = string;
    line = string.name + ".estop";
    source = string.name + ".grid";
  }

  boolean isClosed() {
    StackTransport transport = (StackTransport) string.hardware.transport().orElseThrow();
    return transport.stack().orElseThrow().manualInputs().level(line) > 0;
  }

  void setCeiling(double amperes, double seconds) {
    ceilingAmperes = amperes;
    ceilingSeconds = seconds;
  }
}
