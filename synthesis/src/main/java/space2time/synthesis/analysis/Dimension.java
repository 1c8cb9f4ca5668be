package space2time.synthesis.analysis;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;

/** A kind of quantity, and the ways in which files spell its units. */
enum Dimension {
  TIME(
      Map.of(
          "s|secs?|seconds?",
          1.0,
          "ms|msecs?|milliseconds?",
          1e-3,
          "[u\u00b5\u03bc]s|usecs?|microseconds?",
          1e-6,
          "ns|nsecs?|nanoseconds?",
          1e-9)),
  LENGTH(
      Map.of("m|met(er|re)s?", 1.0, "cm|centimet(er|re)s?", 0.01, "mm|millimet(er|re)s?", 0.001)),
  ANGLE(Map.of("rad|radians?", 1.0, "deg|degrees?|\u00b0", Math.PI / 180)),
  ANGULAR_RATE(Map.of("rad(/s| s\\^-1)", 1.0, "(deg|\u00b0)/s|dps", Math.PI / 180)),
  ACCELERATION(Map.of("m/s(\\^?2|\u00b2)|m s\\^-2|mps2", 1.0, "g", 9.80665)),
  NUMBER(Map.of());

  @SuppressWarnings("ImmutableEnumChecker")
  private final Map<String, Double> scales;

  Dimension(Map<String, Double> scales) {
    this.scales = scales;
  }

  /** How many SI units one of these is; empty if it is no unit of this dimension. */
  OptionalDouble scale(String unit) {
    return scales.entrySet().stream()
        .filter(entry -> unit.toLowerCase(Locale.ROOT).matches(entry.getKey()))
        .mapToDouble(Map.Entry::getValue)
        .findFirst();
  }
}
