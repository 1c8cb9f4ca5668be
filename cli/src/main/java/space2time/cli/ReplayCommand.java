package space2time.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import space2time.journal.JournalReader;
import space2time.journal.ReplayReport;

/** {@code space2time replay}. */
@Command(
    name = "replay",
    description = {
      "Recomputes each tick of a journal and names the first difference.",
      "Exits with 1 on damage, or on a difference under the logic that flew. With --set it shows"
          + " instead what the change would have commanded in the same situations."
    },
    footer = {
      "",
      "Examples:",
      "  space2time replay flights",
      "  space2time replay flights --set adaptive.margin=0.2"
    })
final class ReplayCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "DIR",
      description = "A journal, or a directory of them for its newest flight.")
  Path directory;

  @Mixin VariationOptions options;
  @Mixin Output output;

  @Override
  public Integer call() {
    ReplayReport report =
        new ReplayReport(
            JournalReader.open(directory, Sites.LOADER), options.variation(), new ProgressBar());
    output.print(report.json(), report.text());
    return report.failed() ? 1 : 0;
  }
}
