package space2time.daemon.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.image.BufferedImage;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** Headless Chromium, driven through the W3C WebDriver protocol. It resolves no host name. */
public final class Browser implements AutoCloseable {
  /** Text that changes the page's title if any of it is ever taken for markup. */
  public static final String HOSTILE =
      "</script><img src=x onerror=document.title=1><b>&amp;<!--below-->$1";

  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String base;

  /** Starts a browser, or skips the test where there is none. */
  public Browser() throws IOException {
    this(false);
  }

  /** The same, with WebGL in software or with none. */
  public Browser(boolean webGl) throws IOException {
    Optional<Path> program = onPath("chromedriver");
    Optional<Path> chromium = onPath("chromium", "chromium-browser", "google-chrome");
    assumeTrue(program.isPresent() && chromium.isPresent(), "needs chromium and chromedriver");
    driver =
        new ProcessBuilder(program.orElseThrow().toString(), "--port=0")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      base = "http://127.0.0.1:" + port(driver.inputReader(UTF_8)) + "/session";
      Map<String, Object> wanted =
          Map.of(
              "goog:chromeOptions",
              Map.of("binary", chromium.orElseThrow().toString(), "args", flags(webGl)),
              "goog:loggingPrefs",
              Map.of("browser", "SEVERE"));
      JsonNode session = post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)));
      base += "/" + session.get("sessionId").asText();
    } catch (IOException | RuntimeException e) {
      endDriver();
      throw e;
    }
  }

  /** Loads a page afresh, and forgets the errors of the last. */
  public void open(String url) {
    post("/url", Map.of("url", "about:blank"));
    errors();
    post("/url", Map.of("url", url));
  }

  /** Sets the size of the viewport, in CSS pixels. */
  public void resize(int width, int height) {
    Map<String, Object> metrics =
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false);
    post(
        "/goog/cdp/execute",
        Map.of("cmd", "Emulation.setDeviceMetricsOverride", "params", metrics));
  }

  /** The value of a JavaScript expression, in which {@code $} finds an element. */
  public JsonNode eval(String expression) {
    String script = "const $ = (s) => document.querySelector(s); return " + expression;
    return post("/execute/sync", Map.of("script", script, "args", List.of()));
  }

  /** The text that an element shows. */
  public String text(String selector) {
    return eval("$('" + selector + "').innerText").asText();
  }

  /** Whether an element is drawn at all. */
  public boolean shows(String selector) {
    return eval("$('" + selector + "').checkVisibility({visibilityProperty: true})").asBoolean();
  }

  /** Clicks the middle of an element with the mouse, unless something covers it. */
  public void click(String selector) {
    JsonNode found = post("/element", Map.of("using", "css selector", "value", selector));
    post("/element/" + found.elements().next().asText() + "/click", Map.of());
  }

  /** Clicks at a share of an element's width from its left, and of its height from its top. */
  public void clickAt(String selector, double across, double down) {
    JsonNode box = eval("$('" + selector + "').getBoundingClientRect().toJSON()");
    long x = Math.round(box.get("x").asDouble() + across * box.get("width").asDouble());
    long y = Math.round(box.get("y").asDouble() + down * box.get("height").asDouble());
    List<Object> steps =
        List.of(
            Map.of("type", "pointerMove", "x", x, "y", y),
            Map.of("type", "pointerDown", "button", 0),
            Map.of("type", "pointerUp", "button", 0));
    post(
        "/actions",
        Map.of("actions", List.of(Map.of("type", "pointer", "id", "mouse", "actions", steps))));
  }

  /**
   * How many pixels of an element differ clearly from grey toward green, as the screen shows it.
   */
  public long greenPixels(String selector) throws IOException {
    JsonNode found = post("/element", Map.of("using", "css selector", "value", selector));
    String png =
        send(HttpRequest.newBuilder(
                URI.create(base + "/element/" + found.elements().next().asText() + "/screenshot")))
            .asText();
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(png)));
    return Arrays.stream(
            image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
        .filter(rgb -> (rgb >> 8 & 255) > (rgb >> 16 & 255) + 15 && (rgb >> 8 & 255) > (rgb & 255))
        .count();
  }

  /** Waits until an expression is true. */
  public void await(String expression) {
    long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
    while (!eval("Boolean(" + expression + ")").asBoolean()) {
      if (System.nanoTime() - deadlineNs > 0) {
        throw new AssertionError("never " + expression + " in:\n" + text("body") + errors());
      }
      LockSupport.parkNanos(Duration.ofMillis(40).toNanos());
    }
  }

  /** Waits until an element's text holds some words. */
  public void awaitText(String selector, String words) {
    await("$('" + selector + "')?.textContent.includes(" + JSON.valueToTree(words) + ")");
  }

  /** The errors that the console has logged since the last call, refused requests among them. */
  public List<String> errors() {
    return post("/se/log", Map.of("type", "browser")).findValuesAsText("message");
  }

  @Override
  public void close() {
    try {
      send(HttpRequest.newBuilder(URI.create(base)).DELETE());
    } finally {
      endDriver();
    }
  }

  private void endDriver() {
    driver.descendants().forEach(ProcessHandle::destroy);
    driver.destroy();
  }

  private JsonNode post(String path, Map<String, Object> body) {
    return send(
        HttpRequest.newBuilder(URI.create(base + path))
            .POST(HttpRequest.BodyPublishers.ofString(JSON.valueToTree(body).toString())));
  }

  private JsonNode send(HttpRequest.Builder request) {
    HttpResponse<String> response =
        http.sendAsync(request.timeout(PATIENCE).build(), HttpResponse.BodyHandlers.ofString())
            .join();
    try {
      JsonNode value = JSON.readTree(response.body()).get("value");
      if (response.statusCode() != 200) {
        throw new IllegalStateException(value.path("message").asText());
      }
      return value;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> flags(boolean webGl) {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--window-size=1366,900",
                "--disable-dev-shm-usage",
                "--disable-quic",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-first-run",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
    flags.addAll(
        webGl
            ? List.of("--use-angle=swiftshader", "--enable-unsafe-swiftshader")
            : List.of("--disable-gpu", "--disable-3d-apis"));
    if (System.getProperty("user.name").equals("root")) {
      // Chromium does not start as root with its sandbox.
      flags.add("--no-sandbox");
    }
    return flags;
  }

  private static String port(BufferedReader output) throws IOException {
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      Matcher started = STARTED.matcher(line);
      if (started.find()) {
        return started.group(1);
      }
    }
    throw new IOException("chromedriver ended before it named its port");
  }

  private static Optional<Path> onPath(String... names) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv().getOrDefault("PATH", ""))
        .flatMap(directory -> Stream.of(names).map(name -> Path.of(directory, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
