package space2time.flight;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import space2time.filter.FilterStatus;

/**
 * All that the logic decided on one tick: a number for each {@link TickField}. Instances are reused
 * and belong to one thread; others take a copy.
 */
public final class TickRecord {
  /** The fields, in the order of {@link #values()}. */
  public static final List<TickField> FIELDS = List.of(TickField.values());

  private static final Phase[] PHASES = Phase.values();
  private static final ScriptStatus[] SCRIPT_STATUSES = ScriptStatus.values();
  private static final FilterStatus[] STATUSES = FilterStatus.values();

  private final double[] values = new double[FIELDS.size()];

  private int drone;

  /** Whose tick this is: an index into the site's drones. */
  public int drone() {
    return drone;
  }

  public void setDrone(int index) {
    drone = index;
  }

  /** The live array, indexed by the fields' ordinals. */
  public double[] values() {
    return values;
  }

  public double get(TickField field) {
    return values[field.ordinal()];
  }

  /** Sets a field. Every NaN is stored as the same bits, whichever the CPU made. */
  public void set(TickField field, double value) {
    values[field.ordinal()] = Double.isNaN(value) ? Double.NaN : value;
  }

  /** Makes this record equal to another. */
  public void copyFrom(TickRecord other) {
    System.arraycopy(other.values, 0, values, 0, values.length);
    drone = other.drone;
  }

  public Phase phase() {
    return PHASES[(int) get(TickField.PHASE)];
  }

  public ScriptStatus script() {
    return SCRIPT_STATUSES[(int) get(TickField.SCRIPT)];
  }

  /** What the filter did; null if it was not in charge. */
  public @Nullable FilterStatus status() {
    int index = (int) get(TickField.VERDICT);
    return index == 0 ? null : STATUSES[index - 1];
  }

  public void setStatus(@Nullable FilterStatus status) {
    set(TickField.VERDICT, status == null ? 0 : status.ordinal() + 1);
  }

  /** Whether a field of flags has a constant's bit set. */
  public boolean has(TickField flags, Enum<?> constant) {
    return ((long) get(flags) >> constant.ordinal() & 1) != 0;
  }

  /** The active failsafes. Allocates. */
  public List<Failsafe> failsafes() {
    return flags(TickField.FAILSAFES, Failsafe.values());
  }

  /** The checks that fail now. Allocates. */
  public List<Check> failedChecks() {
    return flags(TickField.FAILED_CHECKS, Check.values());
  }

  /** The checks that refused the last take-off request; empty if it was granted. Allocates. */
  public List<Check> refusals() {
    return flags(TickField.REFUSED, Check.values());
  }

  private <E extends Enum<E>> List<E> flags(TickField field, E[] constants) {
    return Arrays.stream(constants).filter(constant -> has(field, constant)).toList();
  }
}
