package bms.logs;

import bms.api.BadInputException;
import bms.logs.file.FileErrors;
import bms.text.DecodedText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file of a dump or a capture, which is read and written whole. */
final class JsonFile {
  private static final int LARGEST_BYTES = 1 << 22;

  /** Its errors leave the file's name to the caller. */
  interface Parser<T> {
    T parse(String text) throws BadInputException;
  }

  private JsonFile() {}

  /** The text as far as the limit. */
  static String start(Path file) throws IOException {
    return DecodedText.of(bytes(file));
  }

  static <T> T read(Path file, String kind, Parser<T> parser) throws BadInputException {
    byte[] bytes;
    try {
      bytes = bytes(file);
    } catch (IOException e) {
      throw new BadInputException(FileErrors.about(file, "cannot read it", e), e);
    }
    if (bytes.length > LARGEST_BYTES) {
      throw new BadInputException(FileErrors.about(file, "at over 4 MiB it is no " + kind));
    }
    try {
      return parser.parse(DecodedText.of(bytes));
    } catch (BadInputException e) {
      throw new BadInputException(FileErrors.about(file, String.valueOf(e.getMessage())), e);
    }
  }

  private static byte[] bytes(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(LARGEST_BYTES + 1);
    }
  }
}
