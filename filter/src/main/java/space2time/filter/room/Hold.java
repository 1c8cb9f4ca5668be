package space2time.filter.room;

/**
 * Plays an {@link AxisGame} for a fixed time, with one command held against the full wind.
 * Immutable.
 */
public final class Hold {
  /** Gauss's three points and weights on [0, 1]. */
  private static final double[] POINTS = {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)};

  private static final double[] WEIGHTS = {5 / 18.0, 8 / 18.0, 5 / 18.0};

  private final AxisGame game;
  private final double timeS;
  private final double[] byActuator = new double[POINTS.length];
  private final double[] byRate = new double[POINTS.length];
  private final double[] endByActuator;
  private final double[] endByRate;

  public Hold(AxisGame game, double timeS) {
    this.game = game;
    this.timeS = timeS;
    for (int i = 0; i < POINTS.length; i++) {
      byActuator[i] = game.freeResponse(1, 0, POINTS[i] * timeS)[0];
      byRate[i] = game.freeResponse(0, 1, POINTS[i] * timeS)[0];
    }
    endByActuator = game.freeResponse(1, 0, timeS);
    endByRate = game.freeResponse(0, 1, timeS);
  }

  /** Writes where {@code from} leads. The two states may be one object. */
  public void play(AxisState from, double command, AxisState to) {
    double error = from.actuator - command;
    double rate = from.actuatorRate;
    double mean = game.windMax();
    double moment = mean / 2;
    for (int i = 0; i < POINTS.length; i++) {
      double part =
          WEIGHTS[i] * game.acceleration(command + byActuator[i] * error + byRate[i] * rate);
      mean += part;
      moment += part * (1 - POINTS[i]);
    }
    // The slack falls in a line for this share of the hold, by this share of itself.
    double span = from.tauS < timeS ? from.tauS / timeS : 1;
    double spent = from.tauS < timeS ? 1 : timeS / from.tauS;
    double relief = from.slack * span * (1 - spent / 2);
    mean -= relief;
    moment -= relief - from.slack * span * span * (0.5 - spent * (1 / 3.0));

    to.travelM = from.travelM + timeS * (from.speedMps + timeS * moment);
    to.speedMps = from.speedMps + timeS * mean;
    to.actuator = command + endByActuator[0] * error + endByRate[0] * rate;
    to.actuatorRate = endByActuator[1] * error + endByRate[1] * rate;
    to.slack = from.slack * (1 - spent);
    to.tauS = from.tauS < timeS ? 0 : from.tauS - timeS;
  }
}
