package space2time.daemon.service;

import java.util.Locale;

/** Every metric. A test holds the table in docs/service.md to this list. */
enum Metric {
  TICKS(Kind.COUNTER, "Ticks of the control loop"),
  TICK_LATENESS_SECONDS(Kind.HISTOGRAM, "How late a tick ran"),
  POSE_TO_RADIO_SECONDS(
      Kind.HISTOGRAM, "From a pose's arrival to the setpoint that used it going to the link"),
  POSE_AGE_SECONDS(Kind.GAUGE, "Age of the newest accepted pose"),
  VALUE(Kind.GAUGE, "V before any margin; positive is safe"),
  PHASE(Kind.GAUGE, "1 for the present `phase`, else 0"),
  FLIGHTS(Kind.COUNTER, "Take-offs"),
  INTERVENTIONS(Kind.COUNTER, "Ticks on which the filter changed the command"),
  INFEASIBLE_QPS(Kind.COUNTER, "Ticks on which no command met the filter's condition"),
  BROKEN_ASSUMPTIONS(Kind.COUNTER, "Wind samples above the `assumption`: `bound` or `rate`"),
  FAILSAFES(Kind.COUNTER, "Times that each `failsafe` began"),
  LINK_QUALITY(Kind.GAUGE, "Share of recent radio packets that were acknowledged"),
  BATTERY_VOLTS(Kind.GAUGE, "Battery voltage"),
  BAD_PACKETS(Kind.COUNTER, "Malformed packets from the drone or the mocap server"),
  DROPPED_EVENTS(Kind.COUNTER, "Events that found the pipeline's ring full"),
  PROXY_DROPPED_PACKETS(
      Kind.COUNTER, "Packets to the cflib proxy that were malformed, too many or from a stranger"),
  JOURNAL_LAG_SECONDS(Kind.GAUGE, "How far the journal's file is behind the flight"),
  JOURNAL_LOST_RECORDS(Kind.COUNTER, "Records lost to a full or slow disk"),
  JOURNAL_FREE_BYTES(Kind.GAUGE, "Free space on the journals' disk");

  /** Prometheus's types. */
  enum Kind {
    COUNTER,
    GAUGE,
    HISTOGRAM
  }

  final Kind kind;
  final String description;

  Metric(Kind kind, String description) {
    this.kind = kind;
    this.description = description;
  }

  /** The name in Micrometer. Prometheus gets it with underscores, and a counter's with _total. */
  String meterName() {
    return "space2time." + name().toLowerCase(Locale.ROOT).replace('_', '.');
  }
}
