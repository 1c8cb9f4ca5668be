package space2time.synthesis.verify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import space2time.filter.Method;
import space2time.filter.Tuning;
import space2time.filter.room.AxisGame;
import space2time.filter.room.AxisState;
import space2time.filter.room.FreeSpace;
import space2time.filter.room.Queries;
import space2time.filter.room.RoomFilter;
import space2time.filter.room.RoomGenerator;
import space2time.filter.room.RoomNetwork;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RoomValues;
import space2time.filter.scenario.Trials;
import space2time.synthesis.QuerySampler;
import space2time.synthesis.room.BufferedSwarm;
import space2time.synthesis.room.RoomFlight;
import space2time.synthesis.room.RoomWind;
import space2time.synthesis.solver.RoomSolver;

/**
 * All that is known of a room's values.
 *
 * @param optimism by how much they understate stopping distances, against trajectories flown with
 *     no grid
 * @param leastWidthM the narrowest passage that the filter enters, for the drone's whole body
 */
public record RoomVerification(
    Tuning tuning, Optimism optimism, MarginSearch search, double leastWidthM) {
  private static final int DRAWS_PER_FLIGHT = 20;
  private static final int MOST_DRAWS = 1_000_000;
  private static final int DRAWN_ROOMS = 7;

  /** A flight starts at rest, this much farther from everything than the margin. */
  private static final double START_SPARE_M = 0.1;

  /**
   * Compares with exact stopping distances, then flies in the site's room and in drawn ones. The
   * margin is never below the greatest optimism.
   *
   * @param values values that carry no verified margin yet
   */
  public static RoomVerification run(RoomSite site, RoomValues values, Trials trials) {
    Optimism optimism =
        measure(
            values, Math.min(MOST_DRAWS, DRAWS_PER_FLIGHT * trials.count()), trials.firstSeed());
    List<FreeSpace> rooms = new ArrayList<>(List.of(site.freeSpace()));
    for (int i = 0; i < DRAWN_ROOMS; i++) {
      rooms.add(new FreeSpace(RoomGenerator.room(trials.firstSeed() + i)));
    }
    MarginSearch search =
        MarginSearch.climb(
            values,
            optimism.falseSafeMargin(),
            trials,
            margin -> {
              RoomSite tried =
                  new RoomSite(site.settings().with(List.of("adaptive.margin=" + margin)));
              double spareM = Math.max(margin + START_SPARE_M, leastWidthM(tried, values, 0) / 2);
              List<RoomSite> roomy =
                  rooms.stream()
                      .filter(room -> room.greatestDepth() > spareM + START_SPARE_M)
                      .map(tried::in)
                      .toList();
              return (own, seed) ->
                  roomy.isEmpty()
                      ? MarginSearch.Outcome.NO_SAFE_START
                      : fly(roomy.get(Math.floorMod(seed, roomy.size())), own, spareM, seed);
            });
    double widthM =
        leastWidthM(site, values, search.passed() ? search.margin() : 0)
            + 2 * site.room().droneRadiusM();
    return new RoomVerification(site.tuning(Method.ADAPTIVE), optimism, search, widthM);
  }

  private static double leastWidthM(RoomSite site, RoomValues values, double leastMargin) {
    RoomFilter filter = new RoomFilter(site, Method.ADAPTIVE, values);
    filter.setExtraMargin(leastMargin - filter.margin());
    return filter.leastWidthM(0);
  }

  private static MarginSearch.Outcome fly(
      RoomSite site, RoomValues values, double spareM, long seed) {
    SplittableRandom random = new SplittableRandom(seed).split();
    RoomFlight flight =
        new RoomFlight(site, new BufferedSwarm(site, Method.ADAPTIVE, values, 1), false, random);
    flight.addHostile(random.nextBoolean() ? RoomWind.FULL : RoomWind.SQUALLS, spareM);
    return flight.fly(MarginSearch.FLIGHT_S).crashed()
        ? MarginSearch.Outcome.CRASHED
        : MarginSearch.Outcome.SURVIVED;
  }

  private static Optimism measure(RoomValues values, int draws, long seed) {
    RoomProblem problem = values.problem();
    RoomSolver solver = new RoomSolver(problem);
    QuerySampler sampler = new QuerySampler(problem);
    SplittableRandom random = new SplittableRandom(seed);
    Queries queries = new Queries(RoomValues.MAX_QUERIES);
    AxisState state = new AxisState();
    double[] excess = new double[draws];
    for (int first = 0; first < draws; first += RoomValues.MAX_QUERIES) {
      queries.clear();
      for (int draw = first; draw < Math.min(draws, first + RoomValues.MAX_QUERIES); draw++) {
        int direction = QuerySampler.kind(random) % AxisGame.DIRECTIONS;
        do {
          sampler.inFlight(direction, random, state);
        } while (state.speedMps > problem.speedLimitMps());
        queries.add(problem.game(direction), false, state);
        excess[draw] = solver.exact(problem.game(direction), false, state);
      }
      values.answer(queries);
      for (int query = 0; query < queries.size(); query++) {
        excess[first + query] -= queries.result(query);
      }
    }
    Arrays.sort(excess);
    double rms = Math.sqrt(Arrays.stream(excess).map(e -> e * e).sum() / draws);
    return new Optimism(
        draws,
        rms,
        excess[(int) (0.999 * draws)],
        excess[draws - 1],
        Math.max(0, excess[draws - 1]));
  }

  /** A network with these findings, and with their margin if there is one. */
  public RoomNetwork recordIn(RoomNetwork file) {
    Map<String, String> notes = new HashMap<>(file.notes());
    notes.put("verified", describe());
    return new RoomNetwork(
        file.problem(), file.network(), search.passed() ? search.margin() : 0, notes);
  }

  /** The findings in words, as a value file stores them. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        "Against exact stopping distances, at %d states: %.3f m RMS; optimism %.3f at 99.9%%, %.3f at most.\n%s\nA passage must be %.2f m wide.",
        optimism.samples(),
        optimism.rms(),
        optimism.p999(),
        optimism.max(),
        search.describe("gamma " + tuning.gammaPerS() + ", rate floor " + tuning.rateFloor()),
        leastWidthM);
  }
}
