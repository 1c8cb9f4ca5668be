/** Crazyradio, CRTP and mocap clients; an emulated drone and mocap server. */
package space2time.drivers;
