/** Draws a site before any flight: where a drone can go, and which gaps are too narrow. */
package space2time.daemon.preview;
