package space2time.sim;

import java.util.List;
import java.util.stream.IntStream;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;
import space2time.flight.FlightKeys;
import space2time.flight.Goal;
import space2time.flight.Mission;
import space2time.flight.Recorder;

/**
 * A flight of a site's emulated drones: take-off, drawn goals in wind or a hostile pilot, and
 * landing.
 */
public record DemoFlight(Weather weather, Pilots pilots) {
  /** Goals in the site's usual wind. On the paper's site, that is its hardware experiment. */
  public static final DemoFlight USUAL = new DemoFlight(Weather.USUAL, Pilots.GOALS);

  private static final double HOSTILE_S = 20;
  private static final double LONGEST_S = 600;
  private static final double SWAP_S = 20;
  private static final double SWAP_HEIGHT_M = 1;

  /** The goals that a seed draws. */
  public static Mission mission(Config config, long seed) {
    return Scenario.of(config, seed).mission(0);
  }

  /** Each drone's goals. */
  List<Mission> missions(Config config, long seed) {
    Scenario scenario = Scenario.of(config, seed);
    return IntStream.range(0, config.drones().size())
        .mapToObj(
            drone ->
                pilots == Pilots.SWAP ? across(scenario.startM(drone)) : scenario.mission(drone))
        .toList();
  }

  private static Mission across(double[] startM) {
    return new Mission(
        List.of(
            new Mission.Waypoint(
                new Goal(-startM[0], -startM[1], startM[2] + SWAP_HEIGHT_M, Double.NaN), SWAP_S)));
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
  public FlightSummary fly(Config config, Method method, SafetyValues values, long seed) {
    return fly(seeded(config, seed), method, values, seed, Recorder.NONE);
  }

  /** Flies in simulated time. {@code config} must be the one that the recorder was given. */
  public FlightSummary fly(
      Config config, Method method, SafetyValues values, long seed, Recorder recorder) {
    List<Mission> missions = missions(config, seed);
    FlightScorer scorer = new FlightScorer(config, missions);
    Simulation simulation = new Simulation(config, method, values, seed, recorder, scorer);
    EmulatedLab lab = simulation.lab();
    scorer.watch(lab.emulator());
    if (weather.isCalm()) {
      lab.calm();
    }
    simulation.awaitReady();
    Crew crew = new Crew(simulation, missions, drone -> pilots.isHostile(seed, drone), HOSTILE_S);
    crew.takeOff();
    boolean blowing = false;
    while (!scorer.isOver() && simulation.timeS() < LONGEST_S) {
      simulation.tick();
      crew.fly(-1);
      if (!blowing && crew.isAirborne()) {
        blowing = true;
        weather.blow(lab, seed);
      }
    }
    return scorer.summary(lab.emulator());
  }
}
