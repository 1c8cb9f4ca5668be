package space2time.daemon.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static space2time.daemon.proxy.ScriptRig.floats;
import static space2time.daemon.proxy.ScriptRig.goTo;
import static space2time.daemon.proxy.ScriptRig.land;
import static space2time.daemon.proxy.ScriptRig.position;
import static space2time.daemon.proxy.ScriptRig.shorts;
import static space2time.daemon.proxy.ScriptRig.takeOff;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import space2time.drivers.emulator.SupervisorState;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.ValueSource;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.journal.JournalReader;
import space2time.journal.JournalWriter;
import space2time.journal.Replay;
import space2time.journal.Variation;

class ScriptFlightTest {
  private static final String STOP = "7c00";

  /** Each is aimed at the table, at half a metre. */
  static List<String> styles() {
    return List.of(
        position(1.5, 0, 0.5),
        "7c0a" + floats(1, 0, 0, 0.5),
        "7c08" + floats(1.5, 0, 0, 0),
        "7c09" + floats(0, -15, 0, 0.5),
        "7c06" + shorts(1500, 0, 500, 1000, 0, 0, 0, 0, 0) + "000000c0" + shorts(0, 0, 0),
        "3c" + floats(0, -15, 0) + shorts(39_500),
        goTo(1.5, 0, 0.5, 1.5));
  }

  @ParameterizedTest
  @MethodSource("styles")
  void everyStyleIsHeldShortOfATableAndLandsOnAStop(String hex) {
    ScriptRig rig =
        new ScriptRig().send("3c" + floats(0, 0, 0) + "0000").send("7d0000000000").hover();
    if (hex.startsWith("8c")) {
      rig.send(hex).run(3);
    } else {
      rig.stream(3, hex);
    }
    assertThat(rig.body.x()).isBetween(0.5, 0.93);
    assertThat(rig.tick.get(TickField.INTERVENTIONS)).isGreaterThan(50);
    rig.send(STOP).assertLands();
    assertThat(rig.failsafes).isEmpty();
  }

  @Test
  void withoutTheFilterTheSameScriptCollides() {
    SafetyValues none =
        ScriptRig.ROOM.openValues(Method.NONE, ValueSource.NETWORK, (task, share) -> {});
    ScriptRig rig = new ScriptRig(ScriptRig.ROOM, Method.NONE, none, Recorder.NONE).hover();
    assertThat(rig.stream(3, position(1.5, 0, 0.5)).lab.collisions()).isPositive();
  }

  @Test
  void signsAndFramesAreTheFirmwares() {
    ScriptRig rig = new ScriptRig().hover();
    rig.stream(1, "7c0a" + floats(0, 0, 90, 0.5)).stream(0.6, "7c0a" + floats(0, 0, 0, 0.5));
    assertThat(rig.body.yawRad()).isCloseTo(Math.PI / 2, within(0.1));
    rig.stream(1.2, "7c05" + floats(0.5, 0.25, 0, 0.5));
    assertThat(new double[] {rig.body.vx(), rig.body.vy()})
        .containsExactly(new double[] {-0.25, 0.5}, within(0.07));
    rig.stream(0.5, "7c01" + floats(0, 0, 0, 90)).stream(1, "7c08" + floats(0, 0, 0, 0));
    assertThat(rig.body.yawRad())
        .as("old types turn clockwise")
        .isCloseTo(Math.PI / 4, within(0.1));
    rig.stream(0.5, "7c09" + floats(5, 0, 0, 0.5));
    assertThat(rig.body.rollRad()).isCloseTo(Math.toRadians(5), within(0.03));
    // A quarter turn clockwise: w is left out, and z is -√½.
    rig.stream(2, "7c06" + shorts(0, 0, 500, 0, 0, 0, 0, 0, 0) + "ff0300c0" + shorts(0, 0, 0));
    assertThat(rig.body.yawRad()).isCloseTo(-Math.PI / 2, within(0.1));
  }

  @Test
  void theVelocityLoopsIntegralTurnsWithTheNoseAndOutlastsATurn() {
    String still = "7c0a" + floats(0, 0, 0, 0.5);
    ScriptRig rig = new ScriptRig().hover().send(goTo(-1, -0.5, 0.5, 2)).run(3);
    // One circle to the left, in which the drone slips outward, to its right.
    rig.stream(5, "7c0a" + floats(0.8, 0, 72, 0.5)).stream(2, still);
    double fromM = rig.body.y();
    assertThat(rig.stream(3, still).body.y() - fromM).isBetween(0.06, 0.2);
  }

