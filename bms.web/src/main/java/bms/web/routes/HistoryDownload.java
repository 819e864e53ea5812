package bms.web.routes;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Value;
import bms.api.history.History;
import bms.api.log.LogRow;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Streams a range as the CSV of {@code export}. It holds only numbers, so nothing is quoted. */
final class HistoryDownload {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final HttpExchange exchange;
  private final String pack;
  private final PastQuery.TimeRange range;
  private boolean begun;

  HistoryDownload(HttpExchange exchange, String pack, PastQuery.TimeRange range) {
    this.exchange = exchange;
    this.pack = pack;
    this.range = range;
  }

  void send(History history) throws FailureException, IOException {
    try {
      history.export(pack, range.from(), range.to(), (row, simulated) -> write(row));
      begin(0);
    } catch (UncheckedIOException e) {
      throw new IOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      fail(new FailureException("the gateway is stopping", e));
    } catch (BadInputException | FailureException e) {
      fail(new FailureException(String.valueOf(e.getMessage()), e));
    }
  }

  /** Once rows have gone out it is too late for a status, and a cut file must not look whole. */
  private void fail(FailureException cause) throws FailureException, IOException {
    if (!begun) {
      throw cause;
    }
    exchange.response().getOutputStream().write(line("incomplete: " + cause.getMessage()));
  }

  private void write(LogRow row) {
    begin(row.cellVolts().size());
    Stream<Value> totals =
        Stream.of(Value.of(row.timeSeconds()), row.volts(), row.amperes(), row.celsius());
    print(
        Stream.concat(totals, row.cellVolts().stream())
            .map(HistoryDownload::field)
            .collect(Collectors.joining(",")));
  }

  /** Only the first row tells how many cells there are. */
  private void begin(int cells) {
    if (!begun) {
      begun = true;
      String file = pack.replaceAll("[^\\w.-]", "_") + "-" + STAMP.format(range.from()) + ".csv";
      exchange.response().setContentType("text/csv; charset=utf-8");
      exchange.response().setHeader("Content-Disposition", "attachment; filename=\"" + file + "\"");
      print(
          IntStream.rangeClosed(1, cells)
              .mapToObj(cell -> ",cell" + cell + "_V")
              .collect(Collectors.joining("", "time_s,voltage_V,current_A,temperature_C", "")));
    }
  }

  private void print(String text) {
    try {
      exchange.response().getOutputStream().write(line(text));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] line(String text) {
    return (text + "\n").getBytes(StandardCharsets.UTF_8);
  }

  private static String field(Value value) {
    return value.isValid()
        ? BigDecimal.valueOf(value.get()).stripTrailingZeros().toPlainString()
        : "";
  }
}
