package space2time.synthesis.study;

import static space2time.filter.scenario.CanyonScenario.GOALS;
import static space2time.filter.scenario.CanyonScenario.STEPS_PER_GOAL;

import java.util.Arrays;
import java.util.SplittableRandom;
import space2time.filter.Dynamics;
import space2time.filter.Method;
import space2time.filter.NominalController;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.scenario.HostilePilot;
import space2time.filter.scenario.Pilot;
import space2time.filter.scenario.Trials;
import space2time.filter.scenario.Wind;
import space2time.filter.scenario.WindShape;
import space2time.synthesis.BufferedFilter;

/**
 * The paper's experiment on the filter's own model, with a choice of wind and pilot.
 *
 * @param hostile whether a {@link HostilePilot} flies, in place of the nominal controller
 */
public record CanyonStudy(Site site, Method method, WindShape windShape, boolean hostile) {
  private static final int STEPS_PER_TRAIL_POINT = 4;

  /** The study as the paper has it. */
  public CanyonStudy(Site site, Method method) {
    this(site, method, WindShape.CANYON, false);
  }

  /** Flies a flight for each seed. */
  public Tally run(ValueFunction values, Trials trials) {
    return Tally.of("flying " + method.label(), values, trials, this::fly);
  }

  /** Sets up the flight of one seed. */
  public ModelFlight begin(BufferedFilter loop, CanyonScenario scenario, long seed) {
    SplittableRandom random = new SplittableRandom(seed).split();
    Wind wind = windShape.draw(site, scenario, random.split());
    NominalController nominal = new NominalController(site);
    Pilot pilot =
        hostile
            ? new HostilePilot(site.problem(), site.controlHz(), random)
            : (step, state, control) ->
                nominal.command(
                    state,
                    scenario.goalXM(step / STEPS_PER_GOAL),
                    scenario.goalZM(step / STEPS_PER_GOAL),
                    control);
    return new ModelFlight(
        site,
        loop,
        wind,
        pilot,
        site.problem().dynamics().restingAt(scenario.startXM(), scenario.startZM()));
  }

  private FlightOutcome fly(ValueFunction values, long seed) {
    Dynamics model = site.problem().dynamics();
    CanyonScenario scenario = new CanyonScenario(site, seed);
    BufferedFilter loop = new BufferedFilter(site, method, values);
    ModelFlight flight = begin(loop, scenario, seed);
    double[] closestM = new double[GOALS];
    Arrays.fill(closestM, Double.POSITIVE_INFINITY);
    float[] trail = new float[2 * GOALS * STEPS_PER_GOAL / STEPS_PER_TRAIL_POINT];
    int goal = 0;
    int point = 0;
    do {
      goal = flight.steps() / STEPS_PER_GOAL;
      point = flight.steps() / STEPS_PER_TRAIL_POINT;
      flight.step();
      double x = flight.state()[model.px()];
      double z = flight.state()[model.pz()];
      closestM[goal] =
          Math.min(
              closestM[goal],
              StrictMath.hypot(x - scenario.goalXM(goal), z - scenario.goalZM(goal)));
      trail[2 * point] = (float) x;
      trail[2 * point + 1] = (float) z;
    } while (flight.steps() < GOALS * STEPS_PER_GOAL && !flight.crashed());
    return new FlightOutcome(
        flight.crashed(),
        Arrays.stream(closestM, 0, goal + 1).average().orElseThrow(),
        flight.steps(),
        flight.leastConstraint(),
        loop.buffer().boundViolations() + loop.buffer().rateViolations(),
        Arrays.copyOf(trail, 2 * point + 2));
  }
}
