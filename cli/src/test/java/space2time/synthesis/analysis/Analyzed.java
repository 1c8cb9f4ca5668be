package space2time.synthesis.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import space2time.cli.Sites;
import space2time.filter.site.Config;
import space2time.flight.Estimators;

/** An analysis with the shipped settings, as its user sees it. */
record Analyzed(Analysis analysis, List<String> csv) {
  static final Config SITE = Sites.load(Config.shipped("canyon-6d"), List.of());

  static Analyzed of(Recording recording, boolean fit) throws IOException {
    Analysis analysis = new Analysis(recording, SITE, Estimators::create, fit);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    analysis.writeCsv(out);
    return new Analyzed(analysis, out.toString(UTF_8).lines().toList());
  }

  static Analyzed of(Path directory, List<String> lines, boolean fit) throws IOException {
    return of(
        RecordingFiles.read(Files.write(directory.resolve("flight.csv"), lines), ReadOptions.NONE),
        fit);
  }

  static Path realFile(String name) {
    Path file = Path.of(System.getProperty("space2time.home"), "../shared/data/flights", name);
    assumeTrue(Files.exists(file), "needs the real recordings in ../shared");
    return file;
  }

  static double[] column(List<String> lines, String name) {
    int index = List.of(lines.get(0).split(",")).indexOf(name);
    return lines.stream()
        .skip(1)
        .mapToDouble(line -> Double.parseDouble(line.split(",")[index]))
        .toArray();
  }

  double[] column(String name) {
    return column(csv, name);
  }

  /** NaN if it was not fitted. */
  double fitted(String key) {
    return analysis.toJson().at("/fitted/" + key.replace('.', '/')).asDouble(Double.NaN);
  }
}
