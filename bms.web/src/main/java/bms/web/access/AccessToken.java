package bms.web.access;

import bms.api.FailureException;
import bms.api.Words;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Set;

/** The secret that admits a client, in a file that only the gateway's user can read. */
public final class AccessToken {
  private static final int BYTES = 32;
  private static final Set<PosixFilePermission> PRIVATE =
      PosixFilePermissions.fromString("rw-------");

  private final Path file;

  public AccessToken(Path file) {
    this.file = file;
  }

  /**
   * Reads it anew for each use, so that deleting the file locks everybody out at once. One that is
   * missing, short, or open to other users is replaced.
   */
  public synchronized String secret() throws FailureException {
    try {
      if (Files.isRegularFile(file)
          && PRIVATE.containsAll(Files.getPosixFilePermissions(file))
          && Files.size(file) < 1024) {
        String secret = new String(Files.readAllBytes(file), StandardCharsets.UTF_8).strip();
        if (secret.matches("[!-~]{20,}")) {
          return secret;
        }
      }
      return generate();
    } catch (IOException | UnsupportedOperationException e) {
      throw new FailureException(
          Words.printable("there is no token, since " + file + " cannot be kept: " + e), e);
    }
  }

  private String generate() throws IOException {
    String secret = random();
    Path folder = Files.createDirectories(Objects.requireNonNull(file.getParent()));
    Path draft =
        Files.createTempFile(
            folder, "token", ".new", PosixFilePermissions.asFileAttribute(PRIVATE));
    try {
      Files.move(Files.writeString(draft, secret + "\n"), file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
    return secret;
  }

  static String random() {
    byte[] random = new byte[BYTES];
    new SecureRandom().nextBytes(random);
    return HexFormat.of().formatHex(random);
  }

  /** Compares in constant time, so that timing does not reveal the token. */
  static boolean same(String given, String expected) {
    return MessageDigest.isEqual(
        given.getBytes(StandardCharsets.UTF_8), expected.getBytes(StandardCharsets.UTF_8));
  }
}
