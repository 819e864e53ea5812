package bms.launcher.process;

import bms.launcher.protocol.HostContract;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Ends the program with one line and an exit code. */
public final class ExitException extends Exception {
  private static final long serialVersionUID = 1;

  private final int code;

  private ExitException(int code, String message) {
    super(message.replaceAll("\\p{Cc}", "?"));
    this.code = code;
  }

  public static ExitException of(int code, String message) {
    return new ExitException(code, message);
  }

  public static ExitException badInput(String message) {
    return new ExitException(HostContract.BAD_INPUT, message);
  }

  public static ExitException failure(String message) {
    return new ExitException(HostContract.FAILURE, message);
  }

  /** Ends without a message, with the status of a program that SIGPIPE ended. */
  public static ExitException silent() {
    return new ExitException(141, "");
  }

  /** The JDK gives these exceptions no message but the path. */
  public static String cause(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof NoSuchFileException) {
      return "no such folder";
    } else if (e instanceof FileAlreadyExistsException) {
      return "not a folder";
    }
    return e instanceof FileSystemException failure && failure.getReason() != null
        ? failure.getReason()
        : String.valueOf(e.getMessage());
  }

  public int code() {
    return code;
  }
}
