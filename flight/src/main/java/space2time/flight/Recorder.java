package space2time.flight;

/**
 * Where a flight's inputs and outputs go. The control thread calls it, so in real time it must
 * neither wait nor allocate, and it must copy what it keeps.
 *
 * <p>A flight is {@link #begin}, the take-off event, every later event with each tick's events
 * followed by a record for each drone, and {@link #end} after the first tick at which all are idle
 * again. Those events make a new {@link Swarm} compute the same records. Nothing is recorded
 * between flights.
 */
public interface Recorder {
  /** Keeps nothing. */
  Recorder NONE = new Recorder() {};

  default void begin() {}

  default void event(FlightEvent event) {}

  default void tick(TickRecord record) {}

  default void end() {}

  /** Whether there is room for a flight. False refuses take-off. Read once a tick. */
  default boolean ready() {
    return true;
  }

  /** Whether records were lost since {@link #begin}. True lands the drone. Read once a tick. */
  default boolean lostRecords() {
    return false;
  }
}
