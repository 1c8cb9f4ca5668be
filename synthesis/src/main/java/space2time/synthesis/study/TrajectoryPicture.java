package space2time.synthesis.study;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import space2time.filter.Arena.Box;
import space2time.filter.Site;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.scenario.WindShape;

/** The first flights of each of several tallies, a panel each. */
public final class TrajectoryPicture {
  /** A panel shows this many flights. */
  public static final int FLIGHTS = 20;

  private static final int WIND_BANDS = 25;

  private TrajectoryPicture() {}

  /** Draws tallies by their labels. Where the wind has the canyon's shape, it is shaded. */
  public static String toSvg(Site site, WindShape wind, Map<String, Tally> tallies) {
    boolean shaded = wind == WindShape.CANYON || wind == WindShape.MIRRORED;
    ArenaFigure figure =
        new ArenaFigure(
            site.problem().arena(),
            2,
            "Trajectories in " + site.name(),
            "Up to "
                + FLIGHTS
                + " flights each; a cross is a crash. "
                + (shaded ? "Shading is a typical wind, darker where stronger. " : "")
                + "Axes are x and z in m. Figures cover all flights.");
    tallies.forEach(
        (label, tally) ->
            figure.panel(
                String.format(
                    Locale.ROOT,
                    "%s: %d of %d crash, %.2f m from goals",
                    label,
                    tally.crashes(),
                    tally.flights(),
                    tally.meanGoalDistanceM()),
                () -> {
                  if (shaded) {
                    shadeWind(figure, site);
                  }
                  drawFlights(figure, tally.outcomes().stream().limit(FLIGHTS).toList());
                }));
    return figure.toSvg();
  }

  private static void shadeWind(ArenaFigure figure, Site site) {
    CanyonScenario scenario = new CanyonScenario(site, 1);
    Box limits = site.problem().arena().limits();
    double bandM = (limits.maxZ() - limits.minZ()) / WIND_BANDS;
    for (double[] canyon : scenario.canyons()) {
      for (int i = 0; i < WIND_BANDS; i++) {
        double z = limits.minZ() + i * bandM;
        Box band = new Box(canyon[0], canyon[1], z, z + bandM);
        double share = scenario.windSize(band.centerX(), band.centerZ()) / site.problem().windMax();
        if (share > 0) {
          figure.rectangle("wind", band, 0.45 * share);
        }
      }
    }
  }

  private static void drawFlights(ArenaFigure figure, List<FlightOutcome> flights) {
    for (FlightOutcome flight : flights) {
      float[] trail = flight.trail();
      if (trail.length > 0) {
        List<double[]> points =
            IntStream.range(0, trail.length / 2)
                .mapToObj(i -> new double[] {trail[2 * i], trail[2 * i + 1]})
                .toList();
        figure.lines("trail", List.of(points), false);
      }
    }
    for (FlightOutcome flight : flights) {
      float[] trail = flight.trail();
      if (flight.crashed() && trail.length > 0) {
        figure.cross(trail[trail.length - 2], trail[trail.length - 1]);
      }
    }
  }
}
