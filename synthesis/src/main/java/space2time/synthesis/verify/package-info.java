/** Checks of a value function: the size of its safe set, its optimism, and hostile flights. */
package space2time.synthesis.verify;
