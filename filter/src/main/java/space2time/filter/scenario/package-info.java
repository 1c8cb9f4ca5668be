/**
 * The winds, pilots and goals of simulated flights, drawn from seeds, for the study and the
 * emulator alike.
 */
package space2time.filter.scenario;
