package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * CRTP port 2.
 *
 * <pre>
 * 1 read   | u16 id |                                 answer | id | 00 | value |
 * 2 write  | u16 id | value |                         answer | id | value |
 * 3 write  | 00 | group 00 name 00 | type | value |   answer | 00 | group 00 name 00 | error |
 * </pre>
 */
final class Parameters {
  static final int U8 = 0x08;
  static final int F32 = 0x06;
  static final int READ_ONLY = 0x40;

  private static final byte UNKNOWN = 2;
  private static final byte FORBIDDEN = 13;
  private static final byte WRONG_TYPE = 22;
  private static final List<Parameter> ALL = List.of(Parameter.values());

  private final Contents<Parameter> contents;
  private final double[] values = new double[ALL.size()];

  Parameters(Firmware firmware) {
    contents = new Contents<>(ALL, p -> p.path, p -> p.type, firmware);
  }

  void boot() {
    for (int i = 0; i < values.length; i++) {
      values[i] = ALL.get(i).initial;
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
      return request.get(1) == 0 && writeByName(request, reply);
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
    if (parameter.type == F32) {
      reply.putFloat((float) get(parameter));
    } else {
      reply.put((byte) (int) get(parameter));
    }
    return true;
  }

  private boolean writeByName(ByteBuffer request, ByteBuffer reply) {
    String text = StandardCharsets.ISO_8859_1.decode(request.slice(2, 29)).toString();
    int nameEnd = text.indexOf(0, text.indexOf(0) + 1);
    if (nameEnd < 0 || nameEnd > 26) {
      return false;
    }
    String path = text.substring(0, nameEnd).replace('\0', '.');
    Parameter parameter = ALL.stream().filter(p -> p.path.equals(path)).findAny().orElse(null);
    int typeAt = nameEnd + 3;
    reply.put(request.slice(1, typeAt - 1));
    if (parameter == null) {
      reply.put(UNKNOWN);
    } else if (request.get(typeAt) != (parameter.type & ~READ_ONLY)) {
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
    set(parameter, parameter.type == F32 ? request.getFloat(at) : request.get(at) & 0xFF);
  }
}
