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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import space2time.filter.Dynamics;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.SafetyFilter;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.config.Key;
import space2time.filter.config.TextFiles;
import space2time.synthesis.BufferedFilter;

/**
 * The lines of {@code space2time filter}: one answer for each, whatever it holds. Of a bad line,
 * the usable parts still count; an unknown wind is the worst case, and an unknown command a hover.
 */
final class FilterProtocol {
  static final int MAX_LINE_CHARS = 1 << 16;

  /** Python writes NaN and Infinity; they spoil their own field and not the whole line. */
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private final Dynamics model;
  private final BufferedFilter loop;
  private final List<String> faults = new ArrayList<>();
  private double lastTimeS = -Double.MAX_VALUE;

  FilterProtocol(Site site, Method method, ValueFunction values) {
    model = site.problem().dynamics();
    loop = new BufferedFilter(site, method, values);
  }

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
    faults.clear();
    JsonNode request = parse(line);
    SafetyFilter filter = loop.filter();
    JsonNode time = request.path("t");
    if (!time.isNumber() || !Double.isFinite(time.doubleValue())) {
      faults.add("t must be a finite number of seconds");
      filter.reset();
    } else {
      if (time.doubleValue() <= lastTimeS) {
        loop.reset();
      }
      lastTimeS = time.doubleValue();
      if (request.hasNonNull("disturbance")) {
        loop.sampleWind(lastTimeS, wind(request));
      }
    }
    FilterStatus status =
        filter.apply(
            lastTimeS, numbers(request, "state", model.size()), numbers(request, "nominal", 2));
    ObjectNode reply = Output.object();
    reply.putArray("control").add(filter.pitch()).add(filter.thrust());
    reply.put("value", filter.value());
    reply.put("time_to_return", filter.timeToReturnS());
    reply.put("status", Key.label(faults.isEmpty() ? status : FilterStatus.INVALID));
    if (!faults.isEmpty()) {
      reply.put("error", request.isObject() ? String.join("; ", faults) : faults.get(0));
    }
    return Output.withoutNan(reply);
  }

  private JsonNode parse(String line) {
    if (line.length() > MAX_LINE_CHARS) {
      faults.add("a line may have at most " + MAX_LINE_CHARS + " characters");
      return MissingNode.getInstance();
    }
    JsonNode request;
    try {
      request = JSON.readTree(line);
    } catch (IOException e) {
      request = MissingNode.getInstance();
    }
    if (!request.isObject()) {
      faults.add("each line must be one JSON object, with t, state and nominal");
    }
    return request;
  }

  /** A sample has an entry for each disturbed state, or for each state. */
  private double[] wind(JsonNode request) {
    if (request.path("disturbance").size() != model.size()) {
      return numbers(request, "disturbance", model.windSize());
    }
    double[] perState = numbers(request, "disturbance", model.size());
    return IntStream.range(0, model.windSize())
        .mapToDouble(i -> perState[model.windState(i)])
        .toArray();
  }

  /** A field's numbers; all NaN, and a fault, unless they are as many as wanted and finite. */
  private double[] numbers(JsonNode request, String field, int count) {
    JsonNode list = request.path(field);
    double[] numbers = new double[count];
    boolean usable = list.isArray() && list.size() == count;
    for (int i = 0; usable && i < count; i++) {
      numbers[i] = list.get(i).doubleValue();
      usable = list.get(i).isNumber() && Double.isFinite(numbers[i]);
    }
    if (!usable) {
      faults.add(field + " must be a list of " + count + " finite numbers");
      Arrays.fill(numbers, Double.NaN);
    }
    return numbers;
  }
}
