/** What pages and exports draw of a flight in a room beyond its recorded ticks. */
package space2time.journal.scene;
