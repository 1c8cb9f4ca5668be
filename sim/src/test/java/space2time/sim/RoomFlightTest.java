package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.Firmware;
import space2time.drivers.emulator.Quadrotor;
import space2time.filter.Method;
import space2time.filter.room.RoomValues;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;
import space2time.flight.Check;
import space2time.flight.Goal;
import space2time.flight.TickField;
import space2time.sim.EmulatedLab.Equipment;

/** Rooms, through drivers, pipeline and logic. */
class RoomFlightTest {
  private static final Config ROOM = TestSites.shipped("room");
  private static final String WALLS =
      "[room]\nmin_m = [-3.0, -2.5, 0.0]\nmax_m = [3.0, 2.5, 2.5]\n";

  private static Config room(String... obstacles) {
    return ROOM.loader()
        .parse(
            WALLS
                + Arrays.stream(obstacles)
                    .map(each -> "[[obstacles]]\n" + each.replace("; ", "\n") + "\n")
                    .collect(Collectors.joining()),
            "a room",
            List.of());
  }

  private static Config door(double middleYM) {
    return room(
        "center_m = [1.0, " + (middleYM + 2.35) + ", 1.25]; size_m = [0.1, 4.0, 2.5]",
        "center_m = [1.0, " + (middleYM - 2.35) + ", 1.25]; size_m = [0.1, 4.0, 2.5]");
  }

  @Test
  void theShippedRoomsGoalsAreReachedInWind() {
    FlightSummary flight =
        DemoFlight.USUAL.fly(ROOM, Method.ADAPTIVE, ROOM.readRoomNetwork().open(), 1);
    assertThat(flight.goalsReached()).isEqualTo(flight.goals()).isPositive();
    assertThat(flight.landed() && flight.collisions() == 0 && flight.failsafes().isEmpty())
        .isTrue();
  }

  @Test
  void theFilterIsWhatKeepsAHostilePilotOffTheFurniture() {
    DemoFlight hostile = new DemoFlight(Weather.parse("squalls"), Pilots.HOSTILE);
    Config drawn = DrawnSites.withRoom(ROOM, 13);
    FlightSummary filtered = hostile.fly(drawn, Method.ADAPTIVE, ROOM.readRoomNetwork().open(), 13);
    assertThat(filtered.landed() && filtered.collisions() == 0 && filtered.failsafes().isEmpty())
        .isTrue();
    assertThat(
            hostile
                .fly(drawn, Method.NONE, RoomValues.none(ROOM.room().problem()), 13)
                .collisions())
        .isPositive();
  }

  /** The pilot's straight line passes 0.1 m beside the middle of the door. */
  @Test
  void aPlainPdPilotGetsThroughADoorOfSeventyCentimetres() {
    Rig rig = new Rig(door(0.1)).inStillAir().takeOff();
    Quadrotor body = rig.body;
    rig.run(
        8,
        () ->
            rig.control.controllerCommand(
                0.2 * (2.2 - body.x() - body.vx()),
                0.2 * (-body.y() - body.vy()),
                9.81 + 8 * (1 - body.z()) - 6 * body.vz(),
                0));
    assertThat(body.x()).isCloseTo(2.2, within(0.1));
    rig.landsCleanly();
  }

  @Test
  void aGoalBehindAWallIsReachedByTheDoorAndWithItsYaw() {
    Rig rig = new Rig(door(1.5)).inStillAir();
    rig.body.place(0, 0, 0, 2.5);
    rig.takeOff().control.goTo(new Goal(2, -1, 0.6, -2));
    rig.run(10);
    assertThat(Math.hypot(rig.body.x() - 2, rig.body.y() + 1)).isLessThan(0.05);
    assertThat(rig.body.yawRad()).isCloseTo(-2, within(0.05));
    assertThat(rig.tick.get(TickField.GOAL_SHORTFALL)).isZero();
    rig.landsCleanly();
  }

  @Test
  void aGoalInsideATableIsNamedAndApproachedAndTheLandingLeavesTheTable() {
    Rig rig =
        new Rig(room("center_m = [1.5, 0.0, 0.375]; size_m = [1.6, 1.6, 0.75]"))
            .inStillAir()
            .takeOff();
    rig.control.goTo(new Goal(1.5, 0, 0.6, Double.NaN));
    assertThat(rig.run(5).tick.get(TickField.GOAL_SHORTFALL))
        .isCloseTo(0.75 + 0.06 + 0.2 - 0.6, within(0.02));
    assertThat(rig.body.z()).isCloseTo(1.01, within(0.05));
    rig.landsCleanly();
    assertThat(rig.body.z()).isZero();
  }

  @Test
  void takeoffIsRefusedUnderALowShelfAndInsideAKeepOutZone() {
    Rig rig =
        new Rig(
            room(
                "center_m = [1.5, 0.0, 0.45]; size_m = [1.0, 1.0, 0.1]",
                "center_m = [-1.5, 0.0, 1.0]; size_m = [1.0, 1.0, 2.0]; solid = false"));
    for (double xM : new double[] {1.5, -1.5}) {
      rig.body.place(xM, 0, 0, 0);
      assertThat(rig.refusals()).containsExactly(Check.CLEAR_COLUMN);
    }
  }

  /** Loops of 12 and 19 rad/s, motors that lag by 80 ms, and commands that are 40 ms late. */
  @ParameterizedTest
  @CsvSource({"0.77, 0.08", "1.22, 0.08"})
  void theSlowestAndQuickestDronesOfTheStatedRangeTouchNothing(double speed, double lagS) {
    Airframe airframe =
        Airframe.BRUSHED.retuned(speed, 1).withInertiaAndLag(Airframe.BRUSHED.inertiaKgM2(), lagS);
    Rig rig = new Rig(ROOM, new Equipment(airframe, Firmware.V2026_08, 100));
    rig.run(4).faults.radioDelayS = 0.04;
    EmulatedLab lab = rig.takeOff().simulation.lab();
    lab.blow(WindShape.GUSTS);
    Scenario.Pilot pilot = lab.scenario().hostilePilot(0, lab.emulator());
    rig.run(20, () -> pilot.fly(rig.tick, rig.control)).landsCleanly();
  }

  /**
   * In this room the approach pauses beside a table, over floor that is too narrow for the filter.
   */
  @Test
  void aLandingDoesNotHangAboveAGapThatTheFilterBars() {
    FlightSummary flight =
        new DemoFlight(Weather.parse("all"), Pilots.HOSTILE)
            .fly(
                DrawnSites.withRoom(ROOM, 1_000_168),
                Method.ADAPTIVE,
                ROOM.readRoomNetwork().open(),
                1_000_168);
    assertThat(flight.landed()).isTrue();
    assertThat(flight.failsafes()).isEmpty();
  }
}
