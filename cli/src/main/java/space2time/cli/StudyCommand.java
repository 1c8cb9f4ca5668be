package space2time.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.ValueFiles;
import space2time.filter.config.BadInputException;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;
import space2time.filter.site.ValueSource;
import space2time.flight.FlightKeys;
import space2time.sim.DemoFlight;
import space2time.sim.FlightSummary;
import space2time.synthesis.comparison.Part;
import space2time.synthesis.comparison.RoomStudy;
import space2time.synthesis.comparison.Study;
import space2time.synthesis.comparison.StudyReport;
import space2time.synthesis.comparison.TuningReport;
import space2time.synthesis.study.FlightOutcome;
import space2time.synthesis.study.Tuner;

/** {@code space2time study}. */
@Command(
    name = "study",
    description = {
      "Flies the paper's experiment: one method, or with no method the whole table.",
      "The default site is canyon-4d. Equal seeds give equal results. In a room, hostile pilots fly model drones in five winds."
    },
    footer = {"", "Example:", "  space2time study --method adaptive --flights 1000"})
final class StudyCommand implements Callable<Integer> {
  @Mixin SiteOptions site;
  @Mixin Output output;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "adaptive, paper, naive, worst-case or none. By default, all of them.")
  @Nullable Method method;

  @Option(
      names = "--values",
      paramLabel = "V",
      description =
          "network, or grid: solved on first use, then cached. By default, network for one method, and both for the whole table and for --tune.")
  @Nullable ValueSource values;

  @Option(
      names = "--flights",
      paramLabel = "N",
      description =
          "Flights for each row of a table (default 200, at most 100000). The winds and drone tables fly a fifth as many.")
  int flights = 200;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The first flight's seed (default 1; with --tune, 1000000).")
  @Nullable Long seed;

  @Option(
      names = "--wind",
      paramLabel = "W",
      description = "canyon (default), mirrored, steady, waves, gusts, squalls or ambush.")
  WindShape wind = WindShape.CANYON;

  @Option(
      names = "--hostile",
      description = "The pilot aims at walls, floor and ceiling at full command.")
  boolean hostile;

  @Option(
      names = "--parts",
      paramLabel = "P",
      split = ",",
      description =
          "Tables to fly: methods, history, winds, drone. By default, all; for one method, the first.")
  List<Part> parts = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also writes Markdown, JSON and SVG pictures there.")
  @Nullable Path out;

  @Option(
      names = "--tune",
      description = "Searches for the method's best gamma, margin and rate floor instead.")
  boolean tune;

  @Override
  public Integer call() {
    Config config = site.load("canyon-4d");
    if (config.isRoom()) {
      return studyRoom(config);
    }
    Study study = plan(config);
    List<ValueSource> sources =
        values == null ? List.of(ValueSource.GRID, ValueSource.NETWORK) : List.of(values);
    if (tune) {
      if (method == null || method == Method.NONE || out != null || !parts.isEmpty()) {
        throw new BadInputException(
            "--tune needs a --method other than none, and takes neither --out nor --parts");
      }
      TuningReport report = TuningReport.search(study, method, sources);
      output.print(report.toJson(), report.toMarkdown());
      return 0;
    }
    if (out != null) {
      try {
        Files.createDirectories(out);
      } catch (IOException e) {
        throw BadInputException.cannot("write", out, e);
      }
    }
    StudyReport report =
        method == null
            ? study.flyAll(sources)
            : study.fly(method, Objects.requireNonNullElse(values, ValueSource.NETWORK));
    output.print(report.toJson(), report.toMarkdown());
    if (out != null) {
      report.writeTo(out);
    }
    return 0;
  }

  private int studyRoom(Config config) {
    if (tune || wind != WindShape.CANYON || parts.contains(Part.DRONE)) {
      throw new BadInputException(
          "a room's study has its own winds, and takes neither --tune, --wind nor --parts drone. `space2time demo` flies the emulated drone");
    }
    if (out != null) {
      ValueFiles.requireWritable(out.resolve("study.md"));
    }
    Set<Part> usual = method == null ? EnumSet.allOf(Part.class) : EnumSet.of(Part.METHODS);
    RoomStudy study =
        new RoomStudy(
            config,
            method,
            Objects.requireNonNullElse(values, ValueSource.NETWORK),
            parts.isEmpty() ? usual : EnumSet.copyOf(parts),
            new Seeds(Objects.requireNonNullElse(seed, 1L), flights).trials());
    output.print(study.toJson(), study.toMarkdown());
    if (out != null) {
      study.writeTo(out);
    }
    return 0;
  }

  private Study plan(Config config) {
    Set<Part> usual = method == null ? EnumSet.allOf(Part.class) : EnumSet.of(Part.METHODS);
    long firstSeed = Objects.requireNonNullElse(seed, tune ? Tuner.FIRST_SEED : 1);
    return new Study(
        config,
        parts.isEmpty() ? usual : EnumSet.copyOf(parts),
        wind,
        hostile,
        new Seeds(firstSeed, flights).trials(),
        StudyCommand::flyDrone);
  }

  private static Study.DroneFlight flyDrone(
      Config config, Method method, SafetyValues values, boolean injected, long seed) {
    Config flown = config.with(List.of(FlightKeys.INJECT_WIND.name() + "=" + injected));
    FlightSummary flight = DemoFlight.USUAL.fly(flown, method, values, seed);
    return new Study.DroneFlight(
        new FlightOutcome(
            flight.collisions() > 0,
            flight.meanGoalDistanceM(),
            (int) flight.ticks(),
            flight.minClearanceM(),
            flight.brokenSamples(),
            new float[0]),
        flight.landed() && flight.failsafes().isEmpty());
  }
}
