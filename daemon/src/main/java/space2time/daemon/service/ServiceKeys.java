package space2time.daemon.service;

import java.util.List;
import space2time.filter.config.Key;

/** The {@code [service]} table. */
public final class ServiceKeys {
  static final Key<Double> LANDING_TIMEOUT_S =
      Key.number(
          "service.landing_timeout_s",
          40,
          1,
          600,
          "After SIGTERM, how long the landing may take before the motors are cut.");
  static final Key<Integer> REALTIME_PRIORITY =
      Key.integer(
          "service.realtime_priority",
          0,
          0,
          90,
          "The SCHED_FIFO priority of the flight threads. 0 leaves them at normal priority.");
  static final Key<Integer> CONTROL_CPU =
      Key.integer(
          "service.control_cpu",
          -1,
          -1,
          1023,
          "The CPU to which the control thread is pinned. -1 leaves it free.");

  /** Every key of the table. */
  public static final List<Key<?>> ALL = List.of(LANDING_TIMEOUT_S, REALTIME_PRIORITY, CONTROL_CPU);

  private ServiceKeys() {}
}
