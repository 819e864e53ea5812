package bms.mqtt;

import bms.api.BadInputException;
import bms.api.config.CfgText;
import bms.api.config.Settings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** The client's credentials and trusted certificates. An empty text or list means none. */
record BrokerCredentials(
    String user,
    String password,
    List<Certificate> trusted,
    List<Certificate> chain,
    Optional<PrivateKey> key) {
  private static final Pattern PKCS8 =
      Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]*)-----END");

  static BrokerCredentials of(Settings settings, MqttKeys keys, boolean tls)
      throws BadInputException {
    for (String key : List.of("caFile", "certFile", "keyFile")) {
      if (settings.has(key) && !tls) {
        throw settings.error(key, "it is for TLS, so the url must start with ssl://");
      }
    }
    if (keys.certFile().isEmpty() != keys.keyFile().isEmpty()) {
      throw settings.error(
          keys.certFile().isEmpty() ? "certFile" : "keyFile",
          "a client certificate needs both certFile and keyFile");
    } else if (!keys.password().isEmpty() && !keys.passwordFile().isEmpty()) {
      throw settings.error("passwordFile", "set it or password, not both");
    }
    String password =
        keys.passwordFile().isEmpty()
            ? keys.password()
            : text(settings, "passwordFile", keys.passwordFile()).lines().findFirst().orElse("");
    if (!password.isEmpty() && keys.user().isEmpty()) {
      throw settings.error("user", "a password needs it");
    }
    return new BrokerCredentials(
        keys.user(),
        password,
        certificates(settings, "caFile", keys.caFile()),
        certificates(settings, "certFile", keys.certFile()),
        keys.keyFile().isEmpty() ? Optional.empty() : Optional.of(key(settings, keys.keyFile())));
  }

  private static String text(Settings settings, String key, String file) throws BadInputException {
    Path path = settings.path(key, file);
    try {
      return CfgText.text(path, file);
    } catch (BadInputException e) {
      throw settings.error(key, String.valueOf(e.getMessage()));
    }
  }

  private static List<Certificate> certificates(Settings settings, String key, String file)
      throws BadInputException {
    if (file.isEmpty()) {
      return List.of();
    }
    String pem =
        Pattern.compile("-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----")
            .matcher(text(settings, key, file))
            .results()
            .map(block -> block.group() + "\n")
            .collect(Collectors.joining());
    if (pem.isEmpty()) {
      throw settings.error(
          key, "it holds no certificate in PEM, which starts with BEGIN CERTIFICATE");
    }
    try {
      return List.copyOf(
          CertificateFactory.getInstance("X.509")
              .generateCertificates(
                  new ByteArrayInputStream(pem.getBytes(StandardCharsets.UTF_8))));
    } catch (CertificateException e) {
      throw settings.error(key, "a certificate in it is damaged");
    }
  }

  private static PrivateKey key(Settings settings, String file) throws BadInputException {
    Matcher block = PKCS8.matcher(text(settings, "keyFile", file));
    if (!block.find()) {
      throw settings.error(
          "keyFile",
          "it holds no key that starts with BEGIN PRIVATE KEY; 'openssl pkey -in OLD -out NEW'"
              + " converts one");
    }
    return Stream.of("RSA", "EC", "EdDSA")
        .flatMap(algorithm -> decode(block.group(1), algorithm).stream())
        .findFirst()
        .orElseThrow(
            () -> settings.error("keyFile", "its key is damaged, or neither RSA, EC nor EdDSA"));
  }

  private static Optional<PrivateKey> decode(String base64, String algorithm) {
    try {
      return Optional.of(
          KeyFactory.getInstance(algorithm)
              .generatePrivate(new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(base64))));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  SSLSocketFactory sockets() throws GeneralSecurityException, IOException {
    KeyStore authorities = emptyStore();
    for (int i = 0; i < trusted.size(); i++) {
      authorities.setCertificateEntry("ca" + i, trusted.get(i));
    }
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(trusted.isEmpty() ? null : authorities);
    KeyStore own = emptyStore();
    if (key.isPresent()) {
      own.setKeyEntry("client", key.get(), new char[0], chain.toArray(Certificate[]::new));
    }
    KeyManagerFactory identity =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    identity.init(own, new char[0]);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(identity.getKeyManagers(), trust.getTrustManagers(), null);
    return context.getSocketFactory();
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }

  @Override
  public String toString() {
    return "the credentials of " + user;
  }
}
