package space2time.daemon.study;

import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import space2time.daemon.config.Config;
import space2time.daemon.config.ValueSource;
import space2time.filter.Crazyflie6d;
import space2time.filter.Method;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.config.Key;
import space2time.synthesis.Trials;
import space2time.synthesis.study.CanyonStudy;
import space2time.synthesis.study.SafeSetPicture;
import space2time.synthesis.study.WindShape;

/**
 * Flies the parts of a study. One value function is in memory at a time.
 *
 * @param wind the wind of the methods and history tables
 * @param hostile whether the pilot of those tables tries to crash
 */
public record Study(
    Config config, Set<Part> parts, WindShape wind, boolean hostile, Trials trials) {
  private static final List<Integer> HISTORIES = List.of(1, 2, 5, 10);

  /** The winds table has many cells, and a drone's flight is slow: each gets this share. */
  private static final int FEWER = 5;

  /** Flies one method. */
  public StudyReport fly(Contender contender) {
    StudyReport report = new StudyReport(this, true);
    flyModel(contender, report);
    flyDrone(contender, report);
    return report;
  }

  /** Flies every method on these sources, leaving out those whose network the site lacks. */
  public StudyReport flyAll(List<ValueSource> sources) {
    StudyReport report = new StudyReport(this, false);
    for (Contender contender : Contender.all(sources)) {
      if (!Set.of(Part.DRONE).equals(parts) && isAvailable(config, contender, report)) {
        flyModel(contender, report);
      }
    }
    for (Method method : List.of(Method.NONE, Method.NAIVE, Method.PAPER, Method.ADAPTIVE)) {
      Contender contender = new Contender(method, ValueSource.NETWORK);
      if (parts.contains(Part.DRONE) && isAvailable(droneConfig(), contender, report)) {
        flyDrone(contender, report);
      }
    }
    return report;
  }

  /** A picture of a method's safe sets, at the least and the greatest rate. */
  public String drawSafeSets(Contender contender) {
    Config allRates = config.withLeastRateFloor(contender.method());
    try (ValueFunction values = open(allRates, contender)) {
      return SafeSetPicture.toSvg(config.site(), contender.method(), values);
    }
  }

  private static boolean isAvailable(Config config, Contender contender, StudyReport report) {
    boolean available =
        contender.method() == Method.NONE
            || contender.values() == ValueSource.GRID
            || Files.exists(config.site().networkFile(contender.method().game()));
    if (!available) {
      report.note(
          "Left out: %s has no %s network. `space2time train` makes one."
              .formatted(config.site().name(), contender.method().game().label()));
    }
    return available;
  }

  private void flyModel(Contender contender, StudyReport report) {
    if (Set.of(Part.DRONE).equals(parts)) {
      return;
    }
    Config own = config.with(contender.overrides());
    try (ValueFunction values = open(own, contender)) {
      if (parts.contains(Part.METHODS)) {
        report.add(Part.METHODS, row(contender, own.site(), values, wind, hostile, trials));
      }
      if (parts.contains(Part.HISTORY)
          && (report.isSingle() || heedsHistory(contender, own.site()))) {
        for (int history : HISTORIES) {
          Site site = own.with(List.of("filter.history=" + history)).site();
          report.add(Part.HISTORY, row(contender, site, values, wind, hostile, trials));
        }
      }
      if (parts.contains(Part.WINDS) && (report.isSingle() || facesAllWinds(contender))) {
        for (WindShape shape : WindShape.values()) {
          report.add(Part.WINDS, row(contender, own.site(), values, shape, false, fewer()));
          report.add(Part.WINDS, row(contender, own.site(), values, shape, true, fewer()));
        }
      }
    }
  }

  /** With the floor at the greatest rate, no history of rates can raise it. */
  private static boolean heedsHistory(Contender contender, Site site) {
    return contender.method() == Method.NAIVE
        || site.tuning(contender.method()).rateFloor() < site.problem().windRateMax();
  }

  private static boolean facesAllWinds(Contender contender) {
    return contender.method() != Method.NONE
        && contender.overrides().stream().noneMatch(override -> override.contains("rate_floor"));
  }

  private void flyDrone(Contender contender, StudyReport report) {
    if (!parts.contains(Part.DRONE)) {
      return;
    }
    // DRONE
  }

  /** The study's own site if a drone can fly its model, or else the shipped 6D canyon. */
  private Config droneConfig() {
    return config.site().problem().dynamics() instanceof Crazyflie6d
        ? config
        : Config.load(Config.shipped("canyon-6d"), List.of());
  }

  private Row row(
      Contender contender,
      Site site,
      ValueFunction values,
      WindShape shape,
      boolean isHostile,
      Trials seeds) {
    CanyonStudy study = new CanyonStudy(site, contender.method(), shape, isHostile);
    return new Row(contender, site, Key.label(shape), isHostile, study.run(values, seeds));
  }

  private ValueFunction open(Config own, Contender contender) {
    return own.openValues(contender.method(), contender.values(), trials.progress());
  }

  private Trials fewer() {
    return new Trials(trials.firstSeed(), Math.max(1, trials.count() / FEWER), trials.progress());
  }
}
