package space2time.sim;

import java.util.SplittableRandom;

/** Who flies the drones of a {@link DemoFlight}. */
public enum Pilots {
  /** Each drone has a mission of drawn goals. */
  GOALS,

  /** Each has a pilot that tries to crash. */
  HOSTILE,

  /** The seed decides for each drone between those two. */
  MIXED,

  /** Each drone flies to the spot opposite its start, across x = y = 0. */
  SWAP;

  boolean isHostile(long seed, int drone) {
    return this == HOSTILE
        || (this == MIXED && new SplittableRandom(16 * seed + drone).nextBoolean());
  }
}
