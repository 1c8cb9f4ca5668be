package space2time.sim;

import java.util.List;

/**
 * How a {@link FaultFlight} went.
 *
 * @param responseS from the fault to its failsafe's action; NaN if none was due
 * @param broken the invariants that broke, each in a sentence with its time
 */
public record FaultOutcome(
    long seed, Fault fault, FlightSummary flight, double responseS, List<String> broken) {}
