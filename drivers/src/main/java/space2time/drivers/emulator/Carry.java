package space2time.drivers.emulator;

/** The path along which a person carries and turns the drone. It starts and ends without a jolt. */
final class Carry {
  /** The path arches up by this share of the way across the floor. */
  private static final double ARCH = 0.1;

  private final double[] from;
  private final double[] way = new double[4];
  private final double archM;
  private final long steps;
  private long step;

  /** Each pose is x, y, z and yaw. The turn takes the shorter way. */
  Carry(double[] from, double[] to, double durationS) {
    if (!(durationS > 0 && Double.isFinite(to[0] + to[1] + to[2] + to[3] + durationS))) {
      throw new IllegalArgumentException("carrying needs a finite pose and a duration above 0");
    }
    this.from = from;
    for (int i = 0; i < way.length; i++) {
      way[i] = to[i] - from[i];
    }
    way[3] = Math.IEEEremainder(way[3], 2 * Math.PI);
    archM = ARCH * Math.sqrt(way[0] * way[0] + way[1] * way[1]);
    steps = Math.max(1, Math.round(durationS / Quadrotor.STEP_S));
  }

  /** Goes on by a millisecond, and returns whether there is more to go. */
  boolean advance() {
    return ++step < steps;
  }

  /** One of x, y, z and yaw. */
  double pose(int index) {
    double t = (double) step / steps;
    double done = t * t * t * (10 - 15 * t + 6 * t * t);
    return from[index] + done * way[index] + (index == 2 ? 4 * done * (1 - done) * archM : 0);
  }
}
