/** Flies the real pipeline and drivers on the emulator, and judges flights by the truth. */
package space2time.sim;
