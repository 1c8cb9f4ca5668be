package space2time.flight;

import space2time.filter.site.Config;

/** Writes the values that passed between the parts of a tick into its {@link TickRecord}. */
final class TickRecorder {
  private final TickRecord record;
  private final Airspace airspace;
  private final double pitchDampingPerS;

  /** A position that has been coasted for longer than this is not shown. */
  private final double knownS;

  TickRecorder(Config config, Envelope envelope, Airspace airspace, TickRecord record) {
    this.record = record;
    this.airspace = airspace;
    pitchDampingPerS = envelope.model().d1();
    knownS =
        Math.min(Failsafe.POSE_LOST.defaultLimitS(), FlightKeys.limitS(config, Failsafe.POSE_LOST));
  }

  void state(VehicleState state, double[] motion) {
    double unknown = state.positionAgeS <= knownS ? 0 : Double.NaN;
    record.set(TickField.TIME, state.nowS);
    record.set(TickField.X, motion[VehicleState.X] + unknown);
    record.set(TickField.Y, motion[VehicleState.Y] + unknown);
    record.set(TickField.Z, motion[VehicleState.Z] + unknown);
    record.set(TickField.VX, motion[VehicleState.VELOCITY] + unknown);
    record.set(TickField.VY, motion[VehicleState.VELOCITY + 1] + unknown);
    record.set(TickField.VZ, motion[VehicleState.VELOCITY + 2] + unknown);
    record.set(TickField.PITCH, state.attitude[0] + unknown);
    record.set(TickField.TILT_Y, state.attitude[1] + unknown);
    record.set(TickField.TILT_RATE_X, state.attitude[2] + unknown);
    record.set(TickField.TILT_RATE_Y, state.attitude[3] + unknown);
    record.set(TickField.OMEGA, state.attitude[2] + pitchDampingPerS * state.attitude[0] + unknown);
    record.set(TickField.LIFT, motion[VehicleState.LIFT] + unknown);
    record.set(TickField.YAW, state.yawRad + unknown);
    record.set(TickField.CLEARANCE, airspace.clearanceM(motion) + unknown);
    record.set(TickField.ONBOARD_YAW, state.onboardYawRad);
    record.set(TickField.POSE_AGE, finiteOrNan(state.poseAgeS));
    record.set(TickField.TELEMETRY_AGE, finiteOrNan(state.telemetryAgeS));
    record.set(TickField.LATENESS, state.latenessS);
    record.set(TickField.BATTERY, state.batteryV);
    record.set(TickField.LINK_QUALITY, state.linkQuality);
    record.set(TickField.CONDITIONS, state.conditions);
  }

  void nominal(Nominal nominal) {
    record.set(TickField.SOURCE, nominal.source.ordinal());
    record.set(TickField.GOAL_X, nominal.goalM[VehicleState.X]);
    record.set(TickField.GOAL_Y, nominal.goalM[VehicleState.Y]);
    record.set(TickField.GOAL_Z, nominal.goalM[VehicleState.Z]);
    record.set(TickField.GOAL_SHORTFALL, nominal.shortfallM);
    record.set(TickField.WAYPOINT, nominal.waypoint);
    record.set(TickField.NOMINAL_PITCH, nominal.command.tiltRad[0]);
    record.set(TickField.NOMINAL_TILT_Y, nominal.command.tiltRad[1]);
    record.set(TickField.NOMINAL_THRUST, nominal.command.thrust);
  }

  void outcome(FilterOutcome outcome) {
    record.setStatus(outcome.status);
    record.set(TickField.VALUE, outcome.value);
    record.set(TickField.TIME_TO_RETURN, outcome.timeToReturnS);
    record.set(TickField.WIND_X, outcome.windMps2[VehicleState.X]);
    record.set(TickField.WIND_Y, outcome.windMps2[VehicleState.Y]);
    record.set(TickField.WIND_Z, outcome.windMps2[VehicleState.Z]);
    record.set(TickField.WIND_RATE_X, outcome.windRateMps3[VehicleState.X]);
    record.set(TickField.WIND_RATE_Y, outcome.windRateMps3[VehicleState.Y]);
    record.set(TickField.WIND_RATE_Z, outcome.windRateMps3[VehicleState.Z]);
    record.set(TickField.INTERVENTIONS, (double) outcome.interventions);
    record.set(TickField.INFEASIBLE, (double) outcome.infeasible);
    record.set(TickField.BOUND_VIOLATIONS, (double) outcome.boundViolations);
    record.set(TickField.RATE_VIOLATIONS, (double) outcome.rateViolations);
  }

  void command(Command command, Setpoint setpoint, double hoverThrust) {
    record.set(TickField.COMMAND_PITCH, command.tiltRad[0]);
    record.set(TickField.COMMAND_ROLL, 0 - command.tiltRad[1]);
    record.set(TickField.COMMAND_THRUST, command.thrust);
    record.set(TickField.COMMAND_YAW_RATE, setpoint.yawRateRadS);
    record.set(TickField.SETPOINT_ROLL, setpoint.rollRad);
    record.set(TickField.SETPOINT_PITCH, setpoint.pitchRad);
    record.set(TickField.MOTOR_THRUST, setpoint.motorThrust);
    record.set(TickField.HOVER_THRUST, hoverThrust);
  }

  private static double finiteOrNan(double ageS) {
    return Double.isFinite(ageS) ? ageS : Double.NaN;
  }
}
