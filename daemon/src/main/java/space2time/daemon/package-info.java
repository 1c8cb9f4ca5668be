/** Pipeline, supervisor, journal and replay, metrics, web page and command line. */
package space2time.daemon;
