package space2time.drivers.emulator;

/** The wind, as the acceleration that it gives the drone. It is sampled every 5 ms. */
@FunctionalInterface
public interface WindField {
  /** Writes the world's x, y and z components into an array that holds zeros. */
  void blow(double timeS, double xM, double yM, double zM, double[] accelerationMps2);
}
