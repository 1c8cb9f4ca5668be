package space2time.sim;

import java.util.List;
import java.util.stream.IntStream;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.SystemNanoClock;
import space2time.daemon.pipeline.Hardware;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.Firmware;
import space2time.drivers.link.LinkListener;
import space2time.drivers.link.Links;
import space2time.drivers.mocap.Axes;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;
import space2time.drivers.mocap.MocapSettings;
import space2time.drivers.radio.RadioUri;
import space2time.filter.room.Room;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;
import space2time.flight.FlightKeys;

/**
 * A site's drones and mocap server, emulated, behind the real radio and NatNet drivers. Unless the
 * site places it, a drone stands on the clear spot of floor that is nearest to the study's start,
 * or in a room to x = y = 0. The study's canyon wind blows, unless the site injects it instead.
 */
public final class EmulatedLab implements Hardware {
  private static final double MOCAP_HZ = 100;

  /** What stands in the lab, and how its mocap server is read. */
  record Equipment(Airframe airframe, Firmware firmware, double mocapHz, MocapSettings mocap) {
    static final Equipment STOCK = new Equipment(Airframe.BRUSHED, Firmware.V2026_08, MOCAP_HZ);

    Equipment(Airframe airframe, Firmware firmware, double mocapHz) {
      this(
          airframe,
          firmware,
          mocapHz,
          new MocapSettings(Emulator.BODY_NAME, Axes.Z_UP, 0, 0, 0, 1, 0));
    }
  }

  private final Config config;
  private final Emulator emulator;
  private final MocapSettings mocap;
  private final Scenario scenario;

  /** A lab in real time. */
  public EmulatedLab(Config config, long seed) {
    this(config, seed, Equipment.STOCK, SystemNanoClock.INSTANCE);
  }

  /** The same with other equipment. */
  public EmulatedLab(
      Config config, long seed, Airframe airframe, Firmware firmware, double mocapHz) {
    this(config, seed, new Equipment(airframe, firmware, mocapHz), SystemNanoClock.INSTANCE);
  }

  EmulatedLab(Config config, long seed, Equipment equipment, NanoClock clock) {
    this.config = config;

    MocapSettings read = equipment.mocap();
    mocap =
        config.isSwarm()
            ? new MocapSettings(
                config.drones().get(0).body(),
                read.axes(),
                read.originXM(),
                read.originYM(),
                read.originZM(),
                read.scale(),
                read.latencyS())
            : read;
    scenario = Scenario.of(config, seed);
    emulator =
        new Emulator(seed, equipment.airframe(), equipment.firmware(), equipment.mocapHz(), clock);
    for (int drone = 0; drone < config.drones().size(); drone++) {
      stand(drone, equipment);
    }
    if (config.isRoom()) {
      trackBodies(config.room().room());
    }
    emulator.world(EmulatedWorld.of(config));
    if (!config.get(FlightKeys.INJECT_WIND)) {
      blow(WindShape.CANYON);
    }
  }

  /** Drones on UDP get the emulator's radio addresses, with four on each dongle. */
  private void stand(int index, Equipment equipment) {
    if (index > 0) {
      emulator.addDrone(equipment.airframe(), equipment.firmware());
    }
    emulator.faults(index).positioningDeck = HardwareKeys.isOnboard(config);
    double[] startM = scenario.startM(index);
    emulator.body(index).place(startM[0], startM[1], startM[2], 0);
    if (config.isSwarm()) {
      emulator.faults(index).bodyName = config.drones().get(index).body();
      List<String> uris = HardwareKeys.droneUris(config);
      if (uris.stream().allMatch(Links::isRadio)) {
        emulator.tune(index, RadioUri.parse(uris.get(index)));
      }
    }
  }

  /** Furniture is seen where the site lists it, and a mover lies in a corner until it is moved. */
  private void trackBodies(Room room) {
    for (space2time.filter.room.Obstacle listed : room.obstacles()) {
      if (!listed.body().isEmpty()) {
        double yawRad = Math.toRadians(listed.yawDeg());
        double cos = StrictMath.cos(yawRad);
        double sin = StrictMath.sin(yawRad);
        standStill(
            listed.body(),
            listed.center(0) - cos * listed.bodyOffset(0) + sin * listed.bodyOffset(1),
            listed.center(1) - sin * listed.bodyOffset(0) - cos * listed.bodyOffset(1),
            listed.center(2) - listed.bodyOffset(2),
            yawRad);
      }
    }
    config
        .movers()
        .forEach(mover -> standStill(mover.body(), room.min(0), room.min(1), room.min(2), 0));
  }

  private void standStill(String body, double... xyzYaw) {
    emulator.track(body, (timeS, place) -> System.arraycopy(xyzYaw, 0, place, 0, place.length));
  }

  /** The truth, and the faults. In real time, hold its lock. */
  public Emulator emulator() {
    return emulator;
  }

  @Override
  public Links openLinks(List<? extends LinkListener> listeners) {
    List<String> uris =
        IntStream.range(0, emulator.drones())
            .mapToObj(i -> emulator.radioUri(i).toString())
            .toList();
    return Links.open(
        uris,
        HardwareKeys.linkSettings(config, null),
        config.controlHz(),
        listeners,
        emulator::dongle);
  }

  @Override
  public MocapClient openMocap(MocapListener listener) {
    return MocapClient.natNet(emulator.natNet(), mocap, listener);
  }

  /** Replaces the wind with one of the study's. */
  public void blow(WindShape shape) {
    for (int drone = 0; drone < emulator.drones(); drone++) {
      emulator.wind(drone, scenario.wind(shape, emulator.body(drone)));
    }
  }

  /** Replaces the wind with lulls and squalls that change at a rate. */
  void blowRamps(double rateMps3) {
    for (int drone = 0; drone < emulator.drones(); drone++) {
      emulator.wind(drone, scenario.ramps(rateMps3, emulator.body(drone)));
    }
  }

  /** Stills the air. */
  public void calm() {
    emulator.wind((timeS, x, y, z, accelerationMps2) -> {});
  }

  Scenario scenario() {
    return scenario;
  }
}
