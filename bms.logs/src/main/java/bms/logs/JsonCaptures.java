package bms.logs;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.log.SerialCapture;
import bms.api.log.SerialCaptures;
import bms.logs.file.AtomicOutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.osgi.service.component.annotations.Component;

/** The {@link SerialCaptures} service. */
@Component
public final class JsonCaptures implements SerialCaptures {
  /** A pipe can be read only once, so it is never looked into. */
  @Override
  public boolean recognises(Path file) {
    try {
      return Files.isRegularFile(file) && CaptureJson.isMeant(JsonFile.start(file));
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public SerialCapture read(Path file) throws BadInputException {
    return JsonFile.read(file, "capture", CaptureJson::parse);
  }

  @Override
  public void write(SerialCapture capture, Path file) throws BadInputException, FailureException {
    AtomicOutputFile.writeText(file, CaptureJson.of(capture));
  }
}
