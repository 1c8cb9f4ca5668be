/** The session with one Crazyflie: CRTP over a Crazyradio or UDP. */
package space2time.drivers.link;
