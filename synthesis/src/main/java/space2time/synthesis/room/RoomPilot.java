package space2time.synthesis.room;

import java.util.Arrays;
import java.util.SplittableRandom;
import space2time.filter.room.RoomProblem;

/** Gives a drone of a model flight its nominal command. */
public interface RoomPilot {
  /** Writes [tilt_x, tilt_y, lift] for one drone. */
  void command(RoomFlight flight, int drone, double[] nominal);

  /**
   * Holds every stick at one of its ends for 0.3 to 3 s. With others in the air, every second spell
   * rams one of them.
   */
  static RoomPilot hostile(SplittableRandom random) {
    return new RoomPilot() {
      private final double[] sticks = new double[3];
      private double changeAtS;
      private int victim;

      @Override
      public void command(RoomFlight flight, int drone, double[] nominal) {
        if (flight.timeS() >= changeAtS) {
          changeAtS = flight.timeS() + random.nextDouble(0.3, 3);
          Arrays.setAll(sticks, axis -> random.nextBoolean() ? 1 : -1);
          victim = random.nextBoolean() ? random.nextInt(flight.drones()) : drone;
        }
        for (int axis = 0; axis < 3; axis++) {
          double toward =
              victim == drone
                  ? sticks[axis]
                  : flight.state(victim)[axis] - flight.state(drone)[axis];
          nominal[axis] =
              toward > 0 ? flight.problem().controlMax(axis) : flight.problem().controlMin(axis);
        }
      }
    };
  }

  /**
   * A PD controller that heads straight for a goal, knows nothing of the room, and gives way to
   * other drones.
   */
  static RoomPilot toward(double[] goal) {
    return (flight, drone, nominal) -> {
      double[] aim = goal.clone();
      flight.filter().giveWay(drone, aim);
      double[] state = flight.state(drone);
      for (int axis = 0; axis < 3; axis++) {
        double acceleration =
            4 * (aim[axis] - state[axis]) - 4 * state[RoomProblem.VELOCITY + axis];
        nominal[axis] = axis < 2 ? acceleration / flight.problem().gravityMps2() : acceleration;
      }
    };
  }
}
