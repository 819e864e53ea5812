package bms.transport.sim.serial;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Pylontech, PACE and Seplos: {@code ~ VER ADR CID1 CID2 LENGTH INFO CHKSUM CR}, in hex digits. */
enum AsciiFraming implements Framing {
  ASCII;

  private static final Pattern FRAME = Pattern.compile("~[0-9A-F]{16,}+");
  private static final int ADR = 3;
  private static final int CID1 = 5;
  private static final int CID2 = 7;
  private static final int LENGTH = 9;
  private static final int INFO = 13;
  private static final int CHKSUM_DIGITS = 4;
  private static final String ALL_PACKS = "FF";

  /** The commands whose INFO is an order, and not the address again. */
  private static final Set<String> ORDERS = Set.of("9A", "9B");

  /** Which byte of a reply's INFO repeats the address, by command. */
  private static final Map<String, Integer> ADDRESS_IN_INFO = Map.of("42", 1, "44", 1, "92", 0);

  /** The version counts as part of the command, since a capture has replies to one version only. */
  @Override
  public Optional<Request> parse(byte[] request) {
    Matcher found = FRAME.matcher(new String(request, ISO_8859_1));
    if (!found.lookingAt()) {
      return Optional.empty();
    }
    String frame = found.group();
    String code = frame.substring(CID2, LENGTH);
    String info = frame.substring(INFO, frame.length() - CHKSUM_DIGITS);
    String data = ORDERS.contains(code) ? info : info.startsWith(ALL_PACKS) ? ALL_PACKS : "";
    String command =
        String.join(" ", frame.substring(1, ADR), frame.substring(CID1, CID2), code, data);
    return Optional.of(new Request(number(frame, ADR, CID1), command.strip()));
  }

  @Override
  public boolean isSound(byte[] request) {
    String frame = new String(request, ISO_8859_1);
    int end = frame.length() - 1;
    if (!frame.endsWith("\r") || !FRAME.matcher(frame).region(0, end).matches()) {
      return false;
    }
    int checksum = end - CHKSUM_DIGITS;
    int nibbles = frame.substring(LENGTH, INFO).chars().map(it -> Character.digit(it, 16)).sum();
    return nibbles % 16 == 0
        && number(frame, LENGTH + 1, INFO) == checksum - INFO
        && (Framing.sum(request, 1, checksum) + number(frame, checksum, end)) % 0x10000 == 0;
  }

  @Override
  public boolean hasAddress(int address) {
    return true;
  }

  @Override
  public byte[] readdress(byte[] reply, String command, int address) {
    Integer infoByte = ADDRESS_IN_INFO.get(command.substring("20 46 ".length()));
    String digits = HEX.toHexDigits((byte) address);
    return FRAME
        .matcher(new String(reply, ISO_8859_1))
        .replaceAll(found -> moved(found, digits, infoByte == null ? ADR : INFO + 2 * infoByte))
        .getBytes(ISO_8859_1);
  }

  private static String moved(MatchResult found, String address, int repeatedAt) {
    String frame = found.group();
    int checksumAt = frame.length() - CHKSUM_DIGITS;
    StringBuilder moved = new StringBuilder(frame).replace(ADR, ADR + 2, address);
    if (repeatedAt + 2 <= checksumAt) {
      moved.replace(repeatedAt, repeatedAt + 2, address);
    }
    int checksum =
        number(frame, checksumAt, frame.length()) + frame.chars().sum() - moved.chars().sum();
    return moved.substring(0, checksumAt) + HEX.toHexDigits((short) checksum);
  }

  private static int number(String frame, int from, int to) {
    return Integer.parseInt(frame, from, to, 16);
  }
}
