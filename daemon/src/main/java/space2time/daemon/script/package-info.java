/** Runs a user's command against the cflib proxy, and keeps it from the real radio. */
package space2time.daemon.script;
