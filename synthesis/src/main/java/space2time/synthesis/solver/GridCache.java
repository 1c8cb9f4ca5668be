package space2time.synthesis.solver;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.filter.GridFile;
import space2time.filter.GridValue;
import space2time.filter.config.BadInputException;
import space2time.synthesis.Progress;

/** Keeps solved grids on disk, named by all that decides their contents. */
public final class GridCache {
  private static final Logger LOG = LoggerFactory.getLogger(GridCache.class);

  /** Changes whenever the solver's results do. */
  private static final String SCHEME = "godunov-weno3-heun-1";

  private GridCache() {}

  /** The plan's grid: from the cache, or else solved and stored there. */
  public static GridValue get(GridPlan plan, Progress progress) {
    Path file = fileFor(plan);
    if (Files.exists(file)) {
      try {
        return GridFile.read(file);
      } catch (BadInputException e) {
        LOG.warn("solving again: {}", e.getMessage());
      }
    }
    GridValue grid = Ensembles.solve(plan, progress);
    try {
      GridFile.write(grid, file);
    } catch (BadInputException e) {
      LOG.warn("the grid is not cached: {}", e.getMessage());
    }
    return grid;
  }

  /** Where the plan's grid is kept. */
  public static Path fileFor(GridPlan plan) {
    UUID hash = UUID.nameUUIDFromBytes((SCHEME + plan.identity()).getBytes(StandardCharsets.UTF_8));
    return directory().resolve(plan.game().label() + "-" + hash + ".grid");
  }

  private static Path directory() {
    // systemd sets CACHE_DIRECTORY for a unit that has one.
    String chosen = System.getProperty("space2time.cache", System.getenv("CACHE_DIRECTORY"));
    String base =
        Objects.requireNonNullElse(
            System.getenv("XDG_CACHE_HOME"), System.getProperty("user.home") + "/.cache");
    return chosen == null ? Path.of(base, "space2time") : Path.of(chosen);
  }
}
