package bms.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.util.regex.Pattern;

/** For tests of a gateway that serves its page on a free port. */
public abstract class PageFixture extends GatewayFixture {
  public HttpClient client = HttpClient.newHttpClient();
  public TestSite.Running gateway;
  public URI page;

  public void servePage(String... keys) throws Exception {
    site.write("site/bms.web.cfg", "port = 0", String.join("\n", keys));
    gateway = site.serve("--config", "site", "--data", "data");
    TestSite.await(() -> Files.readString(gateway.err()), log -> log.contains("://"));
    findPage();
  }

  /** The port is a new one after each start of the bundle. */
  public void findPage() throws IOException {
    page = URI.create(lastLogged("(https?://\\S+)"));
  }

  public String lastLogged(String group) throws IOException {
    return Pattern.compile(group)
        .matcher(Files.readString(gateway.err()))
        .results()
        .reduce((earlier, later) -> later)
        .orElseThrow()
        .group(1);
  }

  public String token() throws IOException {
    return Files.readString(site.path("data/web-token")).strip();
  }

  public HttpResponse<String> send(String method, String path, String... headers) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(page.resolve(path))
            .version(HttpClient.Version.HTTP_1_1)
            .timeout(Duration.ofSeconds(60))
            .method(method, HttpRequest.BodyPublishers.noBody());
    return client.send(
        (headers.length == 0 ? request : request.headers(headers)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  public JsonElement get(String path) throws Exception {
    HttpResponse<String> reply = send("GET", path);
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    return JsonParser.parseString(reply.body());
  }
}
