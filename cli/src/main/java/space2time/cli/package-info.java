/** The command line: one thin class for each command. */
package space2time.cli;
