package space2time.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import space2time.daemon.report.Report;
import space2time.filter.ValueFiles;
import space2time.filter.config.BadInputException;
import space2time.journal.JournalReader;

/** {@code report}. */
@Command(
    name = "report",
    description = {
      "Writes a journal as one HTML file, with a time scrubber and a list of interventions.",
      "Of a damaged journal it shows what precedes the damage, and exits with 1."
    },
    footer = {
      "",
      "Example:",
      "  space2time report flights -o flight.html --set adaptive.margin=0.2"
    })
final class ReportCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "DIR",
      description = "A journal, or a directory of them for its newest flight.")
  Path directory;

  @Option(
      names = {"-o", "--out"},
      required = true,
      paramLabel = "FILE",
      description = "The file to write, ending in .html.")
  Path file;

  @Mixin VariationOptions options;
  @Mixin Output output;

  @Override
  public Integer call() {
    requireHtml(file, "report");
    Report report =
        Report.of(
            JournalReader.open(directory, Sites.LOADER), options.variation(), new ProgressBar());
    ValueFiles.replace(file, out -> out.write(report.page().html().getBytes(UTF_8)));
    return new WrittenJournal(file, report.ending()).announce(output);
  }

  static void requireHtml(Path file, String what) {
    if (!file.toString().matches("(?is).*\\.html?")) {
      throw new BadInputException(
          file + ": a " + what + " is a web page; give -o a name that ends in .html");
    }
  }
}
