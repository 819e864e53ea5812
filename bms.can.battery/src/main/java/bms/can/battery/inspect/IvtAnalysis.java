package bms.can.battery.inspect;

import bms.api.transport.CanFrame;
import bms.can.battery.sensor.IvtS;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** An Isabellenhütte IVT-S with its default identifiers, byte order and sign. */
final class IvtAnalysis implements FrameAnalysis {
  private static final List<IvtS.Channel> CHANNELS = List.of(IvtS.Channel.values());
  private static final int FRAME_BYTES = 6;

  private final Map<IvtS.Channel, CanFrame> frames = new EnumMap<>(IvtS.Channel.class);
  private final boolean certain;
  private long fitting;
  private long foreign;

  /** If the user is certain of the sensor, other frames with its identifiers do not matter. */
  IvtAnalysis(boolean certain) {
    this.certain = certain;
  }

  @Override
  public void accept(long nanos, CanFrame frame) {
    if (frame.id() < IvtS.FIRST_ID || frame.id() >= IvtS.FIRST_ID + CHANNELS.size()) {
      return;
    }
    int number = frame.id() - IvtS.FIRST_ID;
    if (frame.length() == FRAME_BYTES && frame.unsigned(0) == number) {
      frames.put(CHANNELS.get(number), frame);
      fitting++;
    } else if (number == 0) {
      // The current's channel number is zero, which any frame's first byte may be at times.
      foreign++;
    }
  }

  @Override
  public List<ReportBuilder> reports() {
    if (fitting == 0 || (foreign > fitting / 10 && !certain)) {
      return List.of();
    }
    ReportBuilder report = new ReportBuilder("IVT-S current sensor", 1);
    report.number("current_A", "Current", result(IvtS.Channel.CURRENT));
    report.number("voltage_V", "Voltage U1", result(IvtS.Channel.U1));
    report.number("voltage2_V", "Voltage U2", result(IvtS.Channel.U2));
    report.number("voltage3_V", "Voltage U3", result(IvtS.Channel.U3));
    double celsius = result(IvtS.Channel.TEMPERATURE);
    report.number("temperature_C", "Temperature", celsius);
    report.json("temperatures_C", Double.isNaN(celsius) ? List.of() : List.of(celsius));
    report.number("power_W", "Power", result(IvtS.Channel.POWER));
    report.number("counted_As", "Charge counted", result(IvtS.Channel.CHARGE));
    report.number("counted_Wh", "Energy counted", result(IvtS.Channel.ENERGY));
    warn(report, IvtS.Flag.OVERCURRENT, "an overcurrent");
    warn(report, IvtS.Flag.RESULT, "a doubtful result");
    warn(report, IvtS.Flag.MEASUREMENT, "a measurement error");
    warn(report, IvtS.Flag.SYSTEM, "a system error");
    return List.of(report);
  }

  private double result(IvtS.Channel channel) {
    CanFrame frame = frames.get(channel);
    return frame == null
        ? Double.NaN
        : new IvtS(channel, frame.id()).result(false, false).value(frame).orNaN();
  }

  private void warn(ReportBuilder report, IvtS.Flag flag, String cause) {
    for (Map.Entry<IvtS.Channel, CanFrame> each : frames.entrySet()) {
      CanFrame frame = each.getValue();
      if (new IvtS(each.getKey(), frame.id()).flag(flag).value(frame).get() != 0) {
        report.warn("the sensor reports " + cause);
        return;
      }
    }
  }
}
