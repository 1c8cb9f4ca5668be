/** The whole configuration, and the value function that it names. */
package space2time.daemon.config;
