package space2time.drivers.emulator;

import java.util.SplittableRandom;
import org.agrona.concurrent.NanoClock;
import space2time.drivers.io.Datagrams;
import space2time.drivers.radio.UsbDongle;

/**
 * A lab in software: a Crazyflie, a Crazyradio and a NatNet server. It has no thread. It follows a
 * clock, real or simulated, in steps of 1 ms, and catches up whenever it is used. The same seed and
 * the same calls at the same times give the same bytes, and a step allocates nothing.
 *
 * <p>The dongle and the mocap connection lock this object, so each may have a thread of its own.
 * Then hold its monitor to use {@link #body}, {@link #drone} or {@link #faults}.
 */
public final class Emulator {
  /** Where {@link #dongle} finds the drone. */
  public static final String RADIO_URI = "radio://0/80/2M/E7E7E7E7E7";

  /** The drone's rigid body. The server also streams one named "wand", with id 7. */
  public static final String BODY_NAME = "cf1";

  public static final int BODY_ID = 1;

  /** One frame per step. */
  public static final int MAX_MOCAP_HZ = 1_000;

  private static final long STEP_NS = 1_000_000;

  private final NanoClock clock;
  private final long startNs;
  private final Faults faults = new Faults();
  private final Quadrotor body;
  private final EmulatedCrazyflie drone;
  private final NatNetServer mocap;
  private final Noise air;
  private final UsbDongle dongle;
  private final Datagrams natNet;
  private Runnable observer = () -> {};
  private long steps;

  /** A drone that is switched on and stands at the origin, facing +x, in still air. */
  public Emulator(
      long seed, Airframe airframe, Firmware firmware, double mocapHz, NanoClock clock) {
    if (!(mocapHz >= 1 && mocapHz <= MAX_MOCAP_HZ)) {
      throw new IllegalArgumentException(
          "the mocap rate is " + mocapHz + " Hz; use 1 to " + MAX_MOCAP_HZ);
    }
    SplittableRandom random = new SplittableRandom(seed);
    this.clock = clock;
    body = new Quadrotor(airframe);
    drone = new EmulatedCrazyflie(airframe, firmware, body, faults, random.split());
    mocap = new NatNetServer(mocapHz, body, faults, new Noise(random.split()));
    air = new Noise(random.split());
    dongle = new EmulatedDongle(this, faults, air);
    natNet = new NatNetConnection(this, mocap);
    startNs = clock.nanoTime();
  }

  /** Runs the steps that the clock has passed. */
  public synchronized void advance() {
    long elapsedNs = clock.nanoTime() - startNs;
    while ((steps + 1) * STEP_NS <= elapsedNs) {
      body.step(steps++, drone.step());
      mocap.step();
      observer.run();
    }
  }

  /** The time of the last step, from the emulator's creation. The wind is given the same. */
  public synchronized double timeS() {
    return steps * Quadrotor.STEP_S;
  }

  /** The one Crazyradio. */
  public UsbDongle dongle() {
    return dongle;
  }

  /** The connection for one NatNet client. Poses are in metres with z up. */
  public Datagrams natNet() {
    return natNet;
  }

  public Quadrotor body() {
    return body;
  }

  public EmulatedCrazyflie drone() {
    return drone;
  }

  public Faults faults() {
    return faults;
  }

  public synchronized void wind(WindField field) {
    body.surround(field);
  }

  /** Replaces the floor and all that stands on it. */
  public synchronized void world(World around) {
    body.surround(around);
  }

  /** Replaces the level floor with one of any shape. */
  public synchronized void surface(Surface below) {
    body.surround(below);
  }

  /** Sets what runs after each step, with the monitor held. */
  public synchronized void onStep(Runnable action) {
    observer = action;
  }

  NatNetServer mocap() {
    return mocap;
  }

  Noise air() {
    return air;
  }

  /** How long it is until the next step is due; negative if it is overdue. */
  synchronized long untilNextStepNs() {
    return (steps + 1) * STEP_NS - (clock.nanoTime() - startNs);
  }
}
