package space2time.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.Reader;
import java.util.HashSet;
import java.util.Set;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.ValueFunction;
import space2time.filter.config.TextFiles;
import space2time.filter.room.RoomValues;
import space2time.filter.site.Config;

/**
 * The lines of {@code space2time filter}: one answer for each, whatever it holds. Of a bad line,
 * the usable parts still count; an unknown wind is the worst case, and an unknown command a hover.
 */
abstract class FilterProtocol {
  static final int MAX_LINE_CHARS = 1 << 16;

  /** Python writes NaN and Infinity; they spoil their own field and not the whole line. */
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private final Set<String> logged = new HashSet<>();
  private double lastTimeS = -Double.MAX_VALUE;

  /** The protocol of a site of either kind. */
  static FilterProtocol of(Config config, Method method, SafetyValues values) {
    return values instanceof RoomValues room
        ? new RoomProtocol(config.room(), method, room)
        : new PlanarProtocol(config.site(), method, (ValueFunction) values);
  }

  abstract void startFlight();

  abstract void forgetWind();

  /** Answers a request. If it is not {@code timed}, the time is that of the last one that was. */
  abstract ObjectNode answer(JsonNode request, double timeS, boolean timed, Remarks remarks);

  /** Answers until the input ends or nobody reads the output. */
  void serve(InputStream input, PrintStream out) throws IOException {
    Reader in = TextFiles.reader(input);
    StringBuilder line = new StringBuilder();
    int previous = 0;
    for (int c = in.read(); c >= 0 || !line.isEmpty(); previous = c, c = in.read()) {
      if (previous == '\r' && (c == '\n' || c == '\r')) {
        continue;
      }
      if (c < 0 || c == '\n' || c == '\r') {
        out.writeBytes((answer(line.toString()) + "\n").getBytes(UTF_8));
        if (out.checkError()) {
          return;
        }
        line.setLength(0);
      } else if (line.length() <= MAX_LINE_CHARS) {
        line.append((char) c);
      }
    }
  }

  /** The answer to one line. */
  JsonNode answer(String line) {
    Remarks remarks = new Remarks(logged);
    JsonNode request = parse(line);
    JsonNode time = request.path("t");
    boolean timed = time.isNumber() && Double.isFinite(time.doubleValue());
    if (timed) {
      if (time.doubleValue() <= lastTimeS) {
        startFlight();
      }
      lastTimeS = time.doubleValue();
    } else {
      remarks.fault("t must be a finite number of seconds");
      forgetWind();
    }
    ObjectNode reply = answer(request, lastTimeS, timed, remarks);
    if (!request.isObject()) {
      reply.put(
          "error",
          line.length() > MAX_LINE_CHARS
              ? "a line may have at most " + MAX_LINE_CHARS + " characters"
              : "each line must be one JSON object, with t, state and nominal");
    }
    return Output.withoutNan(reply);
  }

  private static JsonNode parse(String line) {
    try {
      return line.length() > MAX_LINE_CHARS ? MissingNode.getInstance() : JSON.readTree(line);
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }
}
