package space2time.sim;

import java.util.ArrayList;
import java.util.List;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.network.Evaluators;
import space2time.filter.site.Config;
import space2time.flight.FlightEvent;
import space2time.flight.Recorder;
import space2time.flight.Swarm;

/** Warms the control path, so that no class is loaded or interpreted during a real flight. */
public final class JitWarmup {
  /** A second flight runs what the first has had compiled, and so brings on the optimiser. */
  private static final int FLIGHTS = 2;

  /**
   * The JIT optimises a method after some thousands of calls, which is more than two flights make.
   */
  private static final int DRONE_TICKS = 20_000;

  private JitWarmup() {}

  /** Flies the site in simulated time, on a fork of {@code values}. It takes a second or two. */
  public static void fly(Config config, Method method, SafetyValues values) {
    boolean optimises = Evaluators.awaitWarm();
    List<FlightEvent> events = new ArrayList<>();
    Recorder keeper =
        new Recorder() {
          @Override
          public void event(FlightEvent event) {
            FlightEvent copy = new FlightEvent();
            copy.copyFrom(event);
            events.add(copy);
          }
        };
    try (SafetyValues own = values.fork()) {
      for (int seed = 0; seed < FLIGHTS; seed++) {
        DemoFlight.USUAL.fly(config, method, own, seed, keeper);
      }
      if (optimises && !events.isEmpty()) {
        repeat(events, new Swarm(config, method, own));
      }
    }
  }

  /** The logic alone is far quicker than a flight with its emulator. */
  private static void repeat(List<FlightEvent> events, Swarm swarm) {
    for (int ticks = 0, next = 0; ticks < DRONE_TICKS; next = (next + 1) % events.size()) {
      ticks += swarm.accept(events.get(next)) ? swarm.size() : 0;
    }
  }
}
