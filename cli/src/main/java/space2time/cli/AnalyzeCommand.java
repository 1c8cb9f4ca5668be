package space2time.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import space2time.filter.ValueFiles;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.flight.Estimators;
import space2time.journal.JournalReader;
import space2time.synthesis.analysis.Analysis;
import space2time.synthesis.analysis.Recording;

/** {@code analyze}. */
@Command(
    name = "analyze",
    description = "Runs the estimator over a recording, fits the model, and prints the TOML.",
    footer = {"", "Example:", "  space2time analyze flight.csv --out estimates.csv"})
final class AnalyzeCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "A journal, a flight CSV or a Motive export.")
  Path file;

  @Option(
      names = {"-o", "--out"},
      paramLabel = "CSV",
      description = "Writes t,vx,vy,vz,dx,dz,rate_x,rate_z for each row, from earlier rows only.")
  @Nullable Path out;

  @Option(names = "--no-fit", description = "Estimates with the site's settings, and fits nothing.")
  boolean noFit;

  @Option(names = "--body", paramLabel = "NAME", description = "A Motive export's rigid body.")
  @Nullable String body;

  @Option(names = "--z-up", description = "The Motive export has z up, not Motive's usual y.")
  boolean zUp;

  @Mixin SiteOptions site;
  @Mixin Output output;

  @Override
  public Integer call() {
    Analysis analysis = analyze();
    if (out != null) {
      refuseToOverwriteInput(out);
      ValueFiles.replace(out, analysis::writeCsv);
    }
    output.print(analysis.toJson(), analysis.toToml());
    return 0;
  }

  private Analysis analyze() {
    if (!Files.isDirectory(file) && !file.toString().endsWith(".cq4")) {
      Config config = site.load();
      return new Analysis(Recording.readCsv(file, body, zUp), config, Estimators::create, !noFit);
    }
    JournalReader journal = JournalReader.open(file, Sites.LOADER);
    Config config =
        site.file == null ? journal.header().config().with(site.overrides) : site.load();
    return new Analysis(JournalRecording.read(journal, config), config, Estimators::create, !noFit);
  }

  private void refuseToOverwriteInput(Path target) {
    try {
      if (Files.exists(target) && Files.isSameFile(file, target)) {
        throw new BadInputException(target + ": is the recording itself; give --out another name");
      }
    } catch (IOException e) {
      throw BadInputException.cannot("write", target, e);
    }
  }
}
