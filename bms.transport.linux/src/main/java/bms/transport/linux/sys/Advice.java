package bms.transport.linux.sys;

import bms.api.Words;
import bms.api.transport.TransportException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;

/** Words for a device that cannot be opened, with what to do about it. */
public final class Advice {
  private Advice() {}

  /** The error for a file that cannot be opened. The remedy says how to enable such a device. */
  public static TransportException notOpened(Path file, SystemException cause, String remedy) {
    String why =
        switch (cause.errno()) {
          case ENOENT, ENODEV, ENXIO -> " does not exist; " + remedy;
          case EACCES, EPERM -> ": " + permission(file);
          case EAGAIN, EBUSY ->
              " is locked by another process or configuration; 'fuser -v " + file + "' names it";
          default -> ": " + cause.getMessage();
        };
    return new TransportException(Words.printable(file + why), cause);
  }

  public static String permission(Path file) {
    try {
      PosixFileAttributes owners = Files.readAttributes(file, PosixFileAttributes.class);
      String group = owners.group().getName();
      if (!group.equals("root") && owners.permissions().contains(PosixFilePermission.GROUP_WRITE)) {
        return "no permission; run 'sudo usermod -aG %s %s', and then log in again or restart the service"
            .formatted(group, System.getProperty("user.name"));
      }
      return "no permission; give it to one of this user's groups with a udev rule, such as"
          + " GROUP=\"dialout\", MODE=\"0660\"";
    } catch (IOException e) {
      return "no permission to reach it";
    }
  }
}
