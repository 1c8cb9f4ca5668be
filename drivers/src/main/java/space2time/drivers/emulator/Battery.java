package space2time.drivers.emulator;

/** One LiPo cell that sags under load, and what it leaves of the motors' force. */
final class Battery {
  /** Volts without load, at every tenth of the charge. */
  private static final double[] RESTING_V = {
    2.7, 3.6, 3.7, 3.74, 3.78, 3.82, 3.87, 3.93, 4.0, 4.09, 4.2
  };

  private static final double HOVER_SAG_V = 0.4;
  private static final double FILTER_S = 0.1;

  /** What the firmware's battery compensation leaves uncorrected. */
  private static final double FORCE_PER_VOLT = 0.04;

  private static final double NOMINAL_V = 3.8;

  private final Faults faults;
  private final double hoverN;
  private final double strength;
  private double charge = 1;
  private double volts = restingV();

  Battery(Airframe airframe, Faults faults) {
    this.faults = faults;
    hoverN = airframe.massKg() * Quadrotor.GRAVITY;
    strength = airframe.brushless() ? 1.7 : 1;
  }

  void setCharge(double share) {
    double sagV = restingV() - volts;
    charge = Math.max(0, Math.min(1, share));
    volts = restingV() - sagV;
  }

  void drain(double thrustN, double durationS) {
    double load = thrustN / hoverN;
    charge = Math.max(0, charge - load * durationS / faults.batteryLifeS);
    volts += durationS / FILTER_S * (restingV() - HOVER_SAG_V * load - volts);
  }

  double volts() {
    return volts;
  }

  /** The force delivered per unit of force asked for. */
  double forceGain() {
    return 1 + FORCE_PER_VOLT * (volts - NOMINAL_V);
  }

  /** One motor at full duty, by Bitcraze's fit for the 2.1+ propellers. */
  double maxMotorN() {
    return strength * (-0.024765 + volts * (0.065238 + volts * (-0.026793 + volts * 0.0067768)));
  }

  private double restingV() {
    double place = charge * (RESTING_V.length - 1);
    int below = Math.min((int) place, RESTING_V.length - 2);
    return RESTING_V[below] + (place - below) * (RESTING_V[below + 1] - RESTING_V[below]);
  }
}
