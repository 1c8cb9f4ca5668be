/** Writes, reads and replays the record of a flight. The format is in docs/formats.md. */
package space2time.journal;
