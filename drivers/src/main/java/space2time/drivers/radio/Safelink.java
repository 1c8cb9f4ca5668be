package space2time.drivers.radio;

import java.nio.ByteBuffer;

/**
 * The alternating-bit protocol that keeps radio retries from losing or repeating packets. Owned by
 * one thread.
 *
 * <pre>
 * header   | port 7-4 | up 3 | down 2 | channel 1-0 |
 * </pre>
 */
public final class Safelink {
  private static final int UP = 0x08;
  private static final int DOWN = 0x04;

  private final Crazyradio radio;
  private final ByteBuffer greeting = ByteBuffer.wrap(new byte[] {(byte) 0xFF, 0x05, 0x01});
  private boolean enabled;
  private int bits;

  public Safelink(Crazyradio radio) {
    this.radio = radio;
  }

  /**
   * Asks once for safelink; {@link #isEnabled()} tells whether the drone agreed.
   *
   * @return whether the drone acknowledged at all
   */
  public boolean shakeHands(ByteBuffer payload) throws DongleException {
    boolean acked = radio.send(greeting, payload);
    enabled = acked && payload.equals(greeting);
    bits = 0;
    payload.limit(0);
    return acked;
  }

  public boolean isEnabled() {
    return enabled;
  }

  /** As {@link Crazyradio#send}, but rewrites the link bits and drops a repeated payload. */
  public boolean send(ByteBuffer packet, ByteBuffer payload) throws DongleException {
    if (!enabled) {
      return radio.send(packet, payload);
    }
    packet.put(0, (byte) ((packet.get(0) & ~(UP | DOWN)) | bits));
    if (!radio.send(packet, payload)) {
      return false;
    }
    bits ^= UP;
    if (payload.hasRemaining() && (payload.get(0) & DOWN) == (bits & DOWN)) {
      bits ^= DOWN;
    } else {
      payload.limit(0);
    }
    return true;
  }
}
