package space2time.sim;

import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.network.Evaluators;
import space2time.filter.site.Config;

/** Warms the control path, so that no class is loaded or interpreted during a real flight. */
public final class JitWarmup {
  /** A second flight runs what the first has had compiled, and so brings on the optimiser. */
  private static final int FLIGHTS = 2;

  private JitWarmup() {}

  /** Flies the site in simulated time, on a fork of {@code values}. It takes a second or two. */
  public static void fly(Config config, Method method, SafetyValues values) {
    Evaluators.awaitWarm();
    try (SafetyValues own = values.fork()) {
      for (int seed = 0; seed < FLIGHTS; seed++) {
        DemoFlight.USUAL.fly(config, method, own, seed);
      }
    }
  }
}
