package space2time.filter.room;

import java.util.Arrays;
import space2time.filter.FilterStatus;
import space2time.filter.Method;

/**
 * A {@link RoomFilter} for each of up to 16 drones, which also keeps them apart and clear of bodies
 * that nothing here controls. In each tick, describe every drone and body, then call {@link
 * #apply}.
 *
 * <p>The room and the controlled drones outrank the rest: a drone that a body corners holds its
 * place, and can be touched. It reads no clock, allocates nothing and belongs to one thread.
 */
public final class SwarmFilter {
  public static final int MAX_DRONES = 16;

  /** Two centres stay this far apart horizontally, or else {@link #VERTICAL_GAP_M} vertically. */
  public static final double HORIZONTAL_GAP_M = 0.2;

  public static final double VERTICAL_GAP_M = 0.4;

  /** How long a drone takes to answer a body's approach. */
  private static final double REACTION_S = 0.4;

  private final RoomProblem problem;
  private final RoomValues values;
  private final double radiusM;
  private final RoomFilter[] filters;
  private final Track[] tracks;
  private final double[][] states;
  private final double[][] nominals;
  private final FilterStatus[] statuses;
  private final Planes planes;
  private final Passing passing;
  private final Queries queries;
  private final double[] wanted = new double[3];
  private double appliedS;
  private double downwashM = VERTICAL_GAP_M;

  /** For each face, by how much braking toward it beats the worst wind. */
  private final double[] surplus = new double[Faces.COUNT];

  /** All drones start absent. {@code values} must solve this site's problem. */
  public SwarmFilter(RoomSite site, Method method, RoomValues values, int drones, int bodies) {
    if (drones < 1 || drones > MAX_DRONES || bodies < 0) {
      throw new IllegalArgumentException(
          "a swarm has 1 to "
              + MAX_DRONES
              + " drones, not "
              + drones
              + ", and "
              + bodies
              + " bodies");
    }
    this.values = values;
    problem = site.problem();
    radiusM = site.room().droneRadiusM();
    filters = new RoomFilter[drones];
    Arrays.setAll(filters, drone -> new RoomFilter(site, method, values));
    tracks = new Track[drones + bodies];
    Arrays.setAll(tracks, i -> new Track());
    states = new double[drones][RoomProblem.STATES];
    nominals = new double[drones][3];
    statuses = new FilterStatus[drones];
    Arrays.fill(statuses, FilterStatus.INVALID);
    planes = new Planes(drones);
    passing = new Passing(tracks, drones);
    queries = new Queries(drones * RoomFilter.MAX_QUERIES);
    for (int face = 0; face < Faces.COUNT; face++) {
      AxisGame game = Reach.gameToward(problem, face);
      surplus[face] = -game.acceleration(game.brake()) - game.windMax();
    }
  }

  /**
   * A drone's own filter: for its wind, surface and margin, and for its answer. Its cell is set
   * here.
   */
  public RoomFilter filter(int drone) {
    return filters[drone];
  }

  /**
   * Keeps drones in the air from passing over each other by less than this. The values allow for
   * the wind's bound alone, and a wash within this depth would exceed it.
   */
  public void setDownwashM(double depthM) {
    downwashM = Math.max(VERTICAL_GAP_M, depthM);
    planes.setDownwashM(downwashM);
  }

  /** Starts a new flight, with every drone and body absent. */
  public void reset() {
    for (RoomFilter filter : filters) {
      filter.reset();
    }
    for (Track track : tracks) {
      track.kind = Track.Kind.ABSENT;
    }
    planes.reset();
    passing.reset();
  }

  /**
   * A drone that will fly the control that it is given. With an unusable state, it is an obstacle
   * where it was last known.
   */
  public void setControlled(int drone, double[] state, double[] nominal) {
    System.arraycopy(state, 0, states[drone], 0, RoomProblem.STATES);
    System.arraycopy(nominal, 0, nominals[drone], 0, 3);
    tracks[drone].moveTo(Track.Kind.CONTROLLED, state, state, RoomProblem.VELOCITY);
    tracks[drone].keepOut(HORIZONTAL_GAP_M, downwashM, 0);
  }

  /**
   * A drone that will not: on the ground, blind or fallen. It may be {@code uncertaintyM} from this
   * place.
   */
  public void setUncontrolled(
      int drone, double[] position, double[] velocity, double uncertaintyM) {
    double grown = uncertaintyM > 0 ? uncertaintyM : 0;
    tracks[drone].moveTo(Track.Kind.UNCONTROLLED, position, velocity, 0);
    tracks[drone].keepOut(HORIZONTAL_GAP_M + grown, VERTICAL_GAP_M + grown, 0);
  }

