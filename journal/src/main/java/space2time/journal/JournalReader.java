package space2time.journal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import space2time.filter.ConstraintValue;
import space2time.filter.NetworkFile;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RoomValues;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.site.ConfigLoader;
import space2time.filter.site.EstimatorKeys;
import space2time.filter.site.Progress;
import space2time.filter.site.ValueSource;
import space2time.flight.FlightEvent;
import space2time.flight.FlightKeys;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * Streams a journal in constant memory. It never changes the journal, and can read one that is
 * read-only, cut short, damaged or still being written. Holds no file open between calls.
 */
public final class JournalReader {
  /** Receives a journal's records in order. Both objects are reused. */
  public interface Visitor {
    default void event(FlightEvent event) {}

    /** What the logic made of the tick events just before: one call for each drone, in order. */
    default void tick(TickRecord record) {}

    /** V, dV/dtau and the gradient as a GPU gave them, for a query of the next tick. */
    default void gpuAnswer(double[] answer) {}

    /** Records are missing here, because the disk was full or too slow. */
    default void gap(long lostRecords) {}
  }

  /**
   * How a reading went. All that precedes damage has been delivered.
   *
   * @param closed whether the end mark was reached
   * @param damage the file, place and kind of damage, if any
   */
  public record Ending(long ticks, long lostRecords, boolean closed, @Nullable String damage) {
    /** Whether any of the flight is missing. */
    public boolean truncated() {
      return !closed || lostRecords > 0;
    }

    /** What is missing and why, in a sentence. */
    public Optional<String> warning() {
      if (damage != null) {
        return Optional.of("The journal is damaged: " + damage + ". All before that is intact.");
      } else if (lostRecords > 0) {
        return Optional.of(
            "The journal has a gap: a full or slow disk cost it " + lostRecords + " records.");
      }
      return closed
          ? Optional.empty()
          : Optional.of("The journal is truncated: it was cut short, or is still being written.");
    }
  }

  private static final ConfigLoader FLIGHT_KEYS_ONLY =
      new ConfigLoader(
          Stream.of(RoomSite.KEYS, EstimatorKeys.ALL, FlightKeys.ALL, CanyonScenario.KEYS)
              .flatMap(List::stream)
              .toList());

  private final Path file;
  private final JournalHeader header;

  private JournalReader(Path file, ConfigLoader loader) throws IOException {
    this.file = file;
    try (RecordScanner scanner = new RecordScanner(file)) {
      if (!scanner.next() || scanner.kind() != Records.HEADER) {
        throw damaged(scanner, "there is no intact header");
      }
      header = JournalHeader.decode(file, scanner.body(), loader);
    }
  }

  /** Opens a journal with the flight logic's keys alone, and with no solver for its grid. */
  public static JournalReader open(Path path) {
    return open(path, FLIGHT_KEYS_ONLY);
  }

  /**
   * Opens a journal, or the newest in a directory of them.
   *
   * @throws BadInputException if there is none, or if not even its header can be read
   */
  public static JournalReader open(Path path, ConfigLoader loader) {
    Path file = JournalDirectory.resolve(path);
    try {
      return new JournalReader(file, loader);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** The journal's own directory. */
  public Path directory() {
    return file.toAbsolutePath().resolveSibling(".").normalize();
  }

  public JournalHeader header() {
    return header;
  }

  /** The tick fields that the journal holds. Any others read as NaN. */
  public Set<TickField> fields() {
    return header.schema().fields();
  }

  /**
   * The value function that flew, on the CPU. A planar grid comes from the cache, or is solved
   * again.
   */
  public SafetyValues openValues(Progress progress) {
    if (header.config().isRoom()) {
      return header.values() == JournalHeader.Values.CONSTRAINT
          ? RoomValues.none(header.config().room().problem())
          : RoomValues.parse(valueFile(), "the values in " + file);
    }
    return switch (header.values()) {
      case NETWORK -> NetworkFile.parse(valueFile(), "the network in " + file).open();
      case GRID -> header.config().openValues(header.method(), ValueSource.GRID, progress);
      case CONSTRAINT -> new ConstraintValue(header.config().site().problem());
    };
  }

  private byte[] valueFile() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (RecordScanner scanner = new RecordScanner(file)) {
      scanner.next();
      while (scanner.next() && scanner.kind() == Records.VALUES) {
        ByteBuffer piece = scanner.body();
        bytes.write(piece.array(), piece.arrayOffset() + piece.position(), piece.remaining());
      }
      if (bytes.size() != header.valueFileBytes()) {
        throw damaged(scanner, "the value file is incomplete");
      }
    } catch (IOException e) {
      throw unreadable(file, e);
    }
    return bytes.toByteArray();
  }

  /** Reads from the start to the end, or to the first damage. May be called again. */
  public Ending read(Visitor visitor) {
    Schema schema = header.schema();
    FlightEvent event = new FlightEvent();
    TickRecord record = new TickRecord();
    long ticks = 0;
    long lost = 0;
    try (RecordScanner scanner = new RecordScanner(file)) {
      while (scanner.next()) {
        ByteBuffer body = scanner.body();
        if (!schema.fits(scanner.kind(), body)) {
          String cause = "a record does not match the header, after tick " + ticks;
          return new Ending(ticks, lost, false, place(scanner, cause));
        } else if (scanner.kind() == Records.EVENT && schema.decode(body, event)) {
          visitor.event(event);
        } else if (scanner.kind() == Records.TICK) {
          schema.decode(body, record);
          ticks += record.drone() == 0 ? 1 : 0;
          visitor.tick(record);
        } else if (scanner.kind() == Records.ANSWER) {
          double[] answer = new double[body.remaining() / Double.BYTES];
          body.asDoubleBuffer().get(answer);
          visitor.gpuAnswer(answer);
        } else if (scanner.kind() == Records.GAP) {
          long count = body.getLong();
          lost += count;
          visitor.gap(count);
        } else if (scanner.kind() == Records.END) {
          return new Ending(ticks, lost, true, null);
        }
      }
      String damage = scanner.damage();
      String report = damage == null ? null : place(scanner, damage + ", after tick " + ticks);
      return new Ending(ticks, lost, false, report);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  private BadInputException damaged(RecordScanner scanner, String cause) {
    return new BadInputException(
        place(scanner, cause) + ". It is damaged, cut short or no journal; use another copy.");
  }

  private String place(RecordScanner scanner, String cause) {
    return file + ", byte " + scanner.position() + ": " + cause;
  }

  private static BadInputException unreadable(Path file, IOException e) {
    return BadInputException.cannot("read", file, e);
  }
}
