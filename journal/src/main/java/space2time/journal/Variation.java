package space2time.journal;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.ValueFiles;
import space2time.filter.ValueFunction;
import space2time.filter.room.RoomValues;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.filter.site.ValueSource;

/**
 * How a replay departs from its flight. Whatever is null or empty stays as it was.
 *
 * @param siteFile replaces the journal's config, and its network with that site's
 * @param overrides each is {@code table.key=value}
 */
public record Variation(
    @Nullable Path siteFile,
    List<String> overrides,
    @Nullable Method method,
    @Nullable ValueSource values) {
  /** The flight as it was. */
  public static final Variation NONE = new Variation(null, List.of(), null, null);

  public boolean isEmpty() {
    return equals(NONE);
  }

  Config config(JournalHeader header) {
    return siteFile == null
        ? header.config().with(overrides)
        : header.loader().load(siteFile, overrides);
  }

  Method method(JournalHeader header) {
    return Objects.requireNonNullElse(method, header.method());
  }

  /** The journal's own value function where that still serves, else the one that is named. */
  SafetyValues openValues(JournalReader journal, Config config, Progress progress) {
    JournalHeader header = journal.header();
    if (isEmpty()) {
      return journal.openValues(progress);
    }
    Method wanted = method(header);
    boolean grid =
        values == null ? header.values() == JournalHeader.Values.GRID : values == ValueSource.GRID;
    if (grid || wanted == Method.NONE) {
      return config.openValues(wanted, ValueSource.GRID, progress);
    }
    if (config.isRoom()) {
      return roomNetwork(journal, config, progress);
    }
    Path network = config.site().networkFile(wanted.game());
    if (siteFile != null || !network.equals(header.config().site().networkFile(wanted.game()))) {
      return config.readNetwork(wanted).open();
    }
    if (header.method() == Method.NONE
        || header.values() == JournalHeader.Values.GRID
        || header.method().game() != wanted.game()) {
      // The journal holds no such network, but a shipped site of its name may.
      String shipped = Config.shipped(header.site()).toString();
      return header.config(shipped).with(overrides).readNetwork(wanted).open();
    }
    ValueFunction flown = (ValueFunction) journal.openValues(progress);
    ValueFiles.requireMatch(
        flown.problem(),
        flown.game(),
        config.site().problem(),
        wanted.game(),
        "the journal's network");
    return flown;
  }

  private RoomValues roomNetwork(JournalReader journal, Config config, Progress progress) {
    JournalHeader header = journal.header();
    if (siteFile == null
        && header.values() == JournalHeader.Values.NETWORK
        && config.room().networkFile().equals(header.config().room().networkFile())
        && config.room().problem().toToml().equals(header.config().room().problem().toToml())) {
      return (RoomValues) journal.openValues(progress);
    }
    return (siteFile == null
            ? header.config(Config.shipped(header.site()).toString()).with(overrides)
            : config)
        .readRoomNetwork()
        .open();
  }
}
