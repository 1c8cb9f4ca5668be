package space2time.daemon.service;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.daemon.pipeline.FlightControl;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.flight.Goal;
import space2time.flight.Mission;
import space2time.flight.Phase;

/**
 * The control socket's requests to one drone, as docs/own-controller.md gives them. Any thread may
 * use it.
 */
final class Protocol {
  static final int VERSION = 1;

  /** Python writes NaN and Infinity, and the flight logic is the one to judge them. */
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private static final Logger LOG = LoggerFactory.getLogger(Protocol.class);

  /** A controller keeps others out for this long after each of its commands. */
  private static final long TURN_NS = 500_000_000;

  private final FlightControl control;
  private final TickFeed feed;
  private final NanoClock clock;
  private final Vectors vectors;
  private final UnaryOperator<ObjectNode> addDaemonFacts;
  private volatile boolean closing;
  private @Nullable Session controller;
  private long controllerHeardNs;

  Protocol(
      FlightControl control,
      TickFeed feed,
      Config config,
      UnaryOperator<ObjectNode> addDaemonFacts,
      NanoClock clock) {
    this.clock = clock;
    this.control = control;
    this.feed = feed;
    vectors = new Vectors(config);
    this.addDaemonFacts = addDaemonFacts;
  }

  /** Makes the function that answers one client. {@code behind} says if more lines are waiting. */
  Function<JsonNode, ObjectNode> requests(BooleanSupplier behind) {
    return new Session(behind)::answer;
  }

  /** Refuses new flights from now on. */
  void beginShutdown() {
    closing = true;
  }

  /** Two sources of commands would each be obeyed on every other tick. */
  private synchronized void refuseBesideController(Session session) {
    if (controller != null
        && controller != session
        && clock.nanoTime() - controllerHeardNs < TURN_NS) {
      throw new RefusedException("another controller is in charge. Stop it first, or land.");
    }
  }

  private synchronized void takeTurn(Session session) {
    refuseBesideController(session);
    controller = session;
    controllerHeardNs = clock.nanoTime();
  }

  private final class Session {
    private final Operator operator = new Operator(control, feed);
    private final RequestWarnings warnings = new RequestWarnings();
    private final BooleanSupplier behind;

    Session(BooleanSupplier behind) {
      this.behind = behind;
    }

    ObjectNode answer(JsonNode request) {
      warnings.clear();
      return warnings.addTo(reply(request));
    }

    private ObjectNode reply(JsonNode request) {
      try {
        warnings.checkFields(request);
        String name = request.path("request").asText();
        if (name.equals("step")) {
          step(request);
          return vectors
              .describe(Status.state(operator.tick(), operator.record()), operator.record())
              .put("ok", true);
        }
        obey(name, request);
        return status().put("ok", true);
      } catch (BadInputException e) {
        return failure(e).put("bad_request", true);
      } catch (RefusedException e) {
        return failure(e);
      }
    }

    private ObjectNode failure(RuntimeException cause) {
      operator.look();
      return status().put("ok", false).put("error", cause.getMessage());
    }

    private ObjectNode status() {
      return addDaemonFacts.apply(
          vectors.describe(
              Status.full(operator.tick(), operator.record(), control.hardware()),
              operator.record()));
    }

    private void obey(String name, JsonNode request) {
      boolean wait = request.path("wait").asBoolean();
      if (closing && (name.equals("takeoff") || name.equals("mission"))) {
        throw new RefusedException("the daemon is shutting down.");
      }
      switch (name) {
        case "status" -> operator.look();
        case "takeoff" -> {
          operator.takeOff();
          operator.awaitUntil(phase -> !wait || phase != Phase.TAKEOFF, 120);
          if (wait) {
            requireNoFailsafe();
          }
        }
        case "goto" -> {
          Goal goal = vectors.within(vectors.goal(request.path("goal")), "the goal");
          refuseBesideController(this);
          operator.goTo(goal);
        }
        case "mission" -> {
          Mission mission = vectors.mission(request.path("goals"));
          refuseBesideController(this);
          operator.fly(mission);
          operator.awaitUntil(phase -> !wait || !phase.powered(), 1e9);
          if (wait) {
            requireNoFailsafe();
          }
        }
        case "land" -> {
          operator.land();
          operator.awaitUntil(phase -> !wait || !phase.powered(), 120);
        }
        case "stop" -> {
          try {
            operator.stop();
          } finally {
            LOG.warn("{}Emergency stop, by the control socket", StatusLog.prefix(control));
          }
        }
        default ->
            throw new BadInputException(
                "request must be status, takeoff, goto, mission, land, stop or step.");
      }
    }

    private void requireNoFailsafe() {
      if (!operator.record().failsafes().isEmpty()) {
        throw new RefusedException(
            "a failsafe cut the flight short: "
                + Status.explain(operator.record().failsafes().get(0), control.hardware()));
      }
    }

    /** What is malformed goes to the logic as NaN, so that it counts as a controller's fault. */
    private void step(JsonNode request) {
      boolean nominal = request.has("nominal");
      if (nominal && request.has("goal")) {
        throw new BadInputException("a step takes nominal or goal, not both.");
      } else if (nominal || request.has("goal")) {
        takeTurn(this);
        Vectors.Nominal command = vectors.nominal(request.path("nominal"));
        warnings.checkUnits(command);
        Goal goal = vectors.goal(request.path("goal"));
        boolean queued =
            nominal
                ? control.controllerCommand(
                    command.tiltXRad(), command.tiltYRad(), command.thrust(), command.yawRateRadS())
                : control.controllerGoal(goal);
        if (nominal ? !command.isFinite() : Double.isNaN(goal.xM())) {
          throw new BadInputException(
              (nominal
                      ? "nominal must be " + vectors.nominalForm()
                      : "goal must be " + vectors.goalForm())
                  + ", all finite.");
        } else if (!queued) {
          throw new RefusedException("the pipeline is busy.");
        }
      }
      if (behind.getAsBoolean()) {
        operator.look();
      } else {
        operator.awaitTick();
      }
    }
  }

  static JsonNode parse(String line) {
    try {
      return JSON.readTree(line);
    } catch (IOException e) {
      throw new BadInputException(
          "a line must be one JSON object of at most " + LineChannel.MAX_LINE_BYTES + " bytes.", e);
    }
  }
}