  /**
   * The same for one that is in the air or about to be, so that none is to be above or below it.
   */
  public void setUncontrolledAloft(
      int drone, double[] position, double[] velocity, double uncertaintyM) {
    setUncontrolled(drone, position, velocity, uncertaintyM);
    tracks[drone].keepOut[2] += downwashM - VERTICAL_GAP_M;
  }

  /** A drone that is not in the room. */
  public void setAbsent(int drone) {
    tracks[drone].kind = Track.Kind.ABSENT;
  }

  /**
   * A ball to keep clear of, which may at any time set off at {@code speedMps} in any direction.
   */
  public void setBody(
      int body, double[] position, double[] velocity, double bodyRadiusM, double speedMps) {
    Track track = tracks[filters.length + body];
    track.moveTo(Track.Kind.UNCONTROLLED, position, velocity, 0);
    track.keepOut(bodyRadiusM + radiusM, bodyRadiusM + radiusM, speedMps);
  }

  public void clearBody(int body) {
    tracks[filters.length + body].kind = Track.Kind.ABSENT;
  }

  /** Filters every controlled drone's command, with one batch of queries. */
  public void apply(double timeS) {
    appliedS = timeS;
    queries.clear();
    for (int drone = 0; drone < filters.length; drone++) {
      filters[drone].ask(isControlled(drone) ? timeS : Double.NaN, states[drone], queries);
    }
    if (queries.size() > 0) {
      values.answer(queries);
    }
    for (int drone = 0; drone < filters.length; drone++) {
      measure(drone);
    }
    for (int first = 0; first < filters.length; first++) {
      for (int second = first + 1; second < filters.length; second++) {
        if (isControlled(first) && isControlled(second)) {
          planes.part(first, second, filters);
        } else {
          planes.forget(first, second);
        }
      }
      for (int other = 0; other < tracks.length && isControlled(first); other++) {
        if (tracks[other].kind == Track.Kind.UNCONTROLLED) {
          avoid(first, tracks[other]);
        }
      }
      statuses[first] = filters[first].choose(nominals[first]);
    }
  }

  /** What the last {@link #apply} did for a drone: {@code INVALID} if it was not controlled. */
  public FilterStatus status(int drone) {
    return statuses[drone];
  }

  /**
   * Shifts the point that a drone steers at, so that it passes others on the right, makes room for
   * one that is stuck, and meetings resolve by themselves. This is advice to a pilot: safety does
   * not rest on it.
   */
  public void giveWay(int drone, double[] aim) {
    if (isControlled(drone)) {
      passing.giveWay(appliedS, drone, filters[drone].space(), aim);
    }
  }

  private boolean isControlled(int drone) {
    return tracks[drone].kind == Track.Kind.CONTROLLED;
  }

  private void measure(int drone) {
    RoomFilter filter = filters[drone];
    filter.read(queries);
    filter.clearCell();
    if (isControlled(drone) && !filter.known()) {
      tracks[drone].kind = Track.Kind.UNCONTROLLED;
    }
    if (isControlled(drone) && tracks.length > 1) {
      for (int axis = 0; axis < 3; axis++) {
        double command = nominals[drone][axis];
        wanted[axis] = Double.isFinite(command) ? problem.clipControl(axis, command) : 0;
      }
      planes.measure(drone, filter, wanted);
    }
  }

  /**
   * Cuts a drone's cell on the side that is safe and hinders its pilot least, or else on the
   * safest.
   */
  private void avoid(int drone, Track body) {
    int best = 0;
    double bestLimit = 0;
    double bestScore = Double.NEGATIVE_INFINITY;
    boolean bestIsSafe = false;
    for (int face = 0; face < Faces.COUNT; face++) {
      int axis = face % 3;
      double sign = face < 3 ? -1 : 1;
      double closing = Math.max(body.speedMps, -sign * body.velocity[axis]);
      double own = Math.max(0, sign * tracks[drone].velocity[axis]);
      // To match the body's speed takes this much more room than to stop.
      double advance = closing * (REACTION_S + (own + closing / 2) / surplus[face]);
      double limit = sign * body.position[axis] - body.keepOut[axis] - advance;
      boolean safe = limit >= planes.need(drone, face);
      double score = limit - (safe ? planes.wish(drone, face) : planes.need(drone, face));
      if (safe == bestIsSafe ? score > bestScore : safe) {
        best = face;
        bestLimit = limit;
        bestScore = score;
        bestIsSafe = safe;
      }
    }
    filters[drone].cutForBody(best, bestLimit);
  }
}
