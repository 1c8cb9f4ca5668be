package space2time.drivers.link;

import java.nio.ByteBuffer;

/**
 * The one place where SI, right-handed commands become the firmware's degrees and signs.
 *
 * <pre>
 * | 3C | f32 roll, deg | f32 pitch, deg, nose up | f32 yaw rate, deg/s, clockwise | u16 thrust |
 * </pre>
 */
public final class Setpoint {
  /** The length of an encoded setpoint. */
  public static final int BYTES = 15;

  private static final double FULL_SCALE = 65_535;

  /** The firmware treats any larger thrust as this. */
  public static final double MAX_THRUST = 60_000 / FULL_SCALE;

  private Setpoint() {}

  /**
   * Encodes a command for the body frame x forward, y left, z up. The firmware does not check for
   * NaN, so a command with any part that is not finite becomes level with the motors off.
   *
   * @param rollRad positive lowers the right side and accelerates toward -y
   * @param pitchRad positive lowers the nose and accelerates toward +x
   * @param yawRateRadS positive turns anticlockwise, seen from above
   * @param thrust as a share of full scale, clipped to [0, 1]
   * @param out a little-endian buffer, left ready to read
   */
  public static void encode(
      double rollRad, double pitchRad, double yawRateRadS, double thrust, ByteBuffer out) {
    float roll = (float) Math.toDegrees(rollRad);
    float pitch = (float) -Math.toDegrees(pitchRad);
    float yawRate = (float) (0 - Math.toDegrees(yawRateRadS));
    if (!Double.isFinite(thrust + roll + pitch + yawRate)) {
      encode(0, 0, 0, 0, out);
      return;
    }
    Crtp.begin(out, Crtp.RPYT).putFloat(roll).putFloat(pitch).putFloat(yawRate);
    out.putShort((short) Math.round(Math.max(0, Math.min(1, thrust)) * FULL_SCALE)).flip();
  }

  /** The thrust of an encoded setpoint, as a share of full scale. */
  static double thrust(ByteBuffer packet) {
    return Short.toUnsignedInt(packet.getShort(BYTES - Short.BYTES)) / FULL_SCALE;
  }
}
