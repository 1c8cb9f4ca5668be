package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A table of contents as the firmware serves it. As on real builds, ids differ between releases.
 *
 * <pre>
 * info  | 03 | u16 count | u32 checksum |
 * item  | 02 | u16 id | type | group 00 name 00 |
 * </pre>
 */
final class Contents<T> {
  static final int INFO = 3;
  private static final int ITEM = 2;

  private final List<T> items;
  private final List<byte[]> descriptions = new ArrayList<>();
  private final CRC32 checksum = new CRC32();

  Contents(List<T> all, Function<T, String> path, ToIntFunction<T> type, Firmware firmware) {
    items = new ArrayList<>(all);
    Collections.rotate(items, firmware.ordinal());
    for (T item : items) {
      String text = (char) type.applyAsInt(item) + path.apply(item).replace('.', '\0') + '\0';
      byte[] description = text.getBytes(StandardCharsets.ISO_8859_1);
      descriptions.add(description);
      checksum.update(description);
    }
  }

  @Nullable T find(int id) {
    return id < items.size() ? items.get(id) : null;
  }

  /** Appends the reply to a request on a TOC channel; false if there is none. */
  boolean answer(ByteBuffer request, ByteBuffer reply) {
    int command = request.get(1);
    reply.put((byte) command);
    if (command == INFO) {
      reply.putShort((short) items.size()).putInt((int) checksum.getValue());
    } else if (command == ITEM && Short.toUnsignedInt(request.getShort(2)) < items.size()) {
      reply.putShort(request.getShort(2)).put(descriptions.get(request.getShort(2)));
    }
    return command == INFO || command == ITEM;
  }
}
