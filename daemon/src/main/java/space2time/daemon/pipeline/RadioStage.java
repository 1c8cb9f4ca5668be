package space2time.daemon.pipeline;

import java.util.concurrent.atomic.AtomicLongArray;
import org.agrona.concurrent.NanoClock;
import space2time.drivers.io.Deadline;
import space2time.drivers.link.CrazyflieLink;
import space2time.drivers.link.LinkListener;
import space2time.drivers.link.LinkState;
import space2time.estimator.MotorThrust;
import space2time.flight.Condition;
import space2time.flight.EventType;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * Watches one drone's link, turns its telemetry into events and times the setpoints. The radio
 * thread owns it; the control thread calls {@link #send} and reads the results.
 */
final class RadioStage implements LinkListener {
  /** The radio is down once every packet has gone unanswered for this long. */
  private static final long OUTAGE_NS = 60_000_000;

  /** The tag of a setpoint that no pose stands behind. */
  private static final long UNTIMED = -1;

  private static final long POSE_GAP_NS = 250_000_000;
  private static final int TIMED_SETPOINTS = 256;
  private static final double DELAY_WEIGHT = 0.05;
  private static final double LONGEST_DELAY_S = 0.1;

  /** Set once, before any thread runs: a link is opened with its listener. */
  @SuppressWarnings("NullAway.Init")
  CrazyflieLink link;

  private final int drone;
  private final EventRing ring;
  private final NanoClock clock;
  private final PipelineHooks hooks;
  private final AtomicLongArray tickNs = new AtomicLongArray(TIMED_SETPOINTS);
  private final AtomicLongArray poseNs = new AtomicLongArray(TIMED_SETPOINTS);
  private double onboardYawRad = Double.NaN;
  private int slot;
  private long acked;
  private long unacked;
  private long ackedNs;
  private final Deadline posesGone = new Deadline();
  private volatile boolean hasPose;
  private volatile boolean outage;
  private volatile double commandDelayS;

  RadioStage(int drone, EventRing ring, NanoClock clock, PipelineHooks hooks) {
    this.ring = ring;
    this.clock = clock;
    this.hooks = hooks;
    this.drone = drone;
  }

  /** Runs after each of the link's duty cycles. */
  void watch(long nowNs) {
    long lost = link.statistics().unacked();
    long answered = link.statistics().exchanges() - lost;
    if (answered != acked) {
      ackedNs = nowNs;
      outage = false;
    } else if (lost != unacked && nowNs - ackedNs > OUTAGE_NS) {
      outage = true;
    }
    acked = answered;
    unacked = lost;
    hasPose = !posesGone.hasPassed(nowNs);
  }

  /** Whether the drone is reporting its own pose. */
  boolean hasPose() {
    return hasPose;
  }

  /** Hands a tick's command to the link. {@code newestPoseNs} counts if the tick had a pose. */
  void send(TickRecord record, long atNs, long newestPoseNs) {
    slot = (slot + 1) % TIMED_SETPOINTS;
    tickNs.lazySet(slot, atNs);
    poseNs.lazySet(slot, newestPoseNs);
    link.setpoint(
        record.get(TickField.SETPOINT_ROLL),
        record.get(TickField.SETPOINT_PITCH),
        record.get(TickField.COMMAND_YAW_RATE),
        record.get(TickField.MOTOR_THRUST) / MotorThrust.FULL_SCALE,
        record.get(TickField.POSE_AGE) < 1 ? slot : UNTIMED);
  }

  /** The {@link Condition}s that the link decides. */
  int conditions() {
    LinkState state = link.state();
    boolean answers =
        switch (state) {
          case NO_DONGLE, DONGLE_FORBIDDEN, DONGLE_BUSY, DONGLE_UNPLUGGED, NO_DRONE -> false;
          default -> !outage;
        };
    return Condition.RADIO_UP.when(answers)
        | Condition.DRONE_READY.when(state == LinkState.READY)
        | Condition.ONBOARD_FILTER_SETTLED.when(
            state == LinkState.READY
                || state == LinkState.INTERRUPTED
                || state == LinkState.STOPPED);
  }

  /** How long setpoints have lately taken from their tick to the drone's radio. */
  double commandDelayS() {
    return commandDelayS;
  }

  @Override
  public void onImu(
      long sampleNs,
      long firmwareMs,
      double ax,
      double ay,
      double az,
      double gx,
      double gy,
      double gz) {
    long sequence = ring.claim(1);
    if (sequence != EventRing.FULL) {
      long nowNs = clock.nanoTime();
      ring.begin(sequence, drone, EventType.IMU, nowNs)
          .add((nowNs - sampleNs) / 1e9)
          .add(ax)
          .add(ay)
          .add(az)
          .add(gx)
          .add(gy)
          .add(gz);
      ring.publish(sequence, 1);
    }
  }

  @Override
  public void onPose(
      long sampleNs, double x, double y, double z, double qx, double qy, double qz, double qw) {
    long nowNs = clock.nanoTime();
    posesGone.set(nowNs, POSE_GAP_NS);
    long sequence = ring.claim(1);
    if (sequence != EventRing.FULL) {
      ring.begin(sequence, drone, EventType.POSE, nowNs)
          .add((nowNs - sampleNs) / 1e9)
          .add(x)
          .add(y)
          .add(z)
          .add(qx)
          .add(qy)
          .add(qz)
          .add(qw);
      ring.publish(sequence, 1);
    }
  }

  @Override
  public void onStatus(long sampleNs, double batteryV, int supervisorBits) {
    ring.offer(drone, EventType.HEALTH, clock.nanoTime(), batteryV, supervisorBits, onboardYawRad);
    onboardYawRad = Double.NaN;
  }

  @Override
  public void onYaw(double yawRad) {
    onboardYawRad = yawRad;
  }

  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // There is one writer.
  public void onSetpointSent(long cycleNs, long tag) {
    if (tag != UNTIMED) {
      long nowNs = clock.nanoTime();
      double delayS = Math.min(LONGEST_DELAY_S, (nowNs - tickNs.get((int) tag)) / 1e9);
      commandDelayS += DELAY_WEIGHT * (delayS - commandDelayS);
      hooks.setpointSent(nowNs - poseNs.get((int) tag));
    }
  }
}
