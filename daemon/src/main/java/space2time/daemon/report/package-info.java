/** The report of one journal, as a single HTML file. */
package space2time.daemon.report;
