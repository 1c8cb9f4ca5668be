package space2time.flight;

/**
 * Tells a low battery from sag. The voltage is referred to the load of a hover, so that a climb
 * does not pass for an empty battery, nor a dive for a full one. A drone that sags more than most
 * is allowed for it, up to a limit.
 */
final class BatteryMonitor {
  private static final double USUAL_SAG_V = 0.65;
  private static final double MOST_ALLOWANCE_V = 0.3;
  private static final double LEAST_SAG_V = 0.45;
  private static final double LARGEST_SAG_V = 1.1;

  /** Sag that is above the usual at lift-off goes on growing in flight. */
  private static final double SAG_GROWTH = 1.5;

  /** The sag is measured over this long, from lift-off. */
  private static final double MEASURING_S = 2;

  /**
   * The voltage follows the command by about this much: radio, motors, and the firmware's filter.
   */
  private static final double VOLTAGE_LAG_S = 0.16;

  /** A fall between two readings that is this much more than the load explains is no sag. */
  private static final double COLLAPSE_V = 0.2;

  /** Motors that start draw more than their thrust shows. */
  private static final double STARTING_COLLAPSE_V = 0.3;

  /** A cell that has collapsed so counts as low this much sooner. */
  private static final double DISTRUST_V = 0.1;

  private final double lowV;
  private double restingV;
  private double lastV;
  private double lastLoad;
  private boolean collapsed;
  private double load;
  private double measuredS;
  private double sagV;

  BatteryMonitor(double lowV) {
    this.lowV = lowV;
  }

  /** Starts a flight, with the motors still off. */
  void reset(double volts) {
    collapsed = false;
    restingV = volts;
    lastV = volts;
    load = 0;
    lastLoad = 0;
    measuredS = 0;
    sagV = USUAL_SAG_V;
  }

  /** Takes the voltage and the share of hover thrust, and returns whether the battery is low. */
  boolean isLow(double volts, double thrustShare, boolean airborne, double stepS) {
    load += stepS / (VOLTAGE_LAG_S + stepS) * (thrustShare - load);
    if (volts != lastV) {
      double addedLoad = load - lastLoad;
      double explainedV = (addedLoad > 0 ? LARGEST_SAG_V : LEAST_SAG_V) * addedLoad;
      if (lastV - volts - explainedV > (airborne ? COLLAPSE_V : STARTING_COLLAPSE_V)) {
        collapsed = true;
        restingV -= lastV - volts - USUAL_SAG_V * addedLoad;
      }
      lastV = volts;
      lastLoad = load;
    }
    if (airborne && measuredS < MEASURING_S && stepS > 0 && Double.isFinite(volts)) {
      measuredS += stepS;
      double seenV = Math.max(0, Math.min(LARGEST_SAG_V, (restingV - volts) / Math.max(0.5, load)));
      sagV += stepS / measuredS * (seenV - sagV);
    }
    double allowanceV = Math.max(0, Math.min(MOST_ALLOWANCE_V, SAG_GROWTH * (sagV - USUAL_SAG_V)));
    return volts + sagV * (load - 1) < lowV + (collapsed ? DISTRUST_V : -allowanceV);
  }
}
