package space2time.filter;

/** What the filter did with one nominal command. */
public enum FilterStatus {
  /** The command was safe, and is only clipped to its bounds. */
  PASSED,
  /** The command was replaced by the nearest safe one. */
  FILTERED,
  /** No command meets the condition; this one violates it least. */
  INFEASIBLE,
  /** The state is outside the value function's domain; the command steers back in. */
  OUTSIDE,
  /** An input was not finite; the command is a hover, filtered if the state is known. */
  INVALID
}
