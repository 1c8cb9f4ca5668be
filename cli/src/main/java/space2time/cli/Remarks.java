package space2time.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.filter.FilterStatus;
import space2time.filter.config.Key;
import space2time.filter.config.Spelling;

/**
 * Reads the fields of one request to {@code filter}, and notes what is wrong or suspect in them.
 */
final class Remarks {
  private static final Logger LOG = LoggerFactory.getLogger(Remarks.class);
  private static final int MOST_WARNINGS = 20;
  private static final int LONGEST_NAME = 40;

  /** No controller means this as an acceleration, and a Crazyflie hovers at far more. */
  private static final double RAW_THRUST = 1000;

  private final Set<String> logged;
  private final List<String> faults = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** {@code logged} holds the warnings that the session has already put on standard error. */
  Remarks(Set<String> logged) {
    this.logged = logged;
  }

  /** Remarks on one drone of a request, which start with the whole request's faults. */
  Remarks forPart() {
    Remarks part = new Remarks(logged);
    part.faults.addAll(faults);
    return part;
  }

  void fault(String why) {
    faults.add(why);
  }

  /** Warns of each field that is not a known one. */
  void checkFields(JsonNode request, Set<String> known) {
    request
        .fieldNames()
        .forEachRemaining(
            name -> {
              if (!known.contains(name)) {
                String shown =
                    name.substring(0, Math.min(name.length(), LONGEST_NAME))
                        .replaceAll("\\p{Cntrl}", "?");
                warn(
                    "the field "
                        + shown
                        + " is ignored; did you mean "
                        + Spelling.nearest(shown, new TreeSet<>(known))
                        + "?");
              }
            });
  }

  /** Warns of a command in the firmware's 16-bit units. */
  void checkThrust(double thrust, String wanted) {
    if (thrust >= RAW_THRUST) {
      warn(
          "nominal ends in what looks like a Crazyflie's 16-bit thrust, and is clipped to full power; send "
              + wanted);
    }
  }

  private void warn(String warning) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(warning);
    }
    if (logged.size() < MOST_WARNINGS && logged.add(warning)) {
      LOG.warn("{}", warning);
    }
  }

  /** A field's numbers; all NaN, and a fault, unless they are as many as wanted and finite. */
  double[] numbers(JsonNode request, String field, int count) {
    JsonNode list = request.path(field);
    double[] numbers = new double[count];
    boolean usable = list.isArray() && list.size() == count;
    for (int i = 0; usable && i < count; i++) {
      numbers[i] = list.get(i).doubleValue();
      usable = list.get(i).isNumber() && Double.isFinite(numbers[i]);
    }
    if (!usable) {
      faults.add(field + " must be a list of " + count + " finite numbers");
      Arrays.fill(numbers, Double.NaN);
    }
    return numbers;
  }

  /** One drone's answer. */
  ObjectNode reply(double[] control, double value, double timeToReturnS, FilterStatus status) {
    ObjectNode reply = Output.object();
    Arrays.stream(control).forEach(reply.putArray("control")::add);
    return addTo(
        reply
            .put("value", value)
            .put("time_to_return", timeToReturnS)
            .put("status", Key.label(status)));
  }

  /** Adds these remarks to an answer. */
  ObjectNode addTo(ObjectNode reply) {
    if (!faults.isEmpty()) {
      reply.put("status", Key.label(FilterStatus.INVALID)).put("error", String.join("; ", faults));
    }
    if (!warnings.isEmpty()) {
      reply.put("warning", String.join("; ", warnings));
    }
    return reply;
  }
}
