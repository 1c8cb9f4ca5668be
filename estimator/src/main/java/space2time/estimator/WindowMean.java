package space2time.estimator;

import java.util.Arrays;

/** The mean of a signal over its recent past, in constant time, from its running integral. */
final class WindowMean {
  private static final double SLOT_S = 0.01;
  private static final int SLOTS = 256;

  /** The integral at each multiple of the slot length. */
  private final double[] integrals = new double[SLOTS];

  private double integral;
  private double sinceSlotS;
  private int newest;

  /** Makes the whole past zero. */
  void reset() {
    Arrays.fill(integrals, 0);
    integral = 0;
    sinceSlotS = 0;
    newest = 0;
  }

  /** Appends a stretch over which the signal had the given mean. */
  void add(double mean, double durationS) {
    double kept = Math.min(durationS, SLOTS * SLOT_S);
    integral += mean * kept;
    sinceSlotS += kept;
    while (sinceSlotS >= SLOT_S) {
      sinceSlotS -= SLOT_S;
      newest = (newest + 1) & (SLOTS - 1);
      integrals[newest] = integral - mean * sinceSlotS;
    }
  }

  /** Returns the mean over the last {@code windowS}, which is 10 ms to 2.5 s. */
  double mean(double windowS) {
    double slotsBack = Math.max(0, windowS - sinceSlotS) / SLOT_S;
    int whole = (int) slotsBack;
    double later = integrals[(newest - whole) & (SLOTS - 1)];
    double earlier = integrals[(newest - whole - 1) & (SLOTS - 1)];
    return (integral - later + (slotsBack - whole) * (later - earlier)) / windowS;
  }
}
