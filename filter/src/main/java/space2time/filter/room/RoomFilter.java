package space2time.filter.room;

import java.util.Arrays;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.Tuning;
import space2time.filter.ValueFiles;

/**
 * Keeps one drone inside the free boxes of a room. With S the stopping distance toward a face,
 *
 * <pre>
 * V = max over boxes of min over faces of (distance - S)
 * </pre>
 *
 * <p>A command is safe for a face if, held for a time T, it leaves that face's V - margin at least
 * exp(-gamma T) of what it is now. That is an interval on each axis, so the QP is a clip in each
 * box, and the box whose answer is nearest to the nominal command wins. T is a tick and three
 * delays.
 *
 * <p>It reads no clock and allocates nothing, and the same calls give the same bits on any JVM. It
 * belongs to one thread. The getters describe the last call of {@link #apply}.
 */
public final class RoomFilter {
  /** The most queries that a tick makes. */
  public static final int MAX_QUERIES = 2 * Faces.COUNT * Reach.COMMANDS;

  /**
   * Boxes beyond this many round one point are passed over, which only makes the filter more
   * careful.
   */
  private static final int MAX_BOXES = 1024;

  /** No hold is shorter, or noise in the state would swing the command from bound to bound. */
  private static final double LEAST_HOLD_S = 0.08;

  /** Among boxes whose conditions cannot be met, the pilot's wish only breaks ties. */
  private static final double EXCESS_WEIGHT = 1e6;

  private static final int BISECTIONS = 10;

  private final RoomProblem problem;
  private final Method method;
  private final RoomValues values;
  private final double tunedMargin;
  private final double decay;
  private final AxisWinds winds;
  private final Reach reach;
  private final Rebounds rebounds;
  private final double[] reboundM = new double[3];
  private final double[] boxValues = new double[MAX_BOXES];
  private final Queries queries = new Queries(MAX_QUERIES);
  private final int[] boxes = new int[MAX_BOXES];
  private final double[] cell = new double[Faces.COUNT];
  private final double[] bodyCell = new double[Faces.COUNT];
  private final double[] committed = new double[Faces.COUNT];
  private final double[] limits = new double[Faces.COUNT];
  private final double[] bestLimits = new double[Faces.COUNT];
  private final double[] position = new double[3];
  private final double[] wanted = new double[3];
  private final double[] aim = new double[3];
  private final double[] trial = new double[3];
  private final double[] control = new double[3];
  private final double[] weights = new double[3];
  private FreeSpace space;
  private double surfaceZ = Double.NaN;
  private double margin;
  private int boxCount;
  private boolean known;

  /** The box of the last control, or -1 if there was none. */
  private int lastBox = -1;

  private double value = Double.NaN;

  /** {@code values} must solve this site's problem. */
  public RoomFilter(RoomSite site, Method method, RoomValues values) {
    problem = site.problem();
    ValueFiles.requireSameProblem(
        values.problem().toToml(), problem.toToml(), "the value function");
    this.method = method;
    this.values = values;
    Tuning tuning = site.tuning(method);
    tunedMargin = Math.max(tuning.margin(), values.verifiedMargin());
    margin = tunedMargin;
    double holdS = Math.max(LEAST_HOLD_S, 1 / site.controlHz() + 3 * problem.delayS());
    decay = StrictMath.exp(-tuning.gammaPerS() * holdS);
    winds = new AxisWinds(problem, method);
    reach = new Reach(problem, holdS);
    rebounds = new Rebounds(values, problem.delayS() + 0.5 / site.controlHz());
    space = site.freeSpace();
    // A change is priced by the acceleration that it makes.
    Arrays.fill(weights, problem.gravityMps2() * problem.gravityMps2());
    weights[2] = 1;
    Arrays.fill(bestLimits, Double.POSITIVE_INFINITY);
    clearCell();
  }

  /** Starts a new flight. Until its first wind sample, the filter assumes the worst case. */
  public void reset() {
    winds.reset();
    lastBox = -1;
    Arrays.fill(bestLimits, Double.POSITIVE_INFINITY);
  }

