package space2time.daemon.pipeline;

import space2time.flight.TickRecord;

/** What a pipeline's owner can attach to it. Only {@link #threadStarted} may wait or allocate. */
public interface PipelineHooks {
  /** Attaches nothing. */
  PipelineHooks NONE = new PipelineHooks() {};

  /** The pipeline's threads. */
  enum Role {
    CONTROL,
    CLOCK,
    RADIO,
    MOCAP
  }

  /** Runs first on each thread: the place to set its priority and pin it. */
  default void threadStarted(Role role) {}

  /**
   * Runs on the control thread after every tick, idle ones too, once for each drone. The record is
   * reused.
   */
  default void ticked(TickRecord record) {}

  /**
   * Runs on a radio thread after a setpoint went to the link.
   *
   * @param poseToRadioNs time since the newest pose behind that setpoint entered the pipeline
   */
  default void setpointSent(long poseToRadioNs) {}

  /**
   * Whether a stage's error was injected on purpose. It still lands the drone, but is not logged.
   */
  default boolean expects(Throwable error) {
    return false;
  }
}
