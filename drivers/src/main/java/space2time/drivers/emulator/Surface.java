package space2time.drivers.emulator;

/** A floor that need not be level. It is sampled every 5 ms, and has no walls. */
@FunctionalInterface
public interface Surface {
  /** The height of the floor or roof under a point. */
  double heightM(double xM, double yM, double zM);
}
