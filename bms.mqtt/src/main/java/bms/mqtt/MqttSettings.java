package bms.mqtt;

import bms.api.BadInputException;
import bms.api.config.Settings;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SNIHostName;

/**
 * The checked settings.
 *
 * @param url as Paho takes it, and free of secrets
 * @param discoveryPrefix empty if there is to be no discovery
 */
record MqttSettings(
    String url,
    String gateway,
    BrokerCredentials credentials,
    double periodSeconds,
    int keepAliveSeconds,
    int queueEvents,
    String discoveryPrefix,
    boolean health,
    boolean commands) {
  static final String TYPE = "bms.mqtt";
  private static final Pattern URL =
      Pattern.compile(
          "(?i)(tcp|mqtt|ssl|tls|mqtts)://([a-z0-9][a-z0-9.-]*|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?/?");
  private static final int LONGEST_NAME = 64;

  static MqttSettings of(Settings settings) throws BadInputException {
    MqttKeys keys = settings.only().as(MqttKeys.class);
    Matcher url = URL.matcher(keys.url());
    // The URL is not quoted, since it may hold a password.
    if (!url.matches()) {
      throw settings.error(
          "url",
          "write it as tcp://HOST:1883 or ssl://HOST:8883; user and password have keys of their"
              + " own");
    }
    boolean tls = !url.group(1).matches("(?i)tcp|mqtt");
    if (tls && !isServerName(url.group(2))) {
      throw settings.error(
          "url",
          "with TLS the host must be an IPv4 address, or a name without a final dot; give an IPv6"
              + " address a name, as in /etc/hosts");
    }
    int port =
        url.group(3) == null
            ? (tls ? 8883 : 1883)
            : settings.within("url", Integer.parseInt(url.group(3)), 1, 65_535);
    String gateway = keys.gateway().isEmpty() ? hostName(settings) : keys.gateway();
    if (gateway.length() > LONGEST_NAME) {
      throw settings.error("gateway", "it is longer than " + LONGEST_NAME + " characters");
    } else if (!keys.discoveryPrefix().matches("[\\w-]+(/[\\w-]+)*")) {
      throw settings.error("discoveryPrefix", "it must be a topic of letters, digits, '_' and '-'");
    }
    return new MqttSettings(
        (tls ? "ssl://" : "tcp://") + url.group(2) + ":" + port,
        gateway,
        BrokerCredentials.of(settings, keys, tls),
        settings.within("periodSeconds", keys.periodSeconds(), 0.1, 3600),
        settings.within("keepAliveSeconds", keys.keepAliveSeconds(), 2, 3600),
        settings.within("queueEvents", keys.queueEvents(), 1, 100_000),
        keys.discovery() ? keys.discoveryPrefix() : "",
        keys.health(),
        keys.commands());
  }

  /**
   * Paho always sends the host as the TLS server name, and cannot connect if the host is not a
   * valid one.
   */
  private static boolean isServerName(String host) {
    try {
      return !new SNIHostName(host).getAsciiName().isEmpty();
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  /** From the kernel, since Java would ask a name server. */
  private static String hostName(Settings settings) throws BadInputException {
    try (BufferedReader reader = Files.newBufferedReader(Path.of("/proc/sys/kernel/hostname"))) {
      return reader
          .lines()
          .filter(line -> !line.isBlank())
          .findFirst()
          .orElseThrow(EOFException::new)
          .strip();
    } catch (IOException e) {
      throw settings.error("gateway", "the host name is not known, so it must be set");
    }
  }

  MqttTopics topics() {
    return new MqttTopics(gateway);
  }
}