  @Test
  void whatTheFilterHeldBackIsNotMadeUpForLater() {
    String still = "7c08" + floats(0, 0, 0, 0);
    ScriptRig rig = new ScriptRig().hover().stream(8, "7c08" + floats(1, 0, 0, 0));
    double fromM = rig.stream(2, "7c08" + floats(-0.5, 0, 0, 0)).stream(2, still).body.x();
    assertThat(rig.stream(3, still).body.x()).isCloseTo(fromM, within(0.05));
  }

  @Test
  void aScriptTakesOffAtOnceLandsItselfAndFliesAgain() {
    ScriptRig rig = new ScriptRig().run(1);
    assertThat(rig.drone.wireThrust()).isZero();
    assertThat(rig.stream(1, position(0, 0, 1)).body.z()).isGreaterThan(0.6);
    rig.send("7d0000000000").send(land(2)).run(2).assertLands();
    rig.run(0.6).send(takeOff(0.3, 1)).run(3);
    assertThat(rig.body.z()).isCloseTo(0.3, within(0.06));
    rig.proxy.disconnect();
    rig.assertLands();
    assertThat(rig.failsafes).isEmpty();
  }

  @Test
  void thrustIsLockedUntilZeroAndGivenAsAskedOnTheGround() {
    ScriptRig rig = new ScriptRig().stream(0.3, "3c" + floats(0, 0, 0) + shorts(45_000));
    assertThat(rig.drone.wireThrust()).isZero();
    assertThat(rig.notices).singleElement().asString().contains("locked");
    rig.send("3c" + floats(0, 0, 0) + "0000").stream(1.5, "3c" + floats(0, 0, 0) + shorts(20_000));
    assertThat(rig.drone.wireThrust()).isEqualTo(20_000);
    assertThat(rig.run(0.7).drone.wireThrust()).isZero();
    assertThat(rig.failsafes).isEmpty();
  }

  @Test
  void aSilentScriptHoversThenLandsAndItsLateSetpointsDoNotTakeOff() {
    ScriptRig rig = new ScriptRig().hover().stream(0.5, "7c08" + floats(-0.5, 0, 0, 0));
    assertThat(rig.run(0.45).body.vx()).isLessThan(-0.4);
    assertThat(rig.run(1.45).body.vx()).isCloseTo(0, within(0.1));
    assertThat(rig.tick.phase()).isEqualTo(Phase.FLYING);
    rig.assertLands();
    assertThat(rig.failsafes).containsExactly(Failsafe.SCRIPT_LATE, Failsafe.SCRIPT_LOST);
    assertThat(rig.stream(5, position(0, 0, 1)).drone.wireThrust()).isZero();
    assertThat(rig.send("9d0101").stream(3, position(0, 0, 1)).body.z()).isGreaterThan(0.8);
  }

  @Test
  void aHangAfterAHighLevelCommandAndAFrozenScriptLand() {
    ScriptRig hung = new ScriptRig("failsafe.script_idle_s=2").hover();
    hung.assertLands();
    assertThat(hung.failsafes).containsExactly(Failsafe.SCRIPT_IDLE);
    ScriptRig frozen = new ScriptRig().send(takeOff(0.5, 1)).stream(1, "fc00").run(2.4);
    assertThat(frozen.tick.phase()).isIn(Phase.APPROACH, Phase.LANDING);
    frozen.assertLands();
  }

  @Test
  void setpointsHavePriorityAndGroupsAreHeeded() {
    ScriptRig rig = new ScriptRig().send("8c0702" + takeOff(0.5, 1).substring(6)).run(1);
    assertThat(rig.drone.wireThrust()).isZero();
    rig.send("8c0003").send("8c0702" + takeOff(0.5, 1).substring(6)).run(2);
    rig.stream(0.1, position(0, 0, 0.5)).send(goTo(-1, 0, 0.5, 0.5)).run(0.4);
    assertThat(rig.body.x()).isCloseTo(0, within(0.03));
    assertThat(rig.send("7d0000000000").run(2.5).body.x()).isCloseTo(-1, within(0.05));
  }

  @Test
  void aRefusalNamesItsCauseAndTheEmergencyStopActsAtOnce() {
    ScriptRig flat = new ScriptRig("flight.takeoff_battery_v=5", "flight.preflight_timeout_s=1");
    assertThat(flat.stream(2, position(0, 0, 1)).drone.wireThrust()).isZero();
    assertThat(flat.notices.get(0)).contains("take-off refused", "battery");
    ScriptRig rig = new ScriptRig().hover().send("9d03").run(0.06);
    assertThat(rig.tick.phase()).isEqualTo(Phase.STOPPED);
    assertThat(rig.run(0.1).drone.state()).isEqualTo(SupervisorState.LOCKED);
  }

