package bms.smbus.battery.avr453;

import bms.api.FailureException;
import bms.api.Words;
import bms.api.config.DataFolder;
import bms.api.time.Clock;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps a battery's current calibrations 256 s apart. One leaves a counter of seconds at 255 in
 * Atmel's firmware. The next waits that out with interrupts off, and so without SMBus or software
 * protection.
 *
 * <p>The start is saved under the serial number, for the next driver. It is in monotonic time,
 * which Linux counts from the boot for all processes, since the date can jump.
 */
final class CalibrationInterval {
  private static final long INTERVAL_NANOS = Clock.toNanos(256);
  private static final String HEADING = "# bms current calibration, version 1\n";
  private static final Pattern CONTENT = Pattern.compile(Pattern.quote(HEADING) + "(\\d{1,18})\n");

  private final Clock clock;
  private final Optional<DataFolder> data;
  private long endNanos;

  /** Without a data folder, as in a replay, only this instance's starts are known. */
  CalibrationInterval(Clock clock, Optional<DataFolder> data) {
    this.clock = clock;
    this.data = data;
    endNanos = clock.nanos();
  }

  void requireOver(int serial) throws FailureException {
    long left = endNanos - clock.nanos();
    if (data.isPresent()) {
      left = Math.max(left, savedNanosLeft(file(data.get(), serial)));
    }
    if (left > 0) {
      throw new FailureException(
          "the current may have been calibrated less than 256 s ago, and another start would stall"
              + " the battery and its protection; try again in "
              + (long) Math.ceil(Clock.toSeconds(left))
              + " s");
    }
  }

  void start(int serial) throws FailureException {
    if (data.isPresent()) {
      saveNow(file(data.get(), serial));
    }
    endNanos = clock.nanos() + INTERVAL_NANOS;
  }

  private long savedNanosLeft(Path file) throws FailureException {
    Matcher content;
    try {
      content = CONTENT.matcher(Files.readString(file, StandardCharsets.ISO_8859_1));
    } catch (NoSuchFileException e) {
      return 0;
    } catch (IOException e) {
      throw failure(file, e);
    }
    if (!content.matches()) {
      saveNow(file);
      return INTERVAL_NANOS;
    }
    long saved = Long.parseLong(content.group(1));
    long now = clock.nanos();
    // A saved time in the future is from before this boot. It counts as the moment of the boot.
    return INTERVAL_NANOS - (saved > now ? now : now - saved);
  }

  private void saveNow(Path file) throws FailureException {
    try {
      DataFolder.replace(file, HEADING + clock.nanos() + "\n");
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  private static Path file(DataFolder data, int serial) {
    return data.path().resolve("calibrations").resolve(Integer.toString(serial));
  }

  private static FailureException failure(Path file, IOException cause) {
    return new FailureException(
        Words.printable(
            "nothing was started, since %s cannot be used to keep calibrations 256 s apart (%s); check the data folder's space and permissions"
                .formatted(file, cause)),
        cause);
  }
}
