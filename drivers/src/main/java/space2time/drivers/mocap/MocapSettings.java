package space2time.drivers.mocap;

/**
 * Which body is the drone, and how its poses become the arena's: turned by the axes, multiplied by
 * the scale, less the origin.
 *
 * @param body a name or an id; empty for the only body that the server streams
 * @param originXM with the next two, where the arena's origin lies after axes and scale
 * @param scale metres per unit that arrives; Qualisys millimetres are already converted
 * @param latencyS the delay that the server's time stamps do not show
 */
public record MocapSettings(
    String body,
    Axes axes,
    double originXM,
    double originYM,
    double originZM,
    double scale,
    double latencyS) {
  /** The only body, as it is sent. */
  public static final MocapSettings DEFAULT = new MocapSettings("", Axes.Z_UP, 0, 0, 0, 1, 0);

  /** Checks the ranges. */
  public MocapSettings {
    if (!Double.isFinite(originXM + originYM + originZM)) {
      throw new IllegalArgumentException("the mocap origin must be three finite numbers");
    }
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new IllegalArgumentException("the mocap scale is " + scale + "; it must be above 0");
    }
    if (!(latencyS >= 0 && latencyS <= 1)) {
      throw new IllegalArgumentException("the mocap latency is " + latencyS + " s; use 0 to 1");
    }
  }
}
