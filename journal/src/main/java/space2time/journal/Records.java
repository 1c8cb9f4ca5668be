package space2time.journal;

import java.util.zip.CRC32C;

/**
 * The layout of a journal's records, each of which is one Chronicle Queue excerpt. Little-endian.
 *
 * <pre>
 * 0         4          8      9
 * | CRC-32C | sequence | kind | body
 *
 * HEADER  | format u32 | JSON
 * VALUES  | a piece of the value file
 * EVENT   | type u8 | time in ns i64 | f64 for each of the type's values
 * TICK    | f64 for each field
 * GAP     | records lost i64
 * END
 * ANSWER  | f64 for V, dV/dtau and each part of the gradient, as a GPU gave them;
 *           in a room, f64 for each query of a batch
 * </pre>
 *
 * An EVENT or TICK ends in one more byte, the index of its drone or body, unless that is 0. The
 * checksum covers all that follows it. The sequence counts records from 0.
 */
final class Records {
  /** The version of this layout. Readers must go on accepting every earlier one. */
  static final int FORMAT = 2;

  /**
   * A journal of one drone and no other body has no index, and so stays readable by any release.
   */
  static final int FORMAT_WITHOUT_INDEX = 1;

  static final int HEADER = 1;
  static final int VALUES = 2;
  static final int EVENT = 3;
  static final int TICK = 4;
  static final int GAP = 5;
  static final int END = 6;
  static final int ANSWER = 7;

  static final int SEQUENCE_OFFSET = 4;
  static final int KIND_OFFSET = 8;
  static final int BODY_OFFSET = 9;
  static final int EVENT_TIME_OFFSET = 1;
  static final int EVENT_VALUES_OFFSET = 9;
  static final int MAX_BYTES = 256 << 10;

  private Records() {}

  /** The checksum that the record at {@code offset} should begin with. */
  static int checksum(CRC32C scratch, byte[] bytes, int offset, int length) {
    scratch.reset();
    scratch.update(bytes, offset + SEQUENCE_OFFSET, length - SEQUENCE_OFFSET);
    return (int) scratch.getValue();
  }
}
