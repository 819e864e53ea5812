package bms.tests.switching;

import bms.api.time.Clock;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Its settings and its MOSFETs' states come in different replies. */
final class JkModbusBoard extends Board {
  private final int address;

  /** What its second probe reads. One that is not plugged in shows -200 °C. */
  int secondProbeCelsius = 25;

  JkModbusBoard(Clock clock, int address) {
    super(clock);
    this.address = address;
  }

  @Override
  public String protocol() {
    return "jk-modbus";
  }

  @Override
  public int address() {
    return address;
  }

  @Override
  public byte[] answer(byte[] request) {
    int first = ByteBuffer.wrap(request).getShort(2);
    int bytes = 2 * request[5];
    if (request[0] != address) {
      return SILENCE;
    } else if (request[1] == 0x10) {
      order(first == 0x1070 ? charge : discharge, request[10] == 1);
      return withCrc(Arrays.copyOf(request, 6));
    }
    ByteBuffer reply = ByteBuffer.allocate(3 + bytes).put(request, 0, 2).put((byte) bytes);
    return withCrc(reply.put(memory(), first, bytes).array());
  }

  private byte[] memory() {
    ByteBuffer memory = ByteBuffer.allocate(0x1300);
    for (int cell = 0; cell < CELLS; cell++) {
      memory.putShort(0x1200 + 2 * cell, (short) millivolts);
    }
    return memory
        .putInt(0x106C, CELLS)
        .putInt(0x1070, charge.isEnabled() ? 1 : 0)
        .putInt(0x1074, discharge.isEnabled() ? 1 : 0)
        .putInt(0x1240, (1 << CELLS) - 1)
        .putShort(0x128A, (short) (10 * celsius))
        .putInt(0x1290, CELLS * millivolts)
        .putInt(0x1298, 10 * centiamperes())
        .putShort(0x129C, (short) (10 * celsius))
        .putShort(0x129E, (short) (10 * secondProbeCelsius))
        .putInt(0x12A0, reportsOvervoltage() ? 1 << 4 : 0)
        .put(0x12A7, (byte) 50)
        .putInt(0x12A8, 50_000)
        .putInt(0x12AC, 100_000)
        .put(0x12B8, (byte) 100)
        .put(0x12C0, (byte) (mosfetBits() & 1))
        .put(0x12C1, (byte) (mosfetBits() >> 1))
        .array();
  }

  private static byte[] withCrc(byte[] body) {
    int crc = 0xFFFF;
    for (int bit = 0; bit < 8 * body.length; bit++) {
      boolean differs = ((crc ^ (body[bit / 8] >> (bit % 8))) & 1) != 0;
      crc = (crc >> 1) ^ (differs ? 0xA001 : 0);
    }
    return ByteBuffer.allocate(body.length + 2)
        .put(body)
        .put((byte) crc)
        .put((byte) (crc >> 8))
        .array();
  }
}
