package space2time.daemon.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import space2time.filter.Arena;
import space2time.filter.Arena.Box;
import space2time.filter.Crazyflie6d;
import space2time.filter.Dynamics;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.filter.ValueBatch;
import space2time.filter.ValueFunction;
import space2time.filter.WindOutlook;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * V over the arena for a drone with one tick's velocity and attitude: where it could be and still
 * be safe. An instance belongs to one thread.
 */
final class PlanarSlicer implements SafeSetSlicer {
  /** The value of one step of a slice's bytes. */
  static final double STEP = 0.005;

  private static final int NODES = 2000;

  /** Nodes this deep inside an obstacle are too far from the safe set to shape its outline. */
  private static final double BURIED_M = 0.1;

  private final Site site;
  private final Method method;
  private final ValueFunction own;
  private final Problem problem;
  private final Dynamics model;
  private final WindOutlook outlook;
  private final ValueBatch batch;
  private final double margin;
  private final int columns;
  private final int rows;
  private final double[] constraints;
  private final double[] state;
  private final double[] calm;
  private final double[] leastRates;
  private final double[] magnitudes;
  private final double[] rates;

  /** Queries a fork of {@code values}, and so leaves it to its own thread. */
  PlanarSlicer(Site site, Method method, ValueFunction values) {
    this.site = site;
    this.method = method;
    problem = site.problem();
    model = problem.dynamics();
    own = values.fork();
    outlook = new WindOutlook(method, own);
    batch = new ValueBatch(own);
    margin =
        method == Method.NONE ? 0 : Math.max(site.tuning(method).margin(), values.verifiedMargin());
    Box limits = problem.arena().limits();
    double aspect = (limits.maxX() - limits.minX()) / (limits.maxZ() - limits.minZ());
    columns = (int) Math.max(8, Math.min(NODES / 8.0, Math.sqrt(NODES * aspect)));
    rows = NODES / columns;
    constraints = new double[columns * rows];
    state = new double[model.size()];
    calm = new double[model.windSize()];
    magnitudes = new double[model.windSize()];
    rates = new double[model.windSize()];
    leastRates = new double[model.windSize()];
    Arrays.fill(leastRates, site.tuning(method).rateFloor());
  }

  int columns() {
    return columns;
  }

  int rows() {
    return rows;
  }

  double margin() {
    return margin;
  }

  /**
   * Two lattices that span the arena's limits, row by row from the floor: V in the tick's wind,
   * then V in still air. Each node is a signed byte, in steps of {@link #STEP}.
   */
  @Override
  public byte[] slice(TickRecord tick) {
    setState(model.vx(), tick.get(TickField.VX));
    setState(model.vz(), tick.get(TickField.VZ));
    if (model instanceof Crazyflie6d) {
      setState(Crazyflie6d.THETA, tick.get(TickField.PITCH));
      setState(Crazyflie6d.OMEGA, tick.get(TickField.OMEGA));
    }
    byte[] lattices = new byte[2 * columns * rows];
    assumeWindOf(tick);
    fill(lattices, 0);
    outlook.observe(0, calm, calm, leastRates);
    outlook.advanceTo(0);
    fill(lattices, columns * rows);
    return lattices;
  }

  @Override
  public SafeSetSlicer fork() {
    return new PlanarSlicer(site, method, own);
  }

  @Override
  public void describe(ObjectNode scene) {
    scene
        .put("margin", margin)
        .put("windMax", problem.windMax())
        .put("windRateMax", problem.windRateMax())
        .put("pitchMax", problem.controlMax(Dynamics.PITCH))
        .put("thrustMin", problem.controlMin(Dynamics.THRUST))
        .put("thrustMax", problem.controlMax(Dynamics.THRUST))
        .put("hoverThrust", model.hoverThrust());
    scene.putObject("lattice").put("columns", columns).put("rows", rows).put("step", STEP);
    Arena arena = problem.arena();
    describeBox(arena.limits(), scene.putObject("limits"));
    ArrayNode boxes = scene.putArray("boxes");
    arena.boxes().forEach(box -> describeBox(box, boxes.addObject()));
    ArrayNode circles = scene.putArray("circles");
    for (Arena.Circle circle : arena.circles()) {
      circles.addObject().put("x", circle.x()).put("z", circle.z()).put("radius", circle.radius());
    }
  }

  private static void describeBox(Box box, ObjectNode node) {
    node.put("minX", box.minX()).put("maxX", box.maxX());
    node.put("minZ", box.minZ()).put("maxZ", box.maxZ());
  }

  private void assumeWindOf(TickRecord tick) {
    for (int i = 0; i < rates.length; i++) {
      boolean alongX = model.windState(i) == model.vx() || model.windState(i) == model.px();
      double wind = orZero(tick.get(alongX ? TickField.WIND_X : TickField.WIND_Z));
      double rate = orZero(tick.get(alongX ? TickField.WIND_RATE_X : TickField.WIND_RATE_Z));
      magnitudes[i] = Math.min(Math.abs(wind), problem.windMax());
      rates[i] = Math.max(rate, leastRates[i]);
    }
    double tauS = tick.get(TickField.TIME_TO_RETURN);
    outlook.observe(0, Double.isNaN(tauS) ? magnitudes : calm, magnitudes, rates);
    outlook.advanceTo(0);
    if (!Double.isNaN(tauS)) {
      // Ages a calm sample until it leaves exactly the time that the filter had.
      outlook.advanceTo(outlook.timeToReturnS() - tauS);
    }
  }

  private void fill(byte[] lattices, int start) {
    Box limits = problem.arena().limits();
    for (int node = 0; node < constraints.length; node++) {
      int row = node / columns;
      double across = node % columns / (columns - 1.0);
      state[model.px()] = limits.minX() + across * (limits.maxX() - limits.minX());
      state[model.pz()] = limits.minZ() + row / (rows - 1.0) * (limits.maxZ() - limits.minZ());
      constraints[node] = problem.constraint(state);
      if (constraints[node] > -BURIED_M) {
        outlook.enqueue(state, batch);
      }
    }
    double[] answers = batch.drain();
    for (int node = 0, answer = 0; node < constraints.length; node++) {
      double value = constraints[node];
      if (value > -BURIED_M) {
        value = Math.min(value, answers[answer++]);
      }
      long steps = Double.isNaN(value) ? Byte.MIN_VALUE : Math.round(value / STEP);
      lattices[start + node] = (byte) Math.max(Byte.MIN_VALUE, Math.min(Byte.MAX_VALUE, steps));
    }
  }

  private void setState(int index, double value) {
    state[index] =
        Math.max(problem.domainMin(index), Math.min(problem.domainMax(index), orZero(value)));
  }

  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }
}
