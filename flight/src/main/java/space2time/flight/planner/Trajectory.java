package space2time.flight.planner;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * An uploaded trajectory, in either layout of the firmware's memory. Numbers are little-endian.
 *
 * <pre>
 * plain       each piece    | 8 f32 for each of x, y, z, yaw, lowest power of t first | f32 seconds |
 * compressed  start         | i16 x, y, z in mm | i16 yaw in tenths of a degree |
 *             each segment  | 2 bits for each axis | u16 ms | the axes' Bézier points as i16 |
 * </pre>
 *
 * <p>The two bits stand for 0, 1, 3 or 7 points, after the one at which the last segment ended. A
 * segment of 0 ms ends the list.
 */
public final class Trajectory {
  /** The size of the firmware's memory. */
  public static final int MEMORY_BYTES = 4096;

  /** In place of a number of pieces, says that the layout is the compressed one. */
  public static final int COMPRESSED = -1;

  private static final int PIECE_BYTES = 132;
  private static final int START_BYTES = 8;
  private static final int SEGMENT_HEAD_BYTES = 3;
  private static final double TENTH_DEGREE_RAD = Math.PI / 1800;

  private final ByteBuffer bytes = ByteBuffer.allocate(MEMORY_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private final Piece piece = new Piece();
  private final double[] lastPoint = new double[Reference.AXES];
  private boolean compressed;
  private int length;
  private int nextAt;
  private double pieceStartS;
  private double durationS;

  /**
   * Copies a trajectory from between two places of a memory.
   *
   * @return the number of bytes that it takes; 0 if it is empty, cut off or not finite
   */
  public int load(byte[] memory, int from, int to, int pieces) {
    compressed = pieces == COMPRESSED;
    int available = from >= 0 && to <= memory.length ? Math.min(to - from, MEMORY_BYTES) : 0;
    if (available <= 0) {
      return 0;
    }
    bytes.put(0, memory, from, available);
    durationS = 0;
    length = compressed ? measureSegments(available) : measurePieces(available, pieces);
    if (length > 0) {
      rewind();
    }
    return length;
  }

  double durationS() {
    return durationS;
  }

  /** Beyond the duration, it rests at the end. */
  void evaluate(double timeS, Reference out) {
    if (timeS < pieceStartS) {
      rewind();
    }
    while (timeS > pieceStartS + piece.durationS && nextAt < length) {
      pieceStartS += piece.durationS;
      decodeNext();
    }
    piece.evaluate(timeS - pieceStartS, out);
  }

  private int measurePieces(int available, int pieces) {
    if (pieces < 1 || pieces > available / PIECE_BYTES) {
      return 0;
    }
    for (int at = 0; at < pieces * PIECE_BYTES; at += Float.BYTES) {
      float number = bytes.getFloat(at);
      boolean isDuration = (at + Float.BYTES) % PIECE_BYTES == 0;
      if (!Float.isFinite(number) || (isDuration && number < 0)) {
        return 0;
      }
      durationS += isDuration ? number : 0;
    }
    return durationS > 0 ? pieces * PIECE_BYTES : 0;
  }

  private int measureSegments(int available) {
    int at = START_BYTES;
    while (at + SEGMENT_HEAD_BYTES <= available && bytes.getShort(at + 1) != 0) {
      durationS += segmentS(at);
      int head = bytes.get(at);
      at += SEGMENT_HEAD_BYTES;
      for (int axis = 0; axis < Reference.AXES; axis++) {
        at += Short.BYTES * degree(head, axis);
      }
    }
    return at > START_BYTES && at <= available ? at : 0;
  }

  private void rewind() {
    pieceStartS = 0;
    nextAt = 0;
    for (int axis = 0; compressed && axis < Reference.AXES; axis++) {
      lastPoint[axis] = nextPoint(axis);
    }
    decodeNext();
  }

  private void decodeNext() {
    if (compressed) {
      decodeSegment();
      return;
    }
    piece.durationS = bytes.getFloat(nextAt + PIECE_BYTES - Float.BYTES);
    for (double[] coefficients : piece.coefficients) {
      double scale = 1;
      for (int j = 0; j < coefficients.length; j++) {
        coefficients[j] = scale * bytes.getFloat(nextAt);
        scale *= piece.durationS;
        nextAt += Float.BYTES;
      }
    }
    nextAt += Float.BYTES;
  }

  private void decodeSegment() {
    int head = bytes.get(nextAt);
    piece.durationS = segmentS(nextAt);
    nextAt += SEGMENT_HEAD_BYTES;
    for (int axis = 0; axis < Reference.AXES; axis++) {
      int degree = degree(head, axis);
      piece.points[0] = lastPoint[axis];
      for (int i = 1; i <= degree; i++) {
        piece.points[i] = nextPoint(axis);
      }
      lastPoint[axis] = piece.points[degree];
      piece.setBezier(axis, degree);
    }
  }

  private double nextPoint(int axis) {
    nextAt += Short.BYTES;
    return bytes.getShort(nextAt - Short.BYTES)
        * (axis == Reference.YAW ? TENTH_DEGREE_RAD : 0.001);
  }

  private double segmentS(int at) {
    return Short.toUnsignedInt(bytes.getShort(at + 1)) / 1000.0;
  }

  private static int degree(int head, int axis) {
    return (1 << ((head >> (2 * axis)) & 3)) - 1;
  }
}
