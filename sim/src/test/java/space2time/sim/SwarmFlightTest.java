package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.Prop;
import space2time.filter.Method;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.flight.Check;
import space2time.flight.Failsafe;
import space2time.flight.Goal;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.journal.JournalDirectory;
import space2time.journal.JournalReader;
import space2time.journal.JournalWriter;
import space2time.journal.Replay;
import space2time.journal.Variation;

/** Several drones and other bodies, through drivers, pipeline, logic and journal. */
class SwarmFlightTest {
  private static final String WALLS =
      "[room]\nmin_m = [-3.0, -2.5, 0.0]\nmax_m = [3.0, 2.5, 2.5]\n";
  private static final String PAIR =
      "drones = [{name = 'a', start_m = [-1, 0]}, {name = 'b', start_m = [1, 0]}]\n";

  private static Config site(String tables) {
    return TestSites.shipped("room").loader().parse(tables + "\n" + WALLS, "site.toml", List.of());
  }

  /** A simulation with the least distance between drone 0 and something else. */
  private static final class Lab {
    final Simulation simulation;
    final Emulator emulator;
    final List<FlightControl> drones;
    final Set<Failsafe> failsafes = EnumSet.noneOf(Failsafe.class);
    DoubleSupplier watched = () -> 0;
    double least = Double.POSITIVE_INFINITY;

    Lab(Config config, Recorder recorder, long seed) {
      simulation =
          new Simulation(
              config,
              Method.ADAPTIVE,
              config.readRoomNetwork().open(),
              seed,
              recorder,
              PipelineHooks.NONE);
      emulator = simulation.lab().emulator();
      drones = simulation.control().drones();
    }

    /** In still air. */
    Lab(String tables) {
      this(site(tables), Recorder.NONE, 1);
      simulation.lab().calm();
    }

    Lab run(double durationS) {
      for (double endS = simulation.timeS() + durationS; simulation.timeS() < endS; ) {
        failsafes.addAll(simulation.tick().failsafes());
        least = Math.min(least, watched.getAsDouble());
      }
      return this;
    }

    Lab takeOff() {
      simulation.awaitReady();
      drones.forEach(FlightControl::takeOff);
      return run(5);
    }

    double from(int drone, double xM, double yM) {
      return Math.hypot(emulator.body(drone).x() - xM, emulator.body(drone).y() - yM);
    }
  }

  @Test
  void twoDronesPassHeadOnWithoutOneCrossingOverTheOther() {
    Lab lab = new Lab(PAIR).takeOff();
    lab.drones.get(0).goTo(new Goal(-1, 0, 1.6, Double.NaN));
    lab.drones.get(1).goTo(new Goal(1, 0, 0.6, Double.NaN));
    lab.run(2).watched = () -> lab.from(0, lab.emulator.body(1).x(), lab.emulator.body(1).y());
    lab.least = Double.POSITIVE_INFINITY;
    lab.drones.get(0).goTo(new Goal(1, 0, 1.6, Double.NaN));
    lab.drones.get(1).goTo(new Goal(-1, 0, 0.6, Double.NaN));
    assertThat(lab.run(7).least).isGreaterThan(0.2);
    assertThat(lab.from(0, 1, 0) + lab.from(1, -1, 0)).isLessThan(0.1);
  }

  @Test
  void aMissingDroneBlocksNoneAndJoinsAJournalThatReplaysExactly(@TempDir Path root) {
    Config config = site(PAIR);
    try (JournalWriter journal =
        JournalWriter.simulated(root, config, Method.ADAPTIVE, config.readRoomNetwork().open())) {
      Lab lab = new Lab(config, journal.recorder(), 1);
      lab.simulation.lab().calm();
      lab.emulator.faults(1).radioOutage = true;
      lab.run(6).drones.forEach(FlightControl::takeOff);
      assertThat(lab.run(6).simulation.record(0).phase()).isEqualTo(Phase.FLYING);
      assertThat(lab.simulation.record(1).refusals()).containsExactly(Check.RADIO);
      lab.emulator.faults(1).radioOutage = false;
      lab.run(5).drones.get(1).takeOff();
      assertThat(lab.run(5).simulation.record(1).phase()).isEqualTo(Phase.FLYING);
      lab.drones.forEach(FlightControl::land);
      lab.run(7);
    }
    assertThat(new JournalDirectory(root).journals()).hasSize(1);
    long[] records = new long[2];
    Replay.Result replay =
        new Replay(JournalReader.open(root), Variation.NONE, Progress.SILENT)
            .run((recorded, recomputed) -> records[recorded.drone()]++);
    assertThat(replay.ending().truncated()).isFalse();
    assertThat(replay.mismatches()).isZero();
    assertThat(replay.ticks()).isGreaterThan(1000).isEqualTo(records[0]).isEqualTo(records[1]);
  }

