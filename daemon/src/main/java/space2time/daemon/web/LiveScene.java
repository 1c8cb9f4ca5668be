package space2time.daemon.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Objects;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.view.Page;
import space2time.daemon.view.SafeSetSlicer;
import space2time.daemon.view.Scene;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.room.RouteMap;
import space2time.filter.site.Config;

/**
 * The live page and its slicer, which are made anew when a room's furniture has been placed
 * elsewhere. Any thread may ask.
 */
final class LiveScene {
  /**
   * @param number changes with the scene, so that open pages know to reload
   */
  record Edition(int number, Reply page, SafeSetSlicer slicer) {}

  private final Config config;
  private final Method method;
  private final SafetyValues values;
  private final FlightControl control;
  private @Nullable RouteMap map;
  private Edition edition;

  LiveScene(Config config, Method method, SafetyValues values, FlightControl control) {
    this.config = config;
    this.method = method;
    this.values = values.fork();
    this.control = control;
    map = control.routeMap();
    edition = make(0);
  }

  synchronized Edition current() {
    RouteMap now = control.routeMap();
    if (!Objects.equals(now, map)) {
      map = now;
      edition = make(edition.number() + 1);
    }
    return edition;
  }

  private Edition make(int number) {
    SafeSetSlicer slicer = SafeSetSlicer.of(config, method, values, map);
    Page page = Page.live(Scene.describe(config, method, slicer).put("edition", number));
    return new Edition(
        number, new Reply(HttpStatus.OK_200, "text/html", page.html().getBytes(UTF_8)), slicer);
  }
}
