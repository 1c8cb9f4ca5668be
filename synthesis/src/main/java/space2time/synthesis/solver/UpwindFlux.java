package space2time.synthesis.solver;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector loops of the solver: WENO3 derivatives, one state's Godunov flux, and a Heun stage.
 *
 * <p>A state's share of the Hamiltonian is {@code rising * p} for a slope {@code p > 0} and {@code
 * falling * p} otherwise. Every operation is lane by lane, so the result does not depend on the
 * vector width. Loops run to the next whole vector, and arrays must have that room.
 *
 * <p>The loops are short and call no helper: a vector that is passed to a method which the JIT has
 * not inlined is allocated on the heap, and the solver runs several times slower. They pick the
 * larger of two vectors by blending, as Java's own max takes several instructions to order NaN.
 */
final class UpwindFlux {
  private static final VectorSpecies<Float> LANES = FloatVector.SPECIES_PREFERRED;

  /** Keeps the WENO weights finite where V is linear; in squared metres. */
  private static final float SMOOTH = 1e-8f;

  private UpwindFlux() {}

  /**
   * Writes the one-sided derivative toward {@code step}, per node. Past the grid's edge, V goes on
   * in a straight line.
   *
   * @param behind how many nodes there are behind
   * @param ahead how many nodes there are ahead
   */
  static void slope(float[] v, int from, int count, int step, int behind, int ahead, float[] out) {
    if (ahead == 0) {
      differenceKernel(v, from - step, from, count, out);
    } else {
      wenoKernel(v, from, count, step, behind > 0 ? step : 0, ahead > 1 ? step : 0, out);
    }
  }

  private static void differenceKernel(float[] v, int back, int here, int count, float[] out) {
    for (int i = 0; i < count; i += LANES.length()) {
      FloatVector.fromArray(LANES, v, here + i)
          .sub(FloatVector.fromArray(LANES, v, back + i))
          .intoArray(out, i);
    }
  }

  private static void wenoKernel(
      float[] v, int from, int count, int step, int stepBack, int stepFar, float[] out) {
    FloatVector smooth = FloatVector.broadcast(LANES, SMOOTH);
    FloatVector two = FloatVector.broadcast(LANES, 2f);
    FloatVector minusHalf = FloatVector.broadcast(LANES, -0.5f);
    FloatVector hasBack = FloatVector.broadcast(LANES, stepBack == 0 ? 0f : 1f);
    FloatVector hasFar = FloatVector.broadcast(LANES, stepFar == 0 ? 0f : 1f);
    int back = from - stepBack;
    int next = from + step;
    int far = next + stepFar;
    for (int i = 0; i < count; i += LANES.length()) {
      FloatVector here = FloatVector.fromArray(LANES, v, from + i);
      FloatVector atNext = FloatVector.fromArray(LANES, v, next + i);
      FloatVector rise = atNext.sub(here);
      FloatVector bendHere =
          FloatVector.fromArray(LANES, v, back + i).sub(here).add(rise).mul(hasBack);
      FloatVector bendAhead =
          FloatVector.fromArray(LANES, v, far + i).sub(atNext).sub(rise).mul(hasFar);
      FloatVector roughHere = bendHere.fma(bendHere, smooth);
      FloatVector roughAhead = bendAhead.fma(bendAhead, smooth);
      FloatVector trustAhead = roughHere.mul(roughHere);
      FloatVector share = trustAhead.div(roughAhead.mul(roughAhead).fma(two, trustAhead));
      bendAhead.sub(bendHere).fma(share, bendHere).fma(minusHalf, rise).intoArray(out, i);
    }
  }

  /** Adds the flux of a state that moves the way of {@code slope} whatever the players do. */
  static void advectKernel(float[] slope, int count, float rising, float falling, float[] sum) {
    FloatVector mean = FloatVector.broadcast(LANES, (rising + falling) / 2);
    FloatVector spread = FloatVector.broadcast(LANES, (rising - falling) / 2);
    for (int i = 0; i < count; i += LANES.length()) {
      FloatVector p = FloatVector.fromArray(LANES, slope, i);
      p.fma(mean, p.abs().fma(spread, FloatVector.fromArray(LANES, sum, i))).intoArray(sum, i);
    }
  }

  /**
   * Adds the flux of a state whose direction one player chooses: the best of staying, going up and
   * going down. The sign is 1 for the controller, who raises V, and -1 for the wind.
   */
  static void contestKernel(
      float[] slopeUp,
      float[] slopeDown,
      int count,
      float up,
      float down,
      float sign,
      float[] sum) {
    FloatVector upward = FloatVector.broadcast(LANES, sign * up);
    FloatVector downward = FloatVector.broadcast(LANES, sign * down);
    FloatVector half = FloatVector.broadcast(LANES, sign / 2);
    for (int i = 0; i < count; i += LANES.length()) {
      FloatVector byRising = FloatVector.fromArray(LANES, slopeUp, i).mul(upward);
      FloatVector byFalling = FloatVector.fromArray(LANES, slopeDown, i).mul(downward);
      FloatVector best = byRising.blend(byFalling, byRising.lt(byFalling));
      best.add(best.abs()).fma(half, FloatVector.fromArray(LANES, sum, i)).intoArray(sum, i);
    }
  }

  /** {@code sum = keep * start + (1 - keep) * (v + sum)}. */
  static void heunKernel(float[] start, float[] v, int from, int count, float keep, float[] sum) {
    FloatVector kept = FloatVector.broadcast(LANES, keep);
    for (int i = 0; i < count; i += LANES.length()) {
      FloatVector moved =
          FloatVector.fromArray(LANES, v, from + i).add(FloatVector.fromArray(LANES, sum, i));
      FloatVector.fromArray(LANES, start, from + i).sub(moved).fma(kept, moved).intoArray(sum, i);
    }
  }

  /** {@code sum = max(sum, min(byPosition, bySpeed))}. */
  static void reachKernel(float[] byPosition, float bySpeed, int count, float[] sum) {
    FloatVector speed = FloatVector.broadcast(LANES, bySpeed);
    for (int i = 0; i < count; i += LANES.length()) {
      FloatVector position = FloatVector.fromArray(LANES, byPosition, i);
      FloatVector target = position.blend(speed, speed.lt(position));
      FloatVector value = FloatVector.fromArray(LANES, sum, i);
      value.blend(target, value.lt(target)).intoArray(sum, i);
    }
  }

  /** {@code out = min(sum, byPosition, bySpeed)}. */
  static void avoidKernel(
      float[] byPosition, float bySpeed, int count, float[] sum, float[] out, int to) {
    FloatVector speed = FloatVector.broadcast(LANES, bySpeed);
    for (int i = 0; i < count; i += LANES.length()) {
      FloatVector position = FloatVector.fromArray(LANES, byPosition, i);
      FloatVector constraint = position.blend(speed, speed.lt(position));
      FloatVector value = FloatVector.fromArray(LANES, sum, i);
      value.blend(constraint, constraint.lt(value)).intoArray(out, to + i);
    }
  }
}
