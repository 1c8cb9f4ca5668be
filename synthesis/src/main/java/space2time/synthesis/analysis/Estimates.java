package space2time.synthesis.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import space2time.estimator.DisturbanceBuffer;
import space2time.estimator.PoseVerdict;
import space2time.estimator.Regime;
import space2time.estimator.StateEstimator;
import space2time.filter.SiteKeys;
import space2time.filter.site.Config;
import space2time.filter.site.EstimatorKeys;
import space2time.filter.site.ThrustKeys;
import space2time.synthesis.analysis.Recording.Row;

/** One run of the estimator over a recording. It is read for each row before it sees that row. */
final class Estimates {
  /** Lower than this, the floor pushes on the drone or on the air beneath it. */
  private static final double AIRBORNE_M = 0.15;

  /** A jump that lasts this long would end a flight. A recording goes on from the new place. */
  private static final double REACQUIRE_S = 0.5;

  /** The estimator starts from rest, and takes this long to find the speed of a drone in motion. */
  private static final double SETTLING_S = 0.3;

  /** A file's rounding can repeat the position of a drone that is all but still. */
  private static final double LEAST_FROZEN_SPEED_MPS = 0.05;

  /** Row times carry rounding, which must not put a wind sample off by a row. */
  private static final double TIME_SLACK_S = 1e-3;

  final double[][] velocity;
  final double[][] wind;
  final double[][] rate;

  /** 1 from each pose on if the drone was then airborne, else 0. */
  final Signal airborne = new Signal(1);

  private final Recording recording;
  private final StateEstimator estimator;
  private final double floorM;
  private final double thrustPerCount;
  private int imuRows;
  private int refusedPoses;
  private double settledS;

  Estimates(Recording recording, Config config, Function<Config, StateEstimator> estimators) {
    this.recording = recording;
    double frozenMps = Math.max(LEAST_FROZEN_SPEED_MPS, config.get(EstimatorKeys.FROZEN_SPEED));
    estimator =
        estimators.apply(config.with(List.of(EstimatorKeys.FROZEN_SPEED.name() + "=" + frozenMps)));
    double siteFloorM =
        config.isRoom()
            ? config.room().room().min(2)
            : config.site().problem().arena().limits().minZ();
    settledS = recording.pose.timeS(0) + SETTLING_S;
    floorM =
        recording.neverMoves()
            ? Double.POSITIVE_INFINITY
            : Math.min(siteFloorM, recording.pose.value(0, 2));
    // The estimator's thrust is in m/s² in a room, and in the 6D model's units in a plane.
    double hoverThrust =
        config.get(SiteKeys.GRAVITY) / (config.isRoom() ? 1 : config.get(SiteKeys.THRUST_GAIN));
    thrustPerCount = hoverThrust / config.get(ThrustKeys.HOVER_THRUST);
    velocity = new double[recording.rows.size()][3];
    wind = new double[velocity.length][3];
    rate = new double[velocity.length][];
    run(config.history(), config.windHz());
  }

  boolean airborneAt(double timeS) {
    return airborne.heldAt(timeS, 0) == 1;
  }

  /** The share of rows on which the IMU carried the estimate. */
  double imuShare() {
    return (double) imuRows / velocity.length;
  }

  int refusedPoses() {
    return refusedPoses;
  }

  /** One component of {@link #wind} or {@link #rate} on the airborne rows, sorted by size. */
  double[] airborneSizes(double[][] series, int component) {
    return IntStream.range(0, series.length)
        .filter(i -> airborneAt(recording.rows.get(i).timeS()))
        .mapToDouble(i -> Math.abs(series[i][component]))
        .sorted()
        .toArray();
  }

  private void run(int history, double windHz) {
    // The rate as measured: a flight also raises it to its floor and clips it to its bound.
    DisturbanceBuffer buffer =
        new DisturbanceBuffer(3, history, Double.MAX_VALUE, Double.MAX_VALUE, 0);
    Row fed = new Row(0, 0, 0, 0, 0);
    double lastPeriod = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < velocity.length; i++) {
      Row row = recording.rows.get(i);
      feed(fed, row);
      fed = row;
      estimator.update(row.timeS(), recording.commandDelayS);
      Arrays.setAll(velocity[i], estimator::velocity);
      imuRows += estimator.usesImu() ? 1 : 0;
      if (recording.hasAttitude) {
        Arrays.setAll(wind[i], estimator::windMps2);
      }
      double period = Math.floor((row.timeS() + TIME_SLACK_S) * windHz);
      if (period > lastPeriod) {
        lastPeriod = period;
        buffer.add(row.timeS(), wind[i]);
      }
      rate[i] = buffer.rates().clone();
    }
  }

  private void feed(Row from, Row to) {
    for (int i = from.imus(); i < to.imus(); i++) {
      double[] s = recording.imu.sample(i);
      estimator.addImu(recording.imu.timeS(i), s[0], s[1], s[2], s[3], s[4], s[5]);
    }
    Signal thrust = recording.thrustCommand;
    for (int i = from.thrusts(); i < to.thrusts(); i++) {
      // The pitch command serves only the prediction over the delay, which is not read here.
      estimator.addCommand(thrust.timeS(i), 0, thrust.value(i, 0) * thrustPerCount);
    }
    for (int i = from.poses(); i < to.poses(); i++) {
      feedPose(recording.pose.timeS(i), recording.pose.sample(i));
    }
  }

  private void feedPose(double timeS, double[] p) {
    PoseVerdict verdict = estimator.addPose(timeS, p[0], p[1], p[2], p[3], p[4], p[5], p[6]);
    boolean flying =
        timeS > settledS
            && p[2] - floorM > AIRBORNE_M
            && recording.thrustCommand.heldAt(timeS, 0) != 0;
    airborne.add(timeS, flying && verdict == PoseVerdict.ACCEPTED ? 1 : 0);
    if (verdict == PoseVerdict.ACCEPTED) {
      estimator.setRegime(flying ? Regime.FLYING : Regime.GROUND);
    } else if (verdict == PoseVerdict.JUMP) {
      refusedPoses++;
      if (timeS - estimator.lastPoseTimeS() > REACQUIRE_S) {
        estimator.reacquire();
        estimator.setRegime(Regime.GROUND);
        settledS = timeS + SETTLING_S;
      }
    }
  }
}
