package space2time.filter;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import space2time.filter.config.Key;

/** An {@link Encoding} as a network file's metadata holds it. These names are a released format. */
final class EncodingJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private EncodingJson() {}

  static String format(Encoding encoding) {
    ObjectNode json = JSON.createObjectNode();
    json.put("form", Key.label(encoding.form()));
    json.put("reach_avoid", encoding.reachAvoid());
    json.put("slack_clock", encoding.slackClock());
    Arrays.stream(encoding.center()).forEach(json.putArray("center")::add);
    Arrays.stream(encoding.scale()).forEach(json.putArray("scale")::add);
    json.put("output_scale", encoding.outputScale());
    json.put("output_offset", encoding.outputOffset());
    json.put("parameter_min", encoding.parameterMin());
    json.put("parameter_max", encoding.parameterMax());
    return json.toString();
  }

  static Encoding parse(String text) {
    try {
      JsonNode json = JSON.readTree(text);
      return new Encoding(
          Encoding.Form.valueOf(json.required("form").asText().toUpperCase(Locale.ROOT)),
          json.required("reach_avoid").asBoolean(),
          json.required("slack_clock").asBoolean(),
          numbers(json.path("center")),
          numbers(json.path("scale")),
          number(json.path("output_scale")),
          number(json.path("output_offset")),
          number(json.path("parameter_min")),
          number(json.path("parameter_max")));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("its encoding is not JSON", e);
    }
  }

  private static double[] numbers(JsonNode list) {
    return IntStream.range(0, list.size()).mapToDouble(i -> number(list.path(i))).toArray();
  }

  private static double number(JsonNode node) {
    return node.isNumber() ? node.doubleValue() : Double.NaN;
  }
}
