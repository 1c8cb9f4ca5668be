package space2time.sim;

import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.SystemNanoClock;
import space2time.daemon.pipeline.Hardware;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.Firmware;
import space2time.drivers.link.CrazyflieLink;
import space2time.drivers.link.LinkListener;
import space2time.drivers.mocap.Axes;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;
import space2time.drivers.mocap.MocapSettings;
import space2time.drivers.radio.RadioUri;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;
import space2time.flight.FlightKeys;

/**
 * An emulated drone and mocap server in a site, behind the real radio and NatNet drivers. The drone
 * stands on the clear spot of floor that is nearest to the study's start, or in a room to x = y =
 * 0. The study's canyon wind blows, unless the site injects it instead.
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

    mocap = equipment.mocap();
    scenario = Scenario.of(config, seed);
    emulator =
        new Emulator(seed, equipment.airframe(), equipment.firmware(), equipment.mocapHz(), clock);
    double[] startM = scenario.startM(0);
    emulator.body().place(startM[0], startM[1], startM[2], 0);
    emulator.world(EmulatedWorld.of(config));
    if (!config.get(FlightKeys.INJECT_WIND)) {
      blow(WindShape.CANYON);
    }
  }

  /** The truth, and the faults. In real time, hold its lock. */
  public Emulator emulator() {
    return emulator;
  }

  @Override
  public CrazyflieLink openLink(LinkListener listener) {
    return CrazyflieLink.overRadio(
        RadioUri.parse(Emulator.RADIO_URI),
        emulator.dongle(),
        HardwareKeys.linkSettings(config, null),
        listener);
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
