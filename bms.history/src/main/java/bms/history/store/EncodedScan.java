package bms.history.store;

import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** One reading, as small as the black box stores it. */
public final class EncodedScan {
  private static final int HEAD_BYTES = 2 * Float.BYTES + 2 * Character.BYTES;

  /** Added to the number of cells, if the lowest and the highest follow the sensors. */
  private static final int WITH_EXTREMES = 0x8000;

  public final long nanos;
  private final byte[] bytes;

  public EncodedScan(long nanos, Reading reading) {
    this.nanos = nanos;
    List<Value> cells = reading.cellVolts();
    List<Value> sensors = reading.temperaturesCelsius();
    List<Value> all = reading.cellVoltsAndExtremes();
    List<Value> extremes =
        all.size() == cells.size()
            ? List.of()
            : List.of(
                reading.figure(Figure.LOWEST_CELL_VOLTS),
                reading.figure(Figure.HIGHEST_CELL_VOLTS));
    ByteBuffer buffer =
        ByteBuffer.allocate(
            HEAD_BYTES + Character.BYTES * (cells.size() + sensors.size() + extremes.size()));
    buffer
        .putFloat((float) reading.packVolts().orNaN())
        .putFloat((float) reading.amperes().orNaN());
    buffer.putChar((char) (cells.size() + (extremes.isEmpty() ? 0 : WITH_EXTREMES)));
    buffer.putChar((char) sensors.size());
    cells.forEach(value -> buffer.putChar(ValueEncoding.VOLTS.code(value.orNaN())));
    sensors.forEach(value -> buffer.putChar(ValueEncoding.CELSIUS.code(value.orNaN())));
    extremes.forEach(value -> buffer.putChar(ValueEncoding.VOLTS.code(value.orNaN())));
    bytes = buffer.array();
  }

  /** Each scan's time is stored relative to the trip. */
  public static byte[] encode(List<EncodedScan> scans, long tripNanos) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(packed)))) {
      for (EncodedScan scan : scans) {
        out.writeLong(scan.nanos - tripNanos);
        out.write(scan.bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  /** The checksum of zlib finds damage. */
  public static List<Reading> decode(byte[] packed) throws IOException {
    ByteBuffer in;
    try (InputStream stream = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      in = ByteBuffer.wrap(stream.readAllBytes());
    }
    List<Reading> scans = new ArrayList<>();
    while (in.hasRemaining()) {
      Reading.Builder scan =
          Reading.at(in.getLong())
              .packVolts(ChannelStatistics.value(in.getFloat()))
              .amperes(ChannelStatistics.value(in.getFloat()));
      int cells = in.getChar();
      int sensors = in.getChar();
      scan.cellVolts(values(in, cells % WITH_EXTREMES, ValueEncoding.VOLTS))
          .temperaturesCelsius(values(in, sensors, ValueEncoding.CELSIUS));
      if (cells >= WITH_EXTREMES) {
        List<Value> extremes = values(in, 2, ValueEncoding.VOLTS);
        scan.figure(Figure.LOWEST_CELL_VOLTS, extremes.get(0))
            .figure(Figure.HIGHEST_CELL_VOLTS, extremes.get(1));
      }
      scans.add(scan.build());
    }
    return scans;
  }

  private static List<Value> values(ByteBuffer in, int count, ValueEncoding scale) {
    return Stream.generate(() -> ChannelStatistics.value(scale.number(in.getChar())))
        .limit(count)
        .toList();
  }
}
