package bms.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Chromium, driven through the WebDriver protocol. Both programs are found on the PATH. */
public final class Browser implements AutoCloseable {
  public static final String TAB = "\uE004";
  public static final String ENTER = "\uE007";

  private static final String ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private String base;

  public Browser(TestSite site) throws Exception {
    TestSite.Running driver = site.launch(List.of("chromedriver", "--port=0"));
    String started =
        TestSite.await(driver::shown, text -> text.matches("(?s).*successfully on port \\d+\\..*"));
    base =
        "http://127.0.0.1:"
            + started.replaceFirst("(?s).*successfully on port (\\d+).*", "$1")
            + "/session";
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-sync",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-dev-shm-usage",
                "--window-size=1280,900"));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox");
    }
    Map<String, Object> wanted =
        Map.of(
            "goog:chromeOptions",
            Map.of("args", flags),
            "goog:loggingPrefs",
            Map.of("browser", "WARNING"),
            "timeouts",
            Map.of("implicit", 60_000));
    base +=
        "/"
            + post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                .getAsJsonObject()
                .get("sessionId")
                .getAsString();
  }

  private JsonElement post(String path, Map<String, ?> body) throws Exception {
    HttpResponse<String> reply =
        client.send(
            HttpRequest.newBuilder(URI.create(base + path))
                .POST(HttpRequest.BodyPublishers.ofString(new Gson().toJson(body)))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    return JsonParser.parseString(reply.body()).getAsJsonObject().get("value");
  }

  public void open(URI address) throws Exception {
    post("/url", Map.of("url", address.toString()));
  }

  /** Sends a command of the DevTools protocol. */
  public JsonElement devTools(String command, Map<String, ?> parameters) throws Exception {
    return post("/goog/cdp/execute", Map.of("cmd", command, "params", parameters));
  }

  public void resize(int width) throws Exception {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
  }

  /** From now on, each request looks as if it had come through a reverse proxy. */
  public void poseAsProxied() throws Exception {
    devTools("Network.enable", Map.of());
    devTools("Network.setExtraHTTPHeaders", Map.of("headers", Map.of("Via", "1.1 proxy")));
  }

  /** Requests that match one of these patterns fail from now on, and no others. */
  public void block(String... patterns) throws Exception {
    devTools("Network.enable", Map.of());
    devTools("Network.setBlockedURLs", Map.of("urls", List.of(patterns)));
  }

  /** Gives the element the focus, types, and presses Enter, so the test needs no mouse. */
  public void press(String selector, String keys) throws Exception {
    post("/element/" + find(selector) + "/value", Map.of("text", keys + ENTER));
  }

  /** Presses a key wherever the focus is. */
  public void key(String key) throws Exception {
    List<Object> stroke =
        List.of(Map.of("type", "keyDown", "value", key), Map.of("type", "keyUp", "value", key));
    act(Map.of("type", "key", "id", "keyboard", "actions", stroke));
  }

  public void click(String selector, int times) throws Exception {
    point("mouse", selector, times);
  }

  /** Touches the middle of the element, and so whatever lies on top there. */
  public void tap(String selector) throws Exception {
    point("touch", selector, 1);
  }

  private void point(String kind, String selector, int presses) throws Exception {
    Map<String, String> target = Map.of(ELEMENT, find(selector));
    post(
        "/execute/sync",
        Map.of(
            "script", "arguments[0].scrollIntoView({block: 'center'})", "args", List.of(target)));
    List<Object> steps = new ArrayList<>();
    steps.add(Map.of("type", "pointerMove", "origin", target, "x", 0, "y", 0));
    for (int i = 0; i < presses; i++) {
      steps.add(Map.of("type", "pointerDown", "button", 0));
      steps.add(Map.of("type", "pointerUp", "button", 0));
    }
    Map<String, String> pointer = Map.of("pointerType", kind);
    act(Map.of("type", "pointer", "id", kind, "parameters", pointer, "actions", steps));
  }

  private void act(Map<String, ?> source) throws Exception {
    post("/actions", Map.of("actions", List.of(source)));
  }

  private String find(String selector) throws Exception {
    return post("/element", Map.of("using", "css selector", "value", selector))
        .getAsJsonObject()
        .get(ELEMENT)
        .getAsString();
  }

  /** Narrows the window to the smallest phone, on which nothing may scroll sideways. */
  public void assertFitsAPhone() throws Exception {
    resize(320);
    TestSite.await(
        () ->
            evaluate(
                    """
                    [...document.querySelectorAll("html, body *")]
                      .filter(e => e.scrollWidth > e.clientWidth + 1)
                      .filter(e => e.matches("html") || /auto|scroll/.test(getComputedStyle(e).overflowX))
                      .map(e => e.tagName + "." + e.className).join()
                    """)
                .getAsString(),
        String::isEmpty);
    resize(1280);
  }

  public JsonElement evaluate(String expression) throws Exception {
    return post("/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
  }

  /** The visible text of each element. */
  public List<String> texts(String selector) throws Exception {
    return evaluate(
            "[...document.querySelectorAll(`"
                + selector
                + "`)].filter(e => e.checkVisibility()).map(e => e.innerText)")
        .getAsJsonArray()
        .asList()
        .stream()
        .map(JsonElement::getAsString)
        .toList();
  }

  public void await(String selector, String fragment) throws Exception {
    TestSite.await(
        () -> texts(selector), texts -> texts.stream().anyMatch(text -> text.contains(fragment)));
  }

  public JsonArray complaints() throws Exception {
    return post("/se/log", Map.of("type", "browser")).getAsJsonArray();
  }

  @Override
  public void close() throws Exception {
    client.send(
        HttpRequest.newBuilder(URI.create(base)).DELETE().build(),
        HttpResponse.BodyHandlers.discarding());
  }
}
