package bms.logs;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.log.LogOptions;
import bms.api.log.LogReader;
import bms.api.log.LogWriter;
import bms.api.log.Logs;
import bms.api.log.Tables;
import bms.logs.file.AtomicOutputFile;
import bms.logs.rows.CsvLogReader;
import java.nio.file.Path;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** The {@link Logs} and {@link Tables} services. */
@Component
public final class CsvLogs implements Logs, Tables {
  @Override
  public LogReader read(Path file) throws BadInputException {
    return read(file, LogOptions.NONE);
  }

  @Override
  public LogReader read(Path file, LogOptions options) throws BadInputException {
    return CsvLogReader.open(file, options);
  }

  @Override
  public LogWriter write(Path file, int cells) throws BadInputException {
    return CsvLogWriter.open(file, cells, this);
  }

  @Override
  public Tables.Writer write(Path file, List<String> columns) throws BadInputException {
    return new CsvTableWriter(file, AtomicOutputFile.forUser(file), columns);
  }

  @Override
  public void writeText(Path file, String text) throws BadInputException, FailureException {
    AtomicOutputFile.writeText(file, text);
  }
}
