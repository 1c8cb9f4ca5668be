package space2time.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import space2time.filter.Dynamics;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.SafetyFilter;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.synthesis.BufferedFilter;

/** {@code space2time filter} at a planar site. */
final class PlanarProtocol extends FilterProtocol {
  private static final Set<String> FIELDS = Set.of("t", "state", "nominal", "disturbance");

  private final Dynamics model;
  private final BufferedFilter loop;
  private final String thrustUnit;

  PlanarProtocol(Site site, Method method, ValueFunction values) {
    model = site.problem().dynamics();
    thrustUnit =
        String.format(Locale.ROOT, "the model's thrust, of which %.2f hovers", model.hoverThrust());
    loop = new BufferedFilter(site, method, values);
  }

  @Override
  void startFlight() {
    loop.reset();
  }

  @Override
  void forgetWind() {
    loop.filter().reset();
  }

  @Override
  ObjectNode answer(JsonNode request, double timeS, boolean timed, Remarks remarks) {
    remarks.checkFields(request, FIELDS);
    if (timed && request.hasNonNull("disturbance")) {
      loop.sampleWind(timeS, wind(request, remarks));
    }
    double[] state = remarks.numbers(request, "state", model.size());
    double[] nominal = remarks.numbers(request, "nominal", 2);
    remarks.checkThrust(nominal[1], thrustUnit);
    SafetyFilter filter = loop.filter();
    FilterStatus status = filter.apply(timeS, state, nominal);
    return remarks.reply(
        new double[] {filter.pitch(), filter.thrust()},
        filter.value(),
        filter.timeToReturnS(),
        status);
  }

  /** A sample has an entry for each disturbed state, or for each state. */
  private double[] wind(JsonNode request, Remarks remarks) {
    if (request.path("disturbance").size() != model.size()) {
      return remarks.numbers(request, "disturbance", model.windSize());
    }
    double[] perState = remarks.numbers(request, "disturbance", model.size());
    return IntStream.range(0, model.windSize())
        .mapToDouble(i -> perState[model.windState(i)])
        .toArray();
  }
}
