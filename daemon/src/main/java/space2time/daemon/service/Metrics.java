package space2time.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.LongStream;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.web.Reply;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalWriter;

/**
 * Keeps each {@link Metric} in Micrometer. The main thread feeds it, and any may scrape. Where
 * there are several drones, what belongs to one has the label {@code drone}.
 */
public final class Metrics {
  private static final Failsafe[] FAILSAFES = Failsafe.values();
  private static final Duration[] BUCKETS =
      LongStream.of(50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000)
          .mapToObj(micros -> Duration.ofNanos(1000 * micros))
          .toArray(Duration[]::new);

  /** A count that the logic keeps for each flight, and its sum over all flights. */
  private record Total(TickField field, Counter counter) {}

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final List<OfDrone> drones;
  private final Timer lateness = timer(Metric.TICK_LATENESS_SECONDS);
  private final Timer poseToRadio = timer(Metric.POSE_TO_RADIO_SECONDS);

  private volatile DoubleSupplier proxyDrops = () -> 0;

  public Metrics(FlightControl control, JournalWriter journal) {
    boolean several = control.drones().size() > 1;
    drones =
        control.drones().stream()
            .map(
                drone ->
                    new OfDrone(drone, several ? Tags.of("drone", drone.name()) : Tags.empty()))
            .toList();
    observe(Metric.TICKS, () -> control.latest(new TickRecord()), Tags.empty());
    observe(Metric.BAD_PACKETS, () -> control.hardware().badPackets(), Tags.empty());
    observe(Metric.DROPPED_EVENTS, () -> control.hardware().droppedEvents(), Tags.empty());
    observe(Metric.PROXY_DROPPED_PACKETS, () -> proxyDrops.getAsDouble(), Tags.empty());
    observe(Metric.JOURNAL_LAG_SECONDS, journal::lagS, Tags.empty());
    observe(Metric.JOURNAL_LOST_RECORDS, journal::lostRecords, Tags.empty());
    observe(Metric.JOURNAL_FREE_BYTES, journal::freeBytes, Tags.empty());
    new JvmMemoryMetrics().bindTo(registry);
  }

  public void tick(TickRecord record) {
    if (record.drone() == 0) {
      lateness.record(Math.max(0, (long) (1e9 * record.get(TickField.LATENESS))), NANOSECONDS);
    }
    drones.get(record.drone()).tick(record);
  }

  void countProxyDrops(DoubleSupplier count) {
    proxyDrops = count;
  }

  public void setpointSent(long poseToRadioNs) {
    poseToRadio.record(poseToRadioNs, NANOSECONDS);
  }

  Reply scrape() {
    return new Reply(
        200, "text/plain; version=0.0.4; charset=utf-8", registry.scrape().getBytes(UTF_8));
  }

  private void observe(Metric metric, DoubleSupplier source, Tags tags) {
    if (metric.kind == Metric.Kind.COUNTER) {
      // Micrometer holds the first argument weakly, so it is one that lives on.
      FunctionCounter.builder(metric.meterName(), this, self -> source.getAsDouble())
          .description(metric.description)
          .tags(tags)
          .register(registry);
    } else {
      Gauge.builder(metric.meterName(), source::getAsDouble)
          .description(metric.description)
          .tags(tags)
          .register(registry);
    }
  }

  private Counter counter(Metric metric, Tags tags) {
    return Counter.builder(metric.meterName())
        .description(metric.description)
        .tags(tags)
        .register(registry);
  }

  private Timer timer(Metric metric) {
    return Timer.builder(metric.meterName())
        .description(metric.description)
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }

  /** The meters of one drone. */
  private final class OfDrone {
    private final FlightControl control;
    private final TickRecord previous = new TickRecord();
    private final Counter flights;
    private final Counter[] failsafes;
    private final Total[] totals;

    OfDrone(FlightControl control, Tags own) {
      this.control = control;
      flights = counter(Metric.FLIGHTS, own);
      failsafes =
          Arrays.stream(FAILSAFES)
              .map(
                  failsafe ->
                      counter(Metric.FAILSAFES, own.and("failsafe", TickField.label(failsafe))))
              .toArray(Counter[]::new);
      totals =
          new Total[] {
            new Total(TickField.INTERVENTIONS, counter(Metric.INTERVENTIONS, own)),
            new Total(TickField.INFEASIBLE, counter(Metric.INFEASIBLE_QPS, own)),
            new Total(
                TickField.BOUND_VIOLATIONS,
                counter(Metric.BROKEN_ASSUMPTIONS, own.and("assumption", "bound"))),
            new Total(
                TickField.RATE_VIOLATIONS,
                counter(Metric.BROKEN_ASSUMPTIONS, own.and("assumption", "rate")))
          };
      observe(Metric.POSE_AGE_SECONDS, () -> latest().get(TickField.POSE_AGE), own);
      observe(Metric.VALUE, () -> latest().get(TickField.VALUE), own);
      observe(Metric.LINK_QUALITY, () -> latest().get(TickField.LINK_QUALITY), own);
      observe(Metric.BATTERY_VOLTS, () -> latest().get(TickField.BATTERY), own);
      for (Phase phase : Phase.values()) {
        observe(
            Metric.PHASE,
            () -> latest().phase() == phase ? 1 : 0,
            own.and("phase", TickField.label(phase)));
      }
    }

    void tick(TickRecord record) {
      if (record.phase().powered() && !previous.phase().powered()) {
        flights.increment();
      }
      for (Total total : totals) {
        double rise = record.get(total.field()) - previous.get(total.field());
        if (rise > 0) {
          total.counter().increment(rise);
        }
      }
      for (Failsafe failsafe : FAILSAFES) {
        if (record.has(TickField.FAILSAFES, failsafe)
            && !previous.has(TickField.FAILSAFES, failsafe)) {
          failsafes[failsafe.ordinal()].increment();
        }
      }
      previous.copyFrom(record);
    }

    private TickRecord latest() {
      TickRecord record = new TickRecord();
      control.latest(record);
      return record;
    }
  }
}
