package space2time.sim;

import java.util.Arrays;
import space2time.drivers.emulator.Quadrotor;
import space2time.drivers.emulator.World;
import space2time.flight.Goal;
import space2time.flight.Mission;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * Judges one drone's first flight by the emulator's truth, every millisecond. The control thread
 * tells it the ticks, without a lock; the truth is read and the scores are kept under the
 * emulator's.
 */
final class DroneScorer {
  /** Meeting the floor faster than this is a collision, in any phase. */
  private static final double GENTLE_MPS = 1;

  private static final double REACHED_M = 0.1;
  private static final double STEP_S = 0.001;

  private final World world;
  private final Mission mission;
  private final double[] closestM;
  private final TickRecord last = new TickRecord();
  private volatile Phase phase = Phase.IDLE;
  private volatile int goal = -1;
  private volatile boolean over;
  private long ticks;
  private long failsafes;
  private boolean setDown;
  private boolean colliding;
  private int collisions;
  private double minClearanceM = Double.POSITIVE_INFINITY;
  private double sinkMps;
  private double flownM;
  private double takeoffHeightM;
  private boolean flown;
  private boolean gentle;
  private boolean grounded = true;

  DroneScorer(World world, Mission mission) {
    this.world = world;
    this.mission = mission;
    closestM = new double[mission.waypoints().size()];
    Arrays.fill(closestM, Double.POSITIVE_INFINITY);
  }

  void ticked(TickRecord record) {
    if (over || (ticks == 0 && record.phase() == Phase.IDLE)) {
      return;
    }
    ticks++;
    last.copyFrom(record);
    failsafes |= (long) record.get(TickField.FAILSAFES);
    setDown |= record.phase() == Phase.LANDED;
    goal = (int) record.get(TickField.WAYPOINT) - 1;
    phase = record.phase();
    over = record.phase() == Phase.IDLE;
  }

  /** Whether the flight has ended, or was refused. */
  boolean isOver() {
    return over;
  }

  /** Whether the drone has left the floor. */
  boolean hasFlown() {
    return flown;
  }

  /** Counts a collision with another drone. */
  void collide() {
    collisions++;
  }

  int collisions() {
    return collisions;
  }

  /** The scores, once the flight is over. */
  FlightSummary summary(int nearMisses) {
    last.set(TickField.FAILSAFES, (double) failsafes);
    return new FlightSummary(
        ticks,
        collisions,
        minClearanceM,
        Arrays.stream(closestM).filter(Double::isFinite).average().orElse(Double.NaN),
        (int) Arrays.stream(closestM).filter(Double::isFinite).count(),
        (int) Arrays.stream(closestM).filter(distanceM -> distanceM <= REACHED_M).count(),
        flownM,
        (long) last.get(TickField.INTERVENTIONS),
        (long) (last.get(TickField.BOUND_VIOLATIONS) + last.get(TickField.RATE_VIOLATIONS)),
        setDown && gentle && grounded,
        last.failsafes(),
        last.refusals(),
        nearMisses);
  }

  void step(Quadrotor body) {
    boolean touches = body.isOnGround() && !grounded;
    grounded = body.isOnGround();
    flown |= !grounded;
    takeoffHeightM = flown ? takeoffHeightM : body.z();
    gentle = touches ? sinkMps < GENTLE_MPS : gentle;
    sinkMps = -body.vz();
    double clearanceM = clearanceM(body);
    minClearanceM = Math.min(minClearanceM, clearanceM);
    boolean onTop = body.z() > Math.max(world.floorM(), takeoffHeightM) + 0.01;
    boolean collides = clearanceM <= 0 || body.isScraping() || (touches && (onTop || !gentle));
    collisions += collides && !colliding ? 1 : 0;
    colliding = collides || (colliding && grounded);
    double speedMps =
        Math.sqrt(body.vx() * body.vx() + body.vy() * body.vy() + body.vz() * body.vz());
    flownM += phase == Phase.FLYING ? STEP_S * speedMps : 0;
    int active = goal;
    if (active >= 0 && active < closestM.length) {
      Goal wanted = mission.waypoints().get(active).goal();
      double dx = body.x() - wanted.xM();
      double dy = body.y() - wanted.yM();
      double dz = body.z() - wanted.zM();
      closestM[active] = Math.min(closestM[active], Math.sqrt(dx * dx + dy * dy + dz * dz));
    }
  }

  private double clearanceM(Quadrotor body) {
    Phase now = phase;
    return now == Phase.FLYING || now == Phase.APPROACH
        ? world.clearanceM(body.x(), body.y(), body.z())
        : world.clearanceAboveGroundM(body.x(), body.y(), body.z());
  }
}
