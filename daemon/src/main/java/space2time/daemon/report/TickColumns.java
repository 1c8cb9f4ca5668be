package space2time.daemon.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * Ticks, packed for the page to the precision that it shows.
 *
 * <p>A column holds whole steps, with the least int for NaN. Each is stored as its difference from
 * the last, zigzag-coded, seven bits to a byte from the lowest, with the top bit set if more
 * follow.
 */
final class TickColumns {
  private final String prefix;
  private final List<TickField> fields;
  private final List<ByteArrayOutputStream> columns = new ArrayList<>();
  private final int[] last;

  /** {@code prefix} goes before each field's name. */
  TickColumns(String prefix, List<TickField> fields) {
    this.prefix = prefix;
    this.fields = fields;
    fields.forEach(field -> columns.add(new ByteArrayOutputStream()));
    last = new int[fields.size()];
  }

  void add(TickRecord tick) {
    for (int i = 0; i < last.length; i++) {
      double steps = tick.get(fields.get(i)) / step(fields.get(i));
      int value = Double.isFinite(steps) ? (int) Math.rint(steps) : Integer.MIN_VALUE;
      int change = value - last[i];
      last[i] = value;
      int rest = change << 1 ^ change >> 31;
      for (; (rest & ~0x7F) != 0; rest >>>= 7) {
        columns.get(i).write(rest | 0x80);
      }
      columns.get(i).write(rest);
    }
  }

  /** Appends each column's name and step to {@code layout}, and its bytes to {@code packed}. */
  void writeTo(ArrayNode layout, List<byte[]> packed) {
    for (int i = 0; i < last.length; i++) {
      ObjectNode column = layout.addObject();
      column.put("name", prefix + TickField.label(fields.get(i))).put("step", step(fields.get(i)));
      packed.add(columns.get(i).toByteArray());
    }
  }

  private static double step(TickField field) {
    return switch (field) {
      case LATENESS -> 1e-5;
      case INTERVENTIONS -> 1;
      case NOMINAL_THRUST, COMMAND_THRUST, BATTERY, LINK_QUALITY -> 0.01;
      default -> field.kind() == TickField.Kind.NUMBER ? 0.001 : 1;
    };
  }
}
