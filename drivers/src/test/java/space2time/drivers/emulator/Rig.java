package space2time.drivers.emulator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.CachedNanoClock;
import org.junit.jupiter.api.Assertions;
import space2time.drivers.link.CrazyflieLink;
import space2time.drivers.link.LinkListener;
import space2time.drivers.link.LinkSettings;
import space2time.drivers.link.LinkState;
import space2time.drivers.radio.RadioUri;

/** The real link on an emulated drone in simulated time, with true poses and a simple pilot. */
final class Rig implements LinkListener {
  final CachedNanoClock clock = new CachedNanoClock();
  final Emulator lab;
  final Quadrotor body;
  final EmulatedCrazyflie drone;
  final Faults faults;
  final List<LinkState> states = new ArrayList<>();
  final double[] imu = new double[6];
  CrazyflieLink link;
  int posePeriodMs = 10;
  Runnable pilot = () -> {};
  long imuSamples;
  long imuGaps;
  long firmwareMs;
  long imuAgeNs;
  double batteryV;
  int bits;
  int reboots;
  long nowMs;

  Rig(long seed, Airframe airframe, Firmware firmware, LinkSettings settings) {
    // The origin of System.nanoTime is arbitrary, and its values may wrap.
    clock.update(Long.MAX_VALUE - 5_000_000_000L);
    lab = new Emulator(seed, airframe, firmware, 120, clock);
    body = lab.body();
    drone = lab.drone();
    faults = lab.faults();
    link = open(Emulator.RADIO_URI, settings);
  }

  Rig(Airframe airframe, Firmware firmware) {
    this(1, airframe, firmware, LinkSettings.DEFAULT);
  }

  Rig() {
    this(Airframe.BRUSHED, Firmware.V2026_08);
  }

  CrazyflieLink open(String uri, LinkSettings settings) {
    return CrazyflieLink.overRadio(RadioUri.parse(uri), lab.dongle(), settings, this);
  }

  void run(double durationS) {
    for (long left = Math.round(1000 * durationS); left > 0; left--) {
      clock.advance(1_000_000);
      lab.advance();
      if (++nowMs % 20 == 0) {
        pilot.run();
      }
      if (posePeriodMs > 0 && nowMs % posePeriodMs == 0) {
        link.forwardPose(
            body.x(),
            body.y(),
            body.z(),
            body.attitude.x,
            body.attitude.y,
            body.attitude.z,
            body.attitude.w);
      }
      link.doWork(clock.nanoTime());
    }
  }

  /** Runs until the condition holds, and returns how long that took. */
  double await(double limitS, BooleanSupplier condition) {
    long startMs = nowMs;
    while (!condition.getAsBoolean()) {
      if (nowMs - startMs > 1000 * limitS) {
        Assertions.fail("not within %s s: %s, %s".formatted(limitS, states, drone.state()));
      }
      run(0.001);
    }
    return (nowMs - startMs) / 1000.0;
  }

  double await(double limitS, LinkState state) {
    return await(limitS, () -> link.state() == state);
  }

  /** Connects, arms and asks for zero thrust. */
  Rig prepare() {
    idle();
    await(30, LinkState.READY);
    link.arm(true);
    await(3, () -> drone.state().allowsMotors());
    run(0.1);
    return this;
  }

  /** Prepares, and climbs to 1 m. */
  Rig takeOff() {
    prepare();
    hold(0, 0, 0);
    run(3);
    Assertions.assertEquals(1, body.z(), 0.1);
    return this;
  }

  void idle() {
    pilot = () -> link.setpoint(0, 0, 0, 0, 0);
  }

  /** Holds an attitude at a height of 1 m. */
  void hold(double rollRad, double pitchRad, double yawRateRadS) {
    pilot = () -> link.setpoint(rollRad, pitchRad, yawRateRadS, thrustToward(1), 0);
  }

  /** Descends, and goes on asking for zero thrust. */
  void land() {
    pilot = () -> link.setpoint(0, 0, 0, thrustToward(body.z() - 0.25), 0);
    await(5, body::isOnGround);
    idle();
  }

  double thrustToward(double zM) {
    return drone.hoverThrust() / 65_535 * (1 + 0.6 * (zM - body.z()) - 0.45 * body.vz());
  }

  @Override
  public void onImu(
      long sampleNs,
      long stampMs,
      double ax,
      double ay,
      double az,
      double gx,
      double gy,
      double gz) {
    imuGaps += imuSamples++ > 0 && stampMs - firmwareMs != 10 ? 1 : 0;
    firmwareMs = stampMs;
    imuAgeNs = clock.nanoTime() - sampleNs;
    imu[0] = ax;
    imu[1] = ay;
    imu[2] = az;
    imu[3] = gx;
    imu[4] = gy;
    imu[5] = gz;
  }

  @Override
  public void onStatus(long sampleNs, double volts, int supervisorBits) {
    batteryV = volts;
    bits = supervisorBits;
  }

  @Override
  public void onState(long nowNs, LinkState state) {
    states.add(state);
  }

  @Override
  public void onReboot(long nowNs) {
    reboots++;
  }
}
