package space2time.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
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
import space2time.synthesis.analysis.ReadOptions;
import space2time.synthesis.analysis.RecordingFiles;

/** {@code analyze}. */
@Command(
    name = "analyze",
    description = "Measures the drone and the wind in a recording, and prints settings for them.",
    footer = {"", "Example:", "  space2time analyze flight.csv --out estimates.csv"})
final class AnalyzeCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description =
          "A journal, a table of poses, an export of Motive, Vicon or Qualisys, or a uSD log.")
  Path file;

  @Option(
      names = {"-o", "--out"},
      paramLabel = "CSV",
      description = "Writes the velocity, wind and wind rate at each row to this file.")
  @Nullable Path out;

  @Option(names = "--no-fit", description = "Estimates with the site's settings, and fits nothing.")
  boolean noFit;

  @Option(
      names = "--body",
      paramLabel = "NAME",
      description = "The rigid body, or a journal's drone, if there are several.")
  @Nullable String body;

  @Option(names = "--z-up", description = "The file has z up. By default the motion decides.")
  boolean zUp;

  @Option(names = "--y-up", description = "The file has y up.")
  boolean yUp;

  @Option(
      names = "--unit",
      paramLabel = "m|cm|mm",
      description = "The unit of length, for a file that names none. Default: m.")
  @Nullable String unit;

  @Option(
      names = "--columns",
      paramLabel = "OURS=YOURS",
      split = ",",
      description = "Your columns, by name or number, as in t=stamp:ms,px=2,py=3,pz=4.")
  Map<String, String> columns = new LinkedHashMap<>();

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
      if (yUp && zUp) {
        throw new BadInputException("--y-up and --z-up contradict each other; give one");
      }
      Config config = site.load();
      ReadOptions options = new ReadOptions(body, zUp ? "z" : yUp ? "y" : null, unit, columns);
      return new Analysis(RecordingFiles.read(file, options), config, Estimators::create, !noFit);
    }
    JournalReader journal = JournalReader.open(file, Sites.LOADER);
    Config config =
        site.file == null ? journal.header().config().with(site.overrides) : site.load();
    return new Analysis(
        JournalRecording.read(journal, config, body), config, Estimators::create, !noFit);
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
