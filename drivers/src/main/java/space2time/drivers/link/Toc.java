package space2time.drivers.link;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A table of contents: the names, ids and types of a firmware's log variables or parameters. */
final class Toc {
  /**
   * One variable.
   *
   * @param name {@code group.name}
   * @param type the type byte: flags, and in the low nibble a code that differs between the tables
   */
  record Entry(int id, int type, String name) {
    private static final int TEXT_OFFSET = 5;
    private static final Pattern TEXT = Pattern.compile("[ -~]+\0[ -~]+\0");

    /** Decodes {@code | header | 02 | u16 id | type | group 00 name 00 |}; null if malformed. */
    static @Nullable Entry decode(ByteBuffer reply) {
      if (reply.limit() <= TEXT_OFFSET) {
        return null;
      }
      byte[] bytes = new byte[reply.limit() - TEXT_OFFSET];
      reply.get(TEXT_OFFSET, bytes);
      String text = new String(bytes, StandardCharsets.ISO_8859_1);
      if (!TEXT.matcher(text).matches()) {
        return null;
      }
      String name = text.substring(0, text.length() - 1).replace('\0', '.');
      return new Entry(reply.getShort(2) & 0xFFFF, reply.get(4) & 0xFF, name);
    }
  }

  private final Map<String, Entry> byName = new LinkedHashMap<>();

  private final List<Relay.Variable> variables;

  Toc(List<Entry> entries) {
    variables =
        entries.stream().map(entry -> new Relay.Variable(entry.name(), entry.type())).toList();
    entries.forEach(entry -> byName.put(entry.name(), entry));
  }

  @Nullable Entry find(String name) {
    return byName.get(name);
  }

  /** The named entry, which the session cannot do without. */
  Entry require(String name) throws UnsupportedFirmwareException {
    Entry entry = find(name);
    if (entry == null) {
      throw new UnsupportedFirmwareException("it lacks " + name);
    }
    return entry;
  }

  /** Every entry, in the order of the ids. */
  List<Relay.Variable> variables() {
    return variables;
  }
}
