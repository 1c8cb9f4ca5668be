package space2time.filter.network;

/** The network's own sine, so that a trainer fits the very function that will fly. */
public final class Sines {
  private Sines() {}

  /** Takes the sine and cosine of each angle. The length must be a multiple of 16. */
  public static void sinCos(float[] angles, float[] sines, float[] cosines) {
    WarmUp.current().sinCos(angles, sines, cosines);
  }
}
