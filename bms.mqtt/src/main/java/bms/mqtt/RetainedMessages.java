package bms.mqtt;

import bms.api.Words;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.jspecify.annotations.Nullable;

/**
 * Sends the large retained messages, and never waits for the broker. In MQTT 3.1.1 a broker refuses
 * a message by ending the connection, so one that does so twice is held back. One thread uses it.
 */
final class RetainedMessages {
  /** A single loss may be chance. */
  private static final int LOSSES_TO_HOLD_BACK = 2;

  /** What a message is for. Its word is also the key that turns it off. */
  enum Kind {
    DISCOVERY,
    HEALTH
  }

  private record Message(Kind kind, String topic, String payload, int bytes) {}

  private record InFlight(Message message, BooleanSupplier acknowledged) {}

  private final MqttSettings settings;

  /** The newest message of each topic. */
  private final Map<String, Message> newest = new HashMap<>();

  /** The messages that this connection has yet to send. */
  private final Map<String, Message> unsent = new HashMap<>();

  /** A topic's next message may be a few bytes shorter, and would end the connection again. */
  private final Set<String> lostTopics = new HashSet<>();

  private @Nullable InFlight inFlight;
  private int losses;
  private int lostBytes;
  private Kind lostKind = Kind.DISCOVERY;

  RetainedMessages(MqttSettings settings) {
    this.settings = settings;
  }

  /** It replaces what still waits for that topic. An empty payload clears the topic. */
  void put(Kind kind, String topic, String payload) {
    Message message =
        new Message(kind, topic, payload, payload.getBytes(StandardCharsets.UTF_8).length);
    newest.put(topic, message);
    unsent.put(topic, message);
  }

  /** Sends the next message. Returns whether the broker has taken a discovery meanwhile. */
  boolean advance(BrokerConnection connection) throws MqttException {
    boolean discovered = acknowledged().filter(it -> it.kind() == Kind.DISCOVERY).isPresent();
    if (inFlight == null) {
      // The smallest first, so that one that is too large keeps no other from the broker.
      Optional<Message> next =
          unsent.values().stream()
              .filter(message -> !isHoldingBack() || !isLikeTheLost(message))
              .min(Comparator.comparingInt(Message::bytes));
      if (next.isPresent()) {
        Message message = next.get();
        inFlight =
            new InFlight(message, connection.startRetained(message.topic(), message.payload()));
        unsent.remove(message.topic());
      }
    }
    return discovered;
  }

  private boolean isLikeTheLost(Message message) {
    return message.bytes() >= lostBytes
        || (message.bytes() > 0 && lostTopics.contains(message.topic()));
  }

  private Optional<Message> acknowledged() {
    if (inFlight == null || !inFlight.acknowledged().getAsBoolean()) {
      return Optional.empty();
    }
    Message message = inFlight.message();
    if (isLikeTheLost(message)) {
      forgetLosses();
    }
    inFlight = null;
    return Optional.of(message);
  }

  private void forgetLosses() {
    losses = 0;
    lostTopics.clear();
  }

  /**
   * Returns whether a message was on its way. If none was, the broker may have restarted with other
   * limits, so nothing is held back any more. It may also have lost what it retained.
   */
  boolean noteFailure() {
    acknowledged();
    unsent.putAll(newest);
    if (inFlight == null) {
      forgetLosses();
      return false;
    }
    losses++;
    lostBytes = inFlight.message().bytes();
    lostKind = inFlight.message().kind();
    lostTopics.add(inFlight.message().topic());
    inFlight = null;
    return true;
  }

  boolean isHoldingBack() {
    return losses >= LOSSES_TO_HOLD_BACK;
  }

  /** What to tell of the last message that was on its way when a connection ended. */
  String refusal() {
    return Words.printable(
        "MQTT broker "
            + settings.url()
            + ": the connection ended on a "
            + Words.of(lostKind)
            + " message of "
            + lostBytes
            + " bytes. Raise the broker's limit (max_packet_size in Mosquitto) and let the gateway"
            + " write to "
            + (lostKind == Kind.DISCOVERY ? settings.discoveryPrefix() : settings.topics().root())
            + "/, or set "
            + Words.of(lostKind)
            + " = false");
  }
}
