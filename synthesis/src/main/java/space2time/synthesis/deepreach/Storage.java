package space2time.synthesis.deepreach;

import java.nio.ByteBuffer;

/** The element types of PyTorch's storages, little-endian. */
enum Storage {
  FLOAT(4, "Float"),
  DOUBLE(8, "Double"),
  HALF(2, "Half"),
  BFLOAT16(2, "BFloat16"),
  LONG(8, "Long"),
  INT(4, "Int"),
  SHORT(2, "Short"),
  CHAR(1, "Char"),
  BYTE(1, "Byte"),
  BOOL(1, "Bool");

  final int bytes;
  private final String torchName;

  Storage(int bytes, String torchName) {
    this.bytes = bytes;
    this.torchName = torchName;
  }

  /** The type of a class such as {@code torch.FloatStorage}. */
  static Storage named(String className) {
    for (Storage type : values()) {
      if (className.endsWith("." + type.torchName + "Storage")) {
        return type;
      }
    }
    throw new IllegalArgumentException("it holds a tensor of an unknown element type");
  }

  /** Reads the element at an index. */
  float get(ByteBuffer data, int index) {
    int at = index * bytes;
    return switch (this) {
      case FLOAT -> data.getFloat(at);
      case DOUBLE -> (float) data.getDouble(at);
      case HALF -> fromHalf(data.getShort(at));
      case BFLOAT16 -> Float.intBitsToFloat(data.getShort(at) << 16);
      default -> throw new IllegalArgumentException("its weights are not floating-point numbers");
    };
  }

  /** Moves exponent and fraction to a float's places, then corrects the exponent's bias. */
  private static float fromHalf(short bits) {
    if ((bits & 0x7C00) == 0x7C00) {
      return Float.NaN;
    }
    float size = Float.intBitsToFloat((bits & 0x7FFF) << 13) * 0x1p112f;
    return bits < 0 ? -size : size;
  }
}
