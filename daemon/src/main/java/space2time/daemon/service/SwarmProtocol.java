package space2time.daemon.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.agrona.concurrent.NanoClock;
import space2time.daemon.pipeline.FlightControl;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.filter.site.Drone;
import space2time.flight.TickRecord;

/**
 * Takes each request of the control socket to the {@link Protocol} of the drones that it names, as
 * docs/swarms.md gives it. Any thread may use it.
 */
final class SwarmProtocol {
  private static final Set<String> FOR_ALL = Set.of("status", "takeoff", "land", "stop");
  private static final Set<String> FOR_EACH = Set.of("goto", "mission", "step");

  private final boolean isSwarm;
  private final List<FlightControl> controls;
  private final List<String> names;
  private final List<Protocol> protocols;
  private final Vectors vectors;
  private final UnaryOperator<ObjectNode> addDaemonFacts;

  SwarmProtocol(
      FlightControl control,
      TickFeed feed,
      Config config,
      UnaryOperator<ObjectNode> addDaemonFacts,
      NanoClock clock) {
    isSwarm = config.isSwarm();
    controls = control.drones();
    names = controls.stream().map(FlightControl::name).toList();
    protocols =
        controls.stream()
            .map(drone -> new Protocol(drone, feed, config, addDaemonFacts, clock))
            .toList();
    vectors = new Vectors(config);
    this.addDaemonFacts = addDaemonFacts;
  }

  /** Makes the function that answers one client. {@code behind} says if more lines are waiting. */
  UnaryOperator<String> session(BooleanSupplier behind) {
    Session session = new Session(behind);
    return line -> session.answer(line).toString();
  }

  /** Refuses new flights from now on. */
  void beginShutdown() {
    protocols.forEach(Protocol::beginShutdown);
  }

  private static ObjectNode request(String name) {
    return Protocol.JSON.createObjectNode().put("request", name);
  }

  private final class Session {
    private final List<Function<JsonNode, ObjectNode>> drones;

    /** Of a step for several drones, only one waits for the tick. */
    private boolean hurry;

    Session(BooleanSupplier behind) {
      drones =
          protocols.stream()
              .map(drone -> drone.requests(() -> hurry || behind.getAsBoolean()))
              .toList();
    }

    ObjectNode answer(String line) {
      try {
        JsonNode parsed = Protocol.parse(line);
        return route(parsed instanceof ObjectNode object ? object : request(""));
      } catch (BadInputException e) {
        return route(request("status"))
            .put("ok", false)
            .put("error", e.getMessage())
            .put("bad_request", true);
      }
    }

    private ObjectNode route(ObjectNode request) {
      String kind = request.path("request").asText();
      JsonNode named = request.remove("drone");
      JsonNode parts = request.remove("drones");
      if (parts != null) {
        if (named != null || !FOR_EACH.contains(kind)) {
          throw new BadInputException(
              "drones goes with goto, mission or step, and not with drone.");
        }
        return each(kind, split(kind, request, parts));
      } else if (named != null && !named.asText().equalsIgnoreCase(Drone.ALL)) {
        // A stop must not fail for a name where there is only one drone to mean.
        return ask(kind.equals("stop") && names.size() == 1 ? 0 : indexOf(named), request);
      } else if (names.size() == 1) {
        ObjectNode reply = ask(0, request);
        return isSwarm
            ? reply.set("drones", reply.arrayNode().add(brief(reply.deepCopy())))
            : reply;
      } else if (FOR_EACH.contains(kind)) {
        throw new BadInputException(
            kind
                + " needs a drone's name, by --drone or \"drone\": "
                + String.join(", ", names)
                + ".");
      } else if (!FOR_ALL.contains(kind)) {
        throw new BadInputException(ask(0, request).path("error").asText());
      }
      return all(kind, request);
    }

    private ObjectNode ask(int drone, JsonNode request) {
      ObjectNode reply = drones.get(drone).apply(request);
      return isSwarm ? reply.put("name", names.get(drone)) : reply;
    }

    private int indexOf(JsonNode name) {
      for (int i = 0; i < names.size(); i++) {
        if (names.get(i).equalsIgnoreCase(name.asText())) {
          return i;
        }
      }
      throw new BadInputException(
          isSwarm
              ? "the site has no such drone; its drones are " + String.join(", ", names) + "."
              : "the site has one drone and no [[drones]], so name none.");
    }

