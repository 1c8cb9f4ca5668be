package space2time.flight;

/**
 * Sinks level with no estimate at all, on the accelerometer alone. Without that either, it gives a
 * little less than hover thrust.
 */
final class BlindDescent {
  static final double OPEN_LOOP_SHARE = 0.96;
  private static final double CLIMB_GAIN_PER_S = 3;
  private static final double MAX_ACCELERATION_MPS2 = 2.5;
  private static final double TRIM_PER_S = 2;
  private static final double MAX_TRIM_MPS2 = 2.5;

  private final Envelope envelope;
  private final double sinkMps;
  private double climbMps;
  private double trimMps2;

  BlindDescent(Envelope envelope, double sinkMps) {
    this.envelope = envelope;
    this.sinkMps = sinkMps;
  }

  /** Starts from the last climb rate that is known. */
  void begin(double knownClimbMps) {
    climbMps = Double.isFinite(knownClimbMps) ? knownClimbMps : 0;
    trimMps2 = 0;
  }

  void steer(VehicleState state, Nominal out) {
    out.mode = Nominal.Mode.LEVEL;
    if (!state.isFelt()) {
      out.command.level(envelope.clipThrust(OPEN_LOOP_SHARE * envelope.hoverThrust()));
      return;
    }
    double feltMps2 = state.upwardForceMps2 - envelope.model().gravity();
    climbMps += feltMps2 * state.stepS;
    double wantedMps2 =
        Envelope.clip(CLIMB_GAIN_PER_S * (-sinkMps - climbMps), MAX_ACCELERATION_MPS2);
    trimMps2 =
        Envelope.clip(trimMps2 + TRIM_PER_S * state.stepS * (wantedMps2 - feltMps2), MAX_TRIM_MPS2);
    out.command.level(envelope.thrustFor(wantedMps2 + trimMps2));
  }
}
