package space2time.sim;

import space2time.daemon.pipeline.FlightControl;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.Quadrotor;
import space2time.drivers.emulator.WindField;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;
import space2time.flight.Mission;
import space2time.flight.TickRecord;

/**
 * What a seed draws for a site: where the drones start, their goals, the winds and hostile pilots.
 */
interface Scenario {
  /** Gives a drone's commands, tick by tick. */
  interface Pilot {
    void fly(TickRecord record, FlightControl control);
  }

  static Scenario of(Config config, long seed) {
    return config.isRoom() ? new RoomScenario(config, seed) : new PlanarScenario(config, seed);
  }

  /** A spot of clear floor. */
  double[] startM(int drone);

  Mission mission(int drone);

  /** Draws a wind, for a drone whose truth it may look at. */
  WindField wind(WindShape shape, Quadrotor body);

  /** Draws lulls and squalls that change at a rate, likewise. */
  WindField ramps(double rateMps3, Quadrotor body);

  /** A pilot that tries to crash. */
  Pilot hostilePilot(int drone, Emulator lab);
}
