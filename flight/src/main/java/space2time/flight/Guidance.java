package space2time.flight;

import java.util.Arrays;

/**
 * What the users want between take-off and landing: a goal, a mission, or an external controller.
 * The one that spoke last is in charge.
 */
final class Guidance {
  private static final int CAPACITY = Mission.MAX_WAYPOINTS;

  /** A goal is x, y, z and yaw; a waypoint also has its duration. */
  private static final int YAW = 3;

  private static final int DURATION = 4;

  /** Far beyond any site, and small enough for the gains to keep finite. */
  private static final double FARTHEST_M = 1e6;

  /** Sums of tick intervals must not add a tick to a goal. */
  private static final double INSTANT_S = 1e-6;

  private final boolean planar;
  private final Airspace airspace;
  private final PositionController controller;
  private final Failsafes failsafes;
  private final double[][] waypoints = new double[CAPACITY][DURATION + 1];
  private final double[] goal = new double[YAW + 1];
  private final double[] asked = new double[DURATION + 1];
  private final Command external = new Command();
  private Source source = Source.GOAL;
  private long appended;
  private long completed;
  private double waypointBeganS;
  private boolean byCommand;
  private boolean usable;
  private double heardS;

  Guidance(
      Envelope envelope, Airspace airspace, PositionController controller, Failsafes failsafes) {
    planar = envelope.planar();
    this.airspace = airspace;
    this.controller = controller;
    this.failsafes = failsafes;
  }

  void reset() {
    source = Source.GOAL;
    Arrays.fill(goal, Double.NaN);
    appended = 0;
    completed = 0;
  }

  /** Takes over from take-off, which ended at this point. */
  void begin(double nowS, double[] positionM) {
    if (Double.isNaN(goal[0])) {
      System.arraycopy(positionM, 0, goal, 0, YAW);
    }
    waypointBeganS = nowS;
    heardS = nowS;
  }

  void onGoal(FlightEvent event) {
    if (readGoal(event, 2)) {
      takeCharge(Source.GOAL);
      System.arraycopy(asked, 0, goal, 0, goal.length);
    }
  }

  void onWaypoint(double nowS, FlightEvent event) {
    asked[DURATION] = event.value(2);
    if (!readGoal(event, 3) || !(asked[DURATION] > 0) || appended - completed == CAPACITY) {
      return;
    }
    if (source != Source.MISSION) {
      takeCharge(Source.MISSION);
      waypointBeganS = nowS;
    }
    System.arraycopy(asked, 0, waypoints[(int) (appended++ % CAPACITY)], 0, asked.length);
  }

  void onControllerGoal(double nowS, FlightEvent event) {
    if (hear(nowS, readGoal(event, 2))) {
      byCommand = false;
      System.arraycopy(asked, 0, goal, 0, goal.length);
    }
  }

  void onControllerCommand(double nowS, FlightEvent event) {
    double tiltYRad = planar ? 0 : event.value(2);
    double yawRateRadS = planar ? 0 : event.value(3);
    if (hear(
        nowS,
        Double.isFinite(event.value(0))
            && Double.isFinite(event.value(1))
            && Double.isFinite(tiltYRad + yawRateRadS))) {
      byCommand = true;
      external.tiltRad[0] = event.value(0);
      external.tiltRad[1] = tiltYRad;
      external.thrust = event.value(1);
      external.yawRateRadS = yawRateRadS;
    }
  }

  /** A script has spoken. {@link ScriptPilot} steers until another user does. */
  void yieldToScript() {
    takeCharge(Source.SCRIPT);
  }

  boolean followsScript() {
    return source == Source.SCRIPT;
  }

  /** Moves on to this tick, and returns whether the mission is over. */
  boolean advance(double nowS) {
    boolean controlled = source == Source.CONTROLLER;
    double silenceS = controlled ? nowS - heardS : 0;
    failsafes.watchAge(Failsafe.CONTROLLER_LOST, silenceS);
    failsafes.watchAge(
        Failsafe.CONTROLLER_LATE, controlled && !usable ? Double.POSITIVE_INFINITY : silenceS);
    if (source != Source.MISSION) {
      return false;
    }
    while (completed < appended && nowS + INSTANT_S >= waypointBeganS + waypoint()[DURATION]) {
      waypointBeganS += waypoint()[DURATION];
      completed++;
    }
    if (completed < appended) {
      System.arraycopy(waypoint(), 0, goal, 0, goal.length);
    }
    return completed == appended;
  }

  /** Writes what the user in charge asks for. {@code motion} is what pilots are shown. */
  void steer(VehicleState state, double[] motion, Nominal out) {
    out.source = source;
    out.waypoint = source == Source.MISSION ? (double) (completed + 1) : Double.NaN;
    if (source == Source.CONTROLLER && byCommand) {
      out.command.copyFrom(external);
      return;
    }
    out.aimAt(goal);
    airspace.steerToGoal(state, motion, goal, out);
    if (Double.isFinite(goal[YAW])) {
      controller.turn(state, goal[YAW], out.command);
    }
  }

  /** Notes that the controller has spoken, and returns whether its input can be used. */
  private boolean hear(double nowS, boolean isUsable) {
    usable = isUsable;
    if (usable || source != Source.CONTROLLER) {
      heardS = nowS;
    }
    takeCharge(Source.CONTROLLER);
    return usable;
  }

  /**
   * Reads x and z, and y and yaw from where an event has them. Returns whether they are a place.
   */
  private boolean readGoal(FlightEvent event, int indexOfY) {
    asked[VehicleState.X] = event.value(0);
    asked[VehicleState.Y] = planar ? 0 : event.value(indexOfY);
    asked[VehicleState.Z] = event.value(1);
    asked[YAW] = planar ? Double.NaN : Envelope.wrap(event.value(indexOfY + 1));
    return Math.abs(asked[0]) + Math.abs(asked[1]) + Math.abs(asked[2]) < FARTHEST_M;
  }

  private double[] waypoint() {
    return waypoints[(int) (completed % CAPACITY)];
  }

  private void takeCharge(Source next) {
    source = next;
    completed = appended;
  }
}
