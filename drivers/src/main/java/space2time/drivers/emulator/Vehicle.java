package space2time.drivers.emulator;

import java.util.List;
import java.util.SplittableRandom;
import space2time.drivers.radio.RadioUri;

/** One emulated drone: its body, its electronics, its faults, and the air that it flies in. */
final class Vehicle {
  /** The share of a drone's thrust with which its wash pushes on another just beneath it. */
  private static final double WASH_SHARE = 0.4;

  /** The standard deviation of the wash's profile at the rotors, and its growth per metre. */
  private static final double WASH_WIDTH_M = 0.05;

  private static final double WASH_SPREAD = 0.05;

  /** The wash builds up over this depth, so that drones side by side feel none. */
  private static final double WASH_ONSET_M = 0.1;

  final Faults faults = new Faults();
  final Quadrotor body;
  final EmulatedCrazyflie drone;
  RadioUri uri;
  WindField wind = (timeS, x, y, z, out) -> {};

  private final List<Vehicle> all;
  private final double massKg;

  /** {@code all} is the lab's list, whose next member this is. */
  Vehicle(Airframe airframe, Firmware firmware, List<Vehicle> all, SplittableRandom random) {
    this.all = all;
    massKg = airframe.massKg();
    body = new Quadrotor(airframe);
    drone = new EmulatedCrazyflie(airframe, firmware, body, faults, random);
    int index = all.size();
    int dongle = index / Emulator.DRONES_PER_DONGLE;
    long address = index == 0 ? 0xE7_E7E7_E7E7L : 0xE7_E7E7_E701L + index;
    uri = new RadioUri(String.valueOf(dongle), 80 - 10 * dongle, 2, address, 0);
    drone.setId((int) address);
    faults.bodyName = "cf" + (index + 1);
    body.surround(this::blow);
  }

  /** Each wash is a vertical jet with a Gaussian profile, which keeps its momentum as it widens. */
  private void blow(double timeS, double x, double y, double z, double[] accelerationMps2) {
    wind.blow(timeS, x, y, z, accelerationMps2);
    for (int i = 0; i < all.size(); i++) {
      Quadrotor above = all.get(i).body;
      double depthM = above.z() - z;
      if (depthM > 0) {
        double widthM = WASH_WIDTH_M + WASH_SPREAD * depthM;
        double dx = (above.x() - x) / widthM;
        double dy = (above.y() - y) / widthM;
        double offAxis = (dx * dx + dy * dy) / 2;
        if (offAxis < 10) {
          double thinning = WASH_WIDTH_M * WASH_WIDTH_M / (widthM * widthM);
          double share =
              WASH_SHARE * Math.min(1, depthM / WASH_ONSET_M) * thinning * StrictMath.exp(-offAxis);
          accelerationMps2[2] -= share * above.thrustN() / massKg;
        }
      }
    }
  }
}
