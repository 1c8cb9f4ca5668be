package space2time.filter.room;

import java.util.Arrays;

/**
 * Gives controlled drones disjoint cells. Each pair is parted by a slab across one axis, as thick
 * as the distance that they must keep.
 *
 * <p>Each drone claims the space that it needs to level off, and half of the narrowest safe box, or
 * more of it if there is less behind the drone. A slab drifts to the middle of what neither claims,
 * but never into a claim. It changes its axis only for one on which both can level off and keep a
 * box that is wide enough. So neither drone can be squeezed by the other's approach.
 *
 * <p>A level slab is as thick as the downwash reaches. Only a pair that has no other safe slab gets
 * a thinner one, and leaves it as soon as it can.
 */
final class Planes {

  private static final int NONE = -1;

  private final int drones;
  private final double[] gaps = {
    SwarmFilter.HORIZONTAL_GAP_M, SwarmFilter.HORIZONTAL_GAP_M, SwarmFilter.VERTICAL_GAP_M
  };

  /**
   * For each drone, as {@link Faces}: what keeps its margin, what a new slab must leave it, what it
   * claims, and what its pilot's command needs.
   */
  private final double[][] needs;

  private final double[][] leastClaims;
  private final double[][] claims;
  private final double[][] wishes;

  /** For each pair: the first drone's face toward the second, and how far out that face lies. */
  private final int[] faces;

  private final double[] limits;
  private final double[] thicknesses;

  Planes(int drones) {
    this.drones = drones;
    needs = new double[drones][Faces.COUNT];
    leastClaims = new double[drones][Faces.COUNT];
    claims = new double[drones][Faces.COUNT];
    wishes = new double[drones][Faces.COUNT];
    faces = new int[drones * drones];
    limits = new double[drones * drones];
    thicknesses = new double[drones * drones];
    reset();
  }

  void setDownwashM(double depthM) {
    gaps[2] = depthM;
  }

  void reset() {
    Arrays.fill(faces, NONE);
  }

  /** Notes what a drone needs in this tick. {@code wanted} is its clipped nominal command. */
  void measure(int drone, RoomFilter filter, double[] wanted) {
    for (int face = 0; face < Faces.COUNT; face++) {
      needs[drone][face] = filter.stop(face) + filter.margin();
      leastClaims[drone][face] =
          Math.max(filter.limitAllowing(face, 0), filter.limitLeavingWidth(face));
      double toward = face < 3 ? -wanted[face] : wanted[face - 3];
      double standing = filter.limitAllowing(face, Math.min(toward, filter.lean(face % 3)));
      claims[drone][face] =
          Math.max(
              Math.max(leastClaims[drone][face], standing),
              filter.stop(face) + (filter.margin() + filter.reboundM(face % 3)) / 2);
      wishes[drone][face] = filter.limitAllowing(face, toward);
    }
  }

  /** Forgets the slab of a pair, of which one is not controlled. */
  void forget(int first, int second) {
    faces[first * drones + second] = NONE;
  }

  /** Moves a pair's slab, and cuts both cells by it. */
  void part(int first, int second, RoomFilter[] filters) {
    int pair = first * drones + second;
    int face = chooseFace(first, second, faces[pair]);
    int opposite = Faces.opposite(face);
    double gap = gaps[face % 3];
    if (face % 3 == 2
        && (face == faces[pair]
            ? thicknesses[pair] < gap
            : spare(needs, first, second, face) < 0)) {
      gap = SwarmFilter.VERTICAL_GAP_M;
    }
    thicknesses[pair] = gap;
    double least = claims[first][face];
    double most = -claims[second][opposite] - gap;
    double limit;
    if (least <= most) {
      limit = (least + most) / 2;
    } else if (face == faces[pair]) {
      limit = Math.max(most, Math.min(least, limits[pair]));
    } else {
      double[][] kept = spare(leastClaims, first, second, face) >= 0 ? leastClaims : needs;
      limit = (kept[first][face] - kept[second][opposite] - gap) / 2;
    }
    faces[pair] = face;
    limits[pair] = limit;
    filters[first].cut(face, limit);
    filters[second].cut(opposite, -limit - gap);
  }

  /** Of the faces that are safe to take, the one that hinders the pilots least. */
  private int chooseFace(int first, int second, int current) {
    int best = current;
    if (current == NONE || safety(first, second, current) < 0) {
      best = 0;
      for (int face = 1; face < Faces.COUNT; face++) {
        best = safety(first, second, face) > safety(first, second, best) ? face : best;
      }
    }
    double toBeat = spare(wishes, first, second, best);
    for (int face = 0; face < Faces.COUNT; face++) {
      double spare = spare(wishes, first, second, face);
      if (spare > toBeat && spare(leastClaims, first, second, face) >= 0) {
        best = face;
        toBeat = spare;
      }
    }
    return best;
  }

  /** The room that is left beyond the distance that a pair must keep. */
  private double safety(int first, int second, int face) {
    return spare(needs, first, second, face)
        + (face % 3 == 2 ? gaps[2] - SwarmFilter.VERTICAL_GAP_M : 0);
  }

  private double spare(double[][] extents, int first, int second, int face) {
    return -extents[second][Faces.opposite(face)] - extents[first][face] - gaps[face % 3];
  }

  /** What a drone needs to keep its margin toward a face. */
  double need(int drone, int face) {
    return needs[drone][face];
  }

  /** What its nominal command needs. */
  double wish(int drone, int face) {
    return wishes[drone][face];
  }
}
