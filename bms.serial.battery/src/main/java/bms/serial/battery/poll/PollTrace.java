package bms.serial.battery.poll;

import bms.api.Words;
import bms.api.device.BusTrace.Frame;
import bms.api.serial.Query;
import bms.api.serial.SerialProtocol;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Records a battery's exchanges for {@code trace}, without their secrets. Safe on any thread. */
public final class PollTrace {
  private static final int MOST_FRAMES = 2000;
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final List<Frame> frames = new ArrayList<>();
  private volatile boolean recording;

  public synchronized void start() {
    frames.clear();
    recording = true;
  }

  public synchronized List<Frame> stop() {
    recording = false;
    List<Frame> recorded = List.copyOf(frames);
    frames.clear();
    return recorded;
  }

  /** Notes one exchange, which began at this time. */
  public void add(long nanos, SerialProtocol protocol, Query query, QueryReply answer) {
    if (recording) {
      String outcome = answer.isTaken() ? "" : ": " + FailureText.briefly(answer);
      add(
          new Frame(
              nanos,
              HEX.formatHex(query.request()),
              HEX.formatHex(protocol.publishable(query.request(), answer.heard())),
              Words.printable(query.meaning() + outcome)));
    }
  }

  private synchronized void add(Frame frame) {
    if (frames.size() < MOST_FRAMES) {
      frames.add(frame);
    }
  }
}
