package space2time.synthesis;

import java.util.Arrays;
import java.util.SplittableRandom;
import space2time.filter.room.AxisGame;
import space2time.filter.room.AxisState;
import space2time.filter.room.Hold;
import space2time.filter.room.Queries;
import space2time.filter.room.RoomProblem;

/**
 * Draws the questions that a room's filter asks, and some from all over the values' domain. One
 * thread.
 */
public final class QuerySampler {
  /** Each kind as often as its table is hard to learn. */
  private static final int[] KINDS = {0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 5};

  private static final double HOLD_S = 0.12;

  private final RoomProblem problem;
  private final Hold[] holds = new Hold[AxisGame.DIRECTIONS];
  private final double[] coordinates = new double[Queries.COORDINATES];

  public QuerySampler(RoomProblem problem) {
    this.problem = problem;
    Arrays.setAll(holds, direction -> new Hold(problem.game(direction), HOLD_S));
  }

  /** Draws a kind of {@link Queries}. */
  public static int kind(SplittableRandom random) {
    return KINDS[random.nextInt(KINDS.length)];
  }

  /** Draws any state that the values cover. */
  public void anywhere(int kind, SplittableRandom random, AxisState out) {
    for (int d = 0; d < coordinates.length; d++) {
      // Flights spend much time on the edges of the wind's two coordinates: in a calm, or naive.
      coordinates[d] = d < 3 ? random.nextDouble(-1, 1) : Math.min(1, random.nextDouble(-1, 1.2));
    }
    Queries.decode(problem.game(kind % AxisGame.DIRECTIONS), coordinates, out);
    if (random.nextInt(8) == 0) {
      out.slack = 0;
    }
    if (Queries.asksSpeed(kind)) {
      out.speedMps = 0;
    }
  }

  /** Draws a state that a trial command leads to from one within the drone's limits. */
  public void inFlight(int kind, SplittableRandom random, AxisState out) {
    AxisGame game = problem.game(kind % AxisGame.DIRECTIONS);
    anywhere(kind, random, out);
    double vigour = random.nextInt(4) == 0 ? 0.2 : 1;
    out.speedMps = vigour * problem.speedLimitMps() * random.nextDouble(-0.4, 1);
    out.actuator = vigour * random.nextDouble(game.brake(), game.push());
    out.actuatorRate *= vigour * random.nextDouble(1.5);
    int command = random.nextInt(3);
    holds[game.direction()].play(
        out, command == 0 ? game.brake() : command == 1 ? 0 : game.push(), out);
    out.travelM = 0;
    if (Queries.asksSpeed(kind)) {
      out.speedMps = 0;
    }
  }
}
