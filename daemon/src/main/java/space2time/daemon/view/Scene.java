package space2time.daemon.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import space2time.filter.Arena;
import space2time.filter.Dynamics;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.flight.Check;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** All that the view needs and that stays the same through a flight; {@code types.d.ts} has it. */
public final class Scene {
  private Scene() {}

  /** The scene as JSON, to which a page may add entries of its own. */
  public static ObjectNode describe(Site site, Method method, SafeSetSlicer slicer) {
    Problem problem = site.problem();
    ObjectNode scene =
        JsonNodeFactory.instance
            .objectNode()
            .put("site", site.name())
            .put("method", method.label())
            .put("controlHz", site.controlHz())
            .put("windHz", site.windHz())
            .put("margin", slicer.margin())
            .put("windMax", problem.windMax())
            .put("windRateMax", problem.windRateMax())
            .put("pitchMax", problem.controlMax(Dynamics.PITCH))
            .put("thrustMin", problem.controlMin(Dynamics.THRUST))
            .put("thrustMax", problem.controlMax(Dynamics.THRUST))
            .put("hoverThrust", problem.dynamics().hoverThrust());
    scene
        .putObject("lattice")
        .put("columns", slicer.columns())
        .put("rows", slicer.rows())
        .put("step", SafeSetSlicer.STEP);
    describeArena(problem.arena(), scene);
    describeTicks(scene);
    return scene;
  }

  /** Whether a verdict counts as an intervention. */
  public static boolean intervenes(@Nullable FilterStatus status) {
    return status != null && status != FilterStatus.PASSED;
  }

  private static <E extends Enum<E>> void list(ArrayNode labels, E[] all, Predicate<E> test) {
    Arrays.stream(all).filter(test).map(TickField::label).forEach(labels::add);
  }

  private static void describeArena(Arena arena, ObjectNode scene) {
    describeBox(arena.limits(), scene.putObject("limits"));
    ArrayNode boxes = scene.putArray("boxes");
    arena.boxes().forEach(box -> describeBox(box, boxes.addObject()));
    ArrayNode circles = scene.putArray("circles");
    for (Arena.Circle circle : arena.circles()) {
      circles.addObject().put("x", circle.x()).put("z", circle.z()).put("radius", circle.radius());
    }
  }

  private static void describeBox(Arena.Box box, ObjectNode node) {
    node.put("minX", box.minX()).put("maxX", box.maxX());
    node.put("minZ", box.minZ()).put("maxZ", box.maxZ());
  }

  private static void describeTicks(ObjectNode scene) {
    ObjectNode fields = scene.putObject("fields");
    for (TickField field : TickRecord.FIELDS) {
      field.labels().forEach(fields.putArray(TickField.label(field))::add);
    }
    list(scene.putArray("intervening"), FilterStatus.values(), Scene::intervenes);
    list(scene.putArray("powered"), Phase.values(), Phase::powered);
    ObjectNode checks = scene.putObject("checks");
    for (Check check : Check.values()) {
      ObjectNode node = checks.putObject(TickField.label(check));
      node.put("cause", check.cause()).put("fix", check.fix());
      list(
          node.putArray("restsOn"),
          Check.values(),
          other -> check.blockedBy(1L << other.ordinal()));
    }
    ObjectNode failsafes = scene.putObject("failsafes");
    for (Failsafe failsafe : Failsafe.values()) {
      failsafes
          .putObject(TickField.label(failsafe))
          .put("cause", failsafe.cause())
          .put("fix", failsafe.fix())
          .put("action", TickField.label(failsafe.action()));
    }
  }
}
