package space2time.flight;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import space2time.estimator.Regime;
import space2time.filter.Method;
import space2time.filter.ValueFunction;
import space2time.filter.site.Config;
import space2time.sim.DemoFlight;
import space2time.sim.TestSites;

/** The logic alone, on the events of an emulated flight. */
class FlightLogicTest {
  private static final Config SITE = TestSites.shipped("canyon-6d");
  private static final ValueFunction VALUES = SITE.readNetwork(Method.ADAPTIVE).open();
  private static final List<FlightEvent> EVENTS = new ArrayList<>();
  private static final List<double[]> TICKS = new ArrayList<>();
  private static final double[] NONSENSE = {
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY,
    1e300,
    -1e300,
    9e5,
    -40,
    0,
    Double.MIN_VALUE
  };

  @BeforeAll
  static void fly() {
    Recorder recorder =
        new Recorder() {
          @Override
          public void event(FlightEvent event) {
            FlightEvent copy = new FlightEvent();
            copy.copyFrom(event);
            EVENTS.add(copy);
          }

          @Override
          public void tick(TickRecord record) {
            TICKS.add(record.values().clone());
          }
        };
    DemoFlight.USUAL.fly(SITE, Method.ADAPTIVE, VALUES, 1, recorder);
  }

  @Test
  void nonsenseInAnyEventNeverReachesACommandNorTheNextFlight() {
    Swarm swarm = new Swarm(SITE, Method.ADAPTIVE, VALUES);
    for (int seed = 0; seed < 12; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      FlightEvent mangled = new FlightEvent();
      for (FlightEvent event : EVENTS) {
        double share =
            swarm.logic(0).record().phase() == Phase.PREFLIGHT ? 0 : 0.0002 * seed * seed;
        mangled.begin(event.type(), event.timeNs());
        for (int i = 0; i < event.size(); i++) {
          mangled.add(
              random.nextDouble() < share
                  ? NONSENSE[random.nextInt(NONSENSE.length)]
                  : event.value(i));
        }
        if (swarm.accept(mangled)) {
          assertThat(swarm.logic(0).record().get(TickField.COMMAND_PITCH)).isBetween(-0.2, 0.2);
          assertThat(swarm.logic(0).record().get(TickField.MOTOR_THRUST)).isBetween(0.0, 60_000.0);
        }
        assertThat(swarm.logic(0).error()).isNull();
      }
      stopAndRest(swarm);
    }
    List<double[]> again = new ArrayList<>();
    for (FlightEvent event : EVENTS) {
      if (swarm.accept(event)) {
        again.add(swarm.logic(0).record().values().clone());
      }
    }
    assertThat(Arrays.deepEquals(again.toArray(), TICKS.toArray())).isTrue();
  }

  private static void stopAndRest(Swarm swarm) {
    long endNs = EVENTS.get(EVENTS.size() - 1).timeNs();
    swarm.accept(new FlightEvent().begin(EventType.STOP, endNs));
    swarm.accept(
        new FlightEvent()
            .begin(EventType.TICK, endNs + 3_000_000_000L)
            .add(0)
            .add(0)
            .add(0)
            .add(0));
    assertThat(swarm.logic(0).record().phase()).isEqualTo(Phase.IDLE);
  }

  /** The estimator lets no NaN in, so this one is planted behind it. */
  @Test
  void aStateThatIsNanIsNamedAndTheDroneSinksLevelWithItsMotorsOn() {
    Envelope envelope = Envelope.of(SITE);
    StateTracker tracker = new StateTracker(SITE, envelope);
    Supervisor supervisor =
        new Supervisor(SITE, new PlanarAirspace(SITE, envelope), new HoverThrust(38_800, 9.81));
    FilterOutcome outcome = new FilterOutcome();
    tracker.reset(EVENTS.get(0).timeNs(), EVENTS.get(0).timeNs());
    supervisor.reset(Phase.PREFLIGHT, 0);
    for (int i = 0; supervisor.regime() == Regime.GROUND; i++) {
      FlightEvent event = EVENTS.get(i);
      switch (event.type()) {
        case POSE -> tracker.onPose(event, false);
        case IMU -> tracker.onImu(event);
        case HEALTH -> tracker.onHealth(event);
        case TICK -> supervisor.supervise(tracker.estimate(event), outcome, new Setpoint());
        default -> {}
      }
    }
    VehicleState state = tracker.state();
    state.motion[VehicleState.VELOCITY + VehicleState.Z] = Double.NaN;
    state.imuAgeS = 1;
    Nominal nominal = new Nominal();
    for (int tick = 0; tick < 1000; tick++, state.nowS += 0.02) {
      supervisor.supervise(state, outcome, new Setpoint());
      supervisor.chooseNominal(state, state.motion, nominal);
      assertThat(nominal.mode).isEqualTo(Nominal.Mode.LEVEL);
      assertThat(nominal.command.thrust / envelope.hoverThrust()).isBetween(0.9, 0.99);
    }
    TickRecord record = new TickRecord();
    supervisor.record(record);
    assertThat(record.phase()).isEqualTo(Phase.DESCENDING);
    assertThat(record.failsafes()).contains(Failsafe.INVALID_STATE);
  }
}
