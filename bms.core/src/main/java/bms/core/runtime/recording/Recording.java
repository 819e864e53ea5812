package bms.core.runtime.recording;

import bms.api.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.InflaterInputStream;

/**
 * The stored form of a black box's cycles.
 *
 * @param blocks each is compressed by itself. The first has the {@link Heading} and the cycle's
 *     state, and the others have steps
 */
record Recording(List<byte[]> blocks) {
  private static final int VERSION = 1;
  private static final int LARGEST_BLOCK_BYTES = 32 << 20;

  /** A box spans 70 s, and a block 20 s or more. */
  private static final int MOST_BLOCKS = 16;

  /**
   * What the box covers, by the pack's clock.
   *
   * @param settings those in force at the trip
   */
  record Heading(
      String pack, long fromNanos, long tripNanos, long toNanos, Map<String, String> settings) {}

  byte[] bytes() {
    int size = 1 + blocks.stream().mapToInt(block -> Integer.BYTES + block.length).sum();
    ByteBuffer out = ByteBuffer.allocate(size + Integer.BYTES).put((byte) VERSION);
    blocks.forEach(block -> out.putInt(block.length).put(block));
    return out.putInt(checksum(out.array(), size)).array();
  }

  /** Empty if it is whole, but of another version. */
  static Optional<Recording> of(byte[] bytes) throws BadInputException {
    int size = bytes.length - Integer.BYTES;
    if (size < 1 || ByteBuffer.wrap(bytes).getInt(size) != checksum(bytes, size)) {
      throw damaged();
    } else if (bytes[0] != VERSION) {
      return Optional.empty();
    }
    ByteBuffer in = ByteBuffer.wrap(bytes, 1, size - 1);
    List<byte[]> blocks = new ArrayList<>();
    while (in.hasRemaining() || blocks.isEmpty()) {
      int length = in.remaining() < Integer.BYTES ? -1 : in.getInt();
      if (length < 0 || length > in.remaining() || blocks.size() == MOST_BLOCKS) {
        throw damaged();
      }
      blocks.add(Arrays.copyOfRange(bytes, in.position(), in.position() + length));
      in.position(in.position() + length);
    }
    return Optional.of(new Recording(blocks));
  }

  static BadInputException damaged() {
    return new BadInputException("its recording is damaged or cut short");
  }

  static byte[] compressed(ByteBuffer values) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      deflater.setInput(values.duplicate());
      deflater.finish();
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      byte[] piece = new byte[1 << 13];
      while (!deflater.finished()) {
        out.write(piece, 0, deflater.deflate(piece));
      }
      return out.toByteArray();
    } finally {
      deflater.end();
    }
  }

  ValueReader reader(int block, ReadBudget budget) throws BadInputException {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(blocks.get(block)))) {
      byte[] values = in.readNBytes(LARGEST_BLOCK_BYTES);
      if (in.read() >= 0) {
        throw damaged();
      }
      return new ValueReader(ByteBuffer.wrap(values), FormerNames.TABLE, budget);
    } catch (IOException e) {
      throw damaged();
    }
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
