package space2time.synthesis.room;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import space2time.filter.config.BadInputException;
import space2time.filter.room.Room;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomSite;
import space2time.filter.room.SwarmFilter;

/** One flight of model drones in a room, through the filter, with a score. One thread. */
public final class RoomFlight {
  /** As from the daemon's estimator: the age of a wind sample, and the noise on each state. */
  private static final double WIND_LAG_S = 0.3;

  private static final double[] NOISE = {
    0.002, 0.002, 0.002, 0.02, 0.02, 0.02, 0.005, 0.005, 0.05, 0.05, 0.1
  };

  private final RoomSite site;
  private final BufferedSwarm loop;
  private final boolean estimated;
  private final SplittableRandom random;
  private final List<Flier> fliers = new ArrayList<>();
  private final double[] sensed = new double[RoomProblem.STATES];
  private final int stepsPerSample;
  private int step;
  private double leastClearanceM = Double.POSITIVE_INFINITY;
  private double leastSeparation = Double.POSITIVE_INFINITY;
  private double topSpeedMps;
  private double flownM;

  private record Flier(
      ModelDrone drone,
      RoomPilot pilot,
      DoubleUnaryOperator windShare,
      double[][] winds,
      double[] nominal,
      double[] control) {}

  /**
   * A flight with no drone in it yet.
   *
   * @param loop a filter for at least as many drones as will be added
   * @param estimated whether the filter sees a noisy state and a late wind, and not the truth
   */
  public RoomFlight(RoomSite site, BufferedSwarm loop, boolean estimated, SplittableRandom random) {
    this.site = site;
    this.loop = loop;
    this.estimated = estimated;
    this.random = random;
    stepsPerSample = (int) Math.round(site.controlHz() / site.windHz());
    loop.reset();
  }

  /** Adds a drone at rest. */
  public void add(double[] place, RoomPilot pilot, RoomWind wind) {
    int lagSteps = estimated ? (int) Math.round(WIND_LAG_S * site.controlHz()) : 0;
    fliers.add(
        new Flier(
            new ModelDrone(site, place, random),
            pilot,
            wind.draw(site, random.split()),
            new double[lagSteps + 1][3],
            new double[3],
            new double[3]));
  }

  /**
   * Adds a hostile pilot's drone at a random place, {@code spareM} from everything.
   *
   * @throws BadInputException if there is no such place
   */
  public void addHostile(RoomWind wind, double spareM) {
    Room room = site.room();
    double[] place = new double[3];
    for (int draw = 0; draw < 100_000; draw++) {
      Arrays.setAll(place, axis -> random.nextDouble(room.min(axis), room.max(axis)));
      if (site.freeSpace().depth(place[0], place[1], place[2]) >= spareM
          && fliers.stream()
              .allMatch(
                  other ->
                      separation(place, other.drone.state())
                          >= 1 + 2 * spareM / SwarmFilter.HORIZONTAL_GAP_M)) {
        add(place, RoomPilot.hostile(random.split()), wind);
        return;
      }
    }
    throw new BadInputException(
        "the room has no place for drone "
            + (fliers.size() + 1)
            + " to start from; use a larger room or fewer drones");
  }

  /** Flies on for a time, or until a drone hits the room. */
  public RoomFlight fly(double durationS) {
    for (long left = Math.round(durationS * site.controlHz()); left > 0 && !crashed(); left--) {
      for (int drone = 0; drone < fliers.size(); drone++) {
        sense(drone, fliers.get(drone));
      }
      filter().apply(timeS());
      for (int drone = 0; drone < fliers.size(); drone++) {
        move(drone, fliers.get(drone));
      }
      score();
      step++;
    }
    return this;
  }

  private void sense(int drone, Flier flier) {
    double[] state = flier.drone.state();
    double[] wind = flier.winds[step % flier.winds.length];
    double share = flier.windShare.applyAsDouble(timeS());
    for (int axis = 0; axis < 3; axis++) {
      double resisted = problem().clipControl(axis, flier.nominal[axis]) - flier.control[axis];
      wind[axis] =
          Math.copySign(
              share * problem().windMax(axis),
              resisted != 0 ? resisted : state[RoomProblem.VELOCITY + axis]);
    }
    int lagSteps = flier.winds.length - 1;
    if (step >= lagSteps && (step - lagSteps) % stepsPerSample == 0) {
      loop.sampleWind(
          drone,
          (step - lagSteps) / site.controlHz(),
          flier.winds[(step + 1) % flier.winds.length]);
    }
    for (int i = 0; i < sensed.length; i++) {
      sensed[i] = state[i] + (estimated ? NOISE[i] * random.nextGaussian() : 0);
    }
    flier.pilot.command(this, drone, flier.nominal);
    filter().setControlled(drone, sensed, flier.nominal);
  }

  private void move(int drone, Flier flier) {
    Arrays.setAll(flier.control, filter().filter(drone)::control);
    flier.drone.fly(flier.control, flier.winds[step % flier.winds.length]);
  }

  private void score() {
    for (int drone = 0; drone < fliers.size(); drone++) {
      double[] state = state(drone);
      leastClearanceM =
          Math.min(leastClearanceM, site.room().clearance(state[0], state[1], state[2]));
      double square = 0;
      for (int axis = 0; axis < 3; axis++) {
        double speed = state[RoomProblem.VELOCITY + axis];
        square += speed * speed;
        topSpeedMps = Math.max(topSpeedMps, Math.abs(speed));
      }
      flownM += Math.sqrt(square) / site.controlHz() / fliers.size();
      for (int other = 0; other < drone; other++) {
        leastSeparation = Math.min(leastSeparation, separation(state, state(other)));
      }
    }
  }

  private static double separation(double[] one, double[] other) {
    double x = one[0] - other[0];
    double y = one[1] - other[1];
    return Math.max(
        Math.sqrt(x * x + y * y) / SwarmFilter.HORIZONTAL_GAP_M,
        Math.abs(one[2] - other[2]) / SwarmFilter.VERTICAL_GAP_M);
  }

  public SwarmFilter filter() {
    return loop.filter();
  }

  public RoomProblem problem() {
    return site.problem();
  }

  public int drones() {
    return fliers.size();
  }

  /** A drone's true state. */
  public double[] state(int drone) {
    return fliers.get(drone).drone.state();
  }

  public double timeS() {
    return step / site.controlHz();
  }

  /** Whether a drone has touched the room. */
  public boolean crashed() {
    return leastClearanceM <= 0;
  }

  public double leastClearanceM() {
    return leastClearanceM;
  }

  /** The closest that two drones came, as a share of the distance that they must keep. */
  public double leastSeparation() {
    return leastSeparation;
  }

  /** The greatest speed on any axis. */
  public double topSpeedMps() {
    return topSpeedMps;
  }

  /** The mean length of a drone's path. */
  public double flownM() {
    return flownM;
  }
}
