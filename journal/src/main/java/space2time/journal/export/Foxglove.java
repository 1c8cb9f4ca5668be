package space2time.journal.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Messages in the shapes that Foxglove's panels know by name. */
final class Foxglove {
  static final int INFO = 2;
  static final int WARNING = 3;

  static final String WORLD = "arena";
  private static final long NS_PER_S = 1_000_000_000;

  private Foxglove() {}

  /** A foxglove.PoseInFrame. The quaternion is x, y, z, w. */
  static ObjectNode poseInFrame(long timeNs, double[] positionM, double[] quaternion) {
    return stamped(timeNs).put("frame_id", WORLD).set("pose", pose(positionM, quaternion));
  }

  /** A foxglove.FrameTransform from the arena to a tracked body. */
  static ObjectNode frameTransform(
      long timeNs, String frame, double[] positionM, double[] quaternion) {
    ObjectNode message = stamped(timeNs).put("parent_frame_id", WORLD).put("child_frame_id", frame);
    message.set("translation", vector(positionM));
    return message.set("rotation", vector(quaternion));
  }

  /** A foxglove.Log. */
  static ObjectNode log(long timeNs, int level, String text) {
    ObjectNode message = stamped(timeNs).put("level", level).put("message", text);
    return message.put("name", "space2time").put("file", "").put("line", 0);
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

  static ObjectNode pose(double[] positionM, double[] quaternion) {
    ObjectNode pose = object().set("position", vector(positionM));
    return pose.set("orientation", vector(quaternion));
  }

  static ObjectNode vector(double... parts) {
    ObjectNode vector = object();
    for (int i = 0; i < parts.length; i++) {
      vector.put("xyzw".substring(i, i + 1), parts[i]);
    }
    return vector;
  }

  static ObjectNode stamped(long timeNs) {
    return object().set("timestamp", time(timeNs));
  }

  static ObjectNode time(long ns) {
    return object().put("sec", ns / NS_PER_S).put("nsec", ns % NS_PER_S);
  }
}
