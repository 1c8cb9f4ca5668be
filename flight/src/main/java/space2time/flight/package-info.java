/**
 * The flight logic: events in, tick records out. Nothing here reads a clock, waits, or allocates
 * after construction, so flight, simulation and replay compute the same bits.
 */
package space2time.flight;
