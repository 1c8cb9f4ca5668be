package space2time.filter.site;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import space2time.filter.GridValue;
import space2time.filter.Method;
import space2time.filter.Site;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;
import space2time.filter.room.RoomGrid;
import space2time.filter.room.RoomProblem;

/**
 * Reads sites for one program. Each module declares its own keys; the program that joins the
 * modules hands in all of them, and the solver.
 */
public record ConfigLoader(
    List<Key<?>> keys, Grids grids, Function<RoomProblem, RoomGrid> roomSolver) {
  /** Where a grid comes from when the site names no file for it. */
  public interface Grids {
    GridValue get(Site site, Method method, Progress progress);
  }

  /** For a program that can solve only planar sites. */
  public ConfigLoader(List<Key<?>> keys, Grids grids) {
    this(
        keys,
        grids,
        problem -> {
          throw new BadInputException(
              "this program cannot solve a room's grid. Name the file that `space2time solve -o` wrote in adaptive.grid");
        });
  }

  /** For a program that has no solver. */
  public ConfigLoader(List<Key<?>> keys) {
    this(
        keys,
        (site, method, progress) -> {
          throw new BadInputException(
              "this program cannot solve a grid. Name the file that `space2time solve` wrote in "
                  + method.game().label()
                  + ".grid");
        });
  }

  /** Reads a file, and refuses unknown keys. Each override is {@code table.key=value}. */
  public Config load(Path file, List<String> overrides) {
    return new Config(Settings.load(file, overrides, keys), this);
  }

  /** Reads the tables that the keys belong to, and passes over the others. */
  public Config loadOwnTables(Path file, List<String> overrides) {
    return new Config(Settings.loadOwnTables(file, keys).with(overrides), this);
  }

  /** Reads text, such as a journal holds; errors call it {@code source}. */
  public Config parse(String toml, String source, List<String> overrides) {
    return new Config(Settings.parse(toml, source, overrides, keys), this);
  }
}
