package space2time.filter.config;

import java.nio.file.Path;
import java.util.Objects;

/** Where the product keeps what it can make again: solved grids and drones' tables. */
public final class CacheDirectory {
  private CacheDirectory() {}

  /** The directory, which need not exist yet. */
  public static Path get() {
    // systemd sets CACHE_DIRECTORY for a unit that has one.
    String chosen = System.getProperty("space2time.cache", System.getenv("CACHE_DIRECTORY"));
    String base =
        Objects.requireNonNullElse(
            System.getenv("XDG_CACHE_HOME"), System.getProperty("user.home") + "/.cache");
    return chosen == null ? Path.of(base, "space2time") : Path.of(chosen);
  }
}
