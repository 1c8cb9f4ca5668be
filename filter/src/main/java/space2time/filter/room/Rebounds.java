package space2time.filter.room;

/**
 * How far the drone can be thrown back from a face: it has just stopped, it still brakes in full,
 * and the wind turns round. Each face's value knows nothing of the opposite face, so the two are
 * safe together only in a box that is this much wider than the margin.
 */
final class Rebounds {
  private final double[] inFullWind = new double[3];
  private final double[] inCalm = new double[3];

  /** {@code lateS} is how long the braking goes on after the filter has ended it. */
  Rebounds(RoomValues values, double lateS) {
    Queries queries = new Queries(2 * Faces.COUNT);
    for (int query = 0; query < 2 * Faces.COUNT; query++) {
      AxisGame game = Reach.gameToward(values.problem(), query / 2);
      AxisState state = new AxisState();
      state.actuator = game.push();
      state.slack = query % 2 * game.windMax();
      state.tauS = Double.POSITIVE_INFINITY;
      new Hold(game, lateS).play(state, game.push(), state);
      queries.add(game, false, state);
    }
    // On the CPU, since a journal holds a GPU's answers only for ticks.
    try (RoomValues cpu = values.fork()) {
      cpu.answer(queries);
    }
    for (int query = 0; query < queries.size(); query++) {
      double[] rebounds = query % 2 == 0 ? inFullWind : inCalm;
      rebounds[query / 2 % 3] = Math.max(rebounds[query / 2 % 3], queries.result(query));
    }
  }

  /** The rebound on an axis, in a wind that stays below its bound by a share of it for good. */
  double on(int axis, double slackShare) {
    return inFullWind[axis] + slackShare * (inCalm[axis] - inFullWind[axis]);
  }
}
