package space2time.sim;

import space2time.drivers.emulator.Faults;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;
import space2time.flight.Condition;
import space2time.flight.Envelope;
import space2time.flight.Failsafe;
import space2time.flight.Mission;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** One flight of a {@link FaultPlan} in simulated time, checked against the {@link Invariants}. */
public final class FaultFlight {
  /** Every flight, however it goes, must have ended by this time. */
  private static final double LONGEST_S = 70;

  /** After the flight, the motors are watched for this long. */
  private static final double AFTERMATH_S = 1;

  private final FaultPlan plan;

  private final Mission mission;
  private final FlightScorer scorer;
  private final FaultInjector injector;
  private final Simulation simulation;
  private final Invariants invariants;
  private final Scenario.Pilot pilot;
  private Phase phase = Phase.IDLE;
  private double takeoffS = Double.NaN;
  private double handOverS = Double.NaN;
  private double onsetS = Double.NaN;

  private FaultFlight(
      Config config,
      Method method,
      SafetyValues values,
      long seed,
      FaultPlan plan,
      Recorder recorder) {
    this.plan = plan;

    mission = DemoFlight.mission(config, seed);
    scorer = new FlightScorer(EmulatedWorld.of(config), mission);
    injector = new FaultInjector(plan, Envelope.of(config), recorder);
    simulation = new Simulation(config, method, values, seed, plan.equipment(), injector, scorer);
    invariants = new Invariants(config, plan.fault());
    pilot = simulation.lab().scenario().hostilePilot(0, simulation.lab().emulator());
    scorer.watch(simulation.lab().emulator());
    plan.degrade(simulation.lab().emulator().faults());
  }

  /** Flies the plan that a seed draws. */
  public static FaultOutcome fly(
      Config config, Method method, SafetyValues values, long seed, Recorder recorder) {
    return fly(config, method, values, seed, FaultPlan.draw(seed, config.isRoom()), recorder);
  }

  static FaultOutcome fly(
      Config config,
      Method method,
      SafetyValues values,
      long seed,
      FaultPlan plan,
      Recorder recorder) {
    FaultFlight flight = new FaultFlight(config, method, values, seed, plan, recorder);
    FlightSummary summary = flight.run();
    return new FaultOutcome(
        seed, plan.fault(), summary, flight.invariants.responseS(), flight.invariants.broken());
  }

  private FlightSummary run() {
    boolean ready = false;
    while (!ready && simulation.timeS() < Simulation.CONNECTION_S) {
      ready = tick().get(TickField.FAILED_CHECKS) == 0;
    }
    invariants.takeOffAsked();
    simulation.control().fly(mission);
    while (!scorer.isOver() && simulation.timeS() < LONGEST_S) {
      TickRecord record = tick();
      follow(record.phase());
      steer(record);
      inject();
    }
    double endS = simulation.timeS();
    while (simulation.timeS() < endS + AFTERMATH_S) {
      tick();
    }
    FlightSummary summary = scorer.summary(simulation.lab().emulator());
    invariants.require(scorer.isOver(), "the flight did not end", endS);
    invariants.require(
        summary.refusals().isEmpty(), "take-off was refused for " + summary.refusals(), endS);
    boolean down = summary.landed() || !scorer.hasFlown();
    invariants.require(down || !plan.fault().isWithinLimits(), "the drone did not land", endS);
    for (Failsafe failsafe : summary.failsafes()) {
      invariants.require(
          plan.fault().explains(failsafe), TickField.label(failsafe) + " was a false alarm", endS);
    }
    return summary;
  }

  private TickRecord tick() {
    TickRecord record = simulation.tick();
    Faults faults = simulation.lab().emulator().faults();
    boolean reachable =
        record.has(TickField.CONDITIONS, Condition.RADIO_UP)
            && !faults.radioOutage
            && !faults.firmwareHung;
    invariants.check(simulation.timeS(), record, simulation.lab().emulator(), reachable);
    invariants.require(
        scorer.collisions() == 0 || !plan.fault().isWithinLimits(),
        "a collision within the limits",
        simulation.timeS());
    return record;
  }

  /** Notes when phases begin, and changes the wind with them. */
  private void follow(Phase next) {
    if (next != phase && next == Phase.TAKEOFF) {
      takeoffS = simulation.timeS();
    } else if (next != phase && next == Phase.FLYING) {
      handOverS = simulation.timeS();
      simulation.lab().blow(plan.wind());
    }
    phase = next;
  }

  private void steer(TickRecord record) {
    if (phase != Phase.FLYING) {
      return;
    }
    if (simulation.timeS() > handOverS + FaultPlan.CRUISE_S) {
      simulation.control().land();
    } else if (injector.inflicts(Fault.CONTROLLER_NAN)) {
      simulation.control().controllerCommand(Double.NaN, Double.POSITIVE_INFINITY);
    } else if (plan.hostile()
        && !injector.inflicts(Fault.CONTROLLER_HANG)
        && !injector.inflicts(Fault.CONTROLLER_PAUSE)) {
      pilot.fly(record, simulation.control());
    }
  }

  private void inject() {
    double nowS = simulation.timeS();
    boolean cruise = plan.fault().needsCruise();
    boolean possible = cruise ? phase == Phase.FLYING : phase.powered();
    if (Double.isNaN(onsetS)
        && possible
        && nowS >= (cruise ? handOverS : takeoffS) + plan.onsetS()) {
      onsetS = nowS;
      invariants.struck(nowS);
    }
    injector.set(simulation, nowS <= onsetS + plan.durationS());
  }
}
