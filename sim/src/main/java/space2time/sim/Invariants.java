package space2time.sim;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.Quadrotor;
import space2time.drivers.emulator.World;
import space2time.filter.site.Config;
import space2time.flight.Condition;
import space2time.flight.Envelope;
import space2time.flight.Failsafe;
import space2time.flight.FlightKeys;
import space2time.flight.Phase;
import space2time.flight.Source;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** What must hold at each tick of a {@link FaultFlight}. Each is reported once, when it breaks. */
final class Invariants {
  private static final double MOST_THRUST = 60_000;

  /** Beyond a failsafe's limit and its fault's lag: two ticks, and the links' delays. */
  private static final double SLACK_S = 0.08;

  /** Zero thrust has got through a lossy link by this time. */
  private static final double DELIVERY_S = 0.1;

  /** A take-off that is called off as the drone lifts may drop it this far. */
  private static final double RESTING_M = 0.03;

  /** An armed brushless drone idles below this force. */
  private static final double IDLING_N = 0.1;

  private final Envelope envelope;
  private final World world;
  private final Fault fault;
  private final double deadlineS;
  private final Map<String, Double> broken = new LinkedHashMap<>();
  private double poweredS = Double.NEGATIVE_INFINITY;
  private double onsetS = Double.NaN;
  private double responseS = Double.NaN;
  private boolean due;
  private boolean mayFly;
  private boolean flown;
  private boolean wasPowered;

  Invariants(Config config, Fault fault) {
    envelope = Envelope.of(config);
    world = EmulatedWorld.of(config);
    this.fault = fault;
    deadlineS =
        fault.failsafe == null
            ? 0
            : FlightKeys.limitS(config, fault.failsafe) + fault.lagS + SLACK_S;
  }

  /** The operator has asked for the one flight. */
  void takeOffAsked() {
    mayFly = true;
  }

  /** The fault begins now. */
  void struck(double nowS) {
    onsetS = nowS;
    due = fault.failsafe != null;
  }

  /**
   * Checks a tick.
   *
   * @param reachable whether the drone hears the radio
   */
  void check(double nowS, TickRecord record, Emulator emulator, boolean reachable) {
    boolean powered = record.phase().powered();
    require(isInRange(record), "a command was not finite, or out of range", nowS);
    require(
        powered ? mayFly : record.get(TickField.MOTOR_THRUST) == 0,
        "thrust was commanded without a flight",
        nowS);
    require(
        fault == Fault.STAGE_ERROR
            || !(record.has(TickField.CONDITIONS, Condition.STAGE_ERROR)
                || record.has(TickField.FAILSAFES, Failsafe.STAGE_ERROR)),
        "a stage threw an error",
        nowS);
    boolean excused =
        fault == Fault.EMERGENCY_STOP
            || fault == Fault.REBOOT
            || emulator.body().thrustN() < IDLING_N;
    require(
        powered || !wasPowered || excused || heightM(emulator) < RESTING_M,
        "the motors were cut in the air",
        nowS);
    wasPowered = powered;

    flown |= powered;
    mayFly &= powered || !flown;
    poweredS = powered || !reachable ? nowS : poweredS;
    boolean restarted = fault == Fault.REBOOT && nowS >= onsetS;
    if (nowS > poweredS + DELIVERY_S && !restarted) {
      require(
          emulator.drone().wireThrust() == 0, "the drone was sent thrust without a flight", nowS);
    }
    if ((fault == Fault.REBOOT || fault == Fault.EMERGENCY_STOP)
        && nowS > onsetS + 2 * DELIVERY_S) {
      require(
          emulator.body().thrustN() < IDLING_N, "the motors ran after they had been stopped", nowS);
    }
    Failsafe failsafe = fault.failsafe;
    if (due && failsafe != null) {
      boolean acts = record.has(TickField.FAILSAFES, failsafe) && isActing(failsafe, record);
      responseS = acts ? nowS - onsetS : Double.NaN;
      due = !acts && (fault.needsController() ? record.phase() == Phase.FLYING : powered);
      require(!due || nowS - onsetS <= deadlineS, "the failsafe missed its deadline", nowS);
    }
  }

  /** Notes that an invariant has broken, unless it {@code holds}. */
  void require(boolean holds, String otherwise, double nowS) {
    if (!holds) {
      broken.putIfAbsent(otherwise, nowS);
    }
  }

  double responseS() {
    return responseS;
  }

  List<String> broken() {
    return broken.entrySet().stream()
        .map(entry -> String.format(Locale.ROOT, "%s, at %.2f s", entry.getKey(), entry.getValue()))
        .toList();
  }

  private double heightM(Emulator emulator) {
    Quadrotor body = emulator.body();
    return body.z() - world.groundM(body.x(), body.y(), body.z());
  }

  private static boolean isActing(Failsafe failsafe, TickRecord record) {
    Phase phase = record.phase();
    return switch (failsafe.action()) {
      case HOVER -> record.get(TickField.SOURCE) == Source.SUPERVISOR.ordinal();
      case LAND -> phase != Phase.TAKEOFF && phase != Phase.FLYING;
      case DESCEND -> phase == Phase.DESCENDING || !phase.powered();
      case CUT -> !phase.powered();
    };
  }

  private boolean isInRange(TickRecord record) {
    double pitchRad = record.get(TickField.COMMAND_PITCH);
    double rollRad = record.get(TickField.COMMAND_ROLL);
    double thrust = record.get(TickField.COMMAND_THRUST);
    double motors = record.get(TickField.MOTOR_THRUST);
    return pitchRad == envelope.clipTilt(pitchRad)
        && rollRad == envelope.clipTilt(rollRad)
        && (thrust == envelope.clipThrust(thrust) || (thrust == 0 && motors == 0))
        && motors >= 0
        && motors <= MOST_THRUST
        && Double.isFinite(record.get(TickField.COMMAND_YAW_RATE));
  }
}
