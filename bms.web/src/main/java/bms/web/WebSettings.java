package bms.web;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Settings;
import bms.web.access.AccessGuard;
import bms.web.access.Sessions;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * The checked settings.
 *
 * @param hostNames in lower case
 */
record WebSettings(
    InetAddress address,
    int port,
    Set<String> hostNames,
    Optional<Tls> tls,
    boolean allowPlainHttp,
    boolean commands) {
  static final String TYPE = "bms.web";

  /** The file's time tells a renewed certificate from the old one. */
  record Tls(Path file, String password, long modified) {
    @Override
    public String toString() {
      return file.toString();
    }
  }

  static WebSettings of(Settings settings) throws BadInputException {
    WebKeys keys = settings.only().as(WebKeys.class);
    InetAddress address = settings.address("host", keys.host());
    Set<String> names = new HashSet<>(List.of("localhost", keys.host().toLowerCase(Locale.ROOT)));
    for (String name : keys.hostNames()) {
      if (!name.matches("[A-Za-z0-9._-]+")) {
        throw settings.error(
            "hostNames",
            Words.quote(name)
                + " is no name such as gateway.local; leave out http:// and the port");
      }
      names.add(name.toLowerCase(Locale.ROOT));
    }
    Optional<Tls> tls =
        keys.keyStore().isEmpty() ? Optional.empty() : Optional.of(tls(settings, keys));
    if (!address.isLoopbackAddress() && tls.isEmpty() && !keys.allowPlainHttp()) {
      throw settings.error(
          "host",
          "off loopback the token would cross the network in the clear; set keyStore, or"
              + " allowPlainHttp = true");
    }
    return new WebSettings(
        address,
        settings.within("port", keys.port(), 0, 65_535),
        names,
        tls,
        keys.allowPlainHttp(),
        keys.commands());
  }

  private static Tls tls(Settings settings, WebKeys keys) throws BadInputException {
    Path file = settings.path("keyStore", keys.keyStore());
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw settings.error("keyStore", Words.printable(file + " is no file that can be read"));
    }
    try {
      KeyStore store = KeyStore.getInstance(file.toFile(), keys.keyStorePassword().toCharArray());
      for (String alias : Collections.list(store.aliases())) {
        if (store.isKeyEntry(alias)) {
          return new Tls(file, keys.keyStorePassword(), file.toFile().lastModified());
        }
      }
      throw settings.error("keyStore", "it holds no private key");
    } catch (IOException e) {
      throw settings.error("keyStorePassword", "it does not open the keyStore");
    } catch (GeneralSecurityException e) {
      throw settings.error(
          "keyStore", "it is no PKCS #12 file; 'openssl pkcs12 -export' makes one");
    }
  }

  AccessGuard guard(Sessions sessions) {
    return new AccessGuard(hostNames, allowPlainHttp, commands, sessions);
  }
}
