package space2time.journal.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import space2time.filter.Arena;
import space2time.filter.Arena.Box;
import space2time.filter.Arena.Circle;

/** Messages in the shapes that Foxglove's panels know by name. */
final class Foxglove {
  static final int INFO = 2;
  static final int WARNING = 3;

  private static final String WORLD = "arena";
  private static final long NS_PER_S = 1_000_000_000;

  /** Obstacles have no extent across the flight plane, so they are drawn this deep. */
  private static final double DEPTH_M = 0.6;

  private static final double[] LEVEL = {0, 0, 0, 1};
  private static final double[] AXIS_ALONG_Y = {Math.sqrt(0.5), 0, 0, Math.sqrt(0.5)};

  private Foxglove() {}

  /** A foxglove.PoseInFrame. The quaternion is x, y, z, w. */
  static ObjectNode poseInFrame(long timeNs, double[] positionM, double[] quaternion) {
    return stamped(timeNs).put("frame_id", WORLD).set("pose", pose(positionM, quaternion));
  }

  /** A foxglove.FrameTransform from the arena to the drone. */
  static ObjectNode frameTransform(long timeNs, double[] positionM, double[] quaternion) {
    ObjectNode message =
        stamped(timeNs).put("parent_frame_id", WORLD).put("child_frame_id", "drone");
    message.set("translation", vector(positionM));
    return message.set("rotation", vector(quaternion));
  }

  /** A foxglove.Log. */
  static ObjectNode log(long timeNs, int level, String text) {
    ObjectNode message = stamped(timeNs).put("level", level).put("message", text);
    return message.put("name", "space2time").put("file", "").put("line", 0);
  }

  /** A foxglove.SceneUpdate with the arena's limits and obstacles. */
  static ObjectNode sceneUpdate(long timeNs, Arena arena) {
    ObjectNode entity = stamped(timeNs).put("frame_id", WORLD).put("id", WORLD);
    entity.put("frame_locked", true).set("lifetime", time(0));
    List.of("metadata", "arrows", "spheres", "lines", "triangles", "texts", "models")
        .forEach(entity::putArray);
    Box limits = arena.limits();
    ArrayNode cubes = entity.putArray("cubes").add(cube(limits, limits.minZ(), 0.08));
    arena.boxes().forEach(box -> cubes.add(cube(box, limits.minZ(), 0.8)));
    ArrayNode cylinders = entity.putArray("cylinders");
    for (Circle circle : arena.circles()) {
      double diameterM = 2 * circle.radius();
      ObjectNode cylinder =
          solid(circle.x(), circle.z(), AXIS_ALONG_Y, vector(diameterM, diameterM, DEPTH_M), 0.8);
      cylinders.add(cylinder.put("bottom_scale", 1.0).put("top_scale", 1.0));
    }
    ObjectNode message = object();
    message.putArray("deletions");
    message.putArray("entities").add(entity);
    return message;
  }

  /** The JSON Schema of all messages that have this one's shape. */
  static ObjectNode schemaOf(JsonNode example) {
    ObjectNode schema = object();
    if (example.isArray()) {
      return schema
          .put("type", "array")
          .set("items", schemaOf(example.isEmpty() ? object() : example.get(0)));
    } else if (example.isObject()) {
      ObjectNode properties = schema.put("type", "object").putObject("properties");
      example.forEachEntry((name, value) -> properties.set(name, schemaOf(value)));
      return schema;
    } else if (example.isNumber()) {
      return schema.put("type", example.isIntegralNumber() ? "integer" : "number");
    }
    return schema.put("type", example.isBoolean() ? "boolean" : "string");
  }

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  private static ObjectNode cube(Box box, double floorM, double opacity) {
    double bottomM = Math.min(box.maxZ(), Math.max(floorM, box.minZ()));
    ObjectNode size = vector(box.maxX() - box.minX(), DEPTH_M, box.maxZ() - bottomM);
    return solid(box.centerX(), (bottomM + box.maxZ()) / 2, LEVEL, size, opacity);
  }

  private static ObjectNode solid(
      double xM, double zM, double[] quaternion, ObjectNode size, double opacity) {
    ObjectNode solid = object().set("pose", pose(new double[] {xM, 0, zM}, quaternion));
    solid.putObject("color").put("r", 0.55).put("g", 0.6).put("b", 0.65).put("a", opacity);
    return solid.set("size", size);
  }

  private static ObjectNode pose(double[] positionM, double[] quaternion) {
    ObjectNode pose = object().set("position", vector(positionM));
    return pose.set("orientation", vector(quaternion));
  }

  private static ObjectNode vector(double... parts) {
    ObjectNode vector = object();
    for (int i = 0; i < parts.length; i++) {
      vector.put("xyzw".substring(i, i + 1), parts[i]);
    }
    return vector;
  }

  private static ObjectNode stamped(long timeNs) {
    return object().set("timestamp", time(timeNs));
  }

  private static ObjectNode time(long ns) {
    return object().put("sec", ns / NS_PER_S).put("nsec", ns % NS_PER_S);
  }
}
