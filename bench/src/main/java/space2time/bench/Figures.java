package space2time.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.HdrHistogram.Histogram;

/** What a run measured, by name. A figure that could not be measured is null. */
final class Figures {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");

  final ObjectNode json = JsonNodeFactory.instance.objectNode();

  void put(String name, double value) {
    json.put(name, Double.isFinite(value) ? Double.valueOf(value) : null);
  }

  /** The figure, or NaN. */
  double get(String name) {
    return json.required(name).asDouble(Double.NaN);
  }

  /** Adds a histogram of nanoseconds as NAME_p50_us, NAME_p99_us, NAME_p999_us and NAME_max_us. */
  void putPercentiles(String name, Histogram nanos) {
    put(name + "_p50_us", nanos.getValueAtPercentile(50) / 1e3);
    put(name + "_p99_us", nanos.getValueAtPercentile(99) / 1e3);
    put(name + "_p999_us", nanos.getValueAtPercentile(99.9) / 1e3);
    put(name + "_max_us", nanos.getMaxValue() / 1e3);
  }

  /** A Markdown resource, with each {name} replaced by that figure. */
  String fill(String resource) throws IOException {
    try (InputStream in = Objects.requireNonNull(Figures.class.getResourceAsStream(resource))) {
      return PLACEHOLDER
          .matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8))
          .replaceAll(name -> Matcher.quoteReplacement(format(json.required(name.group(1)))));
    }
  }

  /** Three digits, or all of a whole part that has more. */
  private static String format(JsonNode figure) {
    if (!figure.isNumber()) {
      return figure.asText("not measured");
    }
    double value = figure.doubleValue();
    return value >= 1000
        ? Long.toString(Math.round(value))
        : new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
