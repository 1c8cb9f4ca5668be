package space2time.synthesis.analysis;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import space2time.filter.config.BadInputException;

/**
 * The binary log of a Crazyflie's micro-SD deck, as a table. Numbers are little-endian, and a
 * variable is written as {@code group.name(f)}, with its type in the letters of Python's struct.
 *
 * <pre>
 * since 2021  0xBC  version:u16  types:u16
 *             each type:   id:u16  name\0  count:u16  variable\0 ...
 *             each event:  id:u16  time (version 1: ms:u32, 2: us:u64)  values
 *             CRC-32 of all that
 * before      count:u8  variable, ...  CRC-32     the first is tick(I)
 *             each block:  count:u8  rows  CRC-32
 * </pre>
 *
 * <p>Each event that holds a position is a row, with the latest values of the other events.
 */
final class UsdLog implements Table {
  private static final int MAGIC = 0xBC;
  private static final String OLD_START = "tick(I),";
  private static final int CRC_BYTES = 4;
  private static final Pattern VARIABLE = Pattern.compile("(.{1,80})\\(([bBhHiIfe])\\)");

  /** The column and the type letter of each of an event's values. */
  private record Layout(List<Integer> columns, String types) {}

  private final Path file;
  private final ByteBuffer bytes;
  private final List<String> names = new ArrayList<>();
  private final Map<Integer, Layout> layouts = new LinkedHashMap<>();
  private final double[] values;
  private final int version;
  private final int rowType;
  private int rowsInBlock;
  private boolean damaged;

  UsdLog(Path file, byte[] content) {
    this.file = file;
    bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
    try {
      int first = bytes.get() & 0xFF;
      version = first == MAGIC ? bytes.getShort() : 0;
      if (first != MAGIC) {
        layouts.put(0, readLayout(first, ','));
        bytes.getInt();
      } else {
        readEventTypes();
      }
    } catch (BufferUnderflowException e) {
      throw reject("the uSD log ends inside its header; copy it from the card again");
    }
    values = new double[names.size()];
    Arrays.fill(values, Double.NaN);
    rowType =
        layouts.keySet().stream()
            .filter(
                id ->
                    FlightTable.hasPosition(
                        Objects.requireNonNull(layouts.get(id)).columns().stream()
                            .map(names::get)
                            .toList()))
            .max(Comparator.comparing(id -> id == 0xFFFF))
            .orElse(layouts.keySet().stream().findFirst().orElse(0));
  }

  static boolean isLog(byte[] content) {
    return content.length > OLD_START.length()
        && (((content[0] & 0xFF) == MAGIC && content[2] == 0)
            || new String(content, 1, OLD_START.length(), StandardCharsets.ISO_8859_1)
                .equals(OLD_START));
  }

  /** Whether the rows so far ended early, or a checksum failed. */
  boolean isDamaged() {
    return damaged;
  }

  @Override
  public List<String> header() {
    return names;
  }

  @Override
  public List<String> units() {
    // Some builds of the old firmware count their ticks in microseconds.
    return version == 0 ? List.of() : List.of("ms");
  }

  @Override
  public boolean next() {
    try {
      return version == 0 ? nextInBlock() : nextEvent();
    } catch (BufferUnderflowException e) {
      damaged = true;
      return false;
    }
  }

  @Override
  public double number(int column) {
    return column >= 0 && Double.isFinite(values[column]) ? values[column] : Double.NaN;
  }

  @Override
  public BadInputException reject(String causeAndFix) {
    return new BadInputException(file + ": at byte " + bytes.position() + ": " + causeAndFix);
  }

  private void readEventTypes() {
    if (version != 1 && version != 2) {
      throw reject(
          "a uSD log of version " + version + ", and only 1 and 2 are known; convert it to CSV");
    }
    names.add("t");
    for (int types = bytes.getShort() & 0xFFFF; types > 0; types--) {
      int id = bytes.getShort() & 0xFFFF;
      text('\0');
      layouts.put(id, readLayout(bytes.getShort() & 0xFFFF, '\0'));
    }
    CRC32 crc = new CRC32();
    crc.update(bytes.array(), 0, bytes.limit() - CRC_BYTES);
    damaged = (int) crc.getValue() != bytes.getInt(bytes.limit() - CRC_BYTES);
  }

  private Layout readLayout(int count, char terminator) {
    List<Integer> columns = new ArrayList<>();
    StringBuilder types = new StringBuilder();
    for (int i = 0; i < count; i++) {
      Matcher variable = VARIABLE.matcher(text(terminator));
      if (!variable.matches() || names.size() > 1000) {
        throw reject("the uSD log's header is damaged; copy it from the card again");
      }
      // An event's own fields have no group, and names such as x and t that mean something else.
      String name = variable.group(1).toLowerCase(Locale.ROOT);
      name = version == 0 || name.contains(".") ? name : "event." + name;
      if (!names.contains(name)) {
        names.add(name);
      }
      columns.add(names.indexOf(name));
      types.append(variable.group(2));
    }
    return new Layout(columns, types.toString());
  }

  private boolean nextEvent() {
    while (bytes.remaining() > CRC_BYTES) {
      int id = bytes.getShort() & 0xFFFF;
      Layout layout = layouts.get(id);
      if (layout == null) {
        damaged = true;
        return false;
      }
      double timeMs = version == 1 ? value('I') : bytes.getLong() / 1000.0;
      read(layout);
      if (id == rowType) {
        values[0] = timeMs;
        return true;
      }
    }
    return false;
  }

  private boolean nextInBlock() {
    Layout layout = Objects.requireNonNull(layouts.get(0));
    while (rowsInBlock == 0) {
      if (!bytes.hasRemaining()) {
        return false;
      }
      rowsInBlock = bytes.get() & 0xFF;
      if (rowsInBlock == 0) {
        bytes.getInt();
      }
    }
    read(layout);
    if (--rowsInBlock == 0) {
      bytes.getInt();
    }
    return true;
  }

  private void read(Layout layout) {
    for (int i = 0; i < layout.columns().size(); i++) {
      values[layout.columns().get(i)] = value(layout.types().charAt(i));
    }
  }

  private double value(char type) {
    return switch (type) {
      case 'b' -> bytes.get();
      case 'B' -> bytes.get() & 0xFF;
      case 'h' -> bytes.getShort();
      case 'H' -> bytes.getShort() & 0xFFFF;
      case 'i' -> bytes.getInt();
      case 'I' -> (double) Integer.toUnsignedLong(bytes.getInt());
      case 'e' -> halfPrecision(bytes.getShort());
      default -> bytes.getFloat();
    };
  }

  private static double halfPrecision(short bits) {
    int exponent = (bits >> 10) & 31;
    double size =
        Math.scalb(
            (double) ((bits & 1023) + (exponent == 0 ? 0 : 1024)), Math.max(1, exponent) - 25);
    return exponent == 31 ? Double.NaN : Math.copySign(size, bits);
  }

  private String text(char terminator) {
    StringBuilder text = new StringBuilder();
    for (int c = bytes.get() & 0xFF; c != terminator; c = bytes.get() & 0xFF) {
      text.append((char) c);
    }
    return text.toString();
  }
}
