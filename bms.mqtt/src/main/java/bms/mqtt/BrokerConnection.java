package bms.mqtt;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.function.BooleanSupplier;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection to the broker, with a clean session. It is never used again after a failure. */
final class BrokerConnection implements AutoCloseable {
  static final String ONLINE = "online";
  static final String OFFLINE = "offline";
  private static final Logger LOG = LoggerFactory.getLogger(BrokerConnection.class);
  private static final int CONNECT_SECONDS = 10;
  private static final long FAREWELL_MILLIS = 1000;
  private static final int REFUSED_SUBSCRIPTION = 0x80;

  private final MqttSettings settings;
  private final MqttAsyncClient client;

  BrokerConnection(MqttSettings settings) throws MqttException {
    this.settings = settings;
    client =
        new MqttAsyncClient(settings.url(), settings.topics().clientId(), new MemoryPersistence());
  }

  void connect() throws MqttException, GeneralSecurityException, IOException {
    MqttConnectOptions options = new MqttConnectOptions();
    // Otherwise Paho tries 3.1 after any refusal, and reports that second failure.
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setCleanSession(true);
    options.setMaxInflight(100);
    options.setConnectionTimeout(CONNECT_SECONDS);
    options.setKeepAliveInterval(settings.keepAliveSeconds());
    options.setWill(
        settings.topics().availability(), OFFLINE.getBytes(StandardCharsets.UTF_8), 1, true);
    if (!settings.credentials().user().isEmpty()) {
      options.setUserName(settings.credentials().user());
    }
    if (!settings.credentials().password().isEmpty()) {
      options.setPassword(settings.credentials().password().toCharArray());
    }
    if (settings.url().startsWith("ssl")) {
      options.setSocketFactory(settings.credentials().sockets());
      options.setHttpsHostnameVerificationEnabled(true);
    }
    client.connect(options).waitForCompletion(2000L * CONNECT_SECONDS);
  }

  /** Returns whether the broker allows it. */
  boolean listen(CommandHandler commands) throws MqttException {
    IMqttToken token =
        client.subscribe(
            settings.topics().commands(),
            1,
            (topic, message) -> commands.take(topic, message, this::reply));
    token.waitForCompletion(patienceMillis());
    return token.getGrantedQos()[0] != REFUSED_SUBSCRIPTION;
  }

  /** It neither waits nor throws, since the pack's next command comes after it. */
  private void reply(CommandHandler.Reply reply) {
    try {
      client.publish(reply.topic(), reply.payload().getBytes(StandardCharsets.UTF_8), 0, false);
    } catch (MqttException e) {
      LOG.debug("A reply was not sent", e);
    }
  }

  /** At QoS 1 it returns once the broker has it. */
  void publish(String topic, String payload, int qos, boolean retained) throws MqttException {
    client
        .publish(topic, payload.getBytes(StandardCharsets.UTF_8), qos, retained)
        .waitForCompletion(patienceMillis());
  }

  /** Publishes at QoS 1 without waiting. The result tells whether the broker has it by then. */
  BooleanSupplier startRetained(String topic, String payload) throws MqttException {
    IMqttToken token = client.publish(topic, payload.getBytes(StandardCharsets.UTF_8), 1, true);
    return () -> token.isComplete() && token.getException() == null;
  }

  private long patienceMillis() {
    return 2000L * settings.keepAliveSeconds();
  }

  void requireOpen() throws MqttException {
    if (!client.isConnected()) {
      throw new MqttException(MqttException.REASON_CODE_CONNECTION_LOST);
    }
  }

  /** Closes without an MQTT DISCONNECT, so that the broker always publishes the will. */
  @Override
  public void close() {
    try {
      client.disconnectForcibly(1, FAREWELL_MILLIS, false);
    } catch (MqttException | RuntimeException e) {
      LOG.debug("There was no connection to end", e);
    }
    try {
      client.close(true);
    } catch (MqttException e) {
      LOG.debug("The client did not close", e);
    }
  }
}
