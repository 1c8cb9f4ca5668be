package space2time.filter.room;

import java.util.Arrays;

/** What a {@link SwarmFilter} knows of one drone or body in this tick. */
final class Track {
  enum Kind {
    ABSENT,
    CONTROLLED,
    UNCONTROLLED
  }

  Kind kind = Kind.ABSENT;
  final double[] position = new double[3];
  final double[] velocity = new double[3];

  /** How far from the position a drone's centre must stay, on one axis at least. */
  final double[] keepOut = new double[3];

  /** How fast it may set off in any direction. */
  double speedMps;

  /** Takes a place, unless it is not finite: the last one then stands, if there was one. */
  void moveTo(Kind as, double[] place, double[] motion, int motionAt) {
    if (!Double.isFinite(place[0] + place[1] + place[2])) {
      kind = kind == Kind.ABSENT ? Kind.ABSENT : Kind.UNCONTROLLED;
      Arrays.fill(velocity, 0);
      return;
    }
    kind = as;
    for (int axis = 0; axis < 3; axis++) {
      position[axis] = place[axis];
      velocity[axis] = Double.isFinite(motion[motionAt + axis]) ? motion[motionAt + axis] : 0;
    }
  }

  void keepOut(double horizontalM, double verticalM, double mayMoveMps) {
    keepOut[0] = horizontalM;
    keepOut[1] = horizontalM;
    keepOut[2] = verticalM;
    speedMps = mayMoveMps;
  }
}
