package bms.serial.battery.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import bms.api.serial.SerialProtocol.Outcome;
import bms.api.serial.SerialProtocol.Status;
import java.io.ByteArrayOutputStream;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** The search for a reply among stray bytes and other frames, and its outcomes. */
final class Replies {
  static final Outcome BAD_CHECKSUM = new Outcome(Status.CORRUPT, "its checksum is wrong");
  static final Outcome MISFIT = new Outcome(Status.CORRUPT, "it does not fit the request");
  static final Outcome OTHER_CELL_COUNT =
      new Outcome(Status.CORRUPT, "its number of cells contradicts what else the battery tells");
  static final Outcome UNKNOWN_REQUEST =
      new Outcome(Status.INCOMPLETE, "the request is not of this protocol");

  private static final Pattern TEXT = Pattern.compile("[ -~]{4,}+");

  private Replies() {}

  static Outcome foreign(int address) {
    return new Outcome(Status.FOREIGN, "it comes from address " + address);
  }

  static Outcome refused(String reason) {
    return new Outcome(Status.REFUSED, reason);
  }

  /**
   * Tries each offset, since stray bytes can look like the start of a frame.
   *
   * @param frame judges the bytes from an offset on
   * @return the first final outcome, or else the most telling one
   */
  static Outcome search(byte[] heard, Function<Bytes, Outcome> frame) {
    Bytes bytes = Bytes.copyOf(heard);
    Outcome best = Outcome.INCOMPLETE;
    for (int offset = 0; offset < bytes.length() && !best.isFinal(); offset++) {
      Outcome outcome = frame.apply(bytes.from(offset));
      if (outcome.isFinal()
          || outcome.status() == Status.FOREIGN
          || best.status() == Status.INCOMPLETE) {
        best = outcome;
      }
    }
    return best;
  }

  /** Removes text from stray bytes, which may be another protocol's password or serial number. */
  static String withoutTexts(String stray) {
    return TEXT.matcher(stray).replaceAll("");
  }

  /**
   * Rewrites the sound frames for publication.
   *
   * @param sound gives the sound frame with which some bytes begin
   * @param keepsOthers whether bytes outside of such frames stay, less any text among them
   */
  static byte[] rewrite(
      byte[] heard,
      Function<Bytes, Optional<Bytes>> sound,
      UnaryOperator<Bytes> publish,
      boolean keepsOthers) {
    ByteArrayOutputStream shown = new ByteArrayOutputStream();
    StringBuilder stray = new StringBuilder();
    Bytes rest = Bytes.copyOf(heard);
    while (rest.length() > 0) {
      Optional<Bytes> frame = sound.apply(rest);
      if (frame.isEmpty() && keepsOthers) {
        stray.append((char) rest.u8(0));
      }
      rest = rest.from(frame.map(Bytes::length).orElse(1));
      if (frame.isPresent() || rest.length() == 0) {
        shown.writeBytes(withoutTexts(stray.toString()).getBytes(ISO_8859_1));
        stray.setLength(0);
      }
      frame.ifPresent(it -> shown.writeBytes(publish.apply(it).toArray()));
    }
    return shown.toByteArray();
  }
}
