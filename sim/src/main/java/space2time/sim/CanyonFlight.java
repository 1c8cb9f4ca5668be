package space2time.sim;

import java.util.List;
import java.util.stream.IntStream;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.Site;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.site.Config;
import space2time.flight.FlightKeys;
import space2time.flight.Mission;
import space2time.flight.Mission.Waypoint;
import space2time.flight.Recorder;

/** The paper's hardware experiment on the emulated drone: take-off, ten goals in wind, landing. */
public final class CanyonFlight {
  /** The paper's 100 steps a goal, at its 50 Hz. */
  private static final double GOAL_S = 2;

  private CanyonFlight() {}

  /** The goals that a seed draws. */
  public static Mission mission(Site site, long seed) {
    CanyonScenario scenario = new CanyonScenario(site, seed);
    return new Mission(
        IntStream.range(0, CanyonScenario.GOALS)
            .mapToObj(goal -> new Waypoint(scenario.goalXM(goal), scenario.goalZM(goal), GOAL_S))
            .toList());
  }

  /** The site, with any injected wind drawn from this seed. */
  public static Config seeded(Config config, long seed) {
    return config.get(FlightKeys.INJECT_WIND)
        ? config.with(
            List.of(
                FlightKeys.INJECTED_WIND_SEED.name()
                    + "="
                    + Math.floorMod(seed, Integer.MAX_VALUE)))
        : config;
  }

  /** Flies in simulated time, and keeps no journal. */
  public static FlightSummary fly(Config config, Method method, SafetyValues values, long seed) {
    return fly(seeded(config, seed), method, values, seed, Recorder.NONE);
  }

  /** Flies in simulated time. {@code config} must be the one that the recorder was given. */
  public static FlightSummary fly(
      Config config, Method method, SafetyValues values, long seed, Recorder recorder) {
    Mission mission = mission(config.site(), seed);
    FlightScorer scorer = new FlightScorer(EmulatedWorld.of(config), mission);
    Simulation simulation = new Simulation(config, method, values, seed, recorder, scorer);
    scorer.watch(simulation.lab().emulator());
    simulation.awaitReady();
    simulation.control().fly(mission);
    while (!scorer.isOver()) {
      simulation.tick();
    }
    return scorer.summary(simulation.lab().emulator());
  }
}
