package space2time.drivers.link;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Our log blocks, and their conversion to SI.
 *
 * <pre>
 * IMU     | 52 | 1 | u24 ms | f32 acc x, y, z in g | f32 gyro x, y, z in deg/s |
 * status  | 52 | 2 | u24 ms | f32 volts | 4 f32 Kalman variances | u16 supervisor bits | f32 yaw in deg |
 * pose    | 52 | 3 | u24 ms | f32 x, y, z in m | f32 roll, pitch (nose up), yaw in deg |
 * </pre>
 *
 * <p>A firmware that lacks one of the status's last two variables leaves it out. The pose is only
 * asked for where there is no mocap. There the volts may be missing too, as in a simulator: another
 * variable then fills their place, and the battery counts as full.
 */
final class Telemetry {
  /** A log block to create, with each variable in the type that it is to be sent as. */
  record Block(int id, int periodMs, List<Toc.Entry> variables) {}

  /** What a log packet turned out to be. */
  enum Outcome {
    DROPPED,
    SAMPLE,
    /** The first sample from a drone that was not met before or has restarted; not passed on. */
    BOOT
  }

  private static final int IMU = 1;
  private static final int STATUS = 2;
  private static final int POSE = 3;
  private static final double FULL_BATTERY_V = 4.2;
  private static final double FARTHEST_M = 1_000;
  private static final int STATUS_PERIOD_MS = 50;
  private static final int VALUES_OFFSET = 5;
  private static final int IMU_BYTES = VALUES_OFFSET + 24;
  private static final int BITS_OFFSET = VALUES_OFFSET + 20;
  private static final String YAW = "stabilizer.yaw";
  private static final int U16 = 2;
  private static final int F32 = 7;

  private static final double STANDARD_GRAVITY = 9.80665;
  private static final double MAX_ACCELERATION_G = 32;
  private static final double MAX_RATE_DEG_S = 2_500;
  private static final double MAX_BATTERY_V = 30;

  private final int imuPeriodMs;
  private final boolean onboardPose;
  private final LinkListener listener;
  private final LinkStatistics statistics;
  private final FirmwareClock clock = new FirmwareClock();
  private final KalmanWatch kalman = new KalmanWatch();
  private final double[] variances = new double[KalmanWatch.VARIANCES];
  private boolean started;
  private boolean anchored;
  private boolean hasSupervisor;
  private boolean hasYaw;
  private boolean hasBattery;
  private double yawRad = Double.NaN;
  private int supervisorBits;

  Telemetry(LinkSettings settings, LinkListener listener, LinkStatistics statistics) {
    imuPeriodMs = settings.imuPeriodMs();
    onboardPose = settings.onboardPose();
    this.listener = listener;
    this.statistics = statistics;
  }

  /** The blocks in terms of this firmware's ids. */
  List<Block> blocks(Toc toc) throws UnsupportedFirmwareException {
    List<Toc.Entry> imu = floats(toc, "acc.x", "acc.y", "acc.z", "gyro.x", "gyro.y", "gyro.z");
    hasBattery = !onboardPose || toc.find("pm.vbat") != null;
    List<Toc.Entry> status =
        floats(
            toc,
            hasBattery ? "pm.vbat" : "kalman.varX",
            "kalman.varX",
            "kalman.varPX",
            "kalman.varPY",
            "kalman.varPZ");
    Toc.Entry info = toc.find("supervisor.info");
    hasSupervisor = info != null;
    if (info != null) {
      status.add(new Toc.Entry(info.id(), U16, info.name()));
    }
    hasYaw = toc.find(YAW) != null;
    if (hasYaw) {
      status.addAll(floats(toc, YAW));
    }
    List<Block> blocks = new ArrayList<>();
    blocks.add(new Block(IMU, imuPeriodMs, imu));
    blocks.add(new Block(STATUS, STATUS_PERIOD_MS, status));
    if (onboardPose) {
      List<Toc.Entry> pose = floats(toc, "stateEstimate.x", "stateEstimate.y", "stateEstimate.z");
      pose.addAll(floats(toc, "stabilizer.roll", "stabilizer.pitch", YAW));
      blocks.add(new Block(POSE, imuPeriodMs, pose));
    }
    return blocks;
  }

  /** Ignores log data until {@link #start}: it may be from blocks that someone else left. */
  void stop() {
    started = false;
    anchored = false;
  }

  void start() {
    started = true;
  }

  /** Whether a sample has arrived since {@link #start}. */
  boolean isFlowing() {
    return anchored;
  }

  /** Called at the start of each cycle. */
  void update(long nowNs) {
    clock.settle(nowNs);
  }

  KalmanWatch kalman() {
    return kalman;
  }

  int supervisorBits() {
    return supervisorBits;
  }

  /** The yaw that the drone's own filter believes; NaN if it has not said. */
  double yawRad() {
    return yawRad;
  }

