package space2time.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * The names of the numbers in a journal's events and ticks. Decoding goes by name, so a journal
 * stays readable when fields, labels or event types are added, removed or reordered. What a journal
 * does not hold reads as NaN.
 */
final class Schema {
  private static final EventType[] TYPES = EventType.values();

  private static final int CONDITIONS = EventType.TICK.valueNames().indexOf("conditions");

  /** For each stored event type: today's type or -1, and where each of its values is stored. */
  private record StoredEvent(int type, int size, int[] sources) {}

  private final List<StoredEvent> events = new ArrayList<>();
  private final int drones;
  private final int storedFields;
  private final int[] fieldSources;
  private final int[][] labelTargets = new int[TickRecord.FIELDS.size()][];

  Schema(JsonNode header) {
    List<String> typeNames = Arrays.stream(TYPES).map(TickField::label).toList();
    for (JsonNode event : header.path("event_types")) {
      int type = typeNames.indexOf(event.path("name").asText());
      List<String> stored = texts(event.path("values"));
      List<String> wanted = type < 0 ? List.of() : TYPES[type].valueNames();
      events.add(new StoredEvent(type, stored.size(), indexes(wanted, stored)));
    }
    drones = Math.max(1, header.path("drones").size());
    JsonNode fields = header.path("tick_fields");
    storedFields = fields.size();
    fieldSources =
        indexes(
            TickRecord.FIELDS.stream().map(TickField::label).toList(),
            fields.findValuesAsText("name"));
    for (TickField field : TickRecord.FIELDS) {
      JsonNode labels = fields.path(fieldSources[field.ordinal()]).path("labels");
      labelTargets[field.ordinal()] = indexes(texts(labels), field.labels());
    }
  }

  /** Adds this build's schema to a header. */
  static void describe(ObjectNode header) {
    ArrayNode types = header.putArray("event_types");
    for (EventType type : TYPES) {
      ArrayNode values = types.addObject().put("name", TickField.label(type)).putArray("values");
      type.valueNames().forEach(values::add);
    }
    ArrayNode fields = header.putArray("tick_fields");
    for (TickField field : TickRecord.FIELDS) {
      ObjectNode entry = fields.addObject().put("name", TickField.label(field));
      entry.put("kind", TickField.label(field.kind())).put("unit", field.unit());
      field.labels().forEach(entry.putArray("labels")::add);
    }
  }

  private static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  private static int[] indexes(List<String> names, List<String> in) {
    return names.stream().mapToInt(in::indexOf).toArray();
  }

  /** The fields that the journal holds. */
  Set<TickField> fields() {
    Set<TickField> fields = EnumSet.allOf(TickField.class);
    fields.removeIf(field -> fieldSources[field.ordinal()] < 0);
    return fields;
  }

  /** Whether a body has the size that its kind calls for. */
  boolean fits(int kind, ByteBuffer body) {
    int size = body.remaining();
    return switch (kind) {
      case Records.TICK -> fits(body, storedFields * Double.BYTES, drones);
      case Records.ANSWER -> size % Double.BYTES == 0;
      case Records.GAP -> size == Long.BYTES;
      case Records.EVENT -> {
        int type = size > 0 ? body.get(body.position()) & 0xFF : events.size();
        yield type < events.size()
            && fits(
                body,
                length(events.get(type)),
                events.get(type).type() == EventType.BODY.ordinal() ? 256 : drones);
      }
      default -> true;
    };
  }

  private static boolean fits(ByteBuffer body, int length, int indexes) {
    return body.remaining() == length
        || (body.remaining() == length + 1 && index(body, length) < indexes);
  }

  private static int length(StoredEvent event) {
    return Records.EVENT_VALUES_OFFSET + event.size() * Double.BYTES;
  }

  /** The drone or body of a record whose numbers take this many bytes. */
  private static int index(ByteBuffer body, int length) {
    return body.remaining() == length ? 0 : body.get(body.position() + length) & 0xFF;
  }

  /** Decodes an event; false if this build no longer has its type. */
  boolean decode(ByteBuffer body, FlightEvent event) {
    int start = body.position();
    StoredEvent stored = events.get(body.get(start) & 0xFF);
    if (stored.type() < 0) {
      return false;
    }
    event
        .begin(TYPES[stored.type()], body.getLong(start + Records.EVENT_TIME_OFFSET))
        .forDrone(index(body, length(stored)));
    for (int i = 0; i < stored.sources().length; i++) {
      double value = number(body, start + Records.EVENT_VALUES_OFFSET, stored.sources()[i]);
      boolean conditions = event.type() == EventType.TICK && i == CONDITIONS;
      event.add(conditions ? flags(value, labelTargets[TickField.CONDITIONS.ordinal()]) : value);
    }
    return true;
  }

  void decode(ByteBuffer body, TickRecord record) {
    record.setDrone(index(body, storedFields * Double.BYTES));
    for (int i = 0; i < fieldSources.length; i++) {
      TickField field = TickRecord.FIELDS.get(i);
      double stored = number(body, body.position(), fieldSources[i]);
      record.set(
          field,
          switch (field.kind()) {
            case NUMBER -> stored;
            case CHOICE -> choice(stored, labelTargets[i]);
            case FLAGS -> flags(stored, labelTargets[i]);
          });
    }
  }

  private static double number(ByteBuffer body, int start, int index) {
    return index < 0 ? Double.NaN : body.getDouble(start + index * Double.BYTES);
  }

  private static double choice(double stored, int[] targets) {
    int target = stored >= 0 && stored < targets.length ? targets[(int) stored] : -1;
    return target < 0 ? Double.NaN : target;
  }

  private static double flags(double stored, int[] targets) {
    long flags = 0;
    for (int bit = 0; bit < targets.length; bit++) {
      if (targets[bit] >= 0) {
        flags |= ((long) stored >> bit & 1) << targets[bit];
      }
    }
    return Double.isNaN(stored) ? Double.NaN : (double) flags;
  }
}
