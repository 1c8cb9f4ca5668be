/** Turns a journal into CSV and MCAP. */
package space2time.journal.export;
