package space2time.daemon.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import space2time.filter.Arena;
import space2time.filter.SiteKeys;
import space2time.filter.config.BadInputException;
import space2time.filter.room.RoomKeys;
import space2time.filter.site.Config;
import space2time.flight.Goal;
import space2time.flight.Mission;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.TickText;

/**
 * How a site's goals and commands are written on the socket: in a plane, or in a room. Immutable.
 */
final class Vectors {
  /** A command as the flight logic takes it. NaN stands for what was malformed. */
  record Nominal(double tiltXRad, double tiltYRad, double thrust, double yawRateRadS) {
    boolean isFinite() {
      return Double.isFinite(tiltXRad)
          && Double.isFinite(tiltYRad)
          && Double.isFinite(thrust)
          && Double.isFinite(yawRateRadS);
    }
  }

  private final boolean room;
  private final double gravityMps2;
  private final double[] minM;
  private final double[] maxM;

  Vectors(Config config) {
    room = config.isRoom();
    gravityMps2 = config.get(SiteKeys.GRAVITY);
    if (room) {
      minM = config.get(RoomKeys.MIN);
      maxM = config.get(RoomKeys.MAX);
    } else {
      Arena.Box limits = config.site().problem().arena().limits();
      minM = new double[] {limits.minX(), 0, limits.minZ()};
      maxM = new double[] {limits.maxX(), 0, limits.maxZ()};
    }
  }

  String goalForm() {
    return room ? "[x, y, z] or [x, y, z, yaw]" : "[x, z]";
  }

  String nominalForm() {
    return room ? "[tilt_x, tilt_y, lift], and perhaps a yaw rate" : "[pitch, thrust]";
  }

  /** A goal with NaN for whatever is malformed. */
  Goal goal(JsonNode list) {
    double[] numbers = numbers(list, room ? 3 : 2);
    return room
        ? new Goal(numbers[0], numbers[1], numbers[2], numbers[3])
        : new Goal(numbers[0], numbers[1]);
  }

  Nominal nominal(JsonNode list) {
    double[] numbers = numbers(list, room ? 3 : 2);
    return room
        ? new Nominal(
            numbers[0], numbers[1], gravityMps2 + numbers[2], list.size() > 3 ? numbers[3] : 0)
        : new Nominal(numbers[0], 0, numbers[1], 0);
  }

  /** Returns a goal that lies within the walls, and refuses any other. */
  Goal within(Goal goal, String name) {
    for (int axis = 0; axis < 3; axis++) {
      if (!(goal.position(axis) >= minM[axis] && goal.position(axis) <= maxM[axis])) {
        String across = room ? "y from %s to %s m, ".formatted(minM[1], maxM[1]) : "";
        throw new BadInputException(
            "%s must be %s, and lie in the %s: x from %s to %s m, %sand z from %s to %s m."
                .formatted(
                    name,
                    goalForm(),
                    room ? "room" : "arena",
                    minM[0],
                    maxM[0],
                    across,
                    minM[2],
                    maxM[2]));
      }
    }
    return goal;
  }

  Mission mission(JsonNode goals) {
    if (!goals.isArray() || goals.isEmpty() || goals.size() > Mission.MAX_WAYPOINTS) {
      throw new BadInputException("a mission needs 1 to " + Mission.MAX_WAYPOINTS + " goals.");
    }
    List<Mission.Waypoint> waypoints = new ArrayList<>();
    for (JsonNode entry : goals) {
      String name = "goal " + (waypoints.size() + 1);
      double[] numbers = numbers(entry, room ? 4 : 3);
      double durationS = numbers[room ? 3 : 2];
      if (!(durationS > 0 && durationS <= MissionFile.MAX_DURATION_S)) {
        String form = room ? "[x, y, z, seconds] or [x, y, z, seconds, yaw]" : "[x, z, seconds]";
        throw new BadInputException(
            name
                + " must be "
                + form
                + ", with seconds above 0 and at most "
                + MissionFile.MAX_DURATION_S
                + ".");
      }
      Goal goal =
          room
              ? new Goal(numbers[0], numbers[1], numbers[2], numbers[4])
              : new Goal(numbers[0], numbers[1]);
      waypoints.add(new Mission.Waypoint(within(goal, name), durationS));
    }
    return new Mission(waypoints);
  }

  /** What a controller needs of a tick, in this site's vectors. */
  ObjectNode describe(ObjectNode json, TickRecord record) {
    if (room) {
      put(json, "tilt", record.get(TickField.PITCH), record.get(TickField.TILT_Y));
      put(json, "tilt_rate", record.get(TickField.TILT_RATE_X), record.get(TickField.TILT_RATE_Y));
      json.set("lift", TickText.json(TickField.LIFT, record));
      json.set("yaw", TickText.json(TickField.YAW, record));
      put(
          json,
          "wind",
          record.get(TickField.WIND_X),
          record.get(TickField.WIND_Y),
          record.get(TickField.WIND_Z));
      put(
          json,
          "goal",
          record.get(TickField.GOAL_X),
          record.get(TickField.GOAL_Y),
          record.get(TickField.GOAL_Z));
      put(
          json,
          "nominal",
          record.get(TickField.NOMINAL_PITCH),
          record.get(TickField.NOMINAL_TILT_Y),
          record.get(TickField.NOMINAL_THRUST) - gravityMps2);
      put(
          json,
          "control",
          record.get(TickField.COMMAND_PITCH),
          0 - record.get(TickField.COMMAND_ROLL),
          record.get(TickField.COMMAND_THRUST) - gravityMps2);
      json.set("goal_shortfall_m", TickText.json(TickField.GOAL_SHORTFALL, record));
    }
    return json;
  }

  private static void put(ObjectNode json, String name, double... numbers) {
    if (Arrays.stream(numbers).allMatch(Double::isFinite)) {
      ArrayNode vector = json.putArray(name);
      Arrays.stream(numbers).forEach(vector::add);
    } else {
      json.putNull(name);
    }
  }

  /**
   * A list's numbers, and one more that only a room may have. If any is not a finite number, or
   * there are too few or too many, all are NaN.
   */
  private double[] numbers(JsonNode list, int count) {
    boolean sound =
        list.isArray()
            && (list.size() == count || (room && list.size() == count + 1))
            && list.valueStream()
                .allMatch(item -> item.isNumber() && Double.isFinite(item.doubleValue()));
    double[] numbers = new double[count + 1];
    Arrays.setAll(numbers, i -> sound && i < list.size() ? list.get(i).doubleValue() : Double.NaN);
    return numbers;
  }
}
