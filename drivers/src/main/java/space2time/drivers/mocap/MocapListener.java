package space2time.drivers.mocap;

/** Hears from a client, on the thread that calls {@link MocapClient#doWork}. It must not block. */
@FunctionalInterface
public interface MocapListener {
  /**
   * A tracked pose of the drone in the arena: metres, and the unit quaternion from body to arena.
   *
   * @param sampleNs when the cameras took it, on the caller's clock; later with each call
   */
  void onPose(
      long sampleNs, double x, double y, double z, double qx, double qy, double qz, double qw);

  /** Every frame that decodes, as it was sent. The frame is reused after the call. */
  default void onFrame(MocapFrame frame) {}
}
