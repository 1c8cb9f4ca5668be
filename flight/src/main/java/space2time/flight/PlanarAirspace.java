package space2time.flight;

import space2time.filter.Arena;
import space2time.filter.Dynamics;
import space2time.filter.NominalController;
import space2time.filter.site.Config;

/** The arena of a planar site. */
final class PlanarAirspace implements Airspace {
  private static final int X = VehicleState.X;
  private static final int Z = VehicleState.Z;

  private final Arena arena;
  private final LandingZones zones;
  private final LandingRoutes roomy;
  private final LandingRoutes near;
  private final NominalController controller;
  private final double pitchDampingPerS;
  private final double takeoffHeightM;
  private final double[] planar = new double[6];
  private final double[] control = new double[2];

  PlanarAirspace(Config config, Envelope envelope) {
    arena = config.site().problem().arena();
    zones = new LandingZones(config);
    roomy = new LandingRoutes(arena, zones, false);
    near = new LandingRoutes(arena, zones, true);
    controller = new NominalController(config.site());
    pitchDampingPerS = envelope.model().d1();
    takeoffHeightM = config.get(FlightKeys.TAKEOFF_HEIGHT);
    if (!roomy.exist()) {
      throw config
          .settings()
          .reject(
              FlightKeys.COLUMN_CLEARANCE,
              "leaves no spot of floor to land on; lower it, or clear some floor");
    }
  }

  /** Writes a motion as the paper's [px, vx, theta, omega, pz, vz]. */
  static void flatten(double[] motion, double pitchDampingPerS, double[] planar) {
    planar[0] = motion[X];
    planar[1] = motion[VehicleState.VELOCITY + X];
    planar[2] = motion[VehicleState.TILT];
    planar[3] = motion[VehicleState.TILT_RATE] + pitchDampingPerS * planar[2];
    planar[4] = motion[Z];
    planar[5] = motion[VehicleState.VELOCITY + Z];
  }

  @Override
  public double floorM() {
    return arena.limits().minZ();
  }

  @Override
  public double clearanceM(double[] positionM) {
    return arena.clearance(positionM[X], positionM[Z]);
  }

  @Override
  public double surfaceBelowM(double[] positionM) {
    return zones.surfaceBelow(positionM[X], positionM[Z]);
  }

  @Override
  public double takeoffTopM(double[] positionM) {
    double footM = surfaceBelowM(positionM);
    double wantedM = takeoffHeightM > 0 ? footM + takeoffHeightM : arena.target().centerZ();
    return zones.supports(positionM[X], positionM[Z])
        ? zones.clearTop(positionM[X], footM, wantedM)
        : Double.NaN;
  }

  @Override
  public void routeToLanding(double[] positionM, boolean hurried, Leg leg) {
    LandingRoutes routes = hurried ? near : roomy;
    int cell = routes.cellAt(positionM[X], positionM[Z]);
    locate(routes.ahead(cell), leg.aheadM);
    locate(routes.gateOf(cell), leg.endM);
    leg.remainingM = routes.remainingM(cell);
  }

  @Override
  public boolean isColumnOpen(double[] gateM, double heightM) {
    return zones.isClear(gateM[X], surfaceBelowM(gateM), heightM);
  }

  @Override
  public void steerToGoal(VehicleState state, double[] motion, double[] goalM, Nominal out) {
    flatten(motion, pitchDampingPerS, planar);
    controller.command(planar, goalM[X], goalM[Z], control);
    out.command.tiltRad[X] = control[Dynamics.PITCH];
    out.command.thrust = control[Dynamics.THRUST];
  }

  private void locate(int cell, double[] positionM) {
    positionM[X] = roomy.xM(cell);
    positionM[VehicleState.Y] = 0;
    positionM[Z] = roomy.zM(cell);
  }
}
