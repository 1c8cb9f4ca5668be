package space2time.filter.room;

/**
 * How far out toward each of the six {@link Faces} the drone may get, and how fast, if it holds a
 * command for a moment and then brakes. The values give this for three commands on each axis: full
 * braking, none, and full push. Reach is nearly convex in the command, so the straight lines
 * between the three overstate it. One thread.
 */
final class Reach {
  static final int COMMANDS = 3;

  private final AxisGame[] games = new AxisGame[Faces.COUNT];
  private final Hold[] faceHolds = new Hold[Faces.COUNT];
  private final double speedLimitMps;

  /** Below this speed toward a face, no command within bounds can lead past the speed limit. */
  private final double[] slowMps = new double[Faces.COUNT];

  private final double[] positions = new double[Faces.COUNT];
  private final int[] distanceQueries = new int[Faces.COUNT * COMMANDS];
  private final int[] speedQueries = new int[Faces.COUNT * COMMANDS];
  private final double[] distances = new double[Faces.COUNT * COMMANDS];
  private final double[] speeds = new double[Faces.COUNT * COMMANDS];
  private final double[] stops = new double[Faces.COUNT];
  private final AxisState now = new AxisState();
  private final AxisState next = new AxisState();

  Reach(RoomProblem problem, double holdS) {
    speedLimitMps = problem.speedLimitMps();
    for (int face = 0; face < Faces.COUNT; face++) {
      AxisGame game = gameToward(problem, face);
      games[face] = game;
      faceHolds[face] = new Hold(game, holdS);
      slowMps[face] =
          speedLimitMps - (game.acceleration(game.push()) + game.windMax()) * (holdS + game.lagS());
    }
  }

  static AxisGame gameToward(RoomProblem problem, int face) {
    return problem.game(face % 3 < 2 ? AxisGame.SIDEWAYS : face < 3 ? AxisGame.DOWN : AxisGame.UP);
  }

  /** Adds this state's questions to a batch. */
  void ask(double[] state, AxisWinds winds, Queries queries) {
    for (int face = 0; face < Faces.COUNT; face++) {
      int axis = face % 3;
      double sign = face < 3 ? -1 : 1;
      positions[face] = sign * state[RoomProblem.POSITION + axis];
      now.travelM = positions[face];
      now.speedMps = sign * state[RoomProblem.VELOCITY + axis];
      now.actuator = sign * state[axis < 2 ? RoomProblem.TILT + axis : RoomProblem.LIFT];
      now.actuatorRate = axis < 2 ? sign * state[RoomProblem.TILT_RATE + axis] : 0;
      now.slack = winds.slack(axis);
      now.tauS = winds.tauS(axis);
      AxisGame game = games[face];
      for (int k = 0; k < COMMANDS; k++) {
        faceHolds[face].play(now, k == 0 ? game.brake() : k == 1 ? 0 : game.push(), next);
        distanceQueries[face * COMMANDS + k] = queries.add(game, false, next);
        speedQueries[face * COMMANDS + k] =
            now.speedMps < slowMps[face] ? -1 : queries.add(game, true, next);
      }
    }
  }

  /** Takes the answers, and says whether all are finite. */
  boolean read(Queries queries) {
    double sum = 0;
    for (int face = 0; face < Faces.COUNT; face++) {
      double distance = -Double.MAX_VALUE;
      double speed = -speedLimitMps;
      for (int at = face * COMMANDS; at < (face + 1) * COMMANDS; at++) {
        double found = queries.result(distanceQueries[at]);
        double foundSpeed = speedQueries[at] < 0 ? 0 : queries.result(speedQueries[at]);
        sum += found + foundSpeed;
        distance = found > distance ? found : distance;
        speed = foundSpeed > speed ? foundSpeed : speed;
        distances[at] = distance;
        speeds[at] = speed;
      }
      stops[face] = Math.max(positions[face], distances[face * COMMANDS]);
    }
    return Double.isFinite(sum);
  }

  /** Takes the drone to stop where it is. */
  void standAt(double[] state) {
    for (int face = 0; face < Faces.COUNT; face++) {
      stops[face] = face < 3 ? -state[face] : state[face - 3];
    }
  }

  /** The farthest that the drone gets if it brakes now. */
  double stop(int face) {
    return stops[face];
  }

  /** The reach of a command, signed toward the face. */
  double of(int face, double command) {
    int at = face * COMMANDS;
    return command < 0
        ? distances[at + 1] + (distances[at] - distances[at + 1]) * command / games[face].brake()
        : distances[at + 1]
            + (distances[at + 2] - distances[at + 1]) * command / games[face].push();
  }

  /**
   * The greatest command toward a face that reaches no farther than a limit, or else full braking.
   */
  double commandWithin(int face, double limitM) {
    return invert(face, distances, limitM);
  }

  /** The same for the speed limit. */
  double commandWithinSpeed(int face) {
    return invert(face, speeds, speedLimitMps);
  }

  private double invert(int face, double[] reach, double limit) {
    int at = face * COMMANDS;
    double neutral = reach[at + 1];
    if (limit >= reach[at + 2]) {
      return games[face].push();
    }
    if (limit >= neutral) {
      return games[face].push() * (limit - neutral) / (reach[at + 2] - neutral);
    }
    return games[face].brake()
        * (limit <= reach[at] ? 1 : (neutral - limit) / (neutral - reach[at]));
  }
}
