package space2time.drivers.link;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tables of contents by their checksum, in memory and optionally on disk, one {@code type name}
 * line per id and a last line with their hash. A real drone has about a thousand entries, and each
 * takes a round trip. A file that is damaged or cannot be written only costs a download. Owned by
 * the link's thread.
 */
final class TocCache {
  private static final Logger LOG = LoggerFactory.getLogger(TocCache.class);
  private static final Pattern LINE = Pattern.compile("(\\d{1,3}) (.+)");

  private final Map<String, Toc> tables = new HashMap<>();
  private final @Nullable Path directory;

  TocCache(@Nullable Path directory) {
    this.directory = directory;
  }

  @Nullable Toc find(String key, int count) {
    Toc toc = tables.get(key);
    if (toc == null && directory != null) {
      List<Toc.Entry> entries = read(directory.resolve(key));
      if (entries.size() == count) {
        toc = new Toc(entries);
        tables.put(key, toc);
      }
    }
    return toc;
  }

  Toc store(String key, List<Toc.Entry> entries) {
    Toc toc = new Toc(entries);
    tables.put(key, toc);
    if (directory != null) {
      try {
        Path partial = Files.createDirectories(directory).resolve(key + ".partial");
        List<String> lines = new ArrayList<>();
        entries.forEach(entry -> lines.add(entry.type() + " " + entry.name()));
        lines.add(seal(lines));
        Files.write(partial, lines);
        Files.move(partial, directory.resolve(key), StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        LOG.warn("cannot cache the drone's table of contents in {}: {}", directory, e.toString());
      }
    }
    return toc;
  }

  /** Drops every table met so far, in case a damaged one is why the firmware seems unusable. */
  void discard() {
    for (String key : tables.keySet()) {
      if (directory != null && !directory.resolve(key).toFile().delete()) {
        LOG.debug("{} was not in {}", key, directory);
      }
    }
    tables.clear();
  }

  private static String seal(List<String> lines) {
    return Integer.toHexString(lines.hashCode());
  }

  private static List<Toc.Entry> read(Path file) {
    List<Toc.Entry> entries = new ArrayList<>();
    try {
      List<String> lines = new ArrayList<>(Files.readAllLines(file));
      if (lines.isEmpty() || !lines.remove(lines.size() - 1).equals(seal(lines))) {
        return List.of();
      }
      for (String line : lines) {
        Matcher match = LINE.matcher(line);
        if (!match.matches()) {
          return List.of();
        }
        entries.add(
            new Toc.Entry(entries.size(), Integer.parseInt(match.group(1)), match.group(2)));
      }
    } catch (NoSuchFileException e) {
      LOG.debug("{} is not cached yet", file);
    } catch (IOException e) {
      LOG.warn("ignoring {}: {}", file, e.toString());
    }
    return entries;
  }
}
