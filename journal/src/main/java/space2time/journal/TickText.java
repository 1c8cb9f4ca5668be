package space2time.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.Locale;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** A tick's fields as users read them. */
public final class TickText {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private TickText() {}

  /** The field's name with its unit, such as {@code wind_x_m_s2}. */
  public static String name(TickField field) {
    String unit = field.unit().toLowerCase(Locale.ROOT).replace('/', '_');
    return TickField.label(field) + (unit.isEmpty() ? "" : "_" + unit);
  }

  public static JsonNode json(TickField field, TickRecord record) {
    return json(field, record.get(field));
  }

  /** A number, a choice's label, or the list of the flags that are set; null if unknown. */
  public static JsonNode json(TickField field, double value) {
    if (!Double.isFinite(value)) {
      return JSON.nullNode();
    }
    return switch (field.kind()) {
      case NUMBER -> JSON.numberNode(value);
      case CHOICE -> JSON.textNode(field.labels().get((int) value));
      case FLAGS -> {
        ArrayNode labels = JSON.arrayNode();
        for (int bit = 0; bit < field.labels().size(); bit++) {
          if (((long) value >> bit & 1) != 0) {
            labels.add(field.labels().get(bit));
          }
        }
        yield labels;
      }
    };
  }
}
