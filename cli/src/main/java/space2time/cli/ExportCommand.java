package space2time.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import space2time.journal.JournalReader;
import space2time.journal.export.Export;

/** {@code space2time export}. */
@Command(
    name = "export",
    description = {
      "Writes a journal as CSV, or as MCAP for Foxglove and PlotJuggler.",
      "Of a damaged journal it writes what precedes the damage, and exits with 1."
    },
    footer = {"", "Example:", "  space2time export flights -o flight.mcap"})
final class ExportCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "DIR",
      description = "A journal, or a directory of them for its newest flight.")
  Path directory;

  @Option(
      names = {"-o", "--out"},
      required = true,
      paramLabel = "FILE",
      description = "The file to write, ending in .csv or .mcap.")
  Path file;

  @Mixin Output output;

  @Override
  public Integer call() {
    JournalReader.Ending ending = Export.write(JournalReader.open(directory, Sites.LOADER), file);
    return new WrittenJournal(file, ending).announce(output);
  }
}