  /**
   * Takes a wind sample. Each array has an entry per axis.
   *
   * @param sampleTimeS when the wind was as given, on the clock of {@link #apply}
   * @param magnitude the latest |d|
   * @param peak the largest |d| of the last H samples
   * @param rate the largest growth of the last H samples, raised to the method's floor
   */
  public void observeWind(double sampleTimeS, double[] magnitude, double[] peak, double[] rate) {
    winds.observe(sampleTimeS, magnitude, peak, rate);
  }

  /** Replaces the room, as when furniture has moved. */
  public void setFreeSpace(FreeSpace freeSpace) {
    lastBox = freeSpace.equals(space) ? lastBox : -1;
    space = freeSpace;
  }

  /**
   * Lets the drone down to a surface from {@link Room#surfaceBelow}, to take off or land. NaN ends
   * that.
   */
  public void setSurface(double z) {
    surfaceZ = z;
  }

  /** Keeps this much farther from everything, as when the position is in doubt. */
  public void setExtraMargin(double extraM) {
    margin = tunedMargin + (extraM > 0 ? extraM : 0);
  }

  /** Also keeps the drone's centre between two corners, which may be infinite. */
  public void setCell(double[] min, double[] max) {
    for (int axis = 0; axis < 3; axis++) {
      cell[axis] = -min[axis];
      cell[axis + 3] = max[axis];
    }
  }

  public void clearCell() {
    Arrays.fill(cell, Double.POSITIVE_INFINITY);
    Arrays.fill(bodyCell, Double.POSITIVE_INFINITY);
  }

  /** Moves one of the cell's {@link Faces} in to a limit. */
  void cut(int face, double limit) {
    cell[face] = Faces.least(cell[face], limit);
  }

  /** The same for a limit that yields to the room, the cell and the speed limit. */
  void cutForBody(int face, double limit) {
    bodyCell[face] = Faces.least(bodyCell[face], limit);
  }

  /**
   * The nearest that a face may lie and leave room to rebound, in what bodies left of the last
   * tick's best box.
   */
  double limitLeavingWidth(int face) {
    return margin + reboundM[face % 3] - bestLimits[Faces.opposite(face)];
  }

  double reboundM(int axis) {
    return reboundM[axis];
  }

  /** The command that holds the drone still against the most wind that an axis may now have. */
  double lean(int axis) {
    double windMps2 = problem.windMax(axis) - winds.slack(axis);
    return axis < 2 ? windMps2 / problem.gravityMps2() : windMps2;
  }

  boolean known() {
    return known;
  }

  FreeSpace space() {
    return space;
  }

  double stop(int face) {
    return reach.stop(face);
  }

  /** The nearest that a face may lie and still allow a command, which is signed toward it. */
  double limitAllowing(int face, double command) {
    return margin
        + Math.max(
            reach.stop(face), (reach.of(face, command) - decay * reach.stop(face)) / (1 - decay));
  }

  /**
   * Filters one nominal [tilt_x, tilt_y, lift]. Whatever the input, the control is finite and in
   * bounds.
   */
  public FilterStatus apply(double timeS, double[] state, double[] nominal) {
    assess(timeS, state);
    return choose(nominal);
  }

  /** The first half of {@link #apply}: queries the values, after which the reach is known. */
  public void assess(double timeS, double[] state) {
    queries.clear();
    ask(timeS, state, queries);
    if (queries.size() > 0) {
      values.answer(queries);
    }
    read(queries);
  }

  /** Adds this drone's questions to a batch, which may be shared. */
  void ask(double timeS, double[] state, Queries batch) {
    known = Double.isFinite(timeS) && allFinite(state);
    if (!known) {
      return;
    }
    System.arraycopy(state, RoomProblem.POSITION, position, 0, 3);
    winds.advanceTo(timeS);
    for (int axis = 0; axis < 3; axis++) {
      reboundM[axis] =
          rebounds.on(axis, method == Method.NAIVE ? winds.slack(axis) / problem.windMax(axis) : 0);
    }
    if (method == Method.NONE) {
      reach.standAt(state);
    } else {
      reach.ask(state, winds, batch);
    }
    double lowestZ = surfaceZ + space.room().droneRadiusM();
    boxCount =
        space.near(position[0], position[1], lowestZ > position[2] ? lowestZ : position[2], boxes);
    // A drone that grazes the edge of its box must not lose it for one that it cannot stop in.
    if (lastBox >= 0
        && boxCount < boxes.length
        && space.depth(lastBox, position[0], position[1], position[2]) < 0) {
      boxes[boxCount++] = lastBox;
    }
  }

