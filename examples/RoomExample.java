import java.nio.file.Path;
import space2time.estimator.DisturbanceBuffer;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.room.RoomFilter;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomSite;
import space2time.filter.site.Config;

/** The filter in a room: a pilot holds full stick toward a corner while a tailwind rises. */
public final class RoomExample {
  private static final int SUBSTEPS = 10;

  private RoomExample() {}

  /** The argument is a room with free air 1 m above its origin, such as config/room.toml. */
  public static void main(String[] args) {
    Config config = Config.load(Path.of(args[0]));
    RoomSite site = config.room();
    RoomProblem problem = site.problem();
    RoomFilter filter = new RoomFilter(site, Method.ADAPTIVE, config.readRoomNetwork().open());
    double rateFloor = site.tuning(Method.ADAPTIVE).rateFloor();
    DisturbanceBuffer buffer =
        new DisturbanceBuffer(
            3, site.history(), problem.windMax(), problem.windRateMax(), rateFloor);

    // x, y, z, vx, vy, vz, tilt_x, tilt_y, tilt_rate_x, tilt_rate_y, lift
    double[] state = {0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0};
    double[] nominal = {0.35, 0.35, 1};
    double[] wind = new double[3];
    double stepS = 1 / site.controlHz();
    double closestM = Double.POSITIVE_INFINITY;
    int changed = 0;
    for (int tick = 0; tick < 500; tick++) {
      double timeS = tick * stepS;
      wind[0] = Math.min(0.2 * timeS, problem.windMax(0));
      if (tick % Math.round(site.controlHz() / site.windHz()) == 0) {
        buffer.add(timeS, wind);
        filter.observeWind(timeS, buffer.magnitudes(), buffer.peaks(), buffer.rates());
      }
      if (filter.apply(timeS, state, nominal) != FilterStatus.PASSED) {
        changed++;
      }
      double[] control = {filter.control(0), filter.control(1), filter.control(2)};
      for (int i = 0; i < SUBSTEPS; i++) {
        advance(state, control, wind, stepS / SUBSTEPS);
      }
      closestM = Math.min(closestM, site.room().clearance(state[0], state[1], state[2]));
    }
    System.out.printf("%d commands changed, closest approach %.2f m%n", changed, closestM);
  }

  /** Stands for your simulator or your drone: a 15 rad/s attitude loop, and 60 ms of thrust lag. */
  private static void advance(double[] state, double[] control, double[] wind, double stepS) {
    double lift = state[RoomProblem.LIFT];
    for (int axis = 0; axis < 2; axis++) {
      int tilt = RoomProblem.TILT + axis;
      int rate = RoomProblem.TILT_RATE + axis;
      state[rate] += stepS * (225 * (control[axis] - state[tilt]) - 30 * state[rate]);
      state[tilt] += stepS * state[rate];
      state[RoomProblem.VELOCITY + axis] +=
          stepS * ((9.81 + lift) * Math.tan(state[tilt]) + wind[axis]);
    }
    state[RoomProblem.VELOCITY + 2] += stepS * (lift + wind[2]);
    state[RoomProblem.LIFT] += stepS * (control[2] - lift) / 0.06;
    for (int axis = 0; axis < 3; axis++) {
      state[axis] += stepS * state[RoomProblem.VELOCITY + axis];
    }
  }
}
