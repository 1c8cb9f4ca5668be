/** Serves each drone to unchanged cflib scripts, as a Crazyflie that is behind the filter. */
package space2time.daemon.proxy;
