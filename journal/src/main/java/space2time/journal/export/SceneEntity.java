package space2time.journal.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Builds a foxglove.SceneEntity in the arena's frame. A later entity replaces one with the same id.
 * Quaternions are x, y, z, w.
 */
final class SceneEntity {
  /** A colour as 0xRRGGBB, and its opacity. */
  record Paint(int rgb, double opacity) {
    ObjectNode json() {
      return Foxglove.object()
          .put("r", (rgb >> 16) / 255.0)
          .put("g", (rgb >> 8 & 255) / 255.0)
          .put("b", (rgb & 255) / 255.0)
          .put("a", opacity);
    }
  }

  private static final int LINE_STRIP = 0;

  private final ObjectNode json;

  /** With a lifetime of 0 it stays. */
  SceneEntity(long timeNs, String id, long lifetimeNs) {
    json = Foxglove.stamped(timeNs).put("frame_id", Foxglove.WORLD).put("id", id);
    json.put("frame_locked", true).set("lifetime", Foxglove.time(lifetimeNs));
    List.of(
            "metadata",
            "arrows",
            "cubes",
            "spheres",
            "cylinders",
            "lines",
            "triangles",
            "texts",
            "models")
        .forEach(json::putArray);
  }

  /** A foxglove.SceneUpdate. */
  static ObjectNode update(SceneEntity... entities) {
    ObjectNode message = Foxglove.object();
    message.putArray("deletions");
    ArrayNode list = message.putArray("entities");
    Arrays.stream(entities).forEach(entity -> list.add(entity.json));
    return message;
  }

  /** The JSON Schema of an update with every kind of shape that this class makes. */
  static JsonNode updateSchema() {
    double[] one = {1, 1, 1};
    Paint paint = new Paint(0, 1);
    SceneEntity all = new SceneEntity(0, "", 0);
    all.cube(one, one, turn(0), paint);
    all.cylinder(one, one, turn(0), paint);
    all.sphere(one, 1, paint);
    all.arrow(one, one, paint);
    all.line(List.of(one, one), 1, paint);
    all.text(one, "", paint);
    return Foxglove.schemaOf(update(all));
  }

  /** The rotation about z. */
  static double[] turn(double yawRad) {
    return new double[] {0, 0, Math.sin(yawRad / 2), Math.cos(yawRad / 2)};
  }

  void cube(double[] center, double[] size, double[] quaternion, Paint paint) {
    add("cubes", center, quaternion, paint).set("size", Foxglove.vector(size));
  }

  /** A box given as [least x, y, z, greatest x, y, z]. */
  void box(double[] extent, Paint paint) {
    cube(
        IntStream.range(0, 3).mapToDouble(axis -> (extent[axis] + extent[axis + 3]) / 2).toArray(),
        IntStream.range(0, 3).mapToDouble(axis -> extent[axis + 3] - extent[axis]).toArray(),
        turn(0),
        paint);
  }

  void cylinder(double[] center, double[] size, double[] quaternion, Paint paint) {
    add("cylinders", center, quaternion, paint)
        .put("bottom_scale", 1.0)
        .put("top_scale", 1.0)
        .set("size", Foxglove.vector(size));
  }

  void sphere(double[] center, double diameterM, Paint paint) {
    add("spheres", center, turn(0), paint)
        .set("size", Foxglove.vector(diameterM, diameterM, diameterM));
  }

  /** Nothing is drawn for a vector that is unknown or very short. */
  void arrow(double[] from, double[] vector, Paint paint) {
    double level = Math.hypot(vector[0], vector[1]);
    double length = Math.hypot(level, vector[2]);
    if (length > 0.05) {
      double[] yaw = turn(Math.atan2(vector[1], vector[0]));
      double halfDip = -Math.atan2(vector[2], level) / 2;
      double[] quaternion = {
        -yaw[2] * Math.sin(halfDip),
        yaw[3] * Math.sin(halfDip),
        yaw[2] * Math.cos(halfDip),
        yaw[3] * Math.cos(halfDip)
      };
      add("arrows", from, quaternion, paint)
          .put("shaft_length", length - 0.05)
          .put("shaft_diameter", 0.02)
          .put("head_length", 0.05)
          .put("head_diameter", 0.05);
    }
  }

  void line(List<double[]> points, double widthPx, Paint paint) {
    if (points.size() > 1) {
      ObjectNode line =
          add("lines", new double[3], turn(0), paint)
              .put("type", LINE_STRIP)
              .put("thickness", widthPx)
              .put("scale_invariant", true);
      List.of("colors", "indices").forEach(line::putArray);
      points.stream().map(Foxglove::vector).forEach(line.putArray("points")::add);
    }
  }

  void text(double[] at, String text, Paint paint) {
    add("texts", at, turn(0), paint)
        .put("text", text)
        .put("billboard", true)
        .put("font_size", 12.0)
        .put("scale_invariant", true);
  }

  private ObjectNode add(String kind, double[] position, double[] quaternion, Paint paint) {
    ObjectNode shape = json.withArrayProperty(kind).addObject();
    shape.set("pose", Foxglove.pose(position, quaternion));
    return shape.set("color", paint.json());
  }
}
