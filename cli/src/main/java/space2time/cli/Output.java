package space2time.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import picocli.CommandLine.Option;

/** {@code --json}, and the one result that a command prints on standard output. */
final class Output {
  @Option(names = "--json", description = "Prints the result as one JSON object.")
  boolean json;

  /** A new, empty result. */
  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /**
   * Prints {@code result} under {@code --json}, else {@code text}. NaN and infinity become null.
   */
  void print(JsonNode result, String text) {
    System.out.println(json ? withoutNan(result).toString() : text.stripTrailing());
  }

  /** Replaces NaN and infinity, which JSON lacks, with null. */
  static JsonNode withoutNan(JsonNode node) {
    if (node instanceof ObjectNode object) {
      object.properties().forEach(entry -> entry.setValue(withoutNan(entry.getValue())));
    } else if (node instanceof ArrayNode list) {
      for (int i = 0; i < list.size(); i++) {
        list.set(i, withoutNan(list.get(i)));
      }
    }
    return node.isNumber() && !Double.isFinite(node.doubleValue())
        ? JsonNodeFactory.instance.nullNode()
        : node;
  }
}
