package space2time.daemon.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.ValueFunction;
import space2time.filter.room.RoomValues;
import space2time.filter.room.RouteMap;
import space2time.filter.site.Config;
import space2time.flight.TickRecord;
import space2time.journal.scene.RoomOutlook;

/**
 * Works out where one tick's drone could be and still be safe, as bytes for the pages. An instance
 * belongs to one thread.
 */
public interface SafeSetSlicer {
  /**
   * The slicer for a site. It queries a fork of {@code values}, and so leaves them to their own
   * thread.
   *
   * @param placed a room's routes with its furniture placed; null for the site as it is listed
   */
  static SafeSetSlicer of(
      Config config, Method method, SafetyValues values, @Nullable RouteMap placed) {
    return values instanceof RoomValues room
        ? new RoomSlicer(new RoomOutlook(config.room(), method, room, placed))
        : new PlanarSlicer(config.site(), method, (ValueFunction) values);
  }

  /** Every slice of one slicer has the same length. */
  byte[] slice(TickRecord tick);

  /** Adds the site's geometry and bounds to a {@link Scene}. */
  void describe(ObjectNode scene);

  /** The same for another thread. */
  SafeSetSlicer fork();
}
