package space2time.sim;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.Quadrotor;
import space2time.drivers.emulator.World;
import space2time.filter.room.RoomKeys;
import space2time.filter.site.Config;
import space2time.flight.Mission;
import space2time.flight.TickRecord;

/**
 * Judges a flight of all of a site's drones: each by a {@link DroneScorer}, and each pair by its
 * distance.
 */
final class FlightScorer implements PipelineHooks {
  /** Two centres must stay this far apart horizontally, or else vertically. */
  private static final double HORIZONTAL_GAP_M = 0.2;

  private static final double VERTICAL_GAP_M = 0.4;

  private enum Proximity {
    APART,
    TOO_NEAR,
    TOUCHING
  }

  private final DroneScorer[] drones;
  private final Proximity[][] pairs;
  private final int[] nearMisses;
  private final double diameterM;

  FlightScorer(Config config, List<Mission> missions) {
    World world = EmulatedWorld.of(config);
    drones =
        missions.stream()
            .map(mission -> new DroneScorer(world, mission))
            .toArray(DroneScorer[]::new);
    pairs = new Proximity[drones.length][drones.length];
    for (Proximity[] row : pairs) {
      Arrays.fill(row, Proximity.APART);
    }
    nearMisses = new int[drones.length];
    diameterM = 2 * config.get(RoomKeys.DRONE_RADIUS);
  }

  /** Starts to follow the truth. */
  void watch(Emulator emulator) {
    synchronized (emulator) {
      emulator.onStep(() -> step(emulator));
    }
  }

  @Override
  public void ticked(TickRecord record) {
    drones[record.drone()].ticked(record);
  }

  @Override
  public boolean expects(Throwable error) {
    return error instanceof FaultInjector.InjectedError;
  }

  DroneScorer drone(int index) {
    return drones[index];
  }

  /** Whether every drone's flight has ended, or was refused. */
  boolean isOver() {
    for (DroneScorer drone : drones) {
      if (!drone.isOver()) {
        return false;
      }
    }
    return true;
  }

  /** One drone's scores, once the flight is over. */
  FlightSummary summary(Emulator emulator, int drone) {
    synchronized (emulator) {
      return drones[drone].summary(nearMisses[drone]);
    }
  }

  /** The scores of all together. A pair's collision counts for both. */
  FlightSummary summary(Emulator emulator) {
    return FlightSummary.sum(
        IntStream.range(0, drones.length).mapToObj(drone -> summary(emulator, drone)).toList());
  }

  private void step(Emulator emulator) {
    for (int first = 0; first < drones.length; first++) {
      drones[first].step(emulator.body(first));
      for (int second = 0; second < first; second++) {
        Proximity now = proximity(emulator.body(first), emulator.body(second));
        if (now != Proximity.APART && pairs[first][second] == Proximity.APART) {
          nearMisses[first]++;
          nearMisses[second]++;
        }
        if (now == Proximity.TOUCHING && pairs[first][second] != now) {
          drones[first].collide();
          drones[second].collide();
        }
        pairs[first][second] = now;
      }
    }
  }

  private Proximity proximity(Quadrotor one, Quadrotor other) {
    double dx = one.x() - other.x();
    double dy = one.y() - other.y();
    double dz = one.z() - other.z();
    if (dx * dx + dy * dy + dz * dz < diameterM * diameterM) {
      return Proximity.TOUCHING;
    }
    boolean near =
        dx * dx + dy * dy < HORIZONTAL_GAP_M * HORIZONTAL_GAP_M && Math.abs(dz) < VERTICAL_GAP_M;
    return near ? Proximity.TOO_NEAR : Proximity.APART;
  }
}
