package space2time.synthesis.solver;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector loops of the solver: one state's Godunov flux from WENO3 derivatives, and a Heun
 * stage.
 *
 * <p>A state's share of the Hamiltonian is {@code rising * p} for a slope {@code p > 0} and {@code
 * falling * p} otherwise. Every operation is lane by lane, so the result does not depend on the
 * vector width. Loops run to the next whole vector, and arrays must have that room.
 */
final class UpwindFlux {
  private static final VectorSpecies<Float> LANES = FloatVector.SPECIES_PREFERRED;

  /** Keeps the WENO weights finite where V is linear; in squared metres. */
  private static final float SMOOTH = 1e-8f;

  private UpwindFlux() {}

  /**
   * Adds the flux of a state that moves toward {@code step} whatever the players do.
   *
   * @param behind 1 if there is a node behind, else 0
   * @param ahead how many nodes there are ahead, up to 2
   */
  static void advectKernel(
      float[] v,
      int from,
      int count,
      int step,
      int behind,
      int ahead,
      float rising,
      float falling,
      float[] sum) {
    int back = from - behind * step;
    int next = from + Math.min(ahead, 1) * step;
    int far = from + ahead * step;
    // A difference across the grid's edge is 0 and takes its neighbour's value: linear
    // extrapolation.
    float noBack = 1 - behind;
    float noNext = ahead < 1 ? 1 : 0;
    float noFar = ahead < 2 ? 1 : 0;
    for (int i = 0; i < count; i += LANES.length()) {
      FloatVector here = FloatVector.fromArray(LANES, v, from + i);
      FloatVector atNext = FloatVector.fromArray(LANES, v, next + i);
      FloatVector d0 = here.sub(FloatVector.fromArray(LANES, v, back + i));
      FloatVector d1 = atNext.sub(here).add(d0.mul(noNext));
      FloatVector d2 = FloatVector.fromArray(LANES, v, far + i).sub(atNext).add(d1.mul(noFar));
      FloatVector slope = weno(d0.add(d1.mul(noBack)), d1, d2);
      slope
          .mul((rising + falling) / 2)
          .add(slope.abs().mul((rising - falling) / 2))
          .add(FloatVector.fromArray(LANES, sum, i))
          .intoArray(sum, i);
    }
  }

  /**
   * Adds the flux of a state whose direction one player chooses: {@code sign * max(0, up * p+,
   * -down * p-)} of the field {@code sign * V}. The sign is 1 for the controller and -1 for the
   * wind.
   *
   * @param behind how many nodes there are behind, up to 2
   * @param ahead how many nodes there are ahead, up to 2
   */
  static void contestKernel(
      float[] v,
      int from,
      int count,
      int step,
      int behind,
      int ahead,
      float up,
      float down,
      float sign,
      float[] sum) {
    int farBack = from - behind * step;
    int back = from - Math.min(behind, 1) * step;
    int next = from + Math.min(ahead, 1) * step;
    int far = from + ahead * step;
    float noFarBack = behind < 2 ? 1 : 0;
    float noBack = behind < 1 ? 1 : 0;
    float noNext = ahead < 1 ? 1 : 0;
    float noFar = ahead < 2 ? 1 : 0;
    for (int i = 0; i < count; i += LANES.length()) {
      FloatVector here = FloatVector.fromArray(LANES, v, from + i);
      FloatVector atBack = FloatVector.fromArray(LANES, v, back + i);
      FloatVector atNext = FloatVector.fromArray(LANES, v, next + i);
      FloatVector rawBack = here.sub(atBack);
      FloatVector d1 = atNext.sub(here).add(rawBack.mul(noNext));
      FloatVector d0 = rawBack.add(d1.mul(noBack));
      FloatVector d2 = FloatVector.fromArray(LANES, v, far + i).sub(atNext).add(d1.mul(noFar));
      FloatVector before =
          atBack.sub(FloatVector.fromArray(LANES, v, farBack + i)).add(d0.mul(noFarBack));
      FloatVector byRising = weno(d0, d1, d2).mul(sign * up);
      FloatVector byFalling = weno(d1, d0, before).mul(-sign * down);
      FloatVector best = larger(byRising, byFalling);
      best.add(best.abs())
          .mul(sign / 2)
          .add(FloatVector.fromArray(LANES, sum, i))
          .intoArray(sum, i);
    }
  }

  /** {@code sum = keep * start + (1 - keep) * (v + sum)}. */
  static void heunKernel(float[] start, float[] v, int from, int count, float keep, float[] sum) {
    for (int i = 0; i < count; i += LANES.length()) {
      FloatVector moved =
          FloatVector.fromArray(LANES, v, from + i).add(FloatVector.fromArray(LANES, sum, i));
      FloatVector.fromArray(LANES, start, from + i)
          .sub(moved)
          .mul(keep)
          .add(moved)
          .intoArray(sum, i);
    }
  }

  /** {@code sum = max(sum, min(byPosition, bySpeed))}. */
  static void reachKernel(float[] byPosition, float bySpeed, int count, float[] sum) {
    FloatVector speed = FloatVector.broadcast(LANES, bySpeed);
    for (int i = 0; i < count; i += LANES.length()) {
      larger(
              FloatVector.fromArray(LANES, sum, i),
              smaller(FloatVector.fromArray(LANES, byPosition, i), speed))
          .intoArray(sum, i);
    }
  }

  /** {@code out = min(sum, byPosition, bySpeed)}. */
  static void avoidKernel(
      float[] byPosition, float bySpeed, int count, float[] sum, float[] out, int to) {
    FloatVector speed = FloatVector.broadcast(LANES, bySpeed);
    for (int i = 0; i < count; i += LANES.length()) {
      smaller(
              FloatVector.fromArray(LANES, sum, i),
              smaller(FloatVector.fromArray(LANES, byPosition, i), speed))
          .intoArray(out, to + i);
    }
  }

  /** The WENO3 derivative at the near end of the difference d1; d0 lies behind it and d2 ahead. */
  private static FloatVector weno(FloatVector d0, FloatVector d1, FloatVector d2) {
    FloatVector bendHere = d1.sub(d0);
    FloatVector bendAhead = d2.sub(d1);
    FloatVector roughHere = bendHere.mul(bendHere).add(SMOOTH);
    FloatVector roughAhead = bendAhead.mul(bendAhead).add(SMOOTH);
    FloatVector trustAhead = roughHere.mul(roughHere);
    FloatVector share = trustAhead.div(roughAhead.mul(roughAhead).mul(2f).add(trustAhead));
    return d1.sub(bendAhead.sub(bendHere).mul(share).add(bendHere).mul(0.5f));
  }

  // Java's own max and min take several instructions, to order NaN and -0.
  private static FloatVector larger(FloatVector a, FloatVector b) {
    return a.blend(b, a.lt(b));
  }

  private static FloatVector smaller(FloatVector a, FloatVector b) {
    return a.blend(b, b.lt(a));
  }
}
