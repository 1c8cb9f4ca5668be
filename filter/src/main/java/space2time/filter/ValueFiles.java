package space2time.filter;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import space2time.filter.config.BadInputException;

/**
 * What network and grid files share: their metadata, the check against a site, and safe writing.
 */
public final class ValueFiles {
  private static final String VERSION = "1";

  /** Writes a file's contents. */
  public interface Contents {
    void writeTo(OutputStream out) throws IOException;
  }

  private ValueFiles() {}

  /** Refuses a value function that was made for another problem or game than the site's. */
  public static void requireMatch(
      Problem made, Game madeFor, Problem site, Game wanted, String source) {
    requireSameProblem(made.toToml(), site.toToml(), source);
    if (madeFor != wanted) {
      throw new BadInputException(
          source
              + " solves the "
              + madeFor.label()
              + " game, but this method needs the "
              + wanted.label()
              + " one. Use --method "
              + madeFor.label()
              + ", or run `space2time train --method "
              + wanted.label()
              + "`");
    }
  }

  /** Refuses a file whose problem, as TOML with a key a line, differs from the site's. */
  public static void requireSameProblem(String made, String site, String source) {
    List<String> theirs = made.lines().toList();
    List<String> ours = site.lines().toList();
    for (int i = 0; i < ours.size(); i++) {
      if (!theirs.get(i).equals(ours.get(i))) {
        throw new BadInputException(
            source
                + " was made for "
                + theirs.get(i)
                + ", but the site has "
                + ours.get(i)
                + ". Make one for this site with `space2time train`, or use --values grid");
      }
    }
  }

  /** Refuses a path that {@link #replace} could not write, before long work is spent on it. */
  public static void requireWritable(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": cannot write: it is a directory; name a file");
    }
    Path directory = file.toAbsolutePath().resolveSibling("").toAbsolutePath();
    try {
      Files.delete(Files.createTempFile(Files.createDirectories(directory), null, ".part"));
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  /** Writes beside {@code file} and renames, so that an interrupted write loses nothing. */
  public static void replace(Path file, Contents contents) {
    Path partial =
        file.toAbsolutePath()
            .resolveSibling(file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
    try {
      Files.createDirectories(partial.resolveSibling("").toAbsolutePath());
      try {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial))) {
          contents.writeTo(out);
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  static Map<String, String> describe(String format, Problem problem, Game game) {
    return new TreeMap<>(
        Map.of(
            "format",
            format,
            "version",
            VERSION,
            "game",
            game.label(),
            "problem",
            problem.toToml()));
  }

  /** Checks the format and its version, then gives the game. */
  static Game readGame(Map<String, String> metadata, String format) {
    if (metadata.getOrDefault("format", "").startsWith("space2time-room")) {
      throw new BadInputException("it was made for a room, and this site is planar");
    }
    if (!format.equals(metadata.get("format"))) {
      throw new BadInputException("its metadata does not say format = " + format);
    }
    if (!VERSION.equals(metadata.get("version"))) {
      throw new BadInputException(
          "it has a format version that this release does not know; upgrade space2time");
    }
    return Game.valueOf(entry(metadata, "game").toUpperCase(Locale.ROOT));
  }

  static Problem readProblem(Map<String, String> metadata) {
    return Problem.parse(entry(metadata, "problem"), "its problem");
  }

  /** A metadata entry that must be there. */
  public static String entry(Map<String, String> metadata, String key) {
    String text = metadata.get(key);
    if (text == null) {
      throw new BadInputException("its metadata has no " + key);
    }
    return text;
  }

  /** The error for a value file that cannot be decoded. */
  public static BadInputException unusable(String source, Exception cause) {
    return new BadInputException(
        source
            + ": not a usable value file: "
            + cause.getMessage()
            + ". Make one with `space2time train`, `solve` or `import`",
        cause);
  }
}
