package space2time.drivers.link;

import java.nio.ByteBuffer;
import space2time.drivers.io.Deadline;

/** Arms or disarms the drone until its supervisor bits agree with the caller's wish. */
final class ArmingSender implements Sender {
  private static final long RETRY_NS = 200_000_000;

  /**
   * Until 2025.02, a drone that is disarmed within 2 s of its last thrust locks until restarted.
   */
  private static final int FIRST_PROTOCOL_WITH_DISARM_IN_FLIGHT = 9;

  private final Deadline nextAttempt = new Deadline();
  private volatile boolean wanted;
  private int protocol;
  private int bits;

  /** Called by any thread. */
  void wish(boolean armed) {
    wanted = armed;
  }

  /** Nothing is sent while the protocol is 0. */
  void update(int protocolVersion, int supervisorBits) {
    protocol = protocolVersion;
    bits = supervisorBits;
  }

  @Override
  public boolean next(ByteBuffer packet, long nowNs) {
    if (protocol < Crtp.FIRST_PROTOCOL_WITH_ARMING || !nextAttempt.hasPassed(nowNs)) {
      return false;
    }
    if (!wanted) {
      // A brushed drone would only arm itself again.
      boolean needed = has(SupervisorBits.ARMED) && !has(SupervisorBits.AUTO_ARM);
      boolean wouldLock =
          protocol < FIRST_PROTOCOL_WITH_DISARM_IN_FLIGHT && has(SupervisorBits.FLYING);
      return arm(packet, false, needed && !wouldLock);
    }
    if (has(SupervisorBits.CRASHED) && protocol >= Crtp.FIRST_PROTOCOL_WITH_RECOVERY) {
      Crtp.recoverFromCrash(packet, protocol);
      return true;
    }
    return arm(packet, true, has(SupervisorBits.CAN_ARM) && !has(SupervisorBits.ARMED));
  }

  @Override
  public void onDelivered(long nowNs) {
    nextAttempt.set(nowNs, RETRY_NS);
  }

  private boolean arm(ByteBuffer packet, boolean armed, boolean needed) {
    if (needed) {
      Crtp.arm(packet, protocol, armed);
    }
    return needed;
  }

  private boolean has(int bit) {
    return (bits & bit) != 0;
  }
}