  /** Takes the answers to {@link #ask}. */
  void read(Queries batch) {
    known = known && (method == Method.NONE || reach.read(batch));
  }

  /**
   * The second half of {@link #apply}. The cell and the margin may have changed since the first.
   */
  public FilterStatus choose(double[] nominal) {
    boolean nominalValid = allFinite(nominal);
    if (!known) {
      Arrays.fill(control, 0);
      value = Double.NaN;
      lastBox = -1;
      return FilterStatus.INVALID;
    }
    double best = rateBoxes();
    for (int axis = 0; axis < 3; axis++) {
      wanted[axis] = nominalValid ? problem.clipControl(axis, nominal[axis]) : 0;
      control[axis] = wanted[axis];
    }

    FilterStatus status =
        method == Method.NONE ? FilterStatus.PASSED : chooseBox(Math.min(margin, best));
    for (int face = 0; face < Faces.COUNT; face++) {
      value = Faces.least(value, bodyCell[face] - reach.stop(face));
    }
    return nominalValid ? status : FilterStatus.INVALID;
  }

  /** Sets {@link #aim} to the wanted command as bodies and then the speed limit change it. */
  private void takeAim() {
    for (int axis = 0; axis < 3; axis++) {
      aim[axis] = wanted[axis];
      if (bodyCell[axis] < Double.POSITIVE_INFINITY
          || bodyCell[axis + 3] < Double.POSITIVE_INFINITY) {
        aimWithin(
            axis,
            -reach.commandWithin(axis, allowedReach(bodyCell, axis)),
            reach.commandWithin(axis + 3, allowedReach(bodyCell, axis + 3)));
      }
      aimWithin(axis, -reach.commandWithinSpeed(axis), reach.commandWithinSpeed(axis + 3));
    }
  }

  private void aimWithin(int axis, double least, double most) {
    aim[axis] = least > most ? (least + most) / 2 : clamp(aim[axis], least, most);
  }

  /**
   * If no box holds the margin, {@code enough} is lower: the best boxes are the ones to get back
   * into.
   */
  private FilterStatus chooseBox(double enough) {
    takeAim();

    boolean feasible = false;
    double leastCost = Double.POSITIVE_INFINITY;
    for (int i = 0; i < boxCount && !(feasible && leastCost == 0); i++) {
      if (boxValues[i] >= enough) {
        limit(boxes[i]);
        double excessM = solveBox();
        boolean met = excessM <= Faces.SLACK_M;
        double cost = met ? 0 : EXCESS_WEIGHT * excessM;
        for (int axis = 0; axis < 3; axis++) {
          cost += weights[axis] * (trial[axis] - aim[axis]) * (trial[axis] - aim[axis]);
        }
        if (met == feasible ? cost < leastCost : met) {
          feasible = met;
          leastCost = cost;
          lastBox = boxes[i];
          System.arraycopy(trial, 0, control, 0, 3);
        }
      }
    }
    if (!feasible) {
      return value < 0 && isOutside() ? FilterStatus.OUTSIDE : FilterStatus.INFEASIBLE;
    }
    return control[0] == wanted[0] && control[1] == wanted[1] && control[2] == wanted[2]
        ? FilterStatus.PASSED
        : FilterStatus.FILTERED;
  }

