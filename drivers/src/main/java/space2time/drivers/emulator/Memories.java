package space2time.drivers.emulator;

import java.nio.ByteBuffer;

/**
 * CRTP port 4: the settings' EEPROM, the trajectory memory and the LED ring. They keep what is
 * written, and nothing acts on it.
 *
 * <pre>
 * 0 count    | 01 |                           answer | 01 | count |
 * 0 details  | 02 | id |                      answer | 02 | id | type | u32 size | u64 serial |
 * 1 read     | id | u32 address | length |    answer | id | address | error | bytes |
 * 2 write    | id | u32 address | bytes |     answer | id | address | error |
 * </pre>
 */
final class Memories {
  private static final byte[] TYPES = {0x00, 0x12, 0x10};
  private static final int DATA_OFFSET = 6;
  private static final int MAX_READ_BYTES = 24;
  private static final byte IO_ERROR = 5;

  private final byte[][] contents = {new byte[8_192], new byte[4_096], new byte[24]};

  /** Appends the reply to a request of the given length; false if there is none. */
  boolean answer(int channel, ByteBuffer request, int length, ByteBuffer reply) {
    if (channel == 0) {
      return describe(request, reply);
    } else if (channel == 3 || length < DATA_OFFSET) {
      return false;
    }
    int id = request.get(1) & 0xFF;
    long address = Integer.toUnsignedLong(request.getInt(2));
    boolean reads = channel == 1;
    int count = reads ? request.get(DATA_OFFSET) & 0xFF : length - DATA_OFFSET;
    reply.put((byte) id).putInt((int) address);
    if (id >= contents.length
        || address + count > contents[id].length
        || (reads && count > MAX_READ_BYTES)) {
      reply.put(IO_ERROR);
    } else if (reads) {
      reply.put((byte) 0).put(contents[id], (int) address, count);
    } else {
      request.get(DATA_OFFSET, contents[id], (int) address, count);
      reply.put((byte) 0);
    }
    return true;
  }

  private boolean describe(ByteBuffer request, ByteBuffer reply) {
    int command = request.get(1);
    int id = request.get(2) & 0xFF;
    reply.put((byte) command).put((byte) (command == 1 ? contents.length : id));
    if (command == 2 && id < contents.length) {
      reply.put(TYPES[id]).putInt(contents[id].length).putLong(0);
    }
    return command == 1 || command == 2;
  }
}
