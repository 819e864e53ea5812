package bms.can.battery.inspect;

import bms.api.transport.CanFrame;
import bms.can.battery.decode.LatestValue;
import bms.can.battery.decode.LowVoltageDecoder;
import java.util.List;

/** A battery that speaks the protocol of 48 V inverters. */
final class LowVoltageAnalysis implements FrameAnalysis {
  private final LowVoltageDecoder battery =
      new LowVoltageDecoder(LowVoltageDecoder.Deviations.NONE);
  private final LowVoltageEvidence evidence = new LowVoltageEvidence();
  private final boolean certain;
  private boolean heard;

  /** If the user is certain of the protocol, any of its frames is enough. */
  LowVoltageAnalysis(boolean certain) {
    this.certain = certain;
  }

  @Override
  public void accept(long nanos, CanFrame frame) {
    if (battery.accept(nanos, frame)) {
      heard = true;
      evidence.accept(frame);
    }
  }

  @Override
  public List<ReportBuilder> reports() {
    if (!(certain ? heard : evidence.convinces())) {
      return List.of();
    }
    return List.of(
        new BatteryReport(battery, LatestValue::value, battery.implausible())
            .describe(BatteryReport.LOW_VOLTAGE));
  }
}
