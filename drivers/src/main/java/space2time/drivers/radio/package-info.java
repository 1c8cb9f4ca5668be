/** The Crazyradio dongle: its USB protocol, safelink, addresses and scanning. */
package space2time.drivers.radio;
