/** Flies model drones in rooms, to verify a room's values and to compare methods. */
package space2time.synthesis.room;
