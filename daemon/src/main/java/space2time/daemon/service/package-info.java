/** The daemon as a service: its socket, its metrics and its dealings with systemd. */
package space2time.daemon.service;
