package bms.logs;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.log.Dump;
import bms.api.log.Dumps;
import bms.logs.file.AtomicOutputFile;
import java.nio.file.Path;
import org.osgi.service.component.annotations.Component;

/** The {@link Dumps} service. */
@Component
public final class JsonDumps implements Dumps {
  @Override
  public Dump read(Path file) throws BadInputException {
    return JsonFile.read(file, "dump", DumpJson::parse);
  }

  @Override
  public void write(Dump dump, Path file) throws BadInputException, FailureException {
    AtomicOutputFile.writeText(file, DumpJson.of(dump));
  }
}
