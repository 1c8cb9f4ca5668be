package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import space2time.drivers.emulator.SupervisorState;
import space2time.filter.Game;
import space2time.filter.Problem;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;
import space2time.flight.Check;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.Source;
import space2time.flight.TickField;
import space2time.sim.EmulatedLab.Equipment;

/** The failsafes that no {@link Fault} provokes, how failsafes clear, and the emergency stop. */
class FailsafeTest {
  @ParameterizedTest
  @EnumSource
  void theEmergencyStopWinsInEveryPhase(Phase phase) {
    Rig rig = reach(phase);
    assertThat(rig.tick.phase()).isEqualTo(phase);
    rig.control.takeOff();
    rig.control.stop();
    rig.control.goTo(0, 1.5);
    assertThat(rig.run(0.02).tick.phase()).isEqualTo(Phase.STOPPED);
    assertThat(rig.drone.wireThrust() == 0 || rig.run(0.02).drone.wireThrust() == 0).isTrue();
    rig.faults.bodyHidden = false;
    assertThat(rig.run(3.5).drone.state()).isEqualTo(SupervisorState.LOCKED);
    assertThat(rig.refusals()).contains(Check.ARMING);
    rig.drone.powerCycle();
    rig.body.place(-0.52, 0, 0, 0);
    assertThat(rig.run(1.5).takeOff().tick.failsafes()).isEmpty();
  }

  private static Rig reach(Phase phase) {
    Rig rig = new Rig().run(3);
    switch (phase) {
      case IDLE -> {}
      case PREFLIGHT, FLYING -> rig.takeOff(phase);
      case TAKEOFF -> rig.takeOff(phase).run(1.5);
      case APPROACH, LANDING, LANDED -> rig.takeOff().control.land();
      case DESCENDING -> rig.takeOff().faults.bodyHidden = true;
      case STOPPED -> rig.takeOff().control.stop();
    }
    if (rig.tick.phase() != phase) {
      rig.until(phase);
    }
    return rig;
  }

  @Test
  void theEmergencyStopGetsOutWhileTheControlThreadIsStuck() {
    Rig rig = new Rig().takeOff();
    double[] stoppedS = {Double.NaN};
    double askedS = rig.simulation.timeS();
    rig.simulation
        .lab()
        .emulator()
        .onStep(
            () -> stoppedS[0] = rig.body.thrustN() > 0.1 ? rig.simulation.timeS() : stoppedS[0]);
    rig.simulation.stall(1);
    rig.control.stop();
    rig.run(0.02);
    assertThat(stoppedS[0] - askedS).isLessThan(0.1);
  }

  @Test
  void nothingButATakeoffRequestStartsTheMotors() {
    Rig rig = new Rig();
    rig.run(
        8,
        () -> {
          rig.control.goTo(0, 1.5);
          rig.control.controllerCommand(0, 16);
          rig.control.controllerGoal(0, 1.5);
          rig.control.land();
          assertThat(rig.body.thrustN()).isZero();
        });
    assertThat(rig.tick.failedChecks()).isEmpty();
  }

  @Test
  void aLateControllerGetsTheDroneBackAndALostOneDoesNot() {
    Rig rig = new Rig().takeOff();
    rig.run(1, () -> rig.control.controllerGoal(0.3, 1.4));
    assertThat(rig.until(Failsafe.CONTROLLER_LATE)).isLessThan(0.13);
    assertThat(rig.run(1.5).body.vx()).isCloseTo(0, within(0.25));
    rig.run(0.1, () -> rig.control.controllerGoal(0.3, 1.4));
    assertThat(rig.tick.failsafes()).isEmpty();
    assertThat(rig.tick.get(TickField.SOURCE)).isEqualTo(Source.CONTROLLER.ordinal());
    assertThat(rig.until(Failsafe.CONTROLLER_LOST)).isBetween(1.98, 2.04);
    rig.run(0.5, () -> rig.control.controllerGoal(0.3, 1.4));
    rig.landsWith(Failsafe.CONTROLLER_LATE, Failsafe.CONTROLLER_LOST);
  }

  @Test
  void aDescentBecomesALandingOnAClearSpotIfPosesReturn() {
    Rig rig = new Rig().takeOff();
    rig.control.goTo(0.5, 1.5);
    rig.run(4).faults.bodyHidden = true;
    rig.until(Phase.DESCENDING);
    rig.run(0.3).faults.bodyHidden = false;
    assertThat(rig.until(Phase.APPROACH)).isLessThan(0.1);
    rig.landsWith(Failsafe.POSE_LOST);
    assertThat(rig.body.z()).isZero();
  }

  @Test
  void aDroneThatStaysOutsideTheDomainIsLanded() {
    Rig rig = new Rig("failsafe.wind_beyond_bounds_s=60").takeOff();
    rig.simulation.lab().emulator().wind((timeS, x, y, z, wind) -> wind[2] = z < 2.3 ? 8 : 0);
    rig.until(Failsafe.OUTSIDE_DOMAIN);
    assertThat(rig.until(Failsafe.UNRECOVERED)).isLessThan(1.95);
    assertThat(rig.run(0.02).tick.phase()).isEqualTo(Phase.APPROACH);
  }

