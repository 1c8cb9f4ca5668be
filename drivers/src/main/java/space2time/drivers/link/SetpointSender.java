package space2time.drivers.link;

import java.nio.ByteBuffer;
import space2time.drivers.io.Deadline;

/**
 * Sends the newest setpoint, once: repeating it would hide a hung controller from the firmware's
 * watchdog. Zero thrust is the exception. It releases the firmware's thrust lock, and it must go on
 * after a landing, or the firmware, which counts the drone as flying for 2 s more, locks up.
 *
 * <p>When setpoints stop, the firmware holds the last tilt for 0.5 s and the last thrust, which may
 * be full, for 2 s. So one parting setpoint follows: level, and a little under the mean thrust.
 *
 * <p>The link releases the firmware's lock itself, so it keeps one of its own: after a boot, thrust
 * passes only once the caller has asked for zero. A drone that restarted in flight stays down.
 */
final class SetpointSender implements Sender {
  private static final long MAX_AGE_NS = 100_000_000;
  private static final long IDLE_PERIOD_NS = 100_000_000;
  private static final long PARTING_NS = 200_000_000;
  private static final double PARTING_SHARE = 0.97;
  private static final double MEAN_THRUST_NS = 2e9;
  private static final int THRUST = 3;

  private final Mailbox mailbox = new Mailbox(4);
  private final double[] command = new double[4];
  private final LinkListener listener;
  private final LinkStatistics statistics;
  private final Deadline expiry = new Deadline();
  private final Deadline nextIdle = new Deadline();
  private long deliveredNs;
  private long underThrustNs;
  private double encodedThrust;
  private double deliveredThrust;
  private double meanThrust;
  private boolean isNew;
  private boolean parted;
  private boolean enabled;
  private boolean allowed;
  private boolean callerSentZero;
  private boolean droneGotZero;
  private boolean idle = true;
  private boolean sendingCommand;

  SetpointSender(LinkListener listener, LinkStatistics statistics) {
    this.listener = listener;
    this.statistics = statistics;
  }

  /** Called by the one thread that commands the drone. */
  void offer(double rollRad, double pitchRad, double yawRateRadS, double thrust, long tag) {
    double[] slot = mailbox.claim();
    slot[0] = rollRad;
    slot[1] = pitchRad;
    slot[2] = yawRateRadS;
    slot[THRUST] = thrust;
    mailbox.publish(tag);
  }

  /** Starts over, locked, with a drone that was not met before or has restarted. */
  void onBoot() {
    enabled = true;
    allowed = false;
    callerSentZero = false;
    droneGotZero = false;
    idle = true;
  }

  /** Takes the newest setpoint; while thrust is not allowed, zero is sent in its place. */
  void update(long nowNs, boolean thrustAllowed) {
    allowed = thrustAllowed;
    isNew = mailbox.take(command);
    if (isNew) {
      expiry.set(nowNs, MAX_AGE_NS);
      callerSentZero |= command[THRUST] == 0;
    }
  }

  @Override
  public boolean next(ByteBuffer packet, long nowNs) {
    sendingCommand = !expiry.hasPassed(nowNs);
    boolean due = idle ? nextIdle.hasPassed(nowNs) : !parted && nowNs - deliveredNs >= PARTING_NS;
    if (!enabled || !(sendingCommand || due)) {
      return false;
    }
    if (sendingCommand && isUnlocked()) {
      Setpoint.encode(command[0], command[1], command[2], command[THRUST], packet);
    } else {
      Setpoint.encode(0, 0, 0, !idle && isUnlocked() ? PARTING_SHARE * meanThrust : 0, packet);
    }
    encodedThrust = Setpoint.thrust(packet);
    return true;
  }

  @Override
  public void onDelivered(long nowNs) {
    followMean(nowNs);
    idle = encodedThrust == 0;
    parted = !sendingCommand;
    droneGotZero |= idle;
    nextIdle.set(nowNs, IDLE_PERIOD_NS);
    if (sendingCommand) {
      expiry.expire();
      statistics.countSetpoint();
      listener.onSetpointSent(nowNs, mailbox.tag());
    }
  }

  boolean isNew() {
    return isNew;
  }

  /** Whether the drone was last told to keep its motors off. */
  boolean isIdle() {
    return idle;
  }

  /** A drone that stays in a room has on average the thrust that hovers. */
  private void followMean(long nowNs) {
    long heldNs = nowNs - deliveredNs;
    underThrustNs = idle ? 0 : underThrustNs + heldNs;
    double weight = idle ? 1 : Math.min(1, heldNs / Math.min(underThrustNs + 1.0, MEAN_THRUST_NS));
    meanThrust += weight * ((idle ? encodedThrust : deliveredThrust) - meanThrust);
    deliveredThrust = encodedThrust;
    deliveredNs = nowNs;
  }

  private boolean isUnlocked() {
    return allowed && callerSentZero && droneGotZero;
  }
}
