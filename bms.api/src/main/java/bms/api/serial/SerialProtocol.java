package bms.api.serial;

import bms.api.Flow;
import bms.api.Named;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * The codec of one family of batteries, registered as a service. Its name is the value of the key
 * {@code protocol}. It only makes and reads bytes: the driver polls, retries and keeps time. Any
 * thread may call it, and each method returns at once.
 */
@ConsumerType
public interface SerialProtocol extends Named {
  /** The address of a battery whose protocol has none. */
  int UNADDRESSED = 0;

  Traits traits();

  /**
   * The requests of one poll, in order. They only read. The first is essential, and {@code inspect}
   * sends it to find a battery.
   */
  List<Query> queries(int address);

  /**
   * The requests of one poll of a master that answers for its whole stack. Empty if the protocol
   * has no such request.
   */
  default List<Query> stackQueries(int address) {
    return List.of();
  }

  /**
   * Reads that each give a part of the values. Only {@code inspect} sends them: all if an essential
   * request stays unanswered, and the first two also to find such a battery.
   */
  default List<Query> fallbackQueries(int address) {
    return List.of();
  }

  /** Whether a battery at this address can have others on its bus. */
  default boolean sharesBus(int address) {
    return !traits().addresses().isEmpty();
  }

  /**
   * The address that a recorded request goes to. Empty if the request has none, or is not of this
   * protocol.
   */
  default OptionalInt addressOf(byte[] request) {
    return OptionalInt.empty();
  }

  /** Makes the decoder of one poll of one address. */
  Decoder decoder();

  /**
   * Makes a decoder for a bus on which other batteries are polled too. A codec that lets a lone
   * battery answer with another address must not do so here, since that may be a neighbour's late
   * reply.
   */
  default Decoder sharedBusDecoder() {
    return decoder();
  }

  /** How to switch the MOSFETs, if that is well attested. */
  default Optional<Switching> switching() {
    return Optional.empty();
  }

  /**
   * What a trace or a capture may show of these bytes: no password and no serial number. A reply
   * that was sound stays sound. Bytes that may hold a secret in an unknown place are left out.
   */
  default byte[] publishable(byte[] request, byte[] heard) {
    return heard;
  }

  /**
   * What the driver and {@code inspect} must know of a protocol.
   *
   * @param title for people, such as {@code JBD battery}
   * @param bauds the usual rate first
   * @param addresses all that can be set, the default first. Empty if there are none, so that the
   *     device needs a bus of its own
   * @param gapNanos the quiet time before each request
   * @param timeoutNanos until a reply must have begun
   * @param advice what to check if nothing answers, in one sentence
   */
  record Traits(
      String title,
      Kind kind,
      List<Integer> bauds,
      List<Integer> addresses,
      long gapNanos,
      long timeoutNanos,
      String advice) {
    public Traits {
      bauds = List.copyOf(bauds);
      addresses = List.copyOf(addresses);
    }
  }

  /** What speaks the protocol. */
  enum Kind {
    BATTERY,
    /** A device that sees no cells. It is also offered as a current sensor and a voltage sensor. */
    SHUNT
  }

  /** Gathers the replies of one poll, on one thread. They may come in any order, or not at all. */
  @ConsumerType
  interface Decoder {
    /**
     * Looks for the reply to a request, and takes its values if it is whole and sound. Otherwise it
     * changes nothing, since it is called again as more bytes arrive. It never throws.
     *
     * @param request one of this protocol's, but from a capture it may be any bytes
     * @param heard it may begin and end with stray bytes or other frames
     */
    Outcome take(byte[] request, byte[] heard);

    /** What has been taken: one battery, or for a stack several. Empty if that held no value. */
    List<BatteryData> batteries();
  }

  /**
   * What became of the bytes that were heard.
   *
   * @param reason for people, such as {@code its checksum is wrong}; empty if there is no more to
   *     say. It quotes none of the bytes
   */
  record Outcome(Status status, String reason) {
    public static final Outcome TAKEN = new Outcome(Status.TAKEN, "");
    public static final Outcome INCOMPLETE = new Outcome(Status.INCOMPLETE, "");

    /** Whether waiting for more bytes cannot change the outcome. */
    public boolean isFinal() {
      return status == Status.TAKEN || status == Status.REFUSED;
    }
  }

  /** The kinds of outcome. */
  enum Status {
    /** A sound reply, even if it holds nothing that the codec reads. */
    TAKEN,
    /** The battery has answered with a refusal. */
    REFUSED,
    /** No frame, or not yet a whole one. */
    INCOMPLETE,
    /** A frame with a wrong checksum, or with a content that does not fit the request. */
    CORRUPT,
    /** A sound frame from another address. */
    FOREIGN
  }

  /** Orders to a battery's charge and discharge MOSFETs. A decoder takes their replies. */
  @ConsumerType
  interface Switching {
    /**
     * The requests that set one MOSFET, in order. The driver waits at most 0.5 s for the reply to
     * an optional one.
     *
     * @param mosfet {@link Flow#CHARGE} or {@link Flow#DISCHARGE}
     * @param otherConducts what is wanted of the other, for a command that sets both
     */
    List<Query> orders(int address, Flow mosfet, boolean conducts, boolean otherConducts);

    /** False if the battery refuses to block one direction while the other is blocked. */
    default boolean blocksBoth() {
      return true;
    }
  }
}
