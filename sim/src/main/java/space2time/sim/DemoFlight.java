package space2time.sim;

import java.util.List;
import space2time.daemon.pipeline.FlightControl;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.config.Key;
import space2time.filter.room.RoomGenerator;
import space2time.filter.room.RoomKeys;
import space2time.filter.site.Config;
import space2time.flight.FlightKeys;
import space2time.flight.Mission;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickRecord;

/**
 * A flight of the emulated drone: take-off, drawn goals in wind or a hostile pilot, and landing.
 *
 * @param hostile whether a pilot that tries to crash takes the place of the goals
 */
public record DemoFlight(Weather weather, boolean hostile) {
  /** Goals in the site's usual wind. On the paper's site, that is its hardware experiment. */
  public static final DemoFlight USUAL = new DemoFlight(Weather.USUAL, false);

  private static final double HOSTILE_S = 20;

  /** The goals that a seed draws. */
  public static Mission mission(Config config, long seed) {
    return Scenario.of(config, seed).mission(0);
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

  /** A room site with its walls and obstacles replaced by those that a seed draws. */
  public static Config inDrawnRoom(Config config, long seed) {
    List<Key<?>> kept =
        config.loader().keys().stream()
            .filter(key -> !RoomKeys.GEOMETRY.contains(key) && config.settings().isSet(key))
            .toList();
    String name = "the room of seed " + seed;
    config.room();
    return config
        .loader()
        .parse(config.settings().toToml(kept) + RoomGenerator.room(seed).toToml(), name, List.of());
  }

  /** Flies in simulated time, and keeps no journal. */
  public FlightSummary fly(Config config, Method method, SafetyValues values, long seed) {
    return fly(seeded(config, seed), method, values, seed, Recorder.NONE);
  }

  /** Flies in simulated time. {@code config} must be the one that the recorder was given. */
  public FlightSummary fly(
      Config config, Method method, SafetyValues values, long seed, Recorder recorder) {
    Mission mission = mission(config, seed);
    FlightScorer scorer = new FlightScorer(EmulatedWorld.of(config), mission);
    Simulation simulation = new Simulation(config, method, values, seed, recorder, scorer);
    EmulatedLab lab = simulation.lab();
    FlightControl control = simulation.control();
    Scenario.Pilot pilot = lab.scenario().hostilePilot(0, lab.emulator());
    scorer.watch(lab.emulator());
    if (weather.isCalm()) {
      lab.calm();
    }
    simulation.awaitReady();
    if (hostile) {
      control.takeOff();
    } else {
      control.fly(mission);
    }
    double handOverS = Double.NaN;
    while (!scorer.isOver()) {
      TickRecord record = simulation.tick();
      if (record.phase() == Phase.FLYING && Double.isNaN(handOverS)) {
        handOverS = simulation.timeS();
        weather.blow(lab, seed);
      }
      if (hostile && simulation.timeS() > handOverS + HOSTILE_S) {
        control.land();
      } else if (hostile && record.phase() == Phase.FLYING) {
        pilot.fly(record, control);
      }
    }
    return scorer.summary(lab.emulator());
  }
}
