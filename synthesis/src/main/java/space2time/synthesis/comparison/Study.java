package space2time.synthesis.comparison;

import java.util.List;
import java.util.Set;
import space2time.filter.Crazyflie6d;
import space2time.filter.Method;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.config.Key;
import space2time.filter.scenario.Trials;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.filter.site.ValueSource;
import space2time.synthesis.study.CanyonStudy;
import space2time.synthesis.study.FlightOutcome;
import space2time.synthesis.study.SafeSetPicture;
import space2time.synthesis.study.Tally;

/**
 * Flies the parts of a study. One value function is in memory at a time.
 *
 * @param wind the wind of the methods and history tables
 * @param hostile whether the pilot of those tables tries to crash
 */
public record Study(
    Config config, Set<Part> parts, WindShape wind, boolean hostile, Trials trials, Drone drone) {
  /** Flies the canyon mission on an emulated drone, through the whole pipeline. */
  public interface Drone {
    /** One flight, in wind that blows or is injected into the observed velocities. */
    DroneFlight fly(
        Config config, Method method, ValueFunction values, boolean injected, long seed);
  }

  /** How such a flight went, and whether it landed without meeting a failsafe. */
  public record DroneFlight(FlightOutcome outcome, boolean completed) {}

  private static final List<Integer> HISTORIES = List.of(1, 2, 5, 10);

  /** The winds table has many cells, and a drone's flight is slow: each gets this share. */
  private static final int FEWER = 5;

  /** Flies one method. */
  public StudyReport fly(Method method, ValueSource values) {
    StudyReport report = new StudyReport(this, true);
    Contender contender = Contender.plain(method, values);
    if (needsModel()) {
      flyModel(contender, true, trials, report);
    }
    if (parts.contains(Part.DRONE)) {
      flyDrone(contender, report);
    }
    return report;
  }

  /**
   * Flies every method on these sources, leaving out those whose network the site lacks. The drone
   * flies on the last source.
   */
  public StudyReport flyAll(List<ValueSource> sources) {
    StudyReport report = new StudyReport(this, false);
    List<Contender> all =
        needsModel() ? Contender.all(config.site().problem(), sources) : List.of();
    Trials quiet = new Trials(trials.firstSeed(), trials.count(), Progress.SILENT);
    for (int i = 0; i < all.size(); i++) {
      if (isAvailable(config, all.get(i), report)) {
        flyModel(all.get(i), false, quiet, report);
      }
      trials.progress().report("flying every method", (i + 1.0) / all.size());
    }
    if (parts.contains(Part.DRONE)) {
      for (Contender contender : Contender.onTheDrone(sources.get(sources.size() - 1))) {
        if (isAvailable(droneConfig(), contender, report)) {
          flyDrone(contender, report);
        }
      }
    }
    return report;
  }

  /** A picture of a method's safe sets, at the least and the greatest rate. */
  String drawSafeSets(Contender contender) {
    Config allRates = config.withLeastRateFloor(contender.method());
    try (ValueFunction values = contender.openOnBackend(allRates, trials.progress())) {
      return SafeSetPicture.toSvg(config.site(), contender.method(), values);
    }
  }

  private boolean needsModel() {
    return !parts.equals(Set.of(Part.DRONE));
  }

  private static boolean isAvailable(Config site, Contender contender, StudyReport report) {
    if (!contender.lacksNetwork(site)) {
      return true;
    }
    report.note(
        "Left out: %s has no %s network. `space2time train` makes one."
            .formatted(site.site().name(), contender.method().game().label()));
    return false;
  }

  private void flyModel(
      Contender contender, boolean inEveryPart, Trials seeds, StudyReport report) {
    Config own = config.with(contender.overrides());
    boolean methods = parts.contains(Part.METHODS);
    boolean history = parts.contains(Part.HISTORY) && (inEveryPart || contender.heedsHistory(own));
    boolean winds = parts.contains(Part.WINDS) && (inEveryPart || contender.facesAllWinds());
    if (!methods && !history && !winds) {
      return;
    }
    try (ValueFunction values = contender.open(own, trials.progress())) {
      if (methods) {
        report.add(Part.METHODS, row(contender, own.site(), values, wind, hostile, seeds));
      }
      for (int i = 0; history && i < HISTORIES.size(); i++) {
        Site site = own.with(List.of("filter.history=" + HISTORIES.get(i))).site();
        report.add(Part.HISTORY, row(contender, site, values, wind, hostile, seeds));
      }
      for (WindShape shape : winds ? WindShape.values() : new WindShape[0]) {
        report.add(Part.WINDS, row(contender, own.site(), values, shape, false, fewer(seeds)));
        report.add(Part.WINDS, row(contender, own.site(), values, shape, true, fewer(seeds)));
      }
    }
  }

  private static Row row(
      Contender contender,
      Site site,
      ValueFunction values,
      WindShape shape,
      boolean isHostile,
      Trials seeds) {
    CanyonStudy study = new CanyonStudy(site, contender.method(), shape, isHostile);
    return new Row(
        contender,
        site,
        values.verifiedMargin(),
        Key.label(shape),
        isHostile,
        study.run(values, seeds));
  }

  /** Flies in wind that blows and is estimated, then in wind that is injected as in the paper. */
  private void flyDrone(Contender contender, StudyReport report) {
    Config own = droneConfig().with(contender.overrides());
    try (ValueFunction values = contender.open(own, trials.progress())) {
      for (boolean injected : new boolean[] {false, true}) {
        String kind = injected ? "injected" : "blown";
        List<DroneFlight> flights =
            fewer(trials)
                .run(
                    "flying the drone with " + contender.label() + ", wind " + kind,
                    values,
                    (fork, seed) -> drone.fly(own, contender.method(), fork, injected, seed));
        Tally tally = new Tally(flights.stream().map(DroneFlight::outcome).toList());
        report.add(
            Part.DRONE,
            new Row(contender, own.site(), values.verifiedMargin(), kind, false, tally));
        long cut =
            flights.stream()
                .filter(flight -> !flight.outcome().crashed() && !flight.completed())
                .count();
        if (cut > 0) {
          report.note(
              "Drone with %s, wind %s: %d flights without a collision met a failsafe or did not land."
                  .formatted(contender.label(), kind, cut));
        }
      }
    }
  }

  /** The study's own site if a drone can fly its model, or else the shipped 6D canyon. */
  private Config droneConfig() {
    return config.site().problem().dynamics() instanceof Crazyflie6d
        ? config
        : config.loader().load(Config.shipped("canyon-6d"), List.of());
  }

  private static Trials fewer(Trials seeds) {
    return new Trials(seeds.firstSeed(), Math.max(1, seeds.count() / FEWER), seeds.progress());
  }
}
