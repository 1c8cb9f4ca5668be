package space2time.filter.room;

import java.util.Arrays;

/** The bounding boxes of obstacles in one array, to rule most of them out quickly. Immutable. */
final class BoundingBoxes {
  private final double[] limits;

  BoundingBoxes(GrownObstacle[] obstacles) {
    limits = Arrays.stream(obstacles).flatMapToDouble(GrownObstacle::limits).toArray();
  }

  /**
   * Whether a box of {@link Faces} lies this far behind a face of an obstacle's. It has no branch
   * to mispredict.
   */
  @SuppressWarnings("ShortCircuitBoolean")
  boolean isApart(int obstacle, double[] box, double gapM) {
    int at = obstacle * Faces.COUNT;
    return (limits[at] - gapM >= box[0])
        | (limits[at + 1] - gapM >= box[1])
        | (limits[at + 2] - gapM >= box[2])
        | (limits[at + 3] - gapM >= box[3])
        | (limits[at + 4] - gapM >= box[4])
        | (limits[at + 5] - gapM >= box[5]);
  }
}
