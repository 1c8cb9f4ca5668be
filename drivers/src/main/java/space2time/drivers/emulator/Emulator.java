package space2time.drivers.emulator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;
import space2time.drivers.io.Datagrams;
import space2time.drivers.radio.RadioUri;
import space2time.drivers.radio.UsbDongle;

/**
 * A lab in software: Crazyflies, Crazyradios and a NatNet server. It has no thread. It follows a
 * clock, real or simulated, in steps of 1 ms, and catches up whenever it is used. The same seed and
 * the same calls at the same times give the same bytes, and a step allocates nothing.
 *
 * <p>The dongle and the mocap connection lock this object, so each may have a thread of its own.
 * Then hold its monitor to use {@link #body}, {@link #drone} or {@link #faults}.
 *
 * <p>It begins with drone 0, which the methods without an index mean. Drones feel each other's
 * downwash, but pass through each other.
 */
public final class Emulator {
  /** Where {@link #dongle} finds the drone. */
  public static final String RADIO_URI = "radio://0/80/2M/E7E7E7E7E7";

  /** The drone's rigid body. The server also streams one named "wand", with id 7. */
  public static final String BODY_NAME = "cf1";

  public static final int BODY_ID = 1;

  /** One frame per step. */
  public static final int MAX_MOCAP_HZ = 1_000;

  public static final int MAX_DRONES = 16;

  /** Besides the wand. */
  public static final int MAX_PROPS = 64;

  static final int DRONES_PER_DONGLE = 4;

  private static final long STEP_NS = 1_000_000;

  private final NanoClock clock;
  private final long startNs;
  private final SplittableRandom random;
  private final List<Vehicle> vehicles = new ArrayList<>();
  private final Map<String, UsbDongle> dongles = new HashMap<>();
  private final NatNetServer mocap;
  private final Noise air;

  private final Datagrams natNet;
  private Runnable observer = () -> {};
  private @Nullable World world;
  private long steps;

  /** A drone that is switched on and stands at the origin, facing +x, in still air. */
  public Emulator(
      long seed, Airframe airframe, Firmware firmware, double mocapHz, NanoClock clock) {
    if (!(mocapHz >= 1 && mocapHz <= MAX_MOCAP_HZ)) {
      throw new IllegalArgumentException(
          "the mocap rate is " + mocapHz + " Hz; use 1 to " + MAX_MOCAP_HZ);
    }
    random = new SplittableRandom(seed);
    this.clock = clock;
    vehicles.add(new Vehicle(airframe, firmware, vehicles, random.split()));
    mocap = new NatNetServer(mocapHz, vehicles, new Noise(random.split()));
    air = new Noise(random.split());
    natNet = new NatNetConnection(this, mocap);
    startNs = clock.nanoTime();
  }

  /**
   * Adds a drone in the same world and wind, and returns its index. Place it before the next step.
   * The body of drone 1 is "cf2", and so on. Each four drones have a dongle and a channel.
   */
  public synchronized int addDrone(Airframe airframe, Firmware firmware) {
    if (vehicles.size() == MAX_DRONES) {
      throw new IllegalArgumentException("the emulator holds at most " + MAX_DRONES + " drones");
    }
    Vehicle added = new Vehicle(airframe, firmware, vehicles, random.split());
    added.wind = vehicles.get(0).wind;
    if (world != null) {
      added.body.surround(world);
    }
    vehicles.add(added);
    mocap.onBodiesChanged();
    return vehicles.size() - 1;
  }

  /** Streams a body that is no drone. A name that is in use, as "wand" is, moves that body. */
  public synchronized Prop track(String name, Prop.Motion motion) {
    Prop prop = mocap.cameras.track(name, motion);
    mocap.onBodiesChanged();
    return prop;
  }

  public int drones() {
    return vehicles.size();
  }

  /** Where a drone is found, through the {@link #dongle(String)} that the address names. */
  public synchronized RadioUri radioUri(int drone) {
    return vehicles.get(drone).uri;
  }

  /** Gives a drone another channel, rate and address. */
  public synchronized void tune(int drone, RadioUri uri) {
    vehicles.get(drone).uri = uri;
    drone(drone).setId((int) uri.address());
  }

  /** Runs the steps that the clock has passed. */
  public synchronized void advance() {
    long elapsedNs = clock.nanoTime() - startNs;
    while ((steps + 1) * STEP_NS <= elapsedNs) {
      for (int i = 0; i < vehicles.size(); i++) {
        Vehicle each = vehicles.get(i);
        each.body.step(steps, each.drone.step());
      }
      steps++;
      mocap.step();
      observer.run();
    }
  }

  /** The time of the last step, from the emulator's creation. The wind is given the same. */
  public synchronized double timeS() {
    return steps * Quadrotor.STEP_S;
  }

  /** The first Crazyradio. */
  public UsbDongle dongle() {
    return dongle("0");
  }

  /** The Crazyradio with this index or serial number. Each reaches every drone. */
  public synchronized UsbDongle dongle(String selector) {
    return dongles.computeIfAbsent(selector, name -> new EmulatedDongle(this, name, vehicles, air));
  }

  /** The connection for one NatNet client. Poses are in metres with z up. */
  public Datagrams natNet() {
    return natNet;
  }

  public Quadrotor body() {
    return body(0);
  }

  public Quadrotor body(int drone) {
    return vehicles.get(drone).body;
  }

  public EmulatedCrazyflie drone() {
    return drone(0);
  }

  public EmulatedCrazyflie drone(int drone) {
    return vehicles.get(drone).drone;
  }

  public Faults faults() {
    return faults(0);
  }

  /**
   * Those of the mocap server as a whole count only for drone 0; a dongle's for any that uses it.
   */
  public Faults faults(int drone) {
    return vehicles.get(drone).faults;
  }

  /** Sets the wind of every drone. */
  public synchronized void wind(WindField field) {
    vehicles.forEach(each -> each.wind = field);
  }

  public synchronized void wind(int drone, WindField field) {
    vehicles.get(drone).wind = field;
  }

  /** Replaces the floor and all that stands on it. */
  public synchronized void world(World around) {
    world = around;
    vehicles.forEach(each -> each.body.surround(around));
  }

  /** Replaces the level floor with one of any shape. */
  public synchronized void surface(Surface below) {
    vehicles.forEach(each -> each.body.surround(below));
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

  long nanoTime() {
    return clock.nanoTime();
  }

  /** How long it is until the next step is due; negative if it is overdue. */
  synchronized long untilNextStepNs() {
    return (steps + 1) * STEP_NS - (clock.nanoTime() - startNs);
  }
}
