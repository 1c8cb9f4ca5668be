package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * CRTP port 2.
 *
 * <pre>
 * 1 read   | u16 id |                                 answer | id | 00 | value |
 * 2 write  | u16 id | value |                         answer | id | value |
 * 3 write  | 00 | group 00 name 00 | type | value |   answer | 00 | group 00 name 00 | error |
 * 3 other  | command | u16 id |                       answer | command | id | see {@link #manage} |
 * </pre>
 */
final class Parameters {
  static final int U8 = 0x08;
  static final int U16 = 0x09;
  static final int U32 = 0x0A;
  static final int F32 = 0x06;

  /** The flag for an extended type, of which there is one. */
  static final int PERSISTENT = 0x10;

  static final int READ_ONLY = 0x40;

  private static final int EXTENDED_TYPE = 2;
  private static final int STORE = 3;
  private static final int STATE = 4;
  private static final int CLEAR = 5;
  private static final int DEFAULT = 6;
  private static final int EXTENDED_TYPE_WITH_STATUS = 7;
  private static final int DEFAULT_WITH_STATUS = 8;
  private static final byte UNKNOWN = 2;
  private static final byte FORBIDDEN = 13;
  private static final byte WRONG_TYPE = 22;
  private static final List<Parameter> ALL = List.of(Parameter.values());

  private final Contents<Parameter> contents;
  private final double[] values = new double[ALL.size()];

  /** What outlasts a boot; NaN where nothing is stored. */
  private final double[] stored = new double[ALL.size()];

  Parameters(Firmware firmware) {
    Arrays.fill(stored, Double.NaN);
    contents = new Contents<>(ALL, p -> p.path, p -> p.type, firmware);
  }

  void boot() {
    for (int i = 0; i < values.length; i++) {
      values[i] = Double.isNaN(stored[i]) ? ALL.get(i).initial : stored[i];
    }
  }

  double get(Parameter parameter) {
    return values[parameter.ordinal()];
  }

  void set(Parameter parameter, double value) {
    values[parameter.ordinal()] = value;
  }

  /** Appends the reply to a request; false if there is none. */
  boolean answer(int channel, ByteBuffer request, ByteBuffer reply) {
    if (channel == 0) {
      return contents.answer(request, reply);
    } else if (channel == 3) {
      return request.get(1) == 0 ? writeByName(request, reply) : manage(request, reply);
    }
    Parameter parameter = contents.find(Short.toUnsignedInt(request.getShort(1)));
    reply.putShort(request.getShort(1));
    if (parameter == null) {
      reply.put(UNKNOWN);
      return true;
    }
    if (channel == 1) {
      reply.put((byte) 0);
    } else if ((parameter.type & READ_ONLY) == 0) {
      store(parameter, request, 3);
    } else {
      return false;
    }
    put(parameter, get(parameter), reply);
    return true;
  }

  /** The parameter with this {@code group.name}, if there is one. */
  static @Nullable Parameter named(String path) {
    return ALL.stream().filter(p -> p.path.equals(path)).findAny().orElse(null);
  }

  /** Gives a parameter's extended type or default, or stores, shows or clears its lasting value. */
  private boolean manage(ByteBuffer request, ByteBuffer reply) {
    int command = request.get(1);
    Parameter parameter = contents.find(Short.toUnsignedInt(request.getShort(2)));
    boolean aboutDefault = command == DEFAULT || command == DEFAULT_WITH_STATUS;
    reply.put((byte) command).putShort(request.getShort(2));
    if (command < EXTENDED_TYPE || command > DEFAULT_WITH_STATUS) {
      return false;
    } else if (parameter == null || (!aboutDefault && (parameter.type & PERSISTENT) == 0)) {
      reply.put(UNKNOWN);
      return true;
    }
    int index = parameter.ordinal();
    switch (command) {
      case EXTENDED_TYPE -> reply.put((byte) 1);
      case EXTENDED_TYPE_WITH_STATUS -> reply.put((byte) 0).put((byte) 1);
      case STORE, CLEAR -> {
        stored[index] = command == STORE ? values[index] : Double.NaN;
        reply.put((byte) 0);
      }
      case STATE -> {
        boolean isStored = !Double.isNaN(stored[index]);
        put(parameter, parameter.initial, reply.put((byte) (isStored ? 1 : 0)));
        if (isStored) {
          put(parameter, stored[index], reply);
        }
      }
      default ->
          put(parameter, parameter.initial, command == DEFAULT ? reply : reply.put((byte) 0));
    }
    return true;
  }

  private static void put(Parameter parameter, double value, ByteBuffer reply) {
    switch (parameter.type & 0x0F) {
      case F32 -> reply.putFloat((float) value);
      case U32 -> reply.putInt((int) (long) value);
      case U16 -> reply.putShort((short) (int) value);
      default -> reply.put((byte) (int) value);
    }
  }

  private boolean writeByName(ByteBuffer request, ByteBuffer reply) {
    String text = StandardCharsets.ISO_8859_1.decode(request.slice(2, 29)).toString();
    int nameEnd = text.indexOf(0, text.indexOf(0) + 1);
    if (nameEnd < 0 || nameEnd > 26) {
      return false;
    }
    String path = text.substring(0, nameEnd).replace('\0', '.');
    Parameter parameter = named(path);
    int typeAt = nameEnd + 3;
    reply.put(request.slice(1, typeAt - 1));
    if (parameter == null) {
      reply.put(UNKNOWN);
    } else if (request.get(typeAt) != (parameter.type & 0x0F)) {
      reply.put(WRONG_TYPE);
    } else if ((parameter.type & READ_ONLY) != 0) {
      reply.put(FORBIDDEN);
    } else {
      store(parameter, request, typeAt + 1);
      reply.put((byte) 0);
    }
    return true;
  }

  private void store(Parameter parameter, ByteBuffer request, int at) {
    set(
        parameter,
        switch (parameter.type & 0x0F) {
          case F32 -> (double) request.getFloat(at);
          case U32 -> (double) Integer.toUnsignedLong(request.getInt(at));
          case U16 -> (double) Short.toUnsignedInt(request.getShort(at));
          default -> (double) (request.get(at) & 0xFF);
        });
  }
}
