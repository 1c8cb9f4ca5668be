/** An emulated Crazyflie, Crazyradio and NatNet server, sharing no codec with the drivers. */
package space2time.drivers.emulator;