  Outcome onPacket(ByteBuffer packet, long nowNs) {
    if (!started) {
      return Outcome.DROPPED;
    }
    boolean imu = isImu(packet);
    boolean pose = isPose(packet);
    if (!imu && !pose && !isStatus(packet)) {
      return drop();
    }
    int stamp = packet.getInt(1) >>> Byte.SIZE;
    if (!anchored) {
      if (!clock.confirms(stamp)) {
        return Outcome.DROPPED;
      }
      anchored = true;
      boolean restarted = !clock.continues(stamp, nowNs);
      clock.anchor(stamp, nowNs, restarted);
      if (restarted) {
        supervisorBits = 0;
        return Outcome.BOOT;
      }
    } else if (!clock.advance(stamp, nowNs)) {
      return drop();
    }
    if (imu) {
      reportImu(packet);
    } else if (pose) {
      reportPose(packet);
    } else {
      reportStatus(packet);
    }
    return Outcome.SAMPLE;
  }

  private static boolean isImu(ByteBuffer packet) {
    boolean plausible = packet.limit() == IMU_BYTES && packet.get(1) == IMU;
    for (int i = 0; plausible && i < 6; i++) {
      plausible = Math.abs(value(packet, i)) <= (i < 3 ? MAX_ACCELERATION_G : MAX_RATE_DEG_S);
    }
    return plausible;
  }

  private boolean isPose(ByteBuffer packet) {
    boolean plausible = onboardPose && packet.limit() == IMU_BYTES && packet.get(1) == POSE;
    for (int i = 0; plausible && i < 6; i++) {
      plausible = Math.abs(value(packet, i)) <= (i < 3 ? FARTHEST_M : 360);
    }
    return plausible;
  }

  private boolean isStatus(ByteBuffer packet) {
    return packet.limit()
            == BITS_OFFSET + (hasSupervisor ? Short.BYTES : 0) + (hasYaw ? Float.BYTES : 0)
        && packet.get(1) == STATUS
        && batteryV(packet) >= 0
        && batteryV(packet) <= MAX_BATTERY_V;
  }

  private double batteryV(ByteBuffer status) {
    return hasBattery ? value(status, 0) : FULL_BATTERY_V;
  }

  /** The angles turn the body about z, then y, then x. */
  private void reportPose(ByteBuffer packet) {
    if (!kalman.knowsPosition()) {
      return;
    }
    double halfRoll = Math.toRadians(value(packet, 3)) / 2;
    double halfPitch = -Math.toRadians(value(packet, 4)) / 2;
    double halfYaw = Math.toRadians(value(packet, 5)) / 2;
    double w = StrictMath.cos(halfPitch) * StrictMath.cos(halfRoll);
    double x = StrictMath.cos(halfPitch) * StrictMath.sin(halfRoll);
    double y = StrictMath.sin(halfPitch) * StrictMath.cos(halfRoll);
    double z = -StrictMath.sin(halfPitch) * StrictMath.sin(halfRoll);
    double cos = StrictMath.cos(halfYaw);
    double sin = StrictMath.sin(halfYaw);
    listener.onPose(
        clock.latestLocalNs(),
        value(packet, 0),
        value(packet, 1),
        value(packet, 2),
        cos * x - sin * y,
        cos * y + sin * x,
        cos * z + sin * w,
        cos * w - sin * z);
  }

  private void reportImu(ByteBuffer packet) {
    listener.onImu(
        clock.latestLocalNs(),
        clock.latestMs(),
        value(packet, 0) * STANDARD_GRAVITY,
        value(packet, 1) * STANDARD_GRAVITY,
        value(packet, 2) * STANDARD_GRAVITY,
        Math.toRadians(value(packet, 3)),
        Math.toRadians(value(packet, 4)),
        Math.toRadians(value(packet, 5)));
  }

  private void reportStatus(ByteBuffer packet) {
    for (int i = 0; i < variances.length; i++) {
      variances[i] = value(packet, 1 + i);
    }
    kalman.add(variances);
    supervisorBits =
        hasSupervisor ? packet.getShort(BITS_OFFSET) & 0xFFFF : SupervisorBits.WITHOUT_SUPERVISOR;
    double yawDeg = hasYaw ? packet.getFloat(packet.limit() - Float.BYTES) : Double.NaN;
    yawRad = Math.abs(yawDeg) <= 360 ? Math.toRadians(yawDeg) : Double.NaN;
    if (!Double.isNaN(yawRad)) {
      listener.onYaw(yawRad);
    }
    listener.onStatus(clock.latestLocalNs(), batteryV(packet), supervisorBits);
  }

  private Outcome drop() {
    statistics.countBadPacket();
    return Outcome.DROPPED;
  }

  private static double value(ByteBuffer packet, int index) {
    return packet.getFloat(VALUES_OFFSET + Float.BYTES * index);
  }

  private static List<Toc.Entry> floats(Toc toc, String... names)
      throws UnsupportedFirmwareException {
    List<Toc.Entry> entries = new ArrayList<>();
    for (String name : names) {
      entries.add(new Toc.Entry(toc.require(name).id(), F32, name));
    }
    return entries;
  }
}
