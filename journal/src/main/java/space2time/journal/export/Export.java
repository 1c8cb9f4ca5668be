package space2time.journal.export;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import space2time.filter.ValueFiles;
import space2time.filter.config.BadInputException;
import space2time.journal.JournalReader;

/** Writes a journal in the format that a file's extension names. */
public final class Export {
  private Export() {}

  /** Streams all that is readable of the journal. The file is replaced whole, or not at all. */
  public static JournalReader.Ending write(JournalReader journal, Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    boolean csv = name.endsWith(".csv");
    if (!csv && !name.endsWith(".mcap")) {
      throw new BadInputException(file + ": unknown format; end the name in .csv or .mcap");
    }
    AtomicReference<JournalReader.Ending> ending = new AtomicReference<>();
    try {
      ValueFiles.replace(
          file,
          out -> ending.set(csv ? CsvExport.write(journal, out) : McapExport.write(journal, out)));
    } catch (UncheckedIOException e) {
      throw BadInputException.cannot("write", file, Objects.requireNonNull(e.getCause()));
    }
    return Objects.requireNonNull(ending.get());
  }
}
