package space2time.sim;

import java.util.List;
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

/**
 * One flight of a {@link FaultPlan} in simulated time, checked against the {@link Invariants}. Of
 * several drones the first is faulted, and the others are bystanders.
 */
public final class FaultFlight {
  /** Every flight, however it goes, must have ended by this time. */
  private static final double LONGEST_S = 70;

  /** After the flight, the motors are watched for this long. */
  private static final double AFTERMATH_S = 1;

  private final FaultPlan plan;

  private final FlightScorer scorer;
  private final FaultInjector injector;
  private final Simulation simulation;
  private final Invariants invariants;
  private final Crew crew;
  private final int drones;
  private boolean blowing;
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

    List<Mission> missions = DemoFlight.USUAL.missions(config, seed);
    drones = missions.size();
    scorer = new FlightScorer(config, missions);
    injector = new FaultInjector(plan, Envelope.of(config), recorder);
    simulation = new Simulation(config, method, values, seed, plan.equipment(), injector, scorer);
    invariants = new Invariants(config, plan.fault());
    crew =
        new Crew(
            simulation,
            missions,
            drone -> drone == 0 ? plan.hostile() : Pilots.MIXED.isHostile(seed, drone),
            FaultPlan.CRUISE_S);
    scorer.watch(simulation.lab().emulator());
    for (int drone = 0; drone < drones; drone++) {
      plan.degrade(simulation.lab().emulator().faults(drone));
    }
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
      tick();
      ready = simulation.isReady();
    }
    invariants.takeOffAsked();
    crew.takeOff();
    while (!scorer.isOver() && simulation.timeS() < LONGEST_S) {
      TickRecord record = tick();
      follow(record.phase());
      steer();
      inject();
    }
    double endS = simulation.timeS();
    while (simulation.timeS() < endS + AFTERMATH_S) {
      tick();
    }
    FlightSummary summary = scorer.summary(simulation.lab().emulator(), 0);
    invariants.require(scorer.isOver(), "the flight did not end", endS);
    invariants.require(
        summary.refusals().isEmpty(), "take-off was refused for " + summary.refusals(), endS);
    boolean down = summary.landed() || !scorer.drone(0).hasFlown();
    invariants.require(down || !plan.fault().isWithinLimits(), "the drone did not land", endS);
    for (Failsafe failsafe : summary.failsafes()) {
      invariants.require(
          plan.fault().explains(failsafe), TickField.label(failsafe) + " was a false alarm", endS);
    }
    for (int drone = 1; drone < drones && plan.fault().isWithinLimits(); drone++) {
      FlightSummary other = scorer.summary(simulation.lab().emulator(), drone);
      invariants.require(
          other.collisions() + other.nearMisses() == 0,
          "a bystander touched something, or came too near another drone",
          endS);
      invariants.require(
          other.landed() || !scorer.drone(drone).hasFlown(), "a bystander did not land", endS);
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
        scorer.drone(0).collisions() == 0 || !plan.fault().isWithinLimits(),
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
    }
    if (!blowing && !Double.isNaN(handOverS) && crew.isAirborne()) {
      blowing = true;
      simulation.lab().blow(plan.wind());
    }
    phase = next;
  }

  private void steer() {
    boolean nan = injector.inflicts(Fault.CONTROLLER_NAN);
    crew.fly(
        nan || injector.inflicts(Fault.CONTROLLER_HANG) || injector.inflicts(Fault.CONTROLLER_PAUSE)
            ? 0
            : -1);
    crew.landAfter(FaultPlan.CRUISE_S);
    if (nan && phase == Phase.FLYING) {
      simulation.control().controllerCommand(Double.NaN, Double.POSITIVE_INFINITY);
    }
  }

  private void inject() {
    double nowS = simulation.timeS();
    boolean cruise = plan.fault().needsCruise();
    boolean possible = cruise ? phase == Phase.FLYING && blowing : phase.powered();
    if (Double.isNaN(onsetS)
        && possible
        && nowS >= (cruise ? handOverS : takeoffS) + plan.onsetS()) {
      onsetS = nowS;
      invariants.struck(nowS);
    }
    injector.set(simulation, nowS <= onsetS + plan.durationS());
  }
}
