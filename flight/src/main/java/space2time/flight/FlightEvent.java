package space2time.flight;

/**
 * One input to the {@link FlightLogic}: a type, a time and a few numbers, which {@link
 * EventType#valueNames()} names. Instances are reused; whoever holds one's ring slot owns it.
 */
public final class FlightEvent {
  /** The most values that any type carries. */
  public static final int MAX_VALUES = 8;

  private final double[] values = new double[MAX_VALUES];
  private EventType type = EventType.TICK;
  private long timeNs;
  private int size;
  private int drone;

  /** Starts a new event of drone 0, to which {@link #add} then appends the type's values. */
  public FlightEvent begin(EventType newType, long newTimeNs) {
    type = newType;
    timeNs = newTimeNs;
    size = 0;
    drone = 0;
    return this;
  }

  /** Says whose event this is. For {@link EventType#BODY} it is the index of that body. */
  public FlightEvent forDrone(int index) {
    drone = index;
    return this;
  }

  public int drone() {
    return drone;
  }

  /** Appends the next value. */
  public FlightEvent add(double value) {
    values[size++] = value;
    return this;
  }

  /** Makes this event equal to another. */
  public void copyFrom(FlightEvent other) {
    type = other.type;
    timeNs = other.timeNs;
    size = other.size;
    drone = other.drone;
    System.arraycopy(other.values, 0, values, 0, size);
  }

  public EventType type() {
    return type;
  }

  /** When the event entered the pipeline, on a monotonic clock with an arbitrary origin. */
  public long timeNs() {
    return timeNs;
  }

  /** The number of values. */
  public int size() {
    return size;
  }

  /** A value, or NaN if the event has fewer. */
  public double value(int index) {
    return index < size ? values[index] : Double.NaN;
  }
}