  @Test
  void aLiftoffThatMocapDoesNotSeeIsBroughtDownOnTheImu() {
    Rig rig = new Rig().takeOff(Phase.TAKEOFF);
    rig.faults.bodyFrozen = true;
    rig.until(Failsafe.UNSEEN_LIFTOFF);
    rig.until(record -> rig.body.z() > 0.8 || !record.phase().powered());
    assertThat(rig.tick.phase()).isEqualTo(Phase.LANDED);
    assertThat(rig.body.isOnGround()).isTrue();
    assertThat(rig.body.hardestImpactMps()).isLessThan(1);
  }

  @Test
  void stallsAndOutagesInTakeoffAreNotTakenForAWrongHeading() {
    SplittableRandom random = new SplittableRandom(1);
    for (int flight = 0; flight < 20; flight++) {
      Rig rig =
          new Rig("failsafe.late_ticks_s=60", "flight.climb_speed_mps=1").takeOff(Phase.TAKEOFF);
      rig.run(
          4,
          () -> {
            if (random.nextInt(8) == 0) {
              rig.simulation.stall(random.nextDouble(0.25));
            }
            rig.faults.radioOutage = random.nextInt(rig.faults.radioOutage ? 2 : 20) == 0;
            assertThat(rig.tick.failsafes()).doesNotContain(Failsafe.WRONG_HEADING);
          });
    }
  }

  @Test
  void aTakeoffThatNeverReachesTheSafeSetComesBackDown() {
    Rig rig = new Rig("adaptive.margin=0.9").takeOff(Phase.TAKEOFF);
    rig.until(record -> record.phase() != Phase.TAKEOFF);
    assertThat(rig.tick.phase()).isEqualTo(Phase.LANDING);
    rig.landsWith(Failsafe.TAKEOFF_FAILED);
  }

  @Test
  void aValueFunctionThatThrowsCostsTheFilterButNotTheLanding() {
    failsWith(
        () -> {
          throw new FaultInjector.InjectedError();
        });
  }

  @Test
  void aValueFunctionThatAnswersNanLikewise() {
    failsWith(() -> {});
  }

  /** From some point over a building on, each query runs {@code action} and then answers NaN. */
  private static void failsWith(Runnable action) {
    AtomicBoolean broken = new AtomicBoolean();
    Rig rig =
        new Rig(Equipment.STOCK, values -> new Breakable(values, broken, action), Recorder.NONE)
            .takeOff();
    rig.control.goTo(0.5, 1.3);
    rig.run(3);
    broken.set(true);
    assertThat(rig.until(Phase.APPROACH)).isLessThan(0.05);
    rig.landsWith(Failsafe.STAGE_ERROR);
  }

  private record Breakable(ValueFunction sound, AtomicBoolean broken, Runnable action)
      implements ValueFunction {
    @Override
    public void evaluate(double[] state, double[] parameters, double tauS, ValueSample out) {
      sound.evaluate(state, parameters, tauS, out);
      if (broken.get()) {
        action.run();
        out.value = Double.NaN;
      }
    }

    @Override
    public Problem problem() {
      return sound.problem();
    }

    @Override
    public Game game() {
      return sound.game();
    }

    @Override
    public int parameterCount() {
      return sound.parameterCount();
    }

    @Override
    public double roundUp(double parameter) {
      return sound.roundUp(parameter);
    }

    @Override
    public ValueFunction fork() {
      return this;
    }
  }

  @Test
  void eachRemainingCheckRefusesATakeoff() {
    Rig rig = new Rig();
    rig.drone.setCharge(0.1);
    assertThat(rig.refusals()).containsExactly(Check.BATTERY);
    rig = new Rig();
    rig.body.place(-0.52, 0.4, 0, 0);
    assertThat(rig.refusals()).containsExactly(Check.ON_PLANE);
    rig.body.place(-0.1, 0, 0, 0);
    assertThat(rig.refusals()).containsExactly(Check.CLEAR_COLUMN);
    rig.faults.bodyHidden = true;
    assertThat(rig.refusals()).containsExactly(Check.POSE_TRACKED);
    Recorder full =
        new Recorder() {
          @Override
          public boolean ready() {
            return false;
          }
        };
    assertThat(new Rig(Equipment.STOCK, values -> values, full).refusals())
        .containsExactly(Check.JOURNAL);
  }

  @Test
  void aDroneThatIsBeingCarriedIsNotAtRest() {
    Rig rig = new Rig().run(3);
    rig.run(0.5, () -> rig.body.place(rig.body.x() - 0.008, 0, 0, 0));
    assertThat(rig.tick.failedChecks()).contains(Check.AT_REST);
  }

  @Test
  void theManualHasEachFailsafeWithItsLimitAndActionAndEachCheck() throws IOException {
    List<String> rows =
        Files.readAllLines(Path.of(System.getProperty("space2time.home"), "docs/failsafes.md"));
    for (Failsafe failsafe : Failsafe.values()) {
      double limitS = failsafe.defaultLimitS();
      String limit =
          limitS == 0
              ? "at once"
              : BigDecimal.valueOf(limitS).stripTrailingZeros().toPlainString() + " s";
      assertThat(rows)
          .anyMatch(
              row ->
                  row.startsWith("| `" + TickField.label(failsafe) + "` |")
                      && row.contains(
                          "| " + limit + " | " + TickField.label(failsafe.action()) + " |"),
              failsafe.name());
    }
    for (Check check : Check.values()) {
      assertThat(rows)
          .anyMatch(row -> row.startsWith("| `" + TickField.label(check) + "` |"), check.name());
    }
  }
}
