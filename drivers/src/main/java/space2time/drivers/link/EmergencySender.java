package space2time.drivers.link;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import space2time.drivers.io.Deadline;

/**
 * Sends an emergency stop. A plain stop goes first, since it acts at once where the firmware's
 * supervisor takes up to 40 ms; the pair is sent three times, since UDP has no acks. Then it falls
 * silent, so as not to lock a drone that its owner has just restarted.
 */
final class EmergencySender implements Sender {
  private static final int PACKETS = 6;

  /** By then the firmware's watchdog has stopped a drone that is out of reach. */
  private static final long GIVE_UP_NS = 3_000_000_000L;

  private final AtomicBoolean requested = new AtomicBoolean();
  private final Deadline giveUp = new Deadline();
  private volatile boolean acknowledged;
  private boolean latched;
  private int packetsLeft;
  private int protocol;

  /** Called by any thread. */
  void request() {
    acknowledged = false;
    requested.set(true);
  }

  /** Whether the drone has confirmed the last request. Any thread may ask. */
  boolean isAcknowledged() {
    return acknowledged && !requested.get();
  }

  /** The drone's radio has taken a packet of the stop. The second is the one that locks. */
  void onRadioAck() {
    if (packetsLeft <= PACKETS - 2) {
      acknowledged = true;
    }
  }

  /** The drone's telemetry says that it is locked. */
  void onLocked() {
    if (latched) {
      acknowledged = true;
    }
  }

  void update(long nowNs, int protocolVersion) {
    protocol = protocolVersion;
    if (requested.get()) {
      acknowledged = false;
      requested.set(false);
      latched = true;
      packetsLeft = packetsLeft > 0 && !giveUp.hasPassed(nowNs) ? packetsLeft : PACKETS;
      giveUp.set(nowNs, GIVE_UP_NS);
    }
  }

  /** Whether a stop was requested since the drone last started. */
  boolean isLatched() {
    return latched;
  }

  void onBoot(long nowNs) {
    latched = packetsLeft > 0 && !giveUp.hasPassed(nowNs);
  }

  @Override
  public boolean next(ByteBuffer packet, long nowNs) {
    if (packetsLeft == 0 || giveUp.hasPassed(nowNs)) {
      return false;
    }
    if (packetsLeft % 2 == 0) {
      Crtp.stop(packet);
    } else {
      Crtp.emergencyStop(packet, protocol);
    }
    return true;
  }

  @Override
  public void onDelivered(long nowNs) {
    packetsLeft--;
  }
}
