/** What the link and the mocap clients share: sockets, addresses and remote clocks. */
package space2time.drivers.io;
