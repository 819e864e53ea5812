package bms.web.routes;

import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** The files of the page, all from this bundle. */
final class StaticFiles {
  /** No such path can lead out of the page's folder. */
  private static final Pattern PAGE_FILE =
      Pattern.compile("(/[a-z]+)?/[a-zA-Z-]+(\\.[a-z]+){0,2}\\.(js|css|svg)");

  private static final String FOLDER = "/bms/web/";
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html",
          "css",
          "text/css",
          "js",
          "text/javascript",
          "svg",
          "image/svg+xml",
          "json",
          HttpExchange.JSON);

  private StaticFiles() {}

  /** The script, style sheet or picture at this address. */
  static Optional<RouteTable.Handler> at(String path) {
    return PAGE_FILE.matcher(path).matches()
            && StaticFiles.class.getResource(FOLDER + "page" + path) != null
        ? Optional.of(file("page" + path))
        : Optional.empty();
  }

  static RouteTable.Handler file(String name) {
    String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8";
    return exchange -> {
      try (InputStream in = StaticFiles.class.getResourceAsStream(FOLDER + name)) {
        exchange.bytes(type, Objects.requireNonNull(in, name).readAllBytes());
      }
    };
  }
}
