package space2time.flight;

import java.util.Arrays;
import space2time.filter.site.Config;

/** Times each {@link Failsafe}'s trigger against its limit, and keeps those that have fired. */
final class Failsafes {
  private static final Failsafe[] ALL = Failsafe.values();

  private final double[] limitsS = new double[ALL.length];
  private final double[] absentAtS = new double[ALL.length];
  private long active;
  private long triggered;

  Failsafes(Config config) {
    for (Failsafe failsafe : ALL) {
      limitsS[failsafe.ordinal()] = FlightKeys.limitS(config, failsafe);
    }
  }

  void reset() {
    Arrays.fill(absentAtS, Double.POSITIVE_INFINITY);
    active = 0;
    triggered = 0;
  }

  /** Fires a failsafe for the rest of the flight. */
  void raise(Failsafe failsafe) {
    set(failsafe, true);
  }

  void raiseIf(boolean present, Failsafe failsafe) {
    if (present) {
      raise(failsafe);
    }
  }

  /** Says whether a trigger is present at this tick. */
  void watch(Failsafe failsafe, boolean present, double nowS) {
    int index = failsafe.ordinal();
    absentAtS[index] = present ? Math.min(absentAtS[index], nowS) : nowS;
    watchAge(failsafe, nowS - absentAtS[index]);
  }

  /** Says for how long a trigger has been present. */
  void watchAge(Failsafe failsafe, double ageS) {
    set(failsafe, ageS > limitsS[failsafe.ordinal()]);
  }

  boolean isActive(Failsafe failsafe) {
    return (active & bit(failsafe)) != 0;
  }

  /** A bit for each active failsafe. */
  long active() {
    return active;
  }

  /** Whether this action or a more severe one is called for. */
  boolean demand(Action least) {
    for (long rest = active; rest != 0; rest &= rest - 1) {
      Failsafe failsafe = ALL[Long.numberOfTrailingZeros(rest)];
      boolean eased = failsafe.action() == Action.DESCEND && (triggered & bit(failsafe)) == 0;
      if ((eased ? Action.LAND : failsafe.action()).compareTo(least) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** Clears the failsafes that hover, which mean nothing once the drone is on its way down. */
  void endHover() {
    for (Failsafe failsafe : ALL) {
      if (failsafe.action() == Action.HOVER) {
        set(failsafe, false);
      }
    }
  }

  private void set(Failsafe failsafe, boolean fires) {
    if (fires) {
      active |= bit(failsafe);
      triggered |= bit(failsafe);
    } else {
      triggered &= ~bit(failsafe);
      if (failsafe.action() == Action.HOVER) {
        active &= ~bit(failsafe);
      }
    }
  }

  private static long bit(Failsafe failsafe) {
    return 1L << failsafe.ordinal();
  }
}
