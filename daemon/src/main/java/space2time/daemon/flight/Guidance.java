package space2time.daemon.flight;

import static space2time.filter.Dynamics.PITCH;
import static space2time.filter.Dynamics.THRUST;

import space2time.filter.NominalController;
import space2time.filter.Site;

/**
 * What the users want between take-off and landing: a goal, a mission, or an external controller.
 * The one that spoke last is in charge.
 */
final class Guidance {
  private static final int CAPACITY = Mission.MAX_WAYPOINTS;

  /** Far beyond any arena, and small enough for the gains to keep finite. */
  private static final double FARTHEST_M = 1e6;

  /** Sums of tick intervals must not add a tick to a goal. */
  private static final double INSTANT_S = 1e-6;

  private final NominalController controller;
  private final Failsafes failsafes;
  private final double[][] waypoints = new double[CAPACITY][3];
  private final double[] external = new double[2];
  private Source source = Source.GOAL;
  private double goalXM;
  private double goalZM;
  private long appended;
  private long completed;
  private double waypointBeganS;
  private boolean byCommand;
  private boolean usable;
  private double heardS;

  Guidance(Site site, Failsafes failsafes) {
    this.controller = new NominalController(site);
    this.failsafes = failsafes;
  }

  void reset() {
    source = Source.GOAL;
    goalXM = Double.NaN;
    goalZM = Double.NaN;
    appended = 0;
    completed = 0;
  }

  /** Takes over from take-off, which ended at this point. */
  void begin(double nowS, double xM, double zM) {
    if (Double.isNaN(goalXM)) {
      goalXM = xM;
      goalZM = zM;
    }
    waypointBeganS = nowS;
    heardS = nowS;
  }

  void onGoal(double xM, double zM) {
    if (isPlace(xM, zM)) {
      takeCharge(Source.GOAL);
      goalXM = xM;
      goalZM = zM;
    }
  }

  void onWaypoint(double nowS, double xM, double zM, double durationS) {
    if (!isPlace(xM, zM) || !(durationS > 0) || appended - completed == CAPACITY) {
      return;
    }
    if (source != Source.MISSION) {
      takeCharge(Source.MISSION);
      waypointBeganS = nowS;
    }
    double[] waypoint = waypoints[(int) (appended++ % CAPACITY)];
    waypoint[0] = xM;
    waypoint[1] = zM;
    waypoint[2] = durationS;
  }

  /** Takes an external controller's command, [pitch, thrust], or its goal, [x, z]. */
  void onController(double nowS, boolean isCommand, double first, double second) {
    usable = isCommand ? Double.isFinite(first) && Double.isFinite(second) : isPlace(first, second);
    if (usable || source != Source.CONTROLLER) {
      heardS = nowS;
    }
    takeCharge(Source.CONTROLLER);
    if (usable) {
      byCommand = isCommand;
      external[0] = first;
      external[1] = second;
    }
  }

  /** Moves on to this tick, and returns whether the mission is over. */
  boolean advance(double nowS) {
    boolean controlled = source == Source.CONTROLLER;
    double silenceS = controlled ? nowS - heardS : 0;
    failsafes.watchAge(Failsafe.CONTROLLER_LOST, silenceS);
    failsafes.watchAge(
        Failsafe.CONTROLLER_LATE, controlled && !usable ? Double.POSITIVE_INFINITY : silenceS);
    if (controlled && usable) {
      goalXM = byCommand ? Double.NaN : external[0];
      goalZM = byCommand ? Double.NaN : external[1];
    }
    if (source != Source.MISSION) {
      return false;
    }
    while (completed < appended && nowS + INSTANT_S >= waypointBeganS + waypoint()[2]) {
      waypointBeganS += waypoint()[2];
      completed++;
    }
    if (completed < appended) {
      goalXM = waypoint()[0];
      goalZM = waypoint()[1];
    }
    return completed == appended;
  }

  /** Writes the nominal [pitch, thrust]. */
  void command(double[] state, double[] nominal) {
    if (source == Source.CONTROLLER && byCommand) {
      nominal[PITCH] = external[0];
      nominal[THRUST] = external[1];
    } else {
      controller.command(state, goalXM, goalZM, nominal);
    }
  }

  Source source() {
    return source;
  }

  double goalXM() {
    return goalXM;
  }

  double goalZM() {
    return goalZM;
  }

  /** The number of the mission's present goal, from 1. */
  double waypointNumber() {
    return (double) (completed + 1);
  }

  private double[] waypoint() {
    return waypoints[(int) (completed % CAPACITY)];
  }

  private void takeCharge(Source next) {
    source = next;
    completed = appended;
  }

  private static boolean isPlace(double xM, double zM) {
    return Math.abs(xM) < FARTHEST_M && Math.abs(zM) < FARTHEST_M;
  }
}
