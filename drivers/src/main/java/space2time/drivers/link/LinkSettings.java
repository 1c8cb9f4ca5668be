package space2time.drivers.link;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a link asks of the drone.
 *
 * @param imuPeriodMs between IMU samples: a multiple of 10, from 10 to 100
 * @param poseRateHz most poses forwarded per second, from 10 to 200
 * @param tocCache a directory that keeps the drone's tables of contents between runs, or null
 * @param observeOnly read telemetry, but write no parameter and send no setpoint
 * @param onboardPose report the drone's own estimate of its pose, and forward none to it
 */
public record LinkSettings(
    int imuPeriodMs,
    double poseRateHz,
    @Nullable Path tocCache,
    boolean observeOnly,
    boolean onboardPose) {
  /** IMU at 100 Hz, poses at 50 Hz, nothing kept on disk. */
  public static final LinkSettings DEFAULT = new LinkSettings(10, 50, null, false);

  /** Checks the ranges. */
  public LinkSettings {
    if (imuPeriodMs < 10 || imuPeriodMs > 100 || imuPeriodMs % 10 != 0) {
      throw new IllegalArgumentException(
          "the IMU period is " + imuPeriodMs + " ms; use a multiple of 10 from 10 to 100");
    }
    if (!(poseRateHz >= 10 && poseRateHz <= 200)) {
      throw new IllegalArgumentException(
          "the pose forwarding rate is " + poseRateHz + " Hz; use 10 to 200");
    }
  }

  /** Settings for a drone that is sent its poses. */
  public LinkSettings(
      int imuPeriodMs, double poseRateHz, @Nullable Path tocCache, boolean observeOnly) {
    this(imuPeriodMs, poseRateHz, tocCache, observeOnly, false);
  }
}