  @Test
  void aBystanderDoesNotLandTheOperatorsFlight() {
    ScriptRig rig = new ScriptRig();
    rig.simulation.control().takeOff();
    rig.run(5).send("3c" + floats(0, 0, 0) + "0000").proxy.disconnect();
    assertThat(rig.run(1).tick.phase()).isEqualTo(Phase.FLYING);
  }

  @Test
  void anUploadedTrajectoryIsFlownAndReplaysExactly(@TempDir Path directory) {
    JournalWriter journal =
        JournalWriter.simulated(directory, ScriptRig.ROOM, Method.ADAPTIVE, ScriptRig.VALUES);
    try (journal) {
      ScriptRig rig =
          new ScriptRig(ScriptRig.ROOM, Method.ADAPTIVE, journal.values(), journal.recorder());
      // An earlier flight, so that the journaled one starts from used logic.
      rig.stream(1, "7c08" + floats(0, 0, 0.3, 40)).proxy.disconnect();
      rig.run(6).proxy.connect();
      assertThat(rig.ask("4c0201")).startsWith("020112");
      rig.ask("4e0164000000" + shorts(0, 0, 0, 0) + "05" + shorts(2_000, -1_000, 500));
      rig.send("8c0603010164000000" + "01")
          .run(2)
          .hover()
          .send("8c0d0001000003" + floats(1))
          .run(4);
      assertThat(new double[] {rig.body.x(), rig.body.y()})
          .containsExactly(new double[] {-1, 0.5}, within(0.06));
      rig.proxy.disconnect();
      rig.assertLands();
      rig.run(3);
    }
    Replay.Result result =
        new Replay(
                JournalReader.open(journal.latest().orElseThrow()),
                Variation.NONE,
                (task, share) -> {})
            .run((recorded, recomputed) -> {});
    assertThat(result.ticks()).isGreaterThan(500);
    assertThat(result.first()).isNull();
  }

  @Test
  void followingAScriptAllocatesNothing() {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    SafetyValues none =
        ScriptRig.ROOM.openValues(Method.NONE, ValueSource.NETWORK, (task, share) -> {});
    ScriptRig rig = new ScriptRig(ScriptRig.ROOM, Method.NONE, none, Recorder.NONE).hover();
    List<String> commands =
        List.of(
            goTo(0, 0, 1, 1),
            "8c0b000000" + floats(1, 0.3, 0.3, 0, 1),
            styles().get(4),
            "7d0000000000");
    long fewestBytes = Long.MAX_VALUE;
    // The first rounds load classes, and the JIT may allocate as it compiles.
    for (int round = 0; round < 5; round++) {
      long bytes = 0;
      for (String command : commands) {
        rig.send(command).proxy.doWork(Math.round(1e9 * rig.simulation.timeS()));
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 5; i++) {
          rig.simulation.tick();
        }
        bytes += threads.getCurrentThreadAllocatedBytes() - before;
      }
      fewestBytes = Math.min(fewestBytes, bytes);
    }
    assertThat(fewestBytes).isZero();
  }

  @Test
  void withItsOwnPoseADroneKeepsFartherAwayAndComesDownWhenThatIsLost() {
    ScriptRig mocap = new ScriptRig().hover().stream(4, position(1.5, 0, 0.5));
    ScriptRig rig = new ScriptRig("mocap.uri=onboard").hover().stream(4, position(1.5, 0, 0.5));
    assertThat(mocap.body.x() - rig.body.x()).isBetween(0.06, 0.16);
    assertThat(rig.drone.poses()).isZero();
    rig.simulation.lab().emulator().faults().positioningLost = true;
    // A descent without poses sinks at 0.4 m/s or more, and does not flare.
    rig.stream(3, position(1.5, 0, 0.5)).assertLands(1);
    assertThat(rig.failsafes).contains(Failsafe.POSE_LOST);
    assertThat(rig.run(3).simulation.control().hardware().mocap())
        .contains("does not know where it is");
  }

  @Test
  void divesAtTheFloorEndGentlyAndEachTakeoffAfterThemLiftsAlike() {
    ScriptRig rig = new ScriptRig().send("3c" + floats(0, 0, 0) + "0000");
    for (int flight = 0; flight < 6; flight++) {
      assertThat(rig.stream(1, position(0, 0, 1.5)).body.z())
          .as("flight %d", flight)
          .isBetween(0.6, 1.1);
      rig.stream(1, position(0, 0, 1.5)).stream(
          2.6,
          flight % 2 == 0 ? "3c" + floats(0, 0, 0) + shorts(10_000) : "7c08" + floats(0, 0, -5, 0));
      rig.send(STOP).assertLands(0.7);
      rig.run(0.6);
    }
    assertThat(rig.failsafes).isEmpty();
  }
}
