package space2time.sim;

import org.jspecify.annotations.Nullable;
import space2time.flight.Failsafe;

/**
 * What strikes a {@link FaultFlight}, for how long, and what must follow. Within limits, the drone
 * must touch nothing and land. A failsafe must act by its time limit plus the lag given here, which
 * is how long the fault takes to show.
 */
public enum Fault {
  /** Only the model error and the bad links that every flight has. */
  NONE(true, 0, 0),
  /** The body is hidden for a moment. */
  POSE_DROPOUT(true, 0.05, 0.2),
  /** Another body takes the drone's id for a moment. */
  POSE_GLITCH(true, 0.01, 0.2),
  /** No packet gets through for a moment. */
  RADIO_DROPOUT(true, 0.02, 0.06),
  /** The control thread misses a tick or two. */
  STALL(true, 0.02, 0.05),
  /** The operator asks for a landing, wherever the drone is. */
  LAND_REQUEST(true, 0, 0),
  CONTROLLER_PAUSE(true, 0.3, 1.5, Failsafe.CONTROLLER_LATE, 0),
  CONTROLLER_HANG(true, 60, 60, Failsafe.CONTROLLER_LOST, 0),
  CONTROLLER_NAN(true, 60, 60, Failsafe.CONTROLLER_LOST, 0),
  /** The battery drops at once from full to 3.1 V in a hover, and stays there. */
  LOW_BATTERY(true, 60, 60, Failsafe.LOW_BATTERY, 0.1),
  JOURNAL_GAP(true, 60, 60, Failsafe.JOURNAL_GAP, 0),
  /** The recorder throws on the control thread, at every tick. */
  STAGE_ERROR(true, 0.1, 5, Failsafe.STAGE_ERROR, 0.02),
  /** One packet in twenty, on both links, is cut short or has random bytes. */
  MANGLED_PACKETS(false, 1, 10),
  POSE_LOSS(false, 0.5, 5, Failsafe.POSE_LOST, 0),
  MOCAP_OFFLINE(false, 0.5, 5, Failsafe.POSE_LOST, 0),
  BODY_SWAP(false, 0.5, 5, Failsafe.POSE_JUMP, 0),
  ORIENTATION_FLIP(false, 0.5, 5, Failsafe.POSE_JUMP, 0),
  RADIO_OUTAGE(false, 0.4, 3, Failsafe.RADIO_LOST, 0.08),
  DONGLE_UNPLUGGED(false, 0.4, 3, Failsafe.RADIO_LOST, 0.02),
  FIRMWARE_HANG(false, 60, 60, Failsafe.TELEMETRY_STALE, 0),
  /** The drone restarts and falls; it is known to be down once it lies still or answers. */
  REBOOT(false, 0, 0, Failsafe.DRONE_DOWN, 1.5),
  /** A wind of more than twice the bound, along the flight plane. */
  GALE(false, 3, 5, Failsafe.WIND_BEYOND_BOUNDS, 0.4),
  /** A wind across the flight plane that is stronger than full roll. */
  CROSSWIND(false, 3, 5, Failsafe.OFF_PLANE, 1.2),
  /** Each tick runs 60 ms late. */
  OVERLOAD(false, 1.5, 5, Failsafe.LATE_TICKS, 0.5),
  EMERGENCY_STOP(false, 0, 0, Failsafe.EMERGENCY_STOP, 0);

  final double shortestS;
  final double longestS;
  final @Nullable Failsafe failsafe;
  final double lagS;

  private final boolean withinLimits;

  Fault(boolean withinLimits, double shortestS, double longestS) {
    this(withinLimits, shortestS, longestS, null, 0);
  }

  Fault(
      boolean withinLimits,
      double shortestS,
      double longestS,
      @Nullable Failsafe failsafe,
      double lagS) {
    this.withinLimits = withinLimits;
    this.shortestS = shortestS;
    this.longestS = longestS;
    this.failsafe = failsafe;
    this.lagS = lagS;
  }

  /** Whether the drone must get through it without a collision, and land. */
  public boolean isWithinLimits() {
    return withinLimits;
  }

  /** Whether a failsafe may act in its flight. The heaviest drones are rightly short of thrust. */
  boolean explains(Failsafe acted) {
    return !withinLimits
        || acted == failsafe
        || acted == Failsafe.THRUST_RESERVE
        || (acted == Failsafe.CONTROLLER_LATE && needsController());
  }

  /** Whether it is a fault of an external controller. */
  boolean needsController() {
    return this == CONTROLLER_PAUSE || this == CONTROLLER_HANG || this == CONTROLLER_NAN;
  }

  /** Whether it only means something between take-off and landing. */
  boolean needsCruise() {
    return needsController() || this == GALE || this == CROSSWIND;
  }
}
