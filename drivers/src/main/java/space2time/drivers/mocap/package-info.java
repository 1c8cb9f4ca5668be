/** Motion capture clients: OptiTrack NatNet, VRPN and Qualisys. */
package space2time.drivers.mocap;
