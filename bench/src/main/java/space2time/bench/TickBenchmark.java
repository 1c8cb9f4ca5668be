package space2time.bench;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import space2time.bench.RecordedFlight.Tick;
import space2time.drivers.link.Setpoint;
import space2time.estimator.MotorThrust;
import space2time.filter.Method;
import space2time.filter.network.Evaluators;
import space2time.filter.site.Config;
import space2time.flight.FlightEvent;
import space2time.flight.Swarm;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * All that the control thread computes in one period of a site's demo flight: the poses and IMU
 * samples since the last tick, estimate, supervisor, routes, network, QP, and the radio's packets.
 * Only ticks on which the filter is in charge are timed.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
public class TickBenchmark {
  /** Of one drone. */
  private static final int WARM_UP_TICKS = 100_000;

  /** See {@link Workloads#scene}. */
  @Param({"canyon-6d", "room", "drones1", "drones16", "obstacles20", "obstacles200"})
  public String scene = "canyon-6d";

  private final ByteBuffer packet =
      ByteBuffer.allocate(Setpoint.BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private Swarm swarm;
  private Tick[] ticks;
  private int start;
  private int end;
  private int next;

  @SuppressWarnings("NullAway.Init") // JMH sets the scene first, and then calls the set-up.
  public TickBenchmark() {}

  void recordFlight() {
    Evaluators.awaitWarm();
    Config config = Workloads.scene(scene);
    RecordedFlight flight = new RecordedFlight(config);
    swarm = new Swarm(config, Method.ADAPTIVE, Workloads.values(config));
    ticks = flight.ticks.toArray(Tick[]::new);
    start = flight.firstFiltered();
    end = flight.afterFiltered();
    if (start < 0) {
      throw new IllegalStateException("the drones of " + scene + " were never all flying");
    }
  }

  /** Enough for the optimising JIT to have met every branch of the flight, and compiled again. */
  @Setup(Level.Trial)
  public void warmUp() {
    recordFlight();
    for (int i = 0; i < WARM_UP_TICKS / swarm.size(); i++) {
      stayAirborne();
      feedTick();
    }
  }

  /** Lands and takes off again, off the clock. */
  @Setup(Level.Invocation)
  public void stayAirborne() {
    while (next < start || next >= end) {
      feedTick();
      next %= ticks.length;
    }
  }

  @Benchmark
  public ByteBuffer tick(Pace pace) {
    return feedTick();
  }

  /** Feeds the next tick's events, and returns its packet. */
  private ByteBuffer feedTick() {
    for (FlightEvent event : ticks[next++].events()) {
      swarm.accept(event);
    }
    for (int drone = 0; drone < swarm.size(); drone++) {
      TickRecord record = swarm.logic(drone).record();
      Setpoint.encode(
          record.get(TickField.SETPOINT_ROLL),
          record.get(TickField.SETPOINT_PITCH),
          record.get(TickField.COMMAND_YAW_RATE),
          record.get(TickField.MOTOR_THRUST) / MotorThrust.FULL_SCALE,
          packet);
    }
    return packet;
  }

  /** What the last tick computed, and what it did in the flight. */
  TickRecord[] lastOutcomes() {
    return new TickRecord[] {swarm.logic(swarm.size() - 1).record(), ticks[next - 1].outcome()};
  }
}
