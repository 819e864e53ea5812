package bms.history.store;

import bms.api.Absence;
import bms.api.Value;
import bms.api.history.Period;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lowest, mean and highest of each of some channels. NaN stands for none. */
final class ChannelStatistics {
  static final int FLOATS_BYTES = 3 * Float.BYTES;

  private float[] lowest = {};
  private float[] mean = {};
  private float[] highest = {};
  private int[] weight = {};

  ChannelStatistics(int channels) {
    grow(channels);
  }

  int size() {
    return mean.length;
  }

  void add(int channel, Value value) {
    if (value.isValid()) {
      float number = (float) value.get();
      add(channel, number, number, number, 1);
    }
  }

  void add(int channel, float low, float middle, float high, int scans) {
    grow(channel + 1);
    if (Float.isNaN(middle) || scans == 0) {
      return;
    }
    boolean first = weight[channel] == 0;
    weight[channel] += scans;
    lowest[channel] = first ? low : Math.min(lowest[channel], low);
    highest[channel] = first ? high : Math.max(highest[channel], high);
    mean[channel] =
        first
            ? middle
            : (float)
                (mean[channel] + (middle - mean[channel]) * ((double) scans / weight[channel]));
  }

  void add(ChannelStatistics other) {
    grow(other.size());
    for (int i = 0; i < other.size(); i++) {
      add(i, other.lowest[i], other.mean[i], other.highest[i], other.weight[i]);
    }
  }

  /**
   * Takes one scan of all channels, and adds their extremes and mean to a channel of the totals.
   */
  void add(List<Value> values, ChannelStatistics totals, int channel) {
    grow(values.size());
    double sum = 0;
    int count = 0;
    float low = Float.MAX_VALUE;
    float high = -Float.MAX_VALUE;
    for (int i = 0; i < values.size(); i++) {
      if (values.get(i).isValid()) {
        float number = (float) values.get(i).get();
        add(i, number, number, number, 1);
        low = Math.min(low, number);
        high = Math.max(high, number);
        sum += number;
        count++;
      }
    }
    totals.add(channel, low, (float) (sum / count), high, 1);
  }

  float lowest(int channel) {
    return isEmpty(channel) ? Float.NaN : lowest[channel];
  }

  float mean(int channel) {
    return isEmpty(channel) ? Float.NaN : mean[channel];
  }

  float highest(int channel) {
    return isEmpty(channel) ? Float.NaN : highest[channel];
  }

  private boolean isEmpty(int channel) {
    return channel >= size() || weight[channel] == 0;
  }

  /** Each channel's lowest, mean and highest as floats. */
  byte[] floats() {
    ByteBuffer bytes = ByteBuffer.allocate(size() * FLOATS_BYTES);
    for (int i = 0; i < size(); i++) {
      bytes.putFloat(lowest(i)).putFloat(mean(i)).putFloat(highest(i));
    }
    return bytes.array();
  }

  void addFloats(byte @Nullable [] blob, int scans) {
    ByteBuffer bytes = ByteBuffer.wrap(blob == null ? new byte[0] : blob);
    for (int i = 0; bytes.remaining() >= FLOATS_BYTES; i++) {
      add(i, bytes.getFloat(), bytes.getFloat(), bytes.getFloat(), scans);
    }
  }

  Period.Range range(int channel) {
    return new Period.Range(value(lowest(channel)), value(mean(channel)), value(highest(channel)));
  }

  /** Rounded, since the last digits of a float are not the measurement's. */
  static Value value(double number) {
    return Double.isNaN(number)
        ? Value.missing(Absence.NOT_READ)
        : Value.of(Math.rint(number * 1e4) / 1e4);
  }

  private void grow(int channels) {
    if (channels > size()) {
      lowest = Arrays.copyOf(lowest, channels);
      mean = Arrays.copyOf(mean, channels);
      highest = Arrays.copyOf(highest, channels);
      weight = Arrays.copyOf(weight, channels);
    }
  }
}
