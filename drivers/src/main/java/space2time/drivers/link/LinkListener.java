package space2time.drivers.link;

/** Hears from a link, on the thread that calls {@link CrazyflieLink#doWork}. It must not block. */
public interface LinkListener {
  /**
   * An IMU sample in the body frame: x forward, y left, z up. The specific force is in m/s², with z
   * = +g at rest; the right-handed rates are in rad/s.
   *
   * @param sampleNs when it was taken, on the local clock; well before now after an outage
   * @param firmwareMs the drone's own stamp, which here never wraps but restarts with the drone
   */
  default void onImu(
      long sampleNs,
      long firmwareMs,
      double ax,
      double ay,
      double az,
      double gx,
      double gy,
      double gz) {}

  /**
   * The drone's own estimate of its pose, in metres and as the body-to-world quaternion. It comes
   * under {@link LinkSettings#onboardPose}, and only while the drone is sure of its position.
   */
  default void onPose(
      long sampleNs, double x, double y, double z, double qx, double qy, double qz, double qw) {}

  /** The yaw that the drone's own filter believes, before each status, if the firmware logs it. */
  default void onYaw(double yawRad) {}

  /** The battery's voltage and the {@link SupervisorBits}, 20 times a second. */
  default void onStatus(long sampleNs, double batteryV, int supervisorBits) {}

  /** The link's state has changed. */
  default void onState(long nowNs, LinkState state) {}

  /** The drone has restarted since its last telemetry, so its motors have stopped. */
  default void onReboot(long nowNs) {}

  /** The setpoint with this tag went out in the duty cycle that began at {@code nowNs}. */
  default void onSetpointSent(long nowNs, long tag) {}
}
