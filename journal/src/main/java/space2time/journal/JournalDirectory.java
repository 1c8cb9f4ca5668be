package space2time.journal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.filter.config.BadInputException;

/**
 * A directory of journals, each a directory named like {@code 000042_2026-12-21T10-31-51Z}. The
 * number orders them, whatever the wall clock does. The name of a take-off request that never
 * started the motors ends in {@code _unflown}.
 */
public record JournalDirectory(Path root) {
  private static final Logger LOG = LoggerFactory.getLogger(JournalDirectory.class);
  private static final String UNFLOWN = "_unflown";
  private static final Pattern NAME =
      Pattern.compile("([0-9]{6,9})_[-0-9]{10}T[-0-9]{8}Z(?:" + UNFLOWN + ")?");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH-mm-ss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  /**
   * The queue file that a user means by a path: a journal, its file, or a directory of journals,
   * which stands for its newest flight.
   */
  static Path resolve(Path path) {
    if (Files.isRegularFile(path)) {
      return path;
    }
    if (!Files.isDirectory(path)) {
      throw new BadInputException(
          path + ": no such journal. `space2time journals` lists the ones there are.");
    }
    Optional<Path> own = queueFile(path);
    if (own.isPresent()) {
      return own.get();
    }
    List<Path> journals = new JournalDirectory(path).journals();
    if (journals.isEmpty()) {
      throw new BadInputException(
          path + " holds no journal. Name a journal, or the directory given to --journal.");
    }
    List<Path> flown = journals.stream().filter(JournalDirectory::flown).toList();
    Path newest = flown.isEmpty() ? journals.get(journals.size() - 1) : flown.get(flown.size() - 1);
    if (journals.size() > 1) {
      LOG.info(
          "{} holds {} journals; reading the newest flight, {}",
          path,
          journals.size(),
          name(newest));
    }
    return queueFile(newest).orElseThrow();
  }

  /** The journals, oldest first. Ones that a user has renamed come before the rest. */
  public List<Path> journals() {
    if (queueFile(root).isPresent()) {
      return List.of(root);
    }
    return entries(root).stream()
        .filter(entry -> !name(entry).startsWith(".") && Files.isDirectory(entry))
        .filter(entry -> Files.isReadable(entry) && queueFile(entry).isPresent())
        .sorted(Comparator.comparingInt(JournalDirectory::number).thenComparing(Path::toString))
        .toList();
  }

  /** Makes an empty directory for the next journal. Safe against other processes doing the same. */
  Path create(Instant startedAt) throws IOException {
    int number = entries(root).stream().mapToInt(JournalDirectory::number).max().orElse(0);
    while (true) {
      String name = String.format(Locale.ROOT, "%06d_%s", ++number, TIME.format(startedAt));
      try {
        return Files.createDirectory(root.resolve(name));
      } catch (FileAlreadyExistsException e) {
        LOG.debug("Another process has taken {}", name);
      }
    }
  }

  /** Renames the journal of a request that never started the motors, and returns its new path. */
  static Path markUnflown(Path journal) throws IOException {
    return Files.move(journal, journal.resolveSibling(name(journal) + UNFLOWN));
  }

  private static boolean flown(Path journal) {
    return !name(journal).endsWith(UNFLOWN);
  }

  /** Deletes what is older than the newest flights. One that a user has renamed is left alone. */
  void keepNewest(int count) throws IOException {
    List<Path> ours = journals().stream().filter(journal -> number(journal) > 0).toList();
    List<Path> flown = ours.stream().filter(JournalDirectory::flown).toList();
    int firstKept = flown.size() > count ? ours.indexOf(flown.get(flown.size() - count)) : 0;
    for (Path journal : ours.subList(0, firstKept)) {
      LOG.info("Deleting {}: journal.keep_flights is {}", journal, count);
      delete(journal);
    }
  }

  /** Deletes a scratch directory with its journals. */
  public void discard() {
    try {
      for (Path journal : journals()) {
        delete(journal);
      }
      Files.delete(root);
    } catch (IOException e) {
      LOG.warn("Cannot delete {}: {}", root, e.toString());
    }
  }

  /** Deletes a journal's own files, and its directory unless a user has put more there. */
  static void delete(Path journal) throws IOException {
    for (Path file : entries(journal)) {
      if (name(file).endsWith(".cq4") || name(file).endsWith(".cq4t")) {
        Files.delete(file);
      }
    }
    if (entries(journal).isEmpty()) {
      Files.delete(journal);
    }
  }

  private static Optional<Path> queueFile(Path directory) {
    return entries(directory).stream().filter(file -> name(file).endsWith(".cq4")).findFirst();
  }

  private static List<Path> entries(Path directory) {
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.toList();
    } catch (IOException e) {
      throw BadInputException.cannot("list", directory, e);
    } catch (UncheckedIOException e) {
      throw BadInputException.cannot("list", directory, Objects.requireNonNull(e.getCause()));
    }
  }

  private static int number(Path journal) {
    Matcher matcher = NAME.matcher(name(journal));
    return matcher.matches() ? Integer.parseInt(matcher.group(1)) : 0;
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }
}
