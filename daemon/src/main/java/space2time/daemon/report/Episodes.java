package space2time.daemon.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import space2time.daemon.view.Scene;
import space2time.filter.FilterStatus;
import space2time.flight.Failsafe;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** A flight's stretches of interventions and of failsafes, in the order of their starts. */
final class Episodes {
  /** The most of each kind that are listed. */
  static final int MOST = 5000;

  /** Interventions closer together than this are one episode. */
  private static final double PAUSE_S = 0.3;

  private static final List<Failsafe> FAILSAFES = List.of(Failsafe.values());

  private final double tickS;
  private final List<Episode> listed = new ArrayList<>();
  private final Map<Failsafe, Episode> active = new EnumMap<>(Failsafe.class);
  private @Nullable Episode intervention;
  private long interventions;
  private long failsafes;

  Episodes(double controlHz) {
    tickS = 1 / controlHz;
  }

  /** Takes the next tick, which the page has in {@code row}. */
  void add(int row, TickRecord tick) {
    double timeS = tick.get(TickField.TIME);
    for (Failsafe failsafe : FAILSAFES) {
      if (tick.has(TickField.FAILSAFES, failsafe)) {
        active.computeIfAbsent(failsafe, key -> begin(row, timeS, key, ++failsafes)).add(tick);
      } else {
        active.remove(failsafe);
      }
    }
    if (Scene.intervenes(tick.status())) {
      if (intervention == null || timeS - intervention.endS > PAUSE_S) {
        intervention = begin(row, timeS, null, ++interventions);
      }
      intervention.add(tick);
    }
  }

  long ofInterventions() {
    return interventions;
  }

  long failsafes() {
    return failsafes;
  }

  /** Whether one starts in a row, which must be the latest. */
  boolean startsAt(int row) {
    return !listed.isEmpty() && listed.get(listed.size() - 1).row == row;
  }

  void writeTo(ArrayNode list) {
    for (Episode episode : listed) {
      ObjectNode node = list.addObject().put("row", episode.row).put("startS", episode.startS);
      node.put("durationS", episode.endS - episode.startS + tickS);
      if (episode.failsafe != null) {
        node.put("kind", "failsafe").put("name", TickField.label(episode.failsafe));
      } else {
        node.put("kind", "intervention").put("name", TickField.label(episode.worst));
        // Null, for a figure that no tick had, since JSON has no infinity.
        node.put("leastValue", Double.isFinite(episode.leastValue) ? episode.leastValue : null);
        node.put("wind", episode.wind)
            .put("pitchChange", episode.pitchChange)
            .put("thrustChange", episode.thrustChange);
      }
    }
  }

  private Episode begin(int row, double timeS, @Nullable Failsafe failsafe, long number) {
    Episode episode = new Episode(row, timeS, failsafe);
    if (number <= MOST) {
      listed.add(episode);
    }
    return episode;
  }

  private static final class Episode {
    final int row;
    final double startS;
    final @Nullable Failsafe failsafe;
    FilterStatus worst = FilterStatus.PASSED;
    double endS;
    double leastValue = Double.POSITIVE_INFINITY;
    double wind;
    double pitchChange;
    double thrustChange;

    Episode(int row, double startS, @Nullable Failsafe failsafe) {
      this.row = row;
      this.startS = startS;
      this.failsafe = failsafe;
    }

    void add(TickRecord tick) {
      endS = tick.get(TickField.TIME);
      FilterStatus status = tick.status();
      worst = status != null && status.compareTo(worst) > 0 ? status : worst;
      leastValue = tick.get(TickField.VALUE) < leastValue ? tick.get(TickField.VALUE) : leastValue;
      wind = larger(larger(wind, tick.get(TickField.WIND_X)), tick.get(TickField.WIND_Z));
      pitchChange =
          larger(
              pitchChange, tick.get(TickField.COMMAND_PITCH) - tick.get(TickField.NOMINAL_PITCH));
      thrustChange =
          larger(
              thrustChange,
              tick.get(TickField.COMMAND_THRUST) - tick.get(TickField.NOMINAL_THRUST));
    }

    private static double larger(double size, double signed) {
      return Double.isFinite(signed) ? Math.max(size, Math.abs(signed)) : size;
    }
  }
}
