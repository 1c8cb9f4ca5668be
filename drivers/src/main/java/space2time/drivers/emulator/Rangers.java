package space2time.drivers.emulator;

import java.util.ArrayList;
import java.util.List;

/** The distances that the Multi-ranger and Flow decks measure, without noise. */
final class Rangers {
  private static final double REACH_M = 4;
  private static final double OUT_OF_REACH_MM = 32_767;
  private static final double FINEST_STEP_M = 0.005;
  private static final List<String> SIDES = List.of("front", "left", "back", "right");

  private Rangers() {}

  /**
   * The {@code range} group, in mm. The beams to the sides and upward start at the drone's edge.
   */
  static List<LogVariable> of(Quadrotor body) {
    List<LogVariable> all = new ArrayList<>();
    for (String side : SIDES) {
      double turnRad = SIDES.indexOf(side) * Math.PI / 2;
      all.add(
          new LogVariable(
              "range." + side,
              LogVariable.U16,
              () ->
                  beamMm(
                      body,
                      StrictMath.cos(body.yawRad() + turnRad),
                      StrictMath.sin(body.yawRad() + turnRad),
                      0)));
    }
    all.add(new LogVariable("range.up", LogVariable.U16, () -> beamMm(body, 0, 0, 1)));
    all.add(
        new LogVariable(
            "range.zrange",
            LogVariable.U16,
            () ->
                1000 * Math.max(0, body.z() - body.world().groundM(body.x(), body.y(), body.z()))));
    return all;
  }

  /** Walks along a unit vector, each time by as much as is known to be free. */
  private static double beamMm(Quadrotor body, double x, double y, double z) {
    double alongM = 0;
    while (alongM < REACH_M) {
      double freeM =
          body.world()
              .clearanceAboveGroundM(
                  body.x() + alongM * x, body.y() + alongM * y, body.z() + alongM * z);
      if (freeM <= 0) {
        return 1000 * alongM;
      }
      alongM += Math.max(FINEST_STEP_M, freeM);
    }
    return OUT_OF_REACH_MM;
  }
}
