/** Carries events from the drivers and operators to the flight logic, and its commands back. */
package space2time.daemon.pipeline;
