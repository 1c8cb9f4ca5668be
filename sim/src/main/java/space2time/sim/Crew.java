package space2time.sim;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import space2time.daemon.pipeline.FlightControl;
import space2time.flight.Mission;
import space2time.flight.Phase;
import space2time.flight.TickRecord;

/**
 * The operators of a simulated flight: each drone flies its mission, or has a hostile pilot for a
 * time.
 */
final class Crew {
  private final Simulation simulation;
  private final List<Mission> missions;
  private final Scenario.@Nullable Pilot[] pilots;
  private final double[] handOverS;
  private final double hostileS;

  Crew(Simulation simulation, List<Mission> missions, IntPredicate hostile, double hostileS) {
    this.simulation = simulation;
    this.missions = missions;
    this.hostileS = hostileS;
    EmulatedLab lab = simulation.lab();
    pilots = new Scenario.Pilot[missions.size()];
    handOverS = new double[missions.size()];
    Arrays.fill(handOverS, Double.NaN);
    for (int drone = 0; drone < pilots.length; drone++) {
      pilots[drone] =
          hostile.test(drone) ? lab.scenario().hostilePilot(drone, lab.emulator()) : null;
    }
  }

  void takeOff() {
    for (int drone = 0; drone < pilots.length; drone++) {
      if (pilots[drone] == null) {
        control(drone).fly(missions.get(drone));
      } else {
        control(drone).takeOff();
      }
    }
  }

  /** Whether take-off is behind every drone. */
  boolean isAirborne() {
    for (double timeS : handOverS) {
      if (Double.isNaN(timeS)) {
        return false;
      }
    }
    return true;
  }

  /** Lands every drone that has flown for this long. */
  void landAfter(double durationS) {
    for (int drone = 0; drone < pilots.length; drone++) {
      if (simulation.timeS() > handOverS[drone] + durationS
          && simulation.record(drone).phase() == Phase.FLYING) {
        control(drone).land();
      }
    }
  }

  /** Acts on a tick. The pilot of the drone {@code silent} says nothing. */
  void fly(int silent) {
    for (int drone = 0; drone < pilots.length; drone++) {
      TickRecord record = simulation.record(drone);
      if (Double.isNaN(handOverS[drone]) && record.phase().compareTo(Phase.TAKEOFF) > 0) {
        handOverS[drone] = simulation.timeS();
      }
      Scenario.Pilot pilot = pilots[drone];
      if (pilot != null && record.phase() == Phase.FLYING) {
        if (simulation.timeS() > handOverS[drone] + hostileS) {
          control(drone).land();
        } else if (drone != silent) {
          pilot.fly(record, control(drone));
        }
      }
    }
  }

  private FlightControl control(int drone) {
    return simulation.control().drones().get(drone);
  }
}
