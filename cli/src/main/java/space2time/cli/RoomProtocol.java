package space2time.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.room.RoomFilter;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RoomValues;
import space2time.filter.room.SwarmFilter;
import space2time.synthesis.room.BufferedSwarm;

/** {@code space2time filter} in a room: one drone, or a list of them that are also kept apart. */
final class RoomProtocol extends FilterProtocol {
  private static final Set<String> DRONE_FIELDS = Set.of("state", "nominal", "disturbance");
  private static final Set<String> SINGLE_FIELDS = Set.of("t", "state", "nominal", "disturbance");
  private static final Set<String> SWARM_FIELDS = Set.of("t", "drones");

  private final BufferedSwarm loop;

  RoomProtocol(RoomSite site, Method method, RoomValues values) {
    loop = new BufferedSwarm(site, method, values, SwarmFilter.MAX_DRONES);
  }

  @Override
  void startFlight() {
    loop.reset();
  }

  @Override
  void forgetWind() {
    for (int drone = 0; drone < SwarmFilter.MAX_DRONES; drone++) {
      loop.filter().filter(drone).reset();
    }
  }

  @Override
  ObjectNode answer(JsonNode request, double timeS, boolean timed, Remarks remarks) {
    JsonNode drones = request.path("drones");
    if (drones.isMissingNode()) {
      remarks.checkFields(request, SINGLE_FIELDS);
      describe(0, request, timeS, timed, remarks);
      apply(timeS, 1);
      return reply(0, remarks);
    }
    remarks.checkFields(request, SWARM_FIELDS);
    ArrayNode answers = Output.object().arrayNode();
    int count = drones.isArray() ? drones.size() : 0;
    if (count < 1 || count > SwarmFilter.MAX_DRONES) {
      remarks.fault("drones must be a list of 1 to " + SwarmFilter.MAX_DRONES + " objects");
      drones.forEach(
          drone -> answers.add(remarks.reply(new double[3], Double.NaN, 0, FilterStatus.INVALID)));
    } else {
      List<Remarks> each = Stream.generate(remarks::forPart).limit(count).toList();
      for (int drone = 0; drone < count; drone++) {
        each.get(drone).checkFields(drones.get(drone), DRONE_FIELDS);
        describe(drone, drones.get(drone), timeS, timed, each.get(drone));
      }
      apply(timeS, count);
      for (int drone = 0; drone < count; drone++) {
        answers.add(reply(drone, each.get(drone)));
      }
    }
    return remarks.addTo(Output.object().set("drones", answers));
  }

  private void describe(int drone, JsonNode request, double timeS, boolean timed, Remarks remarks) {
    if (timed && request.hasNonNull("disturbance")) {
      loop.sampleWind(drone, timeS, remarks.numbers(request, "disturbance", 3));
    }
    double[] state = remarks.numbers(request, "state", RoomProblem.STATES);
    double[] nominal = remarks.numbers(request, "nominal", 3);
    remarks.checkThrust(nominal[2], "lift in m/s², of which 0 hovers");
    loop.filter().setControlled(drone, state, nominal);
  }

  private void apply(double timeS, int count) {
    for (int drone = count; drone < SwarmFilter.MAX_DRONES; drone++) {
      loop.filter().setAbsent(drone);
    }
    loop.filter().apply(timeS);
  }

  private ObjectNode reply(int drone, Remarks remarks) {
    RoomFilter filter = loop.filter().filter(drone);
    double[] control = {filter.control(0), filter.control(1), filter.control(2)};
    return remarks.reply(
        control, filter.value(), filter.timeToReturnS(), loop.filter().status(drone));
  }
}
