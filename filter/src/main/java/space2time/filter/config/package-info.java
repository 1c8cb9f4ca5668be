/** TOML settings with typed keys, and the errors that bad input earns. */
package space2time.filter.config;