    /**
     * Checks every part before any is obeyed. A step's faults are for the flight logic to judge.
     */
    private Map<Integer, ObjectNode> split(String kind, ObjectNode shared, JsonNode parts) {
      if (!parts.isArray()
          || parts.isEmpty()
          || !parts.valueStream().allMatch(JsonNode::isObject)) {
        throw new BadInputException("drones must be a list of objects, each with a name.");
      }
      Map<Integer, ObjectNode> requests = new LinkedHashMap<>();
      for (JsonNode part : parts) {
        int drone = indexOf(part.path("name"));
        ObjectNode own = shared.deepCopy().setAll((ObjectNode) part);
        own.put("request", kind).remove("name");
        try {
          if (kind.equals("mission")) {
            vectors.mission(own.path("goals"));
          } else if (kind.equals("goto")) {
            vectors.within(vectors.goal(own.path("goal")), "the goal");
          }
        } catch (BadInputException e) {
          throw new BadInputException(names.get(drone) + ": " + e.getMessage(), e);
        }
        if (requests.put(drone, own) != null) {
          throw new BadInputException(names.get(drone) + " is named twice; keep one.");
        }
      }
      return requests;
    }

    private ObjectNode all(String kind, ObjectNode request) {
      Map<Integer, ObjectNode> requests = new LinkedHashMap<>();
      TickRecord record = new TickRecord();
      for (int i = 0; i < names.size(); i++) {
        if (kind.equals("stop")) {
          controls.get(i).stop();
        }
        controls.get(i).latest(record);
        boolean isUp =
            kind.equals("takeoff")
                && Operator.takesGoals(record.phase())
                && record.phase().powered();
        requests.put(i, isUp ? request("status") : request);
      }
      return each(kind, requests);
    }

    private ObjectNode each(String kind, Map<Integer, ObjectNode> requests) {
      if (kind.equals("step")) {
        List<ObjectNode> replies = step(requests);
        ObjectNode json =
            Protocol.JSON.createObjectNode().setAll(replies.get(0).deepCopy().retain("tick", "t"));
        return gather(json, replies);
      }
      List<ObjectNode> replies = kind.equals("status") ? statuses(requests) : together(requests);
      ObjectNode json = gather(Status.overall(controls), replies);
      return addDaemonFacts.apply(json);
    }

    private List<ObjectNode> statuses(Map<Integer, ObjectNode> requests) {
      return requests.entrySet().stream().map(part -> ask(part.getKey(), part.getValue())).toList();
    }

    /** A thread for each, so that one drone's long wait for its checks holds up no other. */
    private List<ObjectNode> together(Map<Integer, ObjectNode> requests) {
      List<CompletableFuture<ObjectNode>> pending = new ArrayList<>();
      requests.forEach(
          (drone, request) ->
              pending.add(
                  CompletableFuture.supplyAsync(
                      () -> ask(drone, request), SwarmProtocol::startThread)));
      List<ObjectNode> outcomes = pending.stream().map(CompletableFuture::join).toList();
      Iterator<ObjectNode> outcome = outcomes.iterator();
      return requests.keySet().stream()
          .map(drone -> renewed(ask(drone, request("status")), outcome.next()))
          .toList();
    }

    private List<ObjectNode> step(Map<Integer, ObjectNode> requests) {
      List<Integer> order = List.copyOf(requests.keySet());
      ObjectNode[] replies = new ObjectNode[order.size()];
      for (int i = order.size() - 1; i >= 0; i--) {
        hurry = i > 0;
        replies[i] = ask(order.get(i), Objects.requireNonNull(requests.get(order.get(i))));
      }
      hurry = true;
      for (int i = 1; i < order.size(); i++) {
        replies[i] = renewed(ask(order.get(i), request("step")), replies[i]);
      }
      hurry = false;
      return List.of(replies);
    }

    /** One reply for several: it is ok if each is, and its error names the drones. */
    private ObjectNode gather(ObjectNode json, List<ObjectNode> replies) {
      List<String> errors = new ArrayList<>();
      ArrayNode list = json.putArray("drones");
      for (ObjectNode reply : replies) {
        if (reply.has("error")) {
          errors.add(reply.path("name").asText() + ": " + reply.path("error").asText());
        }
        if (reply.has("bad_request")) {
          json.put("bad_request", true);
        }
        list.add(brief(reply));
      }
      json.put("ok", errors.isEmpty());
      return errors.isEmpty() ? json : json.put("error", String.join("\n", errors));
    }

    /** Less what is the same for every drone. */
    private ObjectNode brief(ObjectNode reply) {
      addDaemonFacts.apply(reply.objectNode()).fieldNames().forEachRemaining(reply::remove);
      return reply;
    }
  }

  /** The present state, with the outcome of an earlier request. */
  private static ObjectNode renewed(ObjectNode state, ObjectNode outcome) {
    return state.setAll(outcome.retain("ok", "error", "bad_request", "warnings"));
  }

  private static void startThread(Runnable task) {
    Thread thread = new Thread(task, "operator");
    thread.setDaemon(true);
    thread.start();
  }
}
