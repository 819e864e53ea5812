package bms.mqtt;

import bms.api.Words;
import java.io.EOFException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.eclipse.paho.client.mqttv3.MqttException;

/** Why a connection failed, in words that stay the same for as long as the cause does. */
final class ConnectionFailures {
  private ConnectionFailures() {}

  static String of(Exception failure, MqttSettings settings, boolean wasConnected) {
    return Words.printable(
        "MQTT broker "
            + settings.url()
            + ": "
            + (wasConnected
                ? "the connection was lost. If that recurs, see whether another gateway has the"
                    + " name "
                    + settings.gateway()
                    + ", or the broker limits the size or the topics of messages"
                : cause(failure, settings.url().startsWith("ssl"))));
  }

  private static String cause(Exception failure, boolean tls) {
    int code = failure instanceof MqttException mqtt ? mqtt.getReasonCode() : -1;
    List<Throwable> causes =
        Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(10)
            .toList();
    Predicate<Class<?>> has = type -> causes.stream().anyMatch(type::isInstance);
    Throwable root = causes.get(causes.size() - 1);
    if (code == MqttException.REASON_CODE_FAILED_AUTHENTICATION
        || code == MqttException.REASON_CODE_NOT_AUTHORIZED) {
      return "it refuses the login; check user and password";
    } else if (has.test(CertificateException.class) || has.test(CertPathBuilderException.class)) {
      return "its certificate is not accepted ("
          + root.getMessage()
          + "); check caFile, the host in url, and the date";
    } else if (has.test(UnknownHostException.class)) {
      return "the name is not known; check url";
    } else if (has.test(ConnectException.class) || has.test(NoRouteToHostException.class)) {
      return "it cannot be reached; check url";
    } else if (code == MqttException.REASON_CODE_CLIENT_TIMEOUT
        || has.test(SocketTimeoutException.class)) {
      return "it does not answer in time; check url, and any firewall on the way";
    } else if (has.test(SSLException.class)
        || has.test(EOFException.class)
        || has.test(SocketException.class)) {
      // Which of these exceptions a refusal causes depends on timing, so they share one message.
      return tls
          ? "it ends the connection; check that the port speaks TLS, and certFile and keyFile"
          : "it ends the connection; does the port need ssl://?";
    }
    return Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
  }
}
