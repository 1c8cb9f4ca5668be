package space2time.synthesis.room;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import space2time.filter.Method;
import space2time.filter.room.RoomSite;

/**
 * The winds of a model flight in a room. All keep within d_max, and all blow the way that the
 * filter resists.
 */
public enum RoomWind {
  /** Still air. */
  LULL,
  /** d_max at all times. */
  FULL,
  /** Waits at a random level, grows to d_max at the rate floor, and dies again. */
  SQUALLS,
  /** The same from a calm, but three times as fast as the floor, and again every few seconds. */
  FAST_SQUALLS,
  /** Calm, then d_max at once. */
  GUSTS;

  private static final double FAST = 3;

  /** One drone's wind, as a share of d_max over time. Times must not decrease. */
  DoubleUnaryOperator draw(RoomSite site, SplittableRandom random) {
    double floor = site.tuning(Method.ADAPTIVE).rateFloor() / site.problem().windMax();
    return switch (this) {
      case LULL -> timeS -> 0;
      case FULL -> timeS -> 1;
      case SQUALLS -> new Squalls(floor, Math.max(0, random.nextDouble(-0.75, 0.75)), random);
      case FAST_SQUALLS -> new Squalls(FAST * floor, 0, random);
      case GUSTS -> new Squalls(Double.MAX_VALUE, 0, random);
    };
  }

  private static final class Squalls implements DoubleUnaryOperator {
    private final double ratePerS;
    private final double level;
    private final SplittableRandom random;
    private double startS;
    private double endS;

    Squalls(double ratePerS, double level, SplittableRandom random) {
      this.ratePerS = ratePerS;
      this.level = level;
      this.random = random;
    }

    @Override
    public double applyAsDouble(double timeS) {
      if (timeS >= endS) {
        startS = timeS + random.nextDouble(0.5, 3);
        endS = startS + (1 - level) / ratePerS + random.nextDouble(0.5, 2);
      }
      return Math.min(1, level + ratePerS * Math.max(0, timeS - startS));
    }
  }
}
