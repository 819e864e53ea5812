package bms.bench;

import bms.api.transport.SpiBus;
import bms.api.transport.SpiFormat;
import bms.api.transport.TransportException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What reads 16 ATA6870s after a conversion: each chip's Status, and then its burst. */
final class ChainFrames {
  private static final SpiFormat FORMAT = new SpiFormat(0, 62_500, 9000);
  private static final int ROUNDS = 200;

  private ChainFrames() {}

  /** The median time that they take in one turn, on a bus that loops back. */
  static double medianMillis(SpiBus bus) throws TransportException {
    List<byte[]> frames = all();
    Durations times = new Durations();
    for (int round = 0; round < ROUNDS; round++) {
      long began = System.nanoTime();
      List<byte[]> replies = bus.transfer(FORMAT, frames);
      times.add(System.nanoTime() - began);
      requireEcho(frames, replies);
    }
    return times.millis(50);
  }

  private static List<byte[]> all() {
    List<byte[]> frames = new ArrayList<>();
    for (int chip = 0; chip < 16; chip++) {
      frames.add(ByteBuffer.allocate(5).putShort((short) (1 << chip)).put((byte) 0x0C).array());
      frames.add(ByteBuffer.allocate(18).putShort((short) (1 << chip)).put((byte) 0xFE).array());
    }
    return frames;
  }

  /** So that nothing is timed that did not cross the device. */
  private static void requireEcho(List<byte[]> sent, List<byte[]> received) {
    if (!Arrays.deepEquals(sent.toArray(), received.toArray())) {
      throw new IllegalStateException("the device did not loop the frames back");
    }
  }
}
