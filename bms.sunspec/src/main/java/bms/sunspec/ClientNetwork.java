package bms.sunspec;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The addresses that share their first bits with one. */
record ClientNetwork(InetAddress address, int bits) {
  /** Numeric addresses only, since a name server could point a host name anywhere. */
  private static final Pattern FORM =
      Pattern.compile(
          "(((25[0-5]|2[0-4]\\d|1?\\d?\\d)\\.){3}(25[0-5]|2[0-4]\\d|1?\\d?\\d)|[\\p{XDigit}]*(:[\\p{XDigit}]*){2,7})(/(?<bits>\\d{1,3}))?");

  static Optional<ClientNetwork> parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    try {
      InetAddress address =
          InetAddress.getByName(text.contains(":") ? "[" + parts.group(1) + "]" : parts.group(1));
      int all = Byte.SIZE * address.getAddress().length;
      int bits = parts.group("bits") == null ? all : Integer.parseInt(parts.group("bits"));
      return bits <= all ? Optional.of(new ClientNetwork(address, bits)) : Optional.empty();
    } catch (UnknownHostException e) {
      return Optional.empty();
    }
  }

  boolean contains(InetAddress other) {
    byte[] own = address.getAddress();
    return other.getAddress().length == own.length
        && new BigInteger(1, own).xor(new BigInteger(1, other.getAddress())).bitLength()
            <= Byte.SIZE * own.length - bits;
  }
}
