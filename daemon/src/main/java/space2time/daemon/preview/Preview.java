package space2time.daemon.preview;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import space2time.daemon.view.Page;
import space2time.daemon.view.SafeSetSlicer;
import space2time.daemon.view.Scene;
import space2time.filter.Arena;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.ValueFunction;
import space2time.filter.room.Room;
import space2time.filter.room.RoomValues;
import space2time.filter.room.RouteMap;
import space2time.filter.site.Config;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * A site as one HTML page, and what it shows in words and in figures.
 *
 * @param summary sentences for the user
 */
public record Preview(Page page, List<String> summary, ObjectNode figures) {
  private static final int MOST_DRAWN_GAPS = 40;
  private static final int MOST_PRINTED_GAPS = 5;

  /** Volumes are counted on this many points along each axis. */
  private static final int SAMPLES = 200;

  /**
   * Uses the site's adaptive network. If there is none yet, the summary says what stands in for it.
   */
  public static Preview of(Config config) {
    return config.isRoom() ? ofRoom(config) : ofArena(config);
  }

  private static Preview ofRoom(Config config) {
    Room room = config.room().room();
    boolean trained = Files.exists(config.roomNetworkFile());
    RouteMap map =
        trained
            ? config.room().routeMap(Method.ADAPTIVE, config.readRoomNetwork().open())
            : config.room().routeMap();
    List<Double> place = config.drones().get(0).startM();
    double[] start = place.isEmpty() ? new double[3] : new double[] {place.get(0), place.get(1), 0};
    start[2] = room.min(2) + Math.min(1, (room.max(2) - room.min(2)) / 2);
    int home = map.regionAt(start);
    ObjectNode scene =
        Scene.describe(
            config,
            Method.NONE,
            SafeSetSlicer.of(config, Method.NONE, RoomValues.none(config.room().problem()), map));
    ObjectNode preview = scene.putObject("preview");
    preview.set("start", Scene.metres(start));
    double reachableM3 =
        describe(map, node -> map.region(node) == home, preview.putArray("reachable"));
    double cutOffM3 = describe(map, node -> map.region(node) != home, preview.putArray("cutOff"));

    List<Gap> gaps = Gap.find(map);
    ArrayNode drawn = preview.putArray("gaps");
    gaps.stream()
        .limit(MOST_DRAWN_GAPS)
        .forEach(
            gap ->
                drawn
                    .addObject()
                    .put("text", gap.text())
                    .<ObjectNode>set("from", Scene.metres(gap.from()))
                    .set("to", Scene.metres(gap.to())));
    ObjectNode figures =
        figures(room.obstacles().size())
            .put("reachable_m3", reachableM3)
            .put("cut_off_m3", cutOffM3)
            .put("stand_off_m", map.standOffM());
    ArrayNode listed = figures.putArray("narrow_gaps");
    for (Gap gap : gaps) {
      ObjectNode node =
          listed.addObject().put("width_m", gap.widthM()).put("needed_m", gap.neededM());
      node.putArray("between").add(gap.one()).add(gap.other());
      node.set("at_m", Scene.metres(gap.middle(0), gap.middle(1), gap.middle(2)));
    }

    List<String> summary = new ArrayList<>();
    summary.add(
        format(
            "From x = %.2f, y = %.2f, routes reach %.1f of the room's %.1f cubic metres, and keep the drone %.2f m from every surface.",
            start[0], start[1], reachableM3, volumeM3(room), map.standOffM()));
    if (cutOffM3 >= 0.05) {
      summary.add(format("Another %.1f cubic metres is wide enough, but cut off.", cutOffM3));
    }
    if (!trained) {
      summary.add(
          "This drone and wind bound have no network yet, so gaps are judged for the default ones.");
    }
    if (!room.bodies().isEmpty()) {
      summary.add("Obstacles with a mocap body are drawn where the file puts them.");
    }
    summary.add(
        gaps.isEmpty()
            ? "No gap is too narrow."
            : format(
                "Gaps that the drone would fit, but that are too narrow for a route: %d.%s",
                gaps.size(),
                gaps.size() > MOST_DRAWN_GAPS
                    ? " The page marks the " + MOST_DRAWN_GAPS + " widest."
                    : ""));
    summary.forEach(preview.putArray("summary")::add);
    gaps.stream().limit(MOST_PRINTED_GAPS).forEach(gap -> summary.add("  " + gap.text()));
    return new Preview(Page.preview(scene), summary, figures);
  }

  private static Preview ofArena(Config config) {
    Method method =
        Files.exists(config.networkFile(Method.ADAPTIVE)) ? Method.ADAPTIVE : Method.NONE;
    try (ValueFunction values =
        method == Method.NONE
            ? new ConstraintValue(config.site().problem())
            : config.readNetwork(method).open()) {
      SafeSetSlicer slicer = SafeSetSlicer.of(config, method, values, null);
      TickRecord hover = new TickRecord();
      hover.set(TickField.TIME_TO_RETURN, Double.NaN);
      String summary =
          method == Method.NONE
              ? "The site has no network yet, so white is all the open space. The drone will have less."
              : "The drone can hover wherever it is white. A gap that stays hatched is too narrow.";
      ObjectNode scene = Scene.describe(config, method, slicer);
      scene.putObject("preview").put("slice", slicer.slice(hover)).putArray("summary").add(summary);
      Arena arena = config.site().problem().arena();
      return new Preview(
          Page.preview(scene),
          List.of(summary),
          figures(arena.boxes().size() + arena.circles().size()));
    }
  }

  /** Lists some of a map's nodes, and returns the volume that they fill. */
  private static double describe(RouteMap map, IntPredicate chosen, ArrayNode list) {
    Room room = map.freeSpace().room();
    BitSet filled = new BitSet();
    for (int node : IntStream.range(0, map.size()).filter(chosen).toArray()) {
      list.add(Scene.extent(axis -> map.min(node, axis), axis -> map.max(node, axis)));
      int[] from =
          IntStream.range(0, 3).map(axis -> sample(room, axis, map.min(node, axis))).toArray();
      int[] to =
          IntStream.range(0, 3).map(axis -> sample(room, axis, map.max(node, axis))).toArray();
      for (int i = from[0]; i < to[0]; i++) {
        for (int j = from[1]; j < to[1]; j++) {
          filled.set((i * SAMPLES + j) * SAMPLES + from[2], (i * SAMPLES + j) * SAMPLES + to[2]);
        }
      }
    }
    return volumeM3(room) * filled.cardinality() / Math.pow(SAMPLES, 3);
  }

  private static int sample(Room room, int axis, double position) {
    return (int)
        Math.round(SAMPLES * (position - room.min(axis)) / (room.max(axis) - room.min(axis)));
  }

  private static double volumeM3(Room room) {
    return IntStream.range(0, 3)
        .mapToDouble(axis -> room.max(axis) - room.min(axis))
        .reduce(1, (a, b) -> a * b);
  }

  private static ObjectNode figures(int obstacles) {
    return JsonNodeFactory.instance.objectNode().put("obstacles", obstacles);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
