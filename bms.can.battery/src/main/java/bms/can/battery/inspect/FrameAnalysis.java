package bms.can.battery.inspect;

import bms.api.transport.CanFrame;
import java.util.List;

/** Looks for one thing in the frames of one bus. Its memory does not grow with their number. */
interface FrameAnalysis {
  void accept(long nanos, CanFrame frame);

  /** Empty if the frames held nothing of it. */
  List<ReportBuilder> reports();
}
