package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * CRTP port 5.
 *
 * <pre>
 * 1 control  | command | block | arguments |     answer | command | block | error |
 * 2 data     | block | u24 ms since boot | values, at most 26 bytes |
 * </pre>
 */
final class LogBlocks {
  private static final int DATA_HEADER = 0x52;
  private static final int DELETE = 2;
  private static final int START = 3;
  private static final int STOP = 4;
  private static final int RESET = 5;
  private static final int CREATE = 6;
  private static final int APPEND = 7;
  private static final int START_IN_MS = 8;

  private static final int NO_SUCH = 2;
  private static final int TOO_BIG = 7;
  private static final int UNKNOWN_COMMAND = 8;
  private static final int NO_SLOT = 12;
  private static final int EXISTS = 17;

  private static final int MAX_BLOCKS = 16;
  private static final int MAX_VARIABLES = 128;
  private static final int MAX_VALUE_BYTES = 26;
  private static final int HALF = 8;

  /** By type: none, u8, u16, u32, i8, i16, i32, f32, half. */
  private static final int[] TYPE_BYTES = {0, 1, 2, 4, 1, 2, 4, 4, 2};

  private static final class Block {
    final byte id;
    final List<LogVariable> variables = new ArrayList<>();
    int bytes;
    int periodMs;

    /** 0 while the block is stopped. */
    int dueInMs;

    Block(byte id) {
      this.id = id;
    }
  }

  private final Firmware firmware;
  private final Contents<LogVariable> contents;
  private final List<Block> blocks = new ArrayList<>();
  private final ByteBuffer sample = PacketQueue.buffer();

  LogBlocks(Firmware firmware, List<LogVariable> variables) {
    this.firmware = firmware;
    contents = new Contents<>(variables, LogVariable::path, LogVariable::type, firmware);
  }

  int count() {
    return blocks.size();
  }

  void clear() {
    blocks.clear();
  }

  /** Queues the samples that are due, and returns whether there were any. */
  boolean step(long uptimeMs, PacketQueue downlink, long dueMs) {
    boolean fired = false;
    for (int i = 0; i < blocks.size(); i++) {
      Block block = blocks.get(i);
      if (block.dueInMs > 0 && --block.dueInMs == 0) {
        block.dueInMs = block.periodMs;
        sample.clear().put((byte) DATA_HEADER).putInt(((int) uptimeMs << 8) | (block.id & 0xFF));
        for (int k = 0; k < block.variables.size(); k++) {
          put(block.variables.get(k));
        }
        downlink.offer(sample.flip(), dueMs);
        fired = true;
      }
    }
    return fired;
  }

  /** Appends the reply to a request of the given length; false if there is none. */
  boolean answer(int channel, ByteBuffer request, int length, ByteBuffer reply) {
    if (channel == 0) {
      boolean known = contents.answer(request, reply);
      if (request.get(1) == Contents.INFO) {
        reply.put((byte) MAX_BLOCKS).put((byte) MAX_VARIABLES);
      }
      return known;
    } else if (channel == 1) {
      reply.put(request.get(1)).put(request.get(2)).put((byte) control(request, length));
    }
    return channel == 1;
  }

  private int control(ByteBuffer request, int length) {
    int command = request.get(1);
    Block block = find(request.get(2));
    if (command < DELETE
        || command > (firmware.isBefore(Firmware.V2024_10) ? APPEND : START_IN_MS)) {
      return UNKNOWN_COMMAND;
    } else if (command == RESET) {
      clear();
      return 0;
    } else if (command == CREATE) {
      if (block != null || blocks.size() == MAX_BLOCKS) {
        return block != null ? EXISTS : NO_SLOT;
      }
      block = new Block(request.get(2));
      blocks.add(block);
    } else if (block == null) {
      return NO_SUCH;
    }
    switch (command) {
      case DELETE -> blocks.remove(block);
      case STOP -> block.dueInMs = 0;
      case START, START_IN_MS -> {
        block.periodMs =
            command == START ? 10 * (request.get(3) & 0xFF) : request.getShort(3) & 0xFFFF;
        block.dueInMs = Math.max(1, block.periodMs);
      }
      default -> {
        return append(block, request, length);
      }
    }
    return 0;
  }

  private int append(Block block, ByteBuffer request, int length) {
    for (int at = 3; at + 3 <= length; at += 3) {
      int type = request.get(at) & 0x0F;
      LogVariable variable = contents.find(Short.toUnsignedInt(request.getShort(at + 1)));
      if (variable == null || type == 0 || type > HALF) {
        return NO_SUCH;
      } else if (block.bytes + TYPE_BYTES[type] > MAX_VALUE_BYTES) {
        return TOO_BIG;
      } else if (blocks.stream().mapToInt(b -> b.variables.size()).sum() == MAX_VARIABLES) {
        return NO_SLOT;
      }
      block.variables.add(new LogVariable(variable.path(), type, variable.value()));
      block.bytes += TYPE_BYTES[type];
    }
    return 0;
  }

  private @Nullable Block find(byte id) {
    return blocks.stream().filter(block -> block.id == id).findAny().orElse(null);
  }

  private void put(LogVariable variable) {
    double value = variable.value().getAsDouble();
    if (variable.type() == LogVariable.F32) {
      sample.putFloat((float) value);
    } else if (variable.type() == HALF) {
      // Scaling moves the exponent into a half's range, subnormals included.
      int bits = Float.floatToIntBits((float) Math.abs(value) * 0x1p-112f);
      sample.putShort((short) ((value < 0 ? 0x8000 : 0) | Math.min(0x7C00, (bits + 0x1000) >> 13)));
    } else {
      int end = sample.position() + TYPE_BYTES[variable.type()];
      sample.putLong((long) value).position(end);
    }
  }
}
