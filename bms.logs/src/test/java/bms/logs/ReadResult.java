package bms.logs;

import bms.api.BadInputException;
import bms.api.Value;
import bms.api.log.LogLayout;
import bms.api.log.LogOptions;
import bms.api.log.LogReader;
import bms.api.log.LogRow;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;

/** Everything that a {@link LogReader} returns for one file. */
record ReadResult(
    List<LogRow> rows,
    LogLayout layout,
    List<String> warnings,
    List<Optional<Set<Integer>>> balancing) {
  static ReadResult of(Path file) throws BadInputException {
    return of(file, LogOptions.NONE);
  }

  static ReadResult of(Path file, LogOptions options) throws BadInputException {
    List<LogRow> rows = new ArrayList<>();
    List<Optional<Set<Integer>>> balancing = new ArrayList<>();
    try (LogReader reader = new CsvLogs().read(file, options)) {
      for (Optional<LogRow> row = reader.next(); row.isPresent(); row = reader.next()) {
        rows.add(row.get());
        balancing.add(reader.balancing());
      }
      return new ReadResult(rows, reader.layout().orElseThrow(), reader.warnings(), balancing);
    }
  }

  /** Writes the lines to a file in the folder, and reads it. A tilde ends a line. */
  static ReadResult ofLines(Path folder, String lines) throws IOException, BadInputException {
    return of(Files.writeString(folder.resolve("log"), lines.replace('~', '\n')));
  }

  static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }

  double[] times() {
    return rows.stream().mapToDouble(LogRow::timeSeconds).toArray();
  }

  double[] all(Function<LogRow, Value> quantity) {
    return rows.stream().map(quantity).mapToDouble(Value::get).toArray();
  }

  double uncountedSeconds() {
    double sum = 0;
    for (int i = 1; i < rows.size(); i++) {
      if (!rows.get(i).amperes().isValid()) {
        sum += rows.get(i).timeSeconds() - rows.get(i - 1).timeSeconds();
      }
    }
    return sum;
  }

  double ampereHours() {
    double sum = 0;
    for (int i = 1; i < rows.size(); i++) {
      sum +=
          rows.get(i).amperes().get() * (rows.get(i).timeSeconds() - rows.get(i - 1).timeSeconds());
    }
    return sum / 3600;
  }
}
