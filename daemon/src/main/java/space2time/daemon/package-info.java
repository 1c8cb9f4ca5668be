/** The running service: threads and ring, control socket, pages, metrics and systemd. */
package space2time.daemon;
