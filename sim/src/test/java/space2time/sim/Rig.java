package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import space2time.daemon.pipeline.FlightControl;
import space2time.drivers.emulator.EmulatedCrazyflie;
import space2time.drivers.emulator.Faults;
import space2time.drivers.emulator.Quadrotor;
import space2time.drivers.emulator.WindField;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.SafetyValues;
import space2time.filter.ValueFunction;
import space2time.filter.scenario.HostilePilot;
import space2time.filter.site.Config;
import space2time.filter.site.ValueSource;
import space2time.flight.Check;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.sim.EmulatedLab.Equipment;

/** The shipped site and network on the emulator, with a scorer, as a test's operator sees them. */
final class Rig {
  static final Config SITE = TestSites.shipped("canyon-6d");
  static final NetworkFile NETWORK = SITE.readNetwork(Method.ADAPTIVE);

  /** No step of a test takes this long, in simulated time. */
  private static final double PATIENCE_S = 40;

  final Simulation simulation;
  final FlightControl control;
  final Faults faults;
  final Quadrotor body;
  final EmulatedCrazyflie drone;
  final FlightScorer scorer;
  TickRecord tick = new TickRecord();

  Rig(String... overrides) {
    this(Equipment.STOCK, overrides);
  }

  Rig(Equipment equipment, String... overrides) {
    this(equipment, UnaryOperator.identity(), Recorder.NONE, overrides);
  }

  Rig(
      Equipment equipment,
      UnaryOperator<ValueFunction> values,
      Recorder recorder,
      String... overrides) {
    this(
        overrides.length == 0 ? SITE : SITE.with(List.of(overrides)),
        equipment,
        values.apply(NETWORK.open()),
        recorder);
  }

  Rig(Config config) {
    this(config, Equipment.STOCK);
  }

  Rig(Config config, Equipment equipment) {
    this(
        config,
        equipment,
        config.openValues(Method.ADAPTIVE, ValueSource.NETWORK, (task, share) -> {}),
        Recorder.NONE);
  }

  private Rig(Config config, Equipment equipment, SafetyValues values, Recorder recorder) {
    scorer = new FlightScorer(config, DemoFlight.USUAL.missions(config, 1));
    simulation = new Simulation(config, Method.ADAPTIVE, values, 1, equipment, recorder, scorer);
    scorer.watch(simulation.lab().emulator());
    control = simulation.control();
    faults = simulation.lab().emulator().faults();
    body = simulation.lab().emulator().body();
    drone = simulation.lab().emulator().drone();
  }

  /** Ticks until a condition holds, and returns how long that took. */
  double until(Predicate<TickRecord> condition) {
    double startS = simulation.timeS();
    do {
      tick = simulation.tick();
      assertThat(simulation.timeS() - startS)
          .as(() -> "waiting in " + tick.phase() + tick.failsafes() + tick.refusals())
          .isLessThan(PATIENCE_S);
    } while (!condition.test(tick));
    return simulation.timeS() - startS;
  }

  double until(Phase phase) {
    return until(record -> record.phase() == phase);
  }

  double until(Failsafe failsafe) {
    return until(record -> record.has(TickField.FAILSAFES, failsafe));
  }

  Rig run(double durationS) {
    return run(durationS, () -> {});
  }

  /** Ticks for a time, and does something after each tick. */
  Rig run(double durationS, Runnable each) {
    double endS = simulation.timeS() + durationS - 1e-6;
    while (simulation.timeS() < endS) {
      tick = simulation.tick();
      each.run();
    }
    return this;
  }

  /** Asks for a take-off, and waits for a phase of it. */
  Rig takeOff(Phase until) {
    simulation.awaitReady();
    control.takeOff();
    until(until);
    return this;
  }

  Rig inStillAir() {
    return inWind((timeS, x, y, z, wind) -> {});
  }

  Rig inWind(WindField wind) {
    simulation.lab().emulator().wind(wind);
    return this;
  }

  /** Flies under a pilot that aims at walls, and does something after each tick. */
  Rig underHostilePilot(double durationS, long seed, Runnable each) {
    HostilePilot pilot = new HostilePilot(SITE.site().problem(), 50, new SplittableRandom(seed));
    double[] state = new double[6];
    double[] command = new double[2];
    int[] step = {0};
    return run(
        durationS,
        () -> {
          state[0] = body.x();
          state[4] = body.z();
          pilot.command(step[0]++, state, command);
          control.controllerCommand(command[0], command[1]);
          each.run();
        });
  }

  Rig takeOff() {
    return takeOff(Phase.FLYING);
  }

  /** Asks for a take-off that must be refused, with the motors never running. */
  List<Check> refusals() {
    run(4);
    control.takeOff();
    until(Phase.PREFLIGHT);
    until(record -> record.phase() != Phase.PREFLIGHT || drone.wireThrust() > 0);
    assertThat(tick.phase()).isEqualTo(Phase.IDLE);
    return tick.refusals();
  }

  /** Waits for the end of the first flight. */
  FlightSummary finish() {
    until(record -> scorer.isOver());
    return scorer.summary(simulation.lab().emulator());
  }

  /**
   * Asserts that the first flight ends in a landing, with no collision and just these failsafes.
   */
  void landsWith(Failsafe... failsafes) {
    FlightSummary summary = finish();
    assertThat(summary.failsafes()).containsExactlyInAnyOrder(failsafes);
    assertThat(summary.collisions()).as("collisions").isZero();
    assertThat(summary.landed()).as("landed").isTrue();
  }

  void landsCleanly() {
    control.land();
    landsWith();
  }
}
