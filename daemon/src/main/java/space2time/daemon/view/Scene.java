package space2time.daemon.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.site.Config;
import space2time.filter.site.Drone;
import space2time.flight.Check;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** All that the view needs and that stays the same through a flight; {@code types.d.ts} has it. */
public final class Scene {
  private Scene() {}

  /** The scene as JSON, to which a page may add entries of its own. */
  public static ObjectNode describe(Config config, Method method, SafeSetSlicer slicer) {
    ObjectNode scene =
        JsonNodeFactory.instance
            .objectNode()
            .put("site", config.name())
            .put("method", method.label())
            .put("controlHz", config.controlHz())
            .put("windHz", config.windHz());
    config.drones().stream().map(Drone::name).forEach(scene.putArray("drones")::add);
    slicer.describe(scene);
    describeTicks(scene);
    return scene;
  }

  /** Whether a verdict is drawn as the filter stepping in. */
  public static boolean intervenes(@Nullable FilterStatus status) {
    return status != null && status != FilterStatus.PASSED;
  }

  private static <E extends Enum<E>> void list(ArrayNode labels, E[] all, Predicate<E> test) {
    Arrays.stream(all).filter(test).map(TickField::label).forEach(labels::add);
  }

  /** A room's box or point, to the millimetre. */
  public static ArrayNode metres(double... numbers) {
    ArrayNode list = JsonNodeFactory.instance.arrayNode();
    Arrays.stream(numbers).forEach(number -> list.add(Math.round(1000 * number) / 1000.0));
    return list;
  }

  /** A box as [least x, y, z, greatest x, y, z]. */
  public static ArrayNode extent(IntToDoubleFunction min, IntToDoubleFunction max) {
    return metres(
        IntStream.range(0, 6)
            .mapToDouble(face -> (face < 3 ? min : max).applyAsDouble(face % 3))
            .toArray());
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
