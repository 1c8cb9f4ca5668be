package space2time.drivers.emulator;

/** One LiPo cell that drains and sags under load, and what it leaves of the motors' force. */
final class Battery {
  /** Volts without load, at every tenth of the charge. */
  private static final double[] RESTING_V = {
    2.7, 3.6, 3.7, 3.74, 3.78, 3.82, 3.87, 3.93, 4.0, 4.09, 4.2
  };

  private static final double FULL_V = 4.2;
  private static final double FILTER_S = 0.1;

  /** What the firmware's battery compensation leaves uncorrected. */
  private static final double FORCE_PER_VOLT = 0.04;

  /**
   * In real flights the hover command rises by about 60 a second, yet the next flight starts about
   * where this one did. So most of the loss builds up under load and passes at rest. This is its
   * final size in a hover, in units of the command.
   */
  private static final double FADE_THRUST = 3_900;

  private static final double FADE_S = 60;
  private static final int DUTY_BITS = 16;

  private final Airframe airframe;
  private final Faults faults;
  private final double hoverN;
  private final double fullFade;
  private double charge = 1;
  private double volts = FULL_V;
  private double fade;

  Battery(Airframe airframe, Firmware firmware, Faults faults) {
    this.airframe = airframe;
    this.faults = faults;
    hoverN = airframe.massKg() * Quadrotor.GRAVITY;
    fullFade = FADE_THRUST / firmware.hoverThrust(airframe);
  }

  void setCharge(double share) {
    double sagV = restingV() - volts;
    charge = Math.max(0, Math.min(1, share));
    volts = restingV() - sagV;
  }

  void drain(double thrustN, double durationS) {
    double load = thrustN / hoverN;
    charge = Math.max(0, charge - load * durationS / faults.batteryLifeS);
    volts += durationS / FILTER_S * (restingV() - faults.batterySagV * load - volts);
    fade += durationS / FADE_S * (fullFade * load - fade);
  }

  double volts() {
    return volts;
  }

  /** The force delivered per unit of force asked for: 1 as a hover begins on a full battery. */
  double forceGain() {
    return 1 - fade + FORCE_PER_VOLT * (volts + faults.batterySagV - FULL_V);
  }

  /** One motor at full duty. */
  double maxMotorN() {
    return airframe.motorN(volts);
  }

  /** The duty, out of 65535, with which the firmware asks a motor for a force. */
  int duty(double forceN) {
    int duty = 0;
    for (int bit = DUTY_BITS - 1; bit >= 0 && forceN > 0; bit--) {
      int tried = duty | (1 << bit);
      duty = airframe.motorN(volts * tried / Firmware.FULL_THRUST) <= forceN + 1e-9 ? tried : duty;
    }
    return duty;
  }

  private double restingV() {
    double place = charge * (RESTING_V.length - 1);
    int below = Math.min((int) place, RESTING_V.length - 2);
    return RESTING_V[below] + (place - below) * (RESTING_V[below + 1] - RESTING_V[below]);
  }
}
