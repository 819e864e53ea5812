package bms.can.battery.decode;

import bms.api.transport.CanBus;
import bms.api.transport.CanFrame;
import java.util.List;
import java.util.Map;

/**
 * Takes one battery's frames, and keeps the latest of each value. Give every frame to {@link
 * #accept} in order, then ask for what you need. Nothing ages here: each {@link LatestValue} has
 * its time. One thread at a time may use it.
 */
public interface BatteryDecoder {
  /** They pass every frame that it can use. */
  List<CanBus.Filter> filters();

  /** Takes any frame, and says whether it came from the battery. */
  boolean accept(long nanos, CanFrame frame);

  /** A value in it may be "not offered", which is as if it were not there. */
  Map<Quantity, LatestValue> quantities();

  /** In volts, cell 1 first. */
  List<LatestValue> cells();

  /** In degrees Celsius. A sensor keeps its place once it is there. */
  List<LatestValue> temperatures();

  List<AlarmSource> alarms();

  /** In the form of {@link bms.api.device.Reading#identity}; empty if it is not known. */
  default String identity() {
    return "";
  }

  /** Further things that the battery has said, as text, by their JSON names. */
  default Map<String, String> details() {
    return Map.of();
  }

  /** One line for each sign that the settings do not fit this battery. */
  default List<String> doubts() {
    return List.of();
  }

  /**
   * Whether frames that are not expected, but may exist, have had their time to come.
   *
   * @param listenedNanos the time since the battery's first frame
   * @param quietNanos the time since its last
   */
  default boolean hasHeardAll(long listenedNanos, long quietNanos) {
    return true;
  }

  /** What a frame says, for a trace. It changes nothing. */
  String meaning(CanFrame frame);
}
