package space2time.daemon.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One HTML document that holds its styles, scripts and data. Its policy lets it run those scripts
 * and no others, and load nothing.
 */
public record Page(String html) {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

  /** The shared modules, each after those that it imports. */
  private static final List<String> MODULES =
      List.of(
          "dom", "ticks", "title", "contour", "arena", "plan", "models", "orbit", "room", "plots",
          "panels", "view");

  private static final Pattern IMPORT = Pattern.compile("^import [^;]*;$", Pattern.MULTILINE);
  private static final Pattern SLOT = Pattern.compile("<!--(\\w+)-->");

  /** The live page, which fetches its ticks from the server that sent it. */
  public static Page live(JsonNode scene) {
    return assemble("live", "'self'", scene);
  }

  /** The report, whose scene holds the whole flight. */
  public static Page report(JsonNode scene) {
    return assemble("report", "'none'", scene);
  }

  /** The preview of a site, which has no ticks. */
  public static Page preview(JsonNode scene) {
    return assemble("preview", "'none'", scene);
  }

  private static Page assemble(String name, String connectTo, JsonNode scene) {
    boolean room = scene.has("room");
    String library = (room ? ThreeJs.script() : "") + resource(UPLOT + "dist/uPlot.iife.min.js");
    String module =
        Stream.concat(MODULES.stream(), Stream.of(name))
            .map(file -> IMPORT.matcher(resource(file + ".js")).replaceAll(""))
            .collect(Collectors.joining());
    String policy =
        "default-src 'none'; base-uri 'none'; style-src 'unsafe-inline'; img-src data:; connect-src"
            + " "
            + (connectTo + "; script-src " + hash(library) + " " + hash(module));
    String styles = resource(UPLOT + "dist/uPlot.min.css") + resource("view.css");
    // A page's own file fills three slots of the shared one, and marks them in the same way.
    List<String> own = List.of(SLOT.split(resource(name + ".html"), -1));
    Map<String, String> slots =
        Map.of(
            "head",
            ("<meta http-equiv=\"Content-Security-Policy\" content=\"" + policy + "\">")
                + ("<style>" + styles + "</style>"),
            "controls",
            own.get(1),
            "above",
            own.get(2),
            "below",
            own.get(3),
            "site",
            resource(room ? "room.html" : "arena.html"),
            "instruments",
            scene.has("preview") ? "" : resource("instruments.html"),
            "scripts",
            ("<script id=\"scene\" type=\"application/json\">" + inert(scene) + "</script>")
                + ("<!-- uPlot: " + resource(UPLOT + "LICENSE") + " -->")
                + ("<script>" + library + "</script>")
                + ("<script type=\"module\">" + module + "</script>"));
    return new Page(
        SLOT.matcher(resource("view.html"))
            .replaceAll(slot -> Matcher.quoteReplacement(slots.get(slot.group(1)))));
  }

  /** JSON in which no user's text can close the script element. */
  private static String inert(JsonNode json) {
    return json.toString().replace("<", "\\u003c");
  }

  private static String hash(String script) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  /** A browser hashes a script with its lines ending in line feeds, however it was checked out. */
  static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
