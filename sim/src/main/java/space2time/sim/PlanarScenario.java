package space2time.sim;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.Quadrotor;
import space2time.drivers.emulator.WindField;
import space2time.filter.Dynamics;
import space2time.filter.SiteKeys;
import space2time.filter.config.BadInputException;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.scenario.HostilePilot;
import space2time.filter.scenario.Pilot;
import space2time.filter.scenario.Wind;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;
import space2time.flight.Mission;

/** The paper's experiment: its ten goals, and the study's winds and hostile pilot. */
final class PlanarScenario implements Scenario {
  /** The paper's 100 steps a goal, at its 50 Hz. */
  private static final double GOAL_S = 2;

  private final Config config;
  private final long seed;
  private final CanyonScenario canyon;
  private final Dynamics model;
  private final SplittableRandom random;

  PlanarScenario(Config config, long seed) {
    this.config = config;
    this.seed = seed;
    canyon = new CanyonScenario(config.site(), seed);
    model = config.site().problem().dynamics();
    random = new SplittableRandom(seed).split();
  }

  @Override
  public double[] startM(int drone) {
    return new double[] {
      EmulatedWorld.clearSpotNear(config, canyon.startXM()), 0, config.get(SiteKeys.Z_LIMITS)[0]
    };
  }

  @Override
  public Mission mission(int drone) {
    return new Mission(
        IntStream.range(0, CanyonScenario.GOALS)
            .mapToObj(
                goal -> new Mission.Waypoint(canyon.goalXM(goal), canyon.goalZM(goal), GOAL_S))
            .toList());
  }

  @Override
  public WindField wind(WindShape shape, Quadrotor body) {
    Wind wind = shape.draw(config.site(), canyon, random);
    double[] state = new double[model.size()];
    double[] planar = new double[model.windSize()];
    return (timeS, x, y, z, accelerationMps2) -> {
      state[model.px()] = x;
      state[model.pz()] = z;
      wind.blow(timeS, state, planar);
      accelerationMps2[0] = planar[0];
      accelerationMps2[1] = 0;
      accelerationMps2[2] = planar[1];
    };
  }

  @Override
  public WindField ramps(double rateMps3, Quadrotor body) {
    throw new BadInputException("--wind ramps needs a room; add --config room");
  }

  @Override
  public Pilot hostilePilot(int drone, Emulator lab) {
    HostilePilot pilot =
        new HostilePilot(config.site().problem(), config.controlHz(), new SplittableRandom(~seed));
    double[] state = new double[model.size()];
    double[] command = new double[2];
    int[] step = {0};
    return (record, control) -> {
      state[model.px()] = lab.body().x();
      state[model.pz()] = lab.body().z();
      pilot.command(step[0]++, state, command);
      control.controllerCommand(command[Dynamics.PITCH], command[Dynamics.THRUST]);
    };
  }
}