  @Test
  void bodiesThatTradeNamesInFlightAreFollowedToAGentleLanding() {
    Lab lab = new Lab(PAIR).takeOff();
    lab.emulator.faults(0).swappedWith = 1;
    assertThat(lab.run(5).failsafes).containsExactly(Failsafe.BODIES_SWAPPED);
    assertThat(lab.emulator.body(0).hardestImpactMps()).isBetween(0.05, 0.3);
    assertThat(lab.from(0, -1, 0) + lab.from(1, 1, 0)).isLessThan(0.1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void bodiesThatAreCrossedFromTheStartEndTheTakeoffLow(int takingOff) {
    Lab lab = new Lab(PAIR);
    lab.emulator.faults(0).swappedWith = 1;
    lab.simulation.awaitReady();
    lab.drones.subList(0, takingOff).forEach(FlightControl::takeOff);
    lab.watched = () -> -Math.max(lab.emulator.body(0).z(), lab.emulator.body(1).z());
    assertThat(lab.run(6).failsafes).containsExactly(Failsafe.WRONG_BODY);
    assertThat(-lab.least).isBetween(0.01, 0.35);
    assertThat(lab.emulator.body(0).isOnGround()).isTrue();
  }

  @Test
  void aThrustThatWasLearntFromTheWrongBodyIsNotKept() {
    Lab lab = new Lab(site(PAIR), Recorder.NONE, 3);
    lab.emulator.faults(0).swappedWith = 1;
    lab.watched = () -> -Math.max(lab.emulator.body(0).z(), lab.emulator.body(1).z());
    assertThat(lab.takeOff().run(5).failsafes).contains(Failsafe.WRONG_BODY);
    assertThat(-lab.least).isLessThan(1.2);
  }

  @Test
  void eightDronesSwapPlacesInASteadyWindAtItsBound() {
    Config site = DrawnSites.withDrones(TestSites.shipped("swarm"), 8);
    FlightSummary flight =
        new DemoFlight(Weather.parse("steady"), Pilots.SWAP)
            .fly(site, Method.ADAPTIVE, site.readRoomNetwork().open(), 2_000_112);
    assertThat(flight.goalsReached()).isEqualTo(8);
    assertThat(flight.collisions() + flight.nearMisses()).isZero();
  }

  /** In the first, one is hemmed in over a table. In the second, beside one that has landed. */
  @ParameterizedTest
  @ValueSource(longs = {2_120_022, 5_010_070})
  @Tag("long")
  void sixteenDronesLandOnTheFloorAndKeepTheirDistances(long seed) {
    Config site = DrawnSites.withDrones(TestSites.shipped("swarm"), 16);
    FlightSummary flight =
        new DemoFlight(Weather.parse("all"), Pilots.MIXED)
            .fly(site, Method.ADAPTIVE, site.readRoomNetwork().open(), seed);
    assertThat(flight.landed()).isTrue();
    assertThat(flight.collisions() + flight.nearMisses()).isZero();
  }

  @Test
  void aHoveringDroneGetsOutOfTheWayOfAMoverAtItsStatedSpeed() {
    Lab lab = new Lab("movers = [{body = 'wand', radius_m = 0.2, speed_mps = 0.5}]").takeOff();
    double startS = lab.emulator.timeS();
    Prop wand =
        lab.emulator.track(
            "wand",
            (timeS, place) -> {
              place[0] = Math.min(1.5, -2 + 0.5 * (timeS - startS));
              place[2] = 1;
            });
    lab.run(0.1).watched =
        () -> Math.hypot(lab.from(0, wand.positionM(0), 0), lab.emulator.body().z() - 1);
    lab.least = Double.POSITIVE_INFINITY;
    assertThat(lab.run(11).least).isGreaterThan(0.2 + 0.06);
    assertThat(lab.from(0, 0, 0)).as("it is back").isLessThan(0.1);
    assertThat(lab.failsafes).isEmpty();
  }

  @Test
  void furnitureIsAvoidedWhereMocapSeesItAndLandsTheDroneIfItMoves() {
    Lab lab =
        new Lab(
            "obstacles = [{shape = 'cylinder', center_m = [-2, 2, 1.25], size_m = [0.6, 0.6, 2.5], body = 'lamp'}]");
    double[] lamp = {1, 0, 1.25, 0};
    lab.emulator.track("lamp", (timeS, place) -> System.arraycopy(lamp, 0, place, 0, 4));
    lab.takeOff().drones.get(0).goTo(new Goal(2, 0, 1, Double.NaN));
    lab.watched = () -> lab.from(0, 1, 0);
    lab.least = Double.POSITIVE_INFINITY;
    assertThat(lab.run(7).least).isGreaterThan(0.3 + 0.06);
    assertThat(lab.from(0, 2, 0)).isLessThan(0.1);
    lamp[0] = 0.7;
    assertThat(lab.run(1).failsafes).containsExactly(Failsafe.OBSTACLE_MOVED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{name = 'a'}, {name = 'A', body = 'b'} | drones.name 'A' is used twice",
        "{name = 'a'}, {name = 'b', body = 'a'} | drones.body 'a' is also the body of a",
        "{name = 'a'}, {name = 'b', uri = 'udp://localhost'} | is also the address of a",
        "{name = 'a', uri = 'radio://0/80'}, {name = 'b', uri = 'radio://1/80/2M/e7e7e7e7e7'} | is also the address of a",
        "{name = 'a', uri = 'radio://0/80/250K/01'}, {name = 'b', uri = 'radio://0/80/250K/02'} | packet budget",
        "{uri = 'radio://0/80'} | drones.name is missing",
        "{name = '=1+1'} | begin with a letter or digit",
        "{name = 'a', start_m = [9, 0]} | outside the room"
      })
  void aWrongListOfDronesIsRefusedWithItsPlace(String drones, String cause) {
    assertThatThrownBy(() -> HardwareKeys.check(site("drones = [" + drones + "]")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("site.toml:1")
        .hasMessageContaining(cause);
  }
}
