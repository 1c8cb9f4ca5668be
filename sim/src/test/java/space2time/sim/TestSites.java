package space2time.sim;

import java.util.List;
import java.util.stream.Stream;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.filter.SiteKeys;
import space2time.filter.room.RoomKeys;
import space2time.filter.room.SwarmKeys;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.site.Config;
import space2time.filter.site.ConfigLoader;
import space2time.filter.site.EstimatorKeys;
import space2time.flight.FlightKeys;
import space2time.journal.JournalKeys;

/** The shipped sites, read without the tables that only the offline tools know. */
public final class TestSites {
  private static final ConfigLoader LOADER =
      new ConfigLoader(
          Stream.of(
                  SiteKeys.ALL,
                  RoomKeys.ALL,
                  SwarmKeys.ALL,
                  HardwareKeys.ALL,
                  EstimatorKeys.ALL,
                  FlightKeys.ALL,
                  JournalKeys.ALL,
                  CanyonScenario.KEYS)
              .flatMap(List::stream)
              .toList());

  private TestSites() {}

  public static Config shipped(String name) {
    return LOADER.loadOwnTables(Config.shipped(name), List.of());
  }
}