  /**
   * Sets {@link #value}, and each box's worth for the choice among them. Returns the greatest
   * worth.
   *
   * <p>A box's width caps its worth. So does the last control, which is still on its way to the
   * motors: a drone that took turns between two boxes would brake for neither.
   */
  private double rateBoxes() {
    for (int face = 0; face < Faces.COUNT; face++) {
      double last = face < 3 ? -control[face] : control[face - 3];
      committed[face] =
          lastBox < 0 ? reach.stop(face) : Math.max(reach.stop(face), reach.of(face, last));
    }
    value = Double.NEGATIVE_INFINITY;
    double best = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < boxCount; i++) {
      limit(boxes[i]);
      double least = Double.POSITIVE_INFINITY;
      for (int face = 0; face < Faces.COUNT; face++) {
        least = Faces.least(least, limits[face] - reach.stop(face));
      }
      value = least > value ? least : value;
      for (int axis = 0; axis < 3; axis++) {
        least = Faces.least(least, limits[axis] + limits[axis + 3] - reboundM[axis]);
        least =
            Faces.least(
                least,
                Faces.least(
                    limits[axis] - committed[axis], limits[axis + 3] - committed[axis + 3]));
      }
      boxValues[i] = least;
      if (least > best) {
        best = least;
        System.arraycopy(limits, 0, bestLimits, 0, Faces.COUNT);
      }
    }
    for (int face = 0; face < Faces.COUNT; face++) {
      bestLimits[face] = Faces.least(bestLimits[face], bodyCell[face]);
    }
    return best;
  }

  /** Sets {@link #limits} to a box as the cell cuts it. */
  private void limit(int box) {
    for (int axis = 0; axis < 3; axis++) {
      limits[axis] = Faces.least(-space.min(box, axis), cell[axis]);
      limits[axis + 3] = Faces.least(space.max(box, axis), cell[axis + 3]);
    }
    if (space.restsOn(box, surfaceZ)) {
      limits[2] = cell[2];
    }
  }

  /**
   * Sets {@link #trial} to the command nearest the aim, and returns by how much it reaches too far,
   * in all.
   */
  private double solveBox() {
    double excessM = 0;
    for (int axis = 0; axis < 3; axis++) {
      double below = allowedReach(limits, axis);
      double above = allowedReach(limits, axis + 3);
      double least = -reach.commandWithin(axis, below);
      double most = reach.commandWithin(axis + 3, above);
      trial[axis] = least <= most ? clamp(aim[axis], least, most) : balance(axis, most, least);
      if (least >= most) {
        excessM +=
            Math.max(0, reach.of(axis, -trial[axis]) - below)
                + Math.max(0, reach.of(axis + 3, trial[axis]) - above);
      }
    }
    return excessM;
  }

  private double allowedReach(double[] faces, int face) {
    return (1 - decay) * (faces[face] - margin) + decay * reach.stop(face);
  }

  /**
   * Where opposite faces ask for opposite things: the command between them that leaves both most
   * room.
   */
  private double balance(int axis, double from, double to) {
    double low = from;
    double high = to;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (spareM(axis + 3, middle) > spareM(axis, -middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return (low + high) / 2;
  }

  /**
   * The hold is about twice as long as a command really lasts, so only half of its reach counts
   * here.
   */
  private double spareM(int face, double command) {
    return limits[face] - (reach.stop(face) + reach.of(face, command)) / 2;
  }

  private boolean isOutside() {
    return space.depth(boxes[0], position[0], position[1], position[2]) < -Faces.SLACK_M;
  }

  /** The command on an axis: tilt in rad on 0 and 1, lift in m/s² on 2. */
  public double control(int axis) {
    return control[axis];
  }

  /** V in m, before any margin, and never above the clearance. NaN if the state was invalid. */
  public double value() {
    return value;
  }

  /** The level of V that the filter holds. */
  public double margin() {
    return margin;
  }

  /**
   * The narrowest free box that the filter enters in the worst case: the margin and the drone's
   * rebound.
   */
  public double leastWidthM(int axis) {
    return margin + rebounds.on(axis, 0);
  }

  /**
   * The time until the wind on an axis may reach its bound. Always 0 for the naive and worst-case
   * methods.
   */
  public double timeToReturnS(int axis) {
    return method == Method.NAIVE || method == Method.NONE ? 0 : winds.tauS(axis);
  }

  /** The least such time of any axis. */
  public double timeToReturnS() {
    return Math.min(timeToReturnS(0), Math.min(timeToReturnS(1), timeToReturnS(2)));
  }

  /**
   * The least coordinate that the drone's centre may reach if it brakes now. NaN if the state was
   * invalid.
   */
  public double reachMin(int axis) {
    return known ? -reach.stop(axis) : Double.NaN;
  }

  /** The greatest such coordinate. */
  public double reachMax(int axis) {
    return known ? reach.stop(axis + 3) : Double.NaN;
  }

  private static double clamp(double x, double min, double max) {
    return x < min ? min : x > max ? max : x;
  }

  private static boolean allFinite(double[] numbers) {
    for (double number : numbers) {
      if (!Double.isFinite(number)) {
        return false;
      }
    }
    return true;
  }
}
