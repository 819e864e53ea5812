package bms.api.serial;

/**
 * One request to a battery. Nobody may change the array.
 *
 * @param meaning for {@code trace} and messages, such as {@code 42 measurements}
 * @param request empty for a device that sends by itself
 * @param replyBytes the reply's length on the wire for 16 cells, from which a round is planned
 */
@SuppressWarnings("ArrayRecordComponent") // Queries are never compared.
public record Query(String meaning, byte[] request, int replyBytes, Need need) {
  /** What happens to a poll if the reply is missing. */
  public enum Need {
    /** The poll gives no reading. */
    ESSENTIAL,
    /** Some models lack it. Once a battery has answered it, it is essential for that battery. */
    OPTIONAL,
    /** It tells what does not change, so it is asked only when a battery appears. */
    IDENTITY
  }
}
