package space2time.drivers.emulator;

import static space2time.drivers.emulator.SupervisorState.ARMING;
import static space2time.drivers.emulator.SupervisorState.CAN_ARM;
import static space2time.drivers.emulator.SupervisorState.CRASHED;
import static space2time.drivers.emulator.SupervisorState.FLYING;
import static space2time.drivers.emulator.SupervisorState.FREE_FALL;
import static space2time.drivers.emulator.SupervisorState.LANDED;
import static space2time.drivers.emulator.SupervisorState.LEVEL_OUT;
import static space2time.drivers.emulator.SupervisorState.LOCKED;
import static space2time.drivers.emulator.SupervisorState.NOT_READY;
import static space2time.drivers.emulator.SupervisorState.READY;
import static space2time.drivers.emulator.SupervisorState.RESET;

/** The firmware's supervisor: arming, watchdogs, tumble detection and the emergency stop. */
final class Supervisor {
  static final int PERIOD_MS = 40;

  private static final int LEVEL_OUT_MS = 500;
  private static final int KILL_MS = 2_000;
  private static final int FLYING_MS = 2_000;
  private static final int LANDED_MS = 3_000;
  private static final int PREFLIGHT_MS = 30_000;
  private static final int KEEPALIVE_MS = 1_000;
  private static final int TILTED_MS = 1_000;
  private static final int INVERTED_MS = 100;

  private final Firmware firmware;
  private final boolean autoArm;
  private final Imu imu;
  private final Parameters parameters;
  private SupervisorState state = NOT_READY;
  private long inStateMs;
  private long sinceThrustMs;
  private long tiltedMs;
  private long sinceKeepaliveMs;
  private boolean keepaliveWatched;
  private boolean armed;
  private boolean stopped;
  private boolean tumbled;
  private boolean crashed;

  Supervisor(Firmware firmware, Airframe airframe, Imu imu, Parameters parameters) {
    this.firmware = firmware;
    this.imu = imu;
    this.parameters = parameters;
    autoArm = !airframe.brushless() || firmware == Firmware.V2023_02;
  }

  void boot() {
    state = NOT_READY;
    sinceThrustMs = FLYING_MS;
    tiltedMs = 0;
    keepaliveWatched = false;
    armed = false;
    stopped = false;
    tumbled = false;
    crashed = false;
  }

  SupervisorState state() {
    return state;
  }

  /** Whether a motor has run above idle in the last two seconds. */
  boolean isFlying() {
    return sinceThrustMs < FLYING_MS;
  }

  boolean isArmed() {
    return armed;
  }

  /** Returns whether the request was accepted. */
  boolean arm(boolean wanted) {
    boolean accepted = !wanted || armed || state == CAN_ARM;
    armed = wanted && accepted;
    return accepted;
  }

  /** Returns whether the request was accepted. */
  boolean recover() {
    crashed &= tumbled;
    return !tumbled;
  }

  boolean isCrashed() {
    return crashed;
  }

  void emergencyStop() {
    stopped = true;
  }

  /** The first keepalive starts a watchdog that only a restart ends. */
  void keepAlive() {
    keepaliveWatched = true;
    sinceKeepaliveMs = 0;
  }

  /** The value of {@code supervisor.info}. */
  int bits() {
    return (state == CAN_ARM ? 1 : 0)
        | (armed ? 2 : 0)
        | (autoArm ? 4 : 0)
        | (state.allowsMotors() ? 8 : 0)
        | (state == FLYING || state == LEVEL_OUT ? 16 : 0)
        | (tumbled ? 32 : 0)
        | (state == LOCKED ? 64 : 0)
        | (crashed ? 128 : 0);
  }

  void tick(long setpointAgeMs, boolean aboveIdle) {
    inStateMs += PERIOD_MS;
    sinceKeepaliveMs += PERIOD_MS;
    sinceThrustMs = aboveIdle ? 0 : sinceThrustMs + PERIOD_MS;
    watchTilt();
    SupervisorState next = next(setpointAgeMs);
    if (next != state) {
      state = next;
      inStateMs = 0;
      crashed |= next == CRASHED;
      armed = next == CAN_ARM ? autoArm : armed && (next.allowsMotors() || next == ARMING);
    }
  }

  private SupervisorState next(long setpointAgeMs) {
    boolean emergency =
        stopped
            || parameters.get(Parameter.STOP) != 0
            || (keepaliveWatched && sinceKeepaliveMs > KEEPALIVE_MS);
    boolean flying = isFlying();
    boolean stale = setpointAgeMs > LEVEL_OUT_MS;
    boolean isOld = firmware.isBefore(Firmware.V2025_02);
    boolean waitedTooLong = inStateMs > PREFLIGHT_MS && !isOld;
    // The oldest firmware only turns the motors off, and flies again on the next setpoint.
    boolean timedOut = setpointAgeMs > KILL_MS && firmware != Firmware.V2023_02;
    // Before crash recovery existed, a tumble locked the drone.
    SupervisorState afterTumble = firmware.isBefore(Firmware.V2024_10) ? FREE_FALL : CRASHED;
    SupervisorState afterArming = firmware.isBefore(Firmware.V2026_08) ? READY : ARMING;
    return switch (state) {
      case NOT_READY -> emergency ? FREE_FALL : tumbled ? NOT_READY : CAN_ARM;
      case CAN_ARM -> emergency ? FREE_FALL : tumbled ? NOT_READY : armed ? afterArming : CAN_ARM;
      case ARMING, READY -> {
        if (emergency) {
          yield FREE_FALL;
        }
        yield tumbled || !armed || waitedTooLong
            ? NOT_READY
            : flying && state == READY ? FLYING : READY;
      }
      case FLYING -> {
        if (timedOut || emergency || (!armed && isOld)) {
          yield FREE_FALL;
        }
        yield tumbled ? afterTumble : !armed ? RESET : stale ? LEVEL_OUT : flying ? FLYING : LANDED;
      }
      case LEVEL_OUT -> timedOut || tumbled || emergency ? FREE_FALL : stale ? LEVEL_OUT : FLYING;
      case LANDED -> inStateMs > LANDED_MS || (!armed && !isOld) ? RESET : flying ? FLYING : LANDED;
      case RESET -> NOT_READY;
      case CRASHED -> !crashed && !tumbled ? NOT_READY : emergency ? LOCKED : CRASHED;
      case FREE_FALL, LOCKED -> LOCKED;
    };
  }

  private void watchTilt() {
    double z = imu.accG(2);
    boolean falling =
        Math.abs(z) < 0.1 && Math.abs(imu.accG(0)) < 0.1 && Math.abs(imu.accG(1)) < 0.1;
    tiltedMs = z < 0.5 && !falling ? tiltedMs + PERIOD_MS : 0;
    tumbled = tiltedMs > (z < -0.2 ? INVERTED_MS : TILTED_MS);
  }
}
