package space2time.synthesis.study;

/**
 * How one flight of a study went.
 *
 * @param goalDistanceM the closest approach to each goal while it was active, averaged over the
 *     goals that the flight saw
 * @param steps control steps flown before the end or the crash
 * @param leastClearance the least constraint value on the way
 * @param brokenSamples wind samples above the assumed bound or rate
 * @param trail x and z in turn, for pictures
 */
public record FlightOutcome(
    boolean crashed,
    double goalDistanceM,
    int steps,
    double leastClearance,
    long brokenSamples,
    float[] trail) {
  /** The same, taking far less memory. */
  public FlightOutcome withoutTrail() {
    return new FlightOutcome(
        crashed, goalDistanceM, steps, leastClearance, brokenSamples, new float[0]);
  }
}
