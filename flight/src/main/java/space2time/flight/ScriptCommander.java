package space2time.flight;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import space2time.flight.planner.Planner;
import space2time.flight.planner.Reference;
import space2time.flight.planner.Trajectory;

/**
 * Keeps what a script asks for now, as the firmware's commander does: its last setpoint, or the
 * present point of its high-level plan. The proxy has settled which of the two has priority.
 */
final class ScriptCommander {
  private static final int Z = VehicleState.Z;
  private static final int YAW = Reference.YAW;
  private static final ScriptModes.Horizontal[] HORIZONTALS = ScriptModes.Horizontal.values();
  private static final ScriptModes.Vertical[] VERTICALS = ScriptModes.Vertical.values();
  private static final int MAX_WAITING = 32;

  /** Far beyond any site, and small enough for the gains to keep finite. */
  private static final double LARGEST = 1e6;

  /** The numbers that the two modes give a meaning to. */
  final Reference target = new Reference();

  ScriptModes.Horizontal horizontal = ScriptModes.Horizontal.TILT;
  ScriptModes.Vertical vertical = ScriptModes.Vertical.THRUST;

  private final Planner planner = new Planner();
  private final ByteBuffer memory =
      ByteBuffer.allocate(Trajectory.MEMORY_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private final double[] goal = new double[YAW + 1];

  /** High-level commands wait for a tick that knows where the drone is, and keep their times. */
  private final FlightEvent[] waiting = new FlightEvent[MAX_WAITING];

  private final double[] waitingSinceS = new double[MAX_WAITING];
  private int waitingCount;
  private ScriptStatus status = ScriptStatus.NONE;
  private double heardS;

  ScriptCommander() {
    Arrays.setAll(waiting, i -> new FlightEvent());
  }

  void reset() {
    Arrays.fill(memory.array(), (byte) 0);
    interrupt(ScriptStatus.NONE, 0);
  }

  ScriptStatus status() {
    return status;
  }

  /** Whether {@link #target} holds something to fly. */
  boolean hasTarget() {
    return status == ScriptStatus.SETPOINTS || isPlanning();
  }

  boolean isPlanning() {
    return status == ScriptStatus.PLAN || status == ScriptStatus.PLAN_FINISHED;
  }

  /** The time since the last setpoint, the stop, the release or the end of the plan. */
  double silenceS(double nowS) {
    return isPlanning() ? Math.max(0, planner.finishedForS()) : nowS - heardS;
  }

  void stop(double nowS) {
    interrupt(ScriptStatus.STOPPED, status == ScriptStatus.STOPPED ? heardS : nowS);
  }

  /** Takes a script's event, and returns whether it asks to fly. */
  boolean accept(double nowS, FlightEvent event) {
    switch (event.type()) {
      case SCRIPT_SETPOINT -> {
        return onSetpoint(nowS, event);
      }
      case SCRIPT_FEEDFORWARD -> {
        for (int axis = 0; axis < 3; axis++) {
          target.velocity[axis] = event.value(axis);
          target.acceleration[axis] = event.value(3 + axis);
        }
      }
      case SCRIPT_STOP -> stop(nowS);
      case SCRIPT_RELEASE -> {
        if (status == ScriptStatus.SETPOINTS) {
          interrupt(ScriptStatus.RELEASED, nowS);
        }
      }
      case SCRIPT_MEMORY -> store(event);
      default -> {
        if (waitingCount < MAX_WAITING) {
          waitingSinceS[waitingCount] = nowS;
          waiting[waitingCount++].copyFrom(event);
        }
        return event.type() != EventType.SCRIPT_LAND || status != ScriptStatus.NONE;
      }
    }
    return false;
  }

  /** Moves on to a tick. */
  void advance(VehicleState state) {
    if (state.isSeen()) {
      for (int i = 0; i < waitingCount; i++) {
        planner.advance(waitingSinceS[i]);
        if (planner.isIdle()) {
          startFrom(state);
        }
        plan(waiting[i]);
      }
      waitingCount = 0;
    }
    boolean planned = isPlanning() || !planner.isIdle();
    planner.advance(state.nowS);
    if (!planner.isIdle()) {
      status = planner.finishedForS() < 0 ? ScriptStatus.PLAN : ScriptStatus.PLAN_FINISHED;
      horizontal = ScriptModes.Horizontal.POSITION;
      vertical = ScriptModes.Vertical.POSITION;
      target.copyFrom(planner.reference);
    } else if (planned) {
      stop(state.nowS);
    }
    if (hasTarget() && !isSound()) {
      interrupt(ScriptStatus.RELEASED, state.nowS);
    }
  }

  private boolean onSetpoint(double nowS, FlightEvent event) {
    double sideways = event.value(0);
    double upward = event.value(3);
    if (!(sideways >= 0
        && sideways < HORIZONTALS.length
        && upward >= 0
        && upward < VERTICALS.length)) {
      return false;
    }
    interrupt(ScriptStatus.SETPOINTS, nowS);
    horizontal = HORIZONTALS[(int) sideways];
    vertical = VERTICALS[(int) upward];
    target.rest();
    target.position[0] = event.value(1);
    target.position[1] = event.value(2);
    target.position[Z] = event.value(4);
    target.position[YAW] = event.value(5);
    return true;
  }

  private void interrupt(ScriptStatus next, double nowS) {
    planner.stop();
    waitingCount = 0;
    status = next;
    heardS = nowS;
  }

  private void store(FlightEvent event) {
    for (int i = 1; i < event.size(); i++) {
      double at = event.value(0) + Integer.BYTES * (i - 1);
      if (at >= 0 && at + Integer.BYTES <= memory.capacity()) {
        memory.putInt((int) at, (int) event.value(i));
      }
    }
  }

  private void startFrom(VehicleState state) {
    planner.reference.rest();
    for (int axis = 0; axis < 3; axis++) {
      planner.reference.position[axis] = state.position(axis);
      planner.reference.velocity[axis] = state.velocity(axis);
    }
    planner.reference.position[YAW] = state.yawRad;
  }

  private void plan(FlightEvent command) {
    switch (command.type()) {
      case SCRIPT_GOTO -> {
        for (int axis = 0; axis < goal.length; axis++) {
          goal[axis] = command.value(axis);
        }
        planner.goTo(goal, isSet(command, 5), isSet(command, 6), command.value(4));
      }
      case SCRIPT_SPIRAL ->
          planner.spiral(
              command.value(0),
              command.value(1),
              command.value(2),
              command.value(3),
              command.value(4),
              isSet(command, 5),
              isSet(command, 6));
      case SCRIPT_TRAJECTORY -> {
        if (planner.load(memory.array(), (int) command.value(0), (int) command.value(1))) {
          planner.start(command.value(2), isSet(command, 3), isSet(command, 4), isSet(command, 5));
        }
      }
      default -> planHeight(command);
    }
  }

  private void planHeight(FlightEvent command) {
    boolean up = command.type() == EventType.SCRIPT_TAKEOFF;
    double fromM = planner.reference.position[Z];
    double toM = isSet(command, 1) ? fromM + (up ? 1 : -1) * command.value(0) : command.value(0);
    double speedMps = command.value(4);
    double durationS = speedMps > 0 ? Math.abs(toM - fromM) / speedMps : command.value(3);
    if (up) {
      planner.takeOff(toM, command.value(2), durationS);
    } else {
      planner.land(toM, command.value(2), durationS);
    }
  }

  private boolean isSound() {
    double size = 0;
    for (int axis = 0; axis <= YAW; axis++) {
      size +=
          Math.abs(target.position[axis])
              + Math.abs(target.velocity[axis])
              + Math.abs(target.acceleration[axis]);
    }
    return size < LARGEST;
  }

  private static boolean isSet(FlightEvent event, int index) {
    return event.value(index) > 0;
  }
}
