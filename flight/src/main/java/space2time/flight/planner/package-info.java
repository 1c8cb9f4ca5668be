/** The firmware's high-level commander, on the ground: commands in, a reference to follow out. */
package space2time.flight.planner;
