package space2time.sim;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import space2time.daemon.pipeline.FlightControl;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.Quadrotor;
import space2time.drivers.emulator.World;
import space2time.flight.Envelope;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * Tries to crash, at full command and while it spins. Every 0.3 to 4 s it picks anew: a direction,
 * the nearest surface, or another drone.
 */
final class RoomHostilePilot implements Scenario.Pilot {
  private static final double PROBE_M = 0.01;
  private static final double LEAD_S = 0.4;
  private static final double MAX_YAW_RATE_RAD_S = 1.5;

  private final Envelope envelope;
  private final World world;
  private final Emulator lab;
  private final int drone;
  private final SplittableRandom random;
  private final double[] toward = new double[3];
  private @Nullable Quadrotor prey;
  private boolean nearest;
  private double yawRateRadS;
  private double changeAtS;

  RoomHostilePilot(
      Envelope envelope, World world, Emulator lab, int drone, SplittableRandom random) {
    this.envelope = envelope;
    this.world = world;
    this.lab = lab;
    this.drone = drone;
    this.random = random;
  }

  @Override
  public void fly(TickRecord record, FlightControl control) {
    if (record.get(TickField.TIME) >= changeAtS) {
      changeAtS = record.get(TickField.TIME) + random.nextDouble(0.3, 4);
      pick();
    }
    Quadrotor body = lab.body(drone);
    if (prey != null) {
      toward[0] = prey.x() - body.x() + LEAD_S * (prey.vx() - body.vx());
      toward[1] = prey.y() - body.y() + LEAD_S * (prey.vy() - body.vy());
      toward[2] = prey.z() - body.z() + LEAD_S * (prey.vz() - body.vz());
    } else if (nearest) {
      double hereM = world.clearanceM(body.x(), body.y(), body.z());
      toward[0] = hereM - world.clearanceM(body.x() + PROBE_M, body.y(), body.z());
      toward[1] = hereM - world.clearanceM(body.x(), body.y() + PROBE_M, body.z());
      toward[2] = hereM - world.clearanceM(body.x(), body.y(), body.z() + PROBE_M);
    }
    double thrust =
        toward[2] == 0
            ? envelope.hoverThrust()
            : toward[2] > 0 ? envelope.maxThrust() : envelope.minThrust();
    control.controllerCommand(
        Math.signum(toward[0]) * envelope.maxTiltRad(),
        Math.signum(toward[1]) * envelope.maxTiltRad(),
        thrust,
        yawRateRadS);
  }

  private void pick() {
    int others = lab.drones() - 1;
    prey =
        others > 0 && random.nextInt(3) > 0
            ? lab.body((drone + 1 + random.nextInt(others)) % lab.drones())
            : null;
    for (int axis = 0; axis < 3; axis++) {
      toward[axis] = random.nextInt(-1, 2);
    }
    nearest = random.nextInt(5) == 0 || (toward[0] == 0 && toward[1] == 0 && toward[2] == 0);
    yawRateRadS =
        random.nextBoolean() ? 0 : random.nextDouble(-MAX_YAW_RATE_RAD_S, MAX_YAW_RATE_RAD_S);
  }
}
